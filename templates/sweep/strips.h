/* ---- What a kernel is given ----
 * Every grid is taken as three-dimensional: x runs along the vectors, z is the last axis, and y is
 * the middle axis of a 3D grid. Face i is the upper face of cell i, and a low wall is face -1. */
enum {
    X,
    Y,
    Z,
    TRAVEL = AXES == 3 ? Y : Z, /* a kernel moves along this axis, turn by turn */
    PATCH = 4,                  /* the most layers that it does at once, which share their loads */
    PARTS = 4,                  /* the most parts of a row that it does */
    LINE = 64 / sizeof(real)
};
#define smaller(a, b) ((a) < (b) ? (a) : (b))
#define larger(a, b) ((a) > (b) ? (a) : (b))
#define magnitude(a) larger(a, -(a))
#define modulo(a, n) ((a) % (n) + ((a) % (n) < 0 ? (n) : 0))
#define vectors_above(columns) (((columns) + VEC_WIDTH - 1) & -(ptrdiff_t)VEC_WIDTH)
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define INLINE inline __attribute__((always_inline))
#define NOT_INLINE __attribute__((noinline))
#define UNROLLED _Pragma("GCC unroll 4")
#else
#define INLINE inline
#define NOT_INLINE
#define UNROLLED
#endif
#ifdef IS_LARGE
#define AT_EDGES NOT_INLINE
#else
#define AT_EDGES INLINE
#endif

#if WITH_MIRRORS
/* Beyond a mirror lies sign * image + shift. */
typedef struct {
    real sign, shift;
} reflection;

#endif /* WITH_MIRRORS */
/* Where a kernel finds the rows of an array. They need not be evenly spaced, as at a seam. */
typedef struct {
    real *start;                                     /* column 0 of its first row */
    ptrdiff_t advance, offset[2][2 * REACH + PATCH]; /* after a turn; to other rows along y and z */
#if WITH_WALLS
    int lacks_row; /* that of a low wall, since it is not on those faces */
#endif             /* WITH_WALLS */
#if WITH_MIRRORS
    reflection at_end[2], of_row[2][2 * REACH + 1];
#endif /* WITH_MIRRORS */
} window;

#if WITH_CLOSURES
/* An end whose closure gives some lanes of an edge, or whole rows. */
typedef struct {
    const real *weights;
    int rows, points;
    uint16_t lanes;
    ptrdiff_t input[CLOSURE_POINTS];
} active_end;

typedef struct {
    int ends;
    active_end end[2];
} active_closure;

#endif /* WITH_CLOSURES */
/* An edge is a vector near the end of a row, of which only some lanes count. Each of its neighbours
 * along x is loaded in two parts, a period apart. */
typedef struct {
    ptrdiff_t period, offset[2 * SIDE + 1];
    uint16_t lanes[2 * SIDE + 1][2];
    int may_rewrite; /* the other lanes, which are this thread's too */
#if WITH_MIRRORS
    uint16_t beyond[2 * SIDE + 1], side[2 * SIDE + 1]; /* lanes past a mirror; which one that is */
    ptrdiff_t to_image[2];                             /* of the vector's last lane */
#endif                                                 /* WITH_MIRRORS */
} edge_loads;

/* Of a row: some whole vectors, or an edge. */
typedef struct {
    ptrdiff_t x, end, is_edge, key; /* the last tells what the loads were worked out for */
    edge_loads kind[3]; /* for arrays at the centres, for those on the x-faces, and for rings */
#if WITH_CLOSURES
    active_closure closure[CLOSURES];
#endif /* WITH_CLOSURES */
} part;

/* What one call of a kernel works on. */
typedef struct {
    ptrdiff_t turns, parts;
    const ptrdiff_t *stride; /* of the first whole array */
    const real *parameter;
    window window[SLOTS];
    part part[PARTS];
#if WITH_TOTALS
    struct total *total;
    ptrdiff_t first_chunk; /* the column where it starts */
#endif                     /* WITH_TOTALS */
#if WITH_CLOSURES
    active_closure closure[CLOSURES]; /* along y and z */
#endif                                /* WITH_CLOSURES */
} strip;
typedef void kernel(const strip *s);

/* A pass is compiled in several forms. Only that for single rows can be near a wall along y or z.
 * Those with fixed strides, which all arrays share, need the fewest pointers. */
typedef struct {
    ptrdiff_t turn;
    const part *part;
    int is_edge, layers, is_single, is_fixed;
    ptrdiff_t y_step, z_step;
} form;

/* A window in one turn. Its rows are read `below` and `above` a vector's own columns. */
typedef struct {
    real *start;
    const window *window;
    const edge_loads *edge;
    int folds, below, above, is_fixed;
    ptrdiff_t y_step, z_step;
} cursor;
