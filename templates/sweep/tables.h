/* ---- What the tables say ---- */
typedef struct {
    ptrdiff_t low[3], high[3];
} box, margin; /* the indices from low up to, but without, high; or cells below and above */

/* An array that a task uses, or a ring if the number is past the arrays. */
typedef struct {
    int array, turns; /* the latter: it is written in place of its twin */
    margin reach;
#if WITH_MIRRORS
    int parity;
#endif /* WITH_MIRRORS */
} slot;

#if WITH_PARTS
/* What a task does. Those from EXPANDS to RECORDS have no kernel. */
enum {
    COMPUTES,
    EXPANDS,
    PINS,
    INJECTS,
    RECORDS,
    SUMS,
    FINDS_LARGEST,
    FINDS_SMALLEST
};
#endif /* WITH_PARTS */
#if WITH_TOTALS
#define CHUNK 512
#define AHEAD CHUNK /* the most columns that a receiver or total takes beyond its tile */
#else
#define AHEAD larger(POINTS, VEC_WIDTH)
#endif /* WITH_TOTALS */
#if WITH_BLIND_SPOTS
/* The pattern z on the faces by a wall that its derivative misses; then W z / (z' W z). */
typedef struct {
    int width;
    const real *pattern;
} blind_spot;
#endif /* WITH_BLIND_SPOTS */

#if WITH_CLOSURES
typedef struct {
    const closed_stencil *stencil;
    int axis, slot;
} closure_use;

#endif /* WITH_CLOSURES */
/* A pass over the grid. A stage is some tasks that fill rings, and then one that writes arrays. */
typedef struct {
    int slots, lead, whole; /* how many; which gains most from alignment; which is no ring */
    const slot *slot;
    int layers, in_place; /* in a patch; whether it may do no cell twice */
    unsigned faces;       /* a bit for each axis whose low wall it covers */
    margin extent, lag;   /* into the ghosts and a ring's rim; behind the step's first task */
    kernel *single, *any, *fixed[2]; /* the last for given and for copied strides */
#if WITH_PLANES
    /* For one plane, with given strides. */
    kernel *thin;
#endif /* WITH_PLANES */
#if WITH_RINGS
    int fills_rings; /* how many: its last slots */
#endif               /* WITH_RINGS */
#if WITH_CLOSURES
    int closures;
    const closure_use *closure;
#endif /* WITH_CLOSURES */
#if WITH_MIRRORS
    kernel *mirrored;
#endif /* WITH_MIRRORS */
#if WITH_PARTS
    int kind, is_confined, fillers; /* if its stage acts on parts of tiles; the tasks before it */
    int within[2], list,
        visit;           /* its regions; its points or total; its number among those with points */
    unsigned unmirrored; /* bit 2 axis + high: its points cannot be folded there */
#endif                   /* WITH_PARTS */
#if WITH_BLIND_SPOTS
    blind_spot blind[3];
#endif /* WITH_BLIND_SPOTS */
} task;

#if WITH_RINGS
#define has_ring_outputs(t) ((t)->fills_rings)
#else
#define has_ring_outputs(t) 0
#endif /* WITH_RINGS */
typedef struct {
    int is_used, is_written, has_corners; /* the last: those between its ghosts are read too */
    unsigned faces, absent; /* a bit for each axis: it lies on those faces; it does not vary */
    margin ghosts;
    int next, home; /* whose values it takes over after a step; the caller's that it stands for */
#if WITH_REGIONS
    int region; /* that it holds; 0 is the whole grid */
#endif          /* WITH_REGIONS */
#if WITH_COORDINATES
    int coordinate; /* 1 if it holds its entries' positions, and 2 for their indices */
#endif              /* WITH_COORDINATES */
} array;
#if WITH_REGIONS
#define is_whole(a) (!(a)->absent && !(a)->region)
#else
#define is_whole(a) (!(a)->absent)
#endif /* WITH_REGIONS */
#define is_streamed(a) ((a)->is_used && is_whole(a))
#if WITH_MIRRORS
typedef struct {
    struct {
        int sign, value; /* the parameter with the value on the mirror, or -1 */
    } at[3][2];
} parity;

/* A side beyond which a field without a parity is read, if that region comes near it. */
typedef struct {
    int axis, high, region;
} gap;
#endif /* WITH_MIRRORS */

#if WITH_RINGS
/* Values that only one stage needs: a few layers of a tile. */
typedef struct {
    int carried; /* layers that are still needed after a move */
    int side;    /* how far it is read along x */
    int place;   /* in a pool that all rings without those share */
} ring;

#endif /* WITH_RINGS */
/* One step of a public function. */
typedef struct {
    int tasks, arrays, powers, reach[3]; /* of the widest stage */
    const task *task;
    const array *array;    /* the caller's come first */
    const int (*power)[3]; /* an input, and the axis and power of the spacing that it is */
    margin lag;            /* of a step behind the one before */
#if WITH_WALLS
    /* By kind of closure: a bit for each axis that lacks it. */
    unsigned unclosed[2];
#endif                                                    /* WITH_WALLS */
    void (*derive)(const double *given, real *parameter); /* from the inputs, for the kernels */
#if WITH_MIRRORS
    int gaps;
    const gap *gap;
    const parity *parity;
#endif /* WITH_MIRRORS */
#if WITH_RINGS
    int rings, pooled, spare, has_rims; /* layers in the pool beyond a move; if tiles overlap */
    const ring *ring;
#endif /* WITH_RINGS */
} routine;
