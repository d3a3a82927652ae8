/* ---- What the tables say ---- */
typedef struct {
    int low[3], high[3]; /* cells below and above */
} margin;

/* An array that a task uses, or a ring if the number is past the arrays. */
typedef struct {
    int array, turns; /* the latter: it is written in place of its twin */
    margin reach;
} slot;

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
    unsigned faces;       /* a bit for each axis whose low wall it covers */
    margin extent, lag;   /* into the ghosts and a ring's rim; behind the step's first task */
    int layers, in_place; /* in a patch */
    kernel *single, *any, *fixed[AXES / 3 + 2]; /* for given and copied strides; for one plane */
#if WITH_RINGS
    int fills_rings; /* how many: its last slots */
#endif               /* WITH_RINGS */
#if WITH_CLOSURES
    int closures;
    const closure_use *closure;
#endif /* WITH_CLOSURES */
#if WITH_POINTS
    int list, adds; /* without a kernel, it adds this source or fills this receiver */
#endif              /* WITH_POINTS */
} task;

typedef struct {
    int is_used, is_written, has_corners; /* the last: those between its ghosts are read too */
    unsigned faces, absent; /* a bit for each axis: it lies on those faces; it does not vary */
    margin ghosts;
    int next, home; /* whose values it takes over after a step; the caller's that it stands for */
} array;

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
    const int (*power)[3]; /* a parameter, and the axis and power of the spacing that it is */
    margin lag;            /* of a step behind the one before */
#if WITH_WALLS
    /* By kind of closure: a bit for each axis that lacks it. */
    unsigned unclosed[2];
#endif /* WITH_WALLS */
#if WITH_DERIVED
    void (*derive)(real *parameter); /* what is the same in every cell */
#endif                               /* WITH_DERIVED */
#if WITH_RINGS
    int rings, pooled;
    const ring *ring;
#endif /* WITH_RINGS */
} routine;
