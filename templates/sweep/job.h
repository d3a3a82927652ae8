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

/* A forgotten stride, or forgotten ghosts, would otherwise give a wrong answer in silence. */
static int has_room(const view *v)
{
    const ptrdiff_t y = magnitude(v->stride[Y]), z = magnitude(v->stride[Z]);
    const ptrdiff_t nx = size_of(v->held, X), ny = size_of(v->held, Y), nz = size_of(v->held, Z);
#if WITH_PROGRAM
#if WITH_PLANES
    if (ny > 1 && nz > 1 && y && z && (z - nx) / y + 1 < ny && (y - nx) / z + 1 < nz)
        return 0;
#endif /* WITH_PLANES */
#endif /* WITH_PROGRAM */
    return (ny < 2 || y >= nx) && (nz < 2 || z >= nx);
}

#if WITH_WALLS
static int can_close(const routine *r, int axis, int kind)
{
#if WITH_MIRRORS
#if WITH_PROGRAM
    if (kind == MIRRORS)
#else
    if ((kind & ~(OPPOSITE_BELOW | OPPOSITE_ABOVE)) == MIRRORS)
#endif /* WITH_PROGRAM */
        return 1;
#endif /* WITH_MIRRORS */
    return !(kind & ~SUMS_BY_PARTS) && !(r->unclosed[!kind] >> axis & 1);
}

#endif /* WITH_WALLS */
/* This function and the next return whether the arguments are good. */
static int set_grid(job *j, const size_t *n, const real *h, const int *ends)
{
    double cells = 1;
    for (int axis = X; axis <= Z; axis++)
        j->cells[axis] = 1, j->zone[axis] = j->ends[axis] = 0;
    for (int a = 0; a < AXES; a++) {
        const int axis = kernel_axis(a);
#if WITH_WALLS
        const int closed = ends[a] & (CLOSED_BELOW | CLOSED_ABOVE);
        if (closed ? !can_close(j->routine, axis, ends[a] - closed) : ends[a] & ~REPEATS)
#else
        if (ends[a] & ~REPEATS)
#endif /* WITH_WALLS */
            return 0;
        j->cells[axis] = (ptrdiff_t)n[a], j->ends[axis] = ends[a], cells *= (double)larger(n[a], 1);
    }
    j->threads = cells >= STG_THREADED_CELLS ? MOST_THREADS : 1;
    for (const int(*p)[3] = j->routine->power; p < j->routine->power + j->routine->powers; p++) {
        double value = (*p)[2] > 0 ? (double)h[(*p)[1]] : 1;
        for (int power = (*p)[2]; power < 0; power++)
            value /= (double)h[(*p)[1]];
        if (!(fabs(value) >= SMALLEST_REAL && fabs(value) <= LARGEST_REAL))
            return 0;
        j->input[**p] = value;
    }
    return cells < (double)(UNBOUNDED / 1024);
}

static void spread_along(view *v, unsigned absent)
{
    for (int axis = X; axis <= Z; axis++)
        if (absent >> axis & 1)
            v->stride[axis] = 0, v->held.low[axis] = -UNBOUNDED, v->held.high[axis] = UNBOUNDED;
}

