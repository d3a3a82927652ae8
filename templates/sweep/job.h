/* ---- Jobs: a routine, with the caller's grid and arrays ---- */
enum {
    DONE, /* the header's results */
    REFUSED,
    TOO_FEW_CELLS,
    OUT_OF_MEMORY,
    CLOSED_BELOW = 1, /* the bits of a kind of end */
    CLOSED_ABOVE = 2,
    REPEATS = 4
};
#define SUMS_BY_PARTS 8

typedef struct {
    const real *data;
    const ptrdiff_t *stride;
} given_array;

#if WITH_MIRRORS
enum {
    MIRRORS = 32,
    OPPOSITE_BELOW = 64,
    OPPOSITE_ABOVE = 128
};
#define mirrors_of(j, axis) ((j)->ends[axis] & MIRRORS ? (j)->ends[axis] & 3 : 0)
#define walls_of(j, axis) ((j)->ends[axis] & MIRRORS ? 0 : (j)->ends[axis] & 3)
#else
#define mirrors_of(j, axis) 0
#define walls_of(j, axis) ((j)->ends[axis] & 3)
#endif /* WITH_MIRRORS */
#if WITH_POINTS
typedef struct {
    size_t count;
    const size_t *cells;
    const double *positions;
    real *values;
} point_list;

/* The entries that a point is spread over. */
typedef struct {
    size_t number; /* in its list */
    ptrdiff_t first[3];
    int count[3];
} footprint;

/* A list, as one task sees it. Those that start in layer z are from start[z] up to start[z + 1]. */
typedef struct {
    footprint *footprint;
    size_t *start;
    real (*weights)[3][POINTS]; /* by number; NULL for cells */
    real *row_sums;             /* of a receiver, for each step of a sweep */
    int layers;                 /* the most of any footprint */
} visit;

#endif /* WITH_POINTS */
typedef struct {
    const routine *routine;
    ptrdiff_t cells[3], zone[3]; /* the latter lie by a closed end, and are not to be cut apart */
    int ends[3], threads, given; /* the last counts the caller's arrays */
    double input[INPUTS];
#if WITH_TIME
    const real *series[INPUTS]; /* NULL for the other inputs */
    int counts_steps[INPUTS];
#endif /* WITH_TIME */
    view view[ARRAYS];
    int holder[ARRAYS]; /* which of the views each array has now */
#if WITH_PROGRAM
    view callers[ARRAYS]; /* while the above may be copies */
#endif                    /* WITH_PROGRAM */
#if WITH_POINTS
    point_list list[LISTS];
    visit visit[VISITS];
#endif /* WITH_POINTS */
#if WITH_ORIGIN
    double origin[3], spacing[3];
#endif /* WITH_ORIGIN */
#if WITH_REGIONS
    box region[1 + REGIONS];
#endif /* WITH_REGIONS */
#if WITH_TOTALS
    double *total[TOTALS];
#endif /* WITH_TOTALS */
} job;
#define kernel_axis(axis) ((axis) > 0 && (axis) == AXES - 1 ? Z : (axis)) /* of the caller's */
#define NO_MARGIN ((margin){{0}, {0}})

/* The cells, and the low walls of the axes in `faces`, with ghosts where the ends have them. */
static box region_of(const job *j, unsigned faces, margin ghosts)
{
    box b;
    for (int a = X; a <= Z; a++) {
        const ptrdiff_t low = j->ends[a] & CLOSED_BELOW ? faces >> a & 1 : ghosts.low[a];
        b.low[a] = j->ends[a] & REPEATS ? 0 : -low;
        b.high[a] = j->cells[a] + (j->ends[a] & (CLOSED_ABOVE | REPEATS) ? 0 : ghosts.high[a]);
    }
    return b;
}

#if WITH_REGIONS
/* Returns whether it lies in the grid. */
static int set_region(job *j, int number, const size_t *low, const size_t *high, const size_t *n)
{
    int is_inside = 1;
    box *b = &j->region[number];
    *b = (box){{0, 0, 0}, {1, 1, 1}};
    for (int a = 0; a < AXES; a++) {
        is_inside &= low[a] <= high[a] && high[a] <= n[a];
        b->low[kernel_axis(a)] = (ptrdiff_t)low[a], b->high[kernel_axis(a)] = (ptrdiff_t)high[a];
    }
    return is_inside;
}

#define held_by(j, a)                                                                              \
    ((a)->region ? (j)->region[(a)->region] : region_of(j, (a)->faces, (a)->ghosts))
#else
#define held_by(j, a) region_of(j, (a)->faces, (a)->ghosts)
#endif /* WITH_REGIONS */
#if WITH_LINES
#define has_ends(a, axis) ((a)->absent ? !((a)->absent >> (axis)&1) : is_whole(a))
#else
#define has_ends(a, axis) is_whole(a)
#endif /* WITH_LINES */
/* Says what lies beyond the entries that a view holds. */
static void set_ends(view *v, const job *j, const array *a)
{
    for (int axis = X; axis <= Z; axis++)
        v->wraps[axis] = j->ends[axis] == REPEATS && has_ends(a, axis);
#if WITH_MIRRORS
    for (int axis = X; axis <= Z; axis++)
        v->mirrors[axis] = has_ends(a, axis) ? mirrors_of(j, axis) : 0;
    v->faces = (int)a->faces;
#endif /* WITH_MIRRORS */
}
