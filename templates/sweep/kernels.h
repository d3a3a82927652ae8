/* ---- What kernels and tables are written in ----
 *
 * Every grid is taken as three-dimensional: x runs along the vectors, z is the last axis, and y is
 * the middle axis of a 3D grid. Face i is the upper face of cell i, and a low wall is face -1. */

enum {
    X,
    Y,
    Z,
    /* Successive calls of a kernel move along this axis. */
    TRAVEL = AXES == 3 ? Y : Z,
    /* A grid is cut into tiles along this one. */
    ACROSS = AXES == 3 ? Y : X
};

/* The columns at which vectors start. */
typedef struct {
    ptrdiff_t first, end;
} stretch;

/* What one call of a kernel works on. The parts of a row may overlap, so that most of its vectors
 * are aligned and none runs past its end. */
typedef struct {
    real *const *row;
    stretch part[3];
    ptrdiff_t parts;
    ptrdiff_t turns, step; /* after each turn, all rows move on by `step` entries */
    const real *parameter;
    ptrdiff_t distance; /* at which it prefetches in its own rows, or 0 */
#if WITH_TILES
    real *const *queued; /* other rows to prefetch: `share` in each turn */
    ptrdiff_t share;
#endif /* WITH_TILES */
#if WITH_CLOSURES
    /* By closure: its values, unless it has none here; and unless it has all, 1 where it does. */
    const real *closed[CLOSURES], *mask[CLOSURES];
#endif /* WITH_CLOSURES */
} strip;

/* A row that a kernel touches, counted from the first that it writes. */
typedef struct {
    short slot, dy, dz;
    char sideways; /* it is read for its neighbours along x */
} row_use;

typedef struct {
    void (*run)(const strip *s);
    int copies[3]; /* the rows that it does at once */
    int rows;
    const row_use *row;
} kernel;

typedef struct {
    int low[3], high[3]; /* cells below and above */
} margin;

typedef struct {
    int array;
    margin reach;
} slot;

#if WITH_CLOSURES
typedef struct {
    const closed_stencil *stencil;
    int axis, slot;
} closure_use;

#endif /* WITH_CLOSURES */
/* A pass over the grid: as much arithmetic as can be done before a result's neighbours are read. */
typedef struct {
    int inputs, outputs; /* the slots, in this order */
    const slot *slot;
    margin extent; /* how far it runs into the ghosts */
    int in_place;  /* so no column can be done twice */
    int cost;      /* instructions for a cell */
    kernel many, one;
#if WITH_CLOSURES
    int closures;
    const closure_use *closure;
#endif /* WITH_CLOSURES */
#if WITH_POINTS
    int list; /* without a kernel, it adds this source or fills this receiver */
#endif        /* WITH_POINTS */
} task;

/* What is so of an array. */
enum {
    READ = 1,
    WRITTEN = 2,
    SCRATCH = 4,
    CORNERS = 8 /* between its ghosts, are read too */
};

typedef struct {
    unsigned use;
    unsigned faces, absent; /* a bit for each axis: it lies on those faces; it does not vary */
    margin ghosts;
    int next; /* whose values it holds in the next step */
} array;

typedef struct {
    int parameter, axis, power;
} spacing_power;

/* One step of a public function. */
typedef struct {
    int tasks, arrays, powers;
    const task *task;
    const array *array; /* the caller's come first */
    const spacing_power *power;
    unsigned unclosed[2]; /* by kind of closure: a bit for each axis that cannot have it */
} routine;

static inline ptrdiff_t smaller(ptrdiff_t a, ptrdiff_t b)
{
    return a < b ? a : b;
}

static inline ptrdiff_t larger(ptrdiff_t a, ptrdiff_t b)
{
    return a > b ? a : b;
}

/* Hints, which cannot fault wherever they point. */
#if VEC_BYTES
#define FETCH(row, x) __builtin_prefetch((row) + (x))
#define FETCH_FOR_LATER(row, x) __builtin_prefetch((row) + (x), 0, 2)
#else
#define FETCH(row, x) (void)(row)
#define FETCH_FOR_LATER(row, x) (void)(row), (void)(x)
#endif

/* A line has no rows to do together, so a short loop is written out several times instead. */
#if defined(__GNUC__) && __GNUC__ >= 8
#define UNROLLED _Pragma("GCC unroll 4")
#else
#define UNROLLED
#endif

/* True once in each cache line's worth of vectors. */
static inline int starts_line(ptrdiff_t x)
{
    return VEC_BYTES == 64 || (size_t)x * sizeof(real) % 64 < sizeof(vec);
}

static inline void fetch_rows(real *const *rows, ptrdiff_t count, ptrdiff_t x)
{
    do
        FETCH_FOR_LATER(rows[count - 1], x);
    while (--count);
}

#if WITH_CLOSURES
static inline vec closed_or(const real *closed, const real *mask, ptrdiff_t x, vec interior)
{
    if (closed && mask)
        return vec_select(vec_set((real)0), vec_load(mask + x), vec_load(closed + x), interior);
    return closed ? vec_load(closed + x) : interior;
}

#define CLOSURE(k, stencil, axis, slot, interior) closed_or(s->closed[k], s->mask[k], x, interior)
#endif /* WITH_CLOSURES */
#define CONSTANT(value) vec_set((real)(value))
#define PARAMETER(number) vec_set(s->parameter[number])
#define LISTED_ROW(number) s->row[number]