static int set_view(job *j, int k, const given_array *given)
{
    const array *a = &j->routine->array[k];
    const ptrdiff_t *stride = given[k].stride;
    view *v = &j->view[k];
    *v = (view){.held = held_by(j, a), .data = (real *)given[k].data};
    set_ends(v, j, a);
#if WITH_REGIONS
    if (a->region && is_empty(v->held))
        return 1;
#endif /* WITH_REGIONS */
    int is_good = (v->data || !a->is_used) && (stride || AXES == 1 || a->absent);
    for (int axis = X; axis <= Z; axis++)
        v->stride[axis] = stride && AXES > 1 && axis >= TRAVEL ? stride[axis - TRAVEL] : 1;
#if WITH_LINES
    spread_along(v, a->absent);
#endif /* WITH_LINES */
#if WITH_WALLS
    for (int axis = X; axis <= Z; axis++)
        v->offset -= j->ends[axis] & CLOSED_BELOW ? v->held.low[axis] * v->stride[axis] : 0;
#endif /* WITH_WALLS */
#if WITH_REGIONS
    if (a->region)
        v->offset = -v->held.low[X] - v->held.low[Y] * v->stride[Y] - v->held.low[Z] * v->stride[Z];
    for (int other = 0; a->is_written && other < j->given; other++)
        is_good &= other == k || given[other].data != v->data ||
                   is_empty(held_by(j, &j->routine->array[other]));
#else
    for (int other = 0; a->is_written && other < j->given; other++)
        is_good &= other == k || given[other].data != v->data;
#endif /* WITH_REGIONS */
#if WITH_PROGRAM
    return is_good && (!a->is_used || a->absent || has_room(v));
#else
    return is_good && (!a->is_written || has_room(v));
#endif /* WITH_PROGRAM */
}

#if WITH_CLOSURES
/* NULL if the axis has no closed end. */
static inline const closure *closure_of(const job *j, const closure_use *use)
{
    const int ends = j->ends[use->axis];
    if (!walls_of(j, use->axis))
        return NULL;
    return &use->stencil->kind[ends & SUMS_BY_PARTS ? BY_PARTS : ONE_SIDED];
}

static int set_zones(job *j)
{
    for (const task *t = j->routine->task; t < j->routine->task + j->routine->tasks; t++) {
        for (int i = 0; i < t->closures; i++) {
            const closure_use *use = &t->closure[i];
            const closure *c = closure_of(j, use);
            const int counts_wall =
                use->stencil->from_faces && (j->ends[use->axis] & ~CLOSED_ABOVE) == CLOSED_BELOW;
            if (!c)
                continue;
            if (j->cells[use->axis] + counts_wall < c->shortest)
                return TOO_FEW_CELLS;
            const ptrdiff_t points = larger(c->low.points, c->high.points);
            j->zone[use->axis] = larger(j->zone[use->axis], points + j->routine->reach[use->axis]);
        }
    }
    return DONE;
}

#endif /* WITH_CLOSURES */
#if WITH_MIRRORS
/* Images lie ahead of their readers, so the cells by a mirror are a zone too. */
static int set_mirrors(job *j)
{
    const routine *r = j->routine;
    for (int i = 0; i < r->gaps; i++) {
        const gap *g = &r->gap[i];
        int is_near = 1;
#if WITH_REGIONS
        const box b = j->region[g->region];
        is_near = !g->region || (!is_empty(b) && (g->high ? j->cells[g->axis] - b.high[g->axis]
                                                          : b.low[g->axis]) <= r->reach[g->axis]);
#endif /* WITH_REGIONS */
        if (is_near && mirrors_of(j, g->axis) >> g->high & 1)
            return REFUSED;
    }
    for (int axis = X; axis <= Z; axis++) {
        if (!mirrors_of(j, axis))
            continue;
        if (j->cells[axis] <= r->reach[axis])
            return TOO_FEW_CELLS;
        j->zone[axis] = r->reach[axis] + 1;
#if WITH_POINTS
        j->zone[axis] += POINTS;
#endif /* WITH_POINTS */
    }
    return DONE;
}

#endif /* WITH_MIRRORS */
/* Checks the arguments. The inputs that are not spacings are left to the caller. */
static int set_job(job *j, const routine *r, const size_t *n, const real *h, const int *ends,
                   const given_array *given, int count)
{
    j->routine = r, j->given = count;
    int is_good = n && h && ends && set_grid(j, n, h, ends);
    for (int a = 0; a < r->arrays; a++)
        j->holder[a] = a, is_good = is_good && (a >= count || set_view(j, a, given));
#if WITH_CLOSURES
    if (is_good && set_zones(j) != DONE)
        return TOO_FEW_CELLS;
#endif /* WITH_CLOSURES */
#if WITH_MIRRORS
    return is_good ? set_mirrors(j) : REFUSED;
#else
    return is_good ? DONE : REFUSED;
#endif /* WITH_MIRRORS */
}
