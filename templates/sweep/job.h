/* ---- Jobs: a routine, with the caller's grid and arrays ---- */
enum {
    DONE, /* the header's results */
    REFUSED,
    TOO_FEW_CELLS,
    OUT_OF_MEMORY,
    CLOSED_BELOW = 1, /* the bits of a kind of end */
    CLOSED_ABOVE = 2,
    REPEATS = 4,
    SUMS_BY_PARTS = 8
};

typedef struct {
    const real *data;
    const ptrdiff_t *stride;
} given_array;

#if WITH_POINTS
/* The cells in layer z are those numbered order[start[z]] up to order[start[z + 1]]. */
typedef struct {
    size_t count;
    const size_t *cells;
    real *values;
    size_t *start, *order;
} point_list;

#endif /* WITH_POINTS */
typedef struct {
    const routine *routine;
    ptrdiff_t cells[3];
    int ends[3], threads, given; /* the last counts the caller's arrays */
    real parameter[PARAMETERS];
    view view[ARRAYS];
    int holder[ARRAYS]; /* which of the views each array has now */
    ptrdiff_t zone[3];  /* by a closed end, the cells that are not to be cut apart */
#if WITH_PROGRAM
    view callers[ARRAYS]; /* while the above may be copies */
#endif                    /* WITH_PROGRAM */
#if WITH_POINTS
    point_list list[LISTS];
#endif /* WITH_POINTS */
} job;
#define kernel_axis(axis) ((axis) > 0 && (axis) == AXES - 1 ? Z : (axis)) /* of the caller's */
#define NO_GHOSTS ((margin){{0}, {0}})

/* The cells, and the low walls of the axes in `faces`, with ghosts where the ends have them. */
static box region_of(const job *j, unsigned faces, margin ghosts)
{
    box b;
    for (int a = X; a <= Z; a++) {
        const int low = j->ends[a] & CLOSED_BELOW ? (int)faces >> a & 1 : ghosts.low[a];
        b.low[a] = j->ends[a] & REPEATS ? 0 : -low;
        b.high[a] = j->cells[a] + (j->ends[a] & (CLOSED_ABOVE | REPEATS) ? 0 : ghosts.high[a]);
    }
    return b;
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
        const int lacks = j->routine->unclosed[ends[a] == closed] >> axis & 1;
        if (closed ? lacks || (ends[a] & ~SUMS_BY_PARTS) != closed : ends[a] & ~REPEATS)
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
        j->parameter[**p] = (real)value;
    }
    return cells < (double)(UNBOUNDED / 1024);
}

static int set_view(job *j, int k, const given_array *given)
{
    const array *a = &j->routine->array[k];
    const ptrdiff_t *stride = given[k].stride;
    view *v = &j->view[k];
    *v = (view){.held = region_of(j, a->faces, a->ghosts), .data = (real *)given[k].data};
    int is_good = (v->data || !a->is_used) && (stride || AXES == 1 || a->absent);
    for (int axis = X; axis <= Z; axis++) {
        v->stride[axis] = stride && AXES > 1 && axis >= TRAVEL ? stride[axis - TRAVEL] : 1;
        v->wraps[axis] = j->ends[axis] == REPEATS;
#if WITH_LINES
        if (a->absent >> axis & 1) {
            v->stride[axis] = v->wraps[axis] = 0;
            v->held.low[axis] = -UNBOUNDED, v->held.high[axis] = UNBOUNDED;
        }
#endif /* WITH_LINES */
#if WITH_WALLS
        v->offset -= j->ends[axis] & CLOSED_BELOW ? v->held.low[axis] * v->stride[axis] : 0;
#endif /* WITH_WALLS */
    }
    for (int other = 0; a->is_written && other < j->given; other++)
        is_good &= other == k || given[other].data != v->data;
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
    if (!(ends & (CLOSED_BELOW | CLOSED_ABOVE)))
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
/* Checks the arguments. The parameters that are not spacings are left to the caller. */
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
    return is_good ? DONE : REFUSED;
}
