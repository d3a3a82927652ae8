/* ---- Jobs: a routine, with the caller's grid and arrays ---- */

/* The bits of a kind of end. */
enum {
    CLOSED_BELOW = 1,
    CLOSED_ABOVE = 2,
    REPEATS = 4,
    SUMS_BY_PARTS = 8,
    GHOSTS_IN_PROGRAM = 16
};

/* The header's results. */
enum {
    DONE,
    REFUSED,
    TOO_FEW_CELLS,
    OUT_OF_MEMORY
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
    int ends[3], threads;
    real parameter[PARAMETERS];
    view view[ARRAYS];
#if WITH_POINTS
    point_list list[LISTS];
#endif /* WITH_POINTS */
} job;

/* Which of x, y and z an axis of the caller's is. */
static inline int kernel_axis(int axis)
{
    return axis > 0 && axis == AXES - 1 ? Z : axis;
}

/* The cells, and the low walls of the axes in `faces`, with ghosts where the ends have them. */
static box region_of(const job *j, unsigned faces, const margin *ghosts)
{
    box b;
    for (int axis = X; axis <= Z; axis++) {
        const int ends = j->ends[axis];
        b.low[axis] = ends & CLOSED_BELOW ? -(ptrdiff_t)(faces >> axis & 1) : 0;
        b.high[axis] = j->cells[axis];
        b.low[axis] -= ends & (CLOSED_BELOW | REPEATS) ? 0 : ghosts->low[axis];
        b.high[axis] += ends & (CLOSED_ABOVE | REPEATS) ? 0 : ghosts->high[axis];
    }
    return b;
}

static box region_of_task(const job *j, const task *t)
{
    unsigned faces = 0;
    for (int s = t->outputs ? t->inputs : 0; s < t->inputs + t->outputs; s++)
        faces |= j->routine->array[t->slot[s].array].faces;
    return region_of(j, faces, &t->extent);
}

static int is_kind_of_end(const routine *r, int axis, int ends)
{
    const int closed = ends & (CLOSED_BELOW | CLOSED_ABOVE);
    if (closed && (ends == closed || ends == (closed | SUMS_BY_PARTS)))
        return !(r->unclosed[ends == closed] >> axis & 1);
    return ends == 0 || ends == REPEATS;
}

static int set_grid(job *j, const size_t *n, const int *ends)
{
    for (int axis = X; axis <= Z; axis++) {
        j->cells[axis] = 1;
        j->ends[axis] = 0;
    }
    for (int a = 0; a < AXES; a++) {
        if (n[a] > UNBOUNDED / sizeof(real) || !is_kind_of_end(j->routine, kernel_axis(a), ends[a]))
            return REFUSED;
        j->cells[kernel_axis(a)] = (ptrdiff_t)n[a];
        j->ends[kernel_axis(a)] = ends[a];
    }
    j->threads = threads_for((double)j->cells[X] * (double)j->cells[Y] * (double)j->cells[Z]);
    return DONE;
}

static int set_spacings(job *j, const real *h)
{
    for (int i = 0; i < j->routine->powers; i++) {
        const spacing_power *p = &j->routine->power[i];
        double value = p->power > 0 ? (double)h[p->axis] : 1;
        for (int d = p->power; d < 0; d++)
            value /= (double)h[p->axis];
        if (!(value >= -LARGEST_REAL && value <= LARGEST_REAL) || (real)value == 0)
            return REFUSED;
        j->parameter[p->parameter] = (real)value;
    }
    return DONE;
}

static int set_view(job *j, int number, given_array given)
{
    const array *a = &j->routine->array[number];
    if ((a->use && !given.data) || (AXES > 1 && !a->absent && !given.stride))
        return REFUSED;
    view v = {(real *)given.data, 0, {1, 1, 1}, region_of(j, a->faces, &a->ghosts), {0, 0, 0}};
    for (int axis = 1; axis < AXES && !a->absent; axis++)
        v.stride[kernel_axis(axis)] = given.stride[axis - 1];
    for (int axis = X; axis <= Z; axis++) {
        v.wraps[axis] = j->ends[axis] == REPEATS;
        if (a->absent >> axis & 1) {
            v.stride[axis] = v.wraps[axis] = 0;
            v.held.low[axis] = -UNBOUNDED;
            v.held.high[axis] = UNBOUNDED;
        } else if (j->ends[axis] & CLOSED_BELOW) {
            v.offset -= v.held.low[axis] * v.stride[axis];
        }
    }
    j->view[number] = v;
    return DONE;
}

static int rows_overlap(const view *v)
{
    for (int axis = Y; axis <= Z; axis++)
        if (size_of(v->held, axis) > 1 &&
            larger(v->stride[axis], -v->stride[axis]) < size_of(v->held, X))
            return 1;
    return 0;
}

static int set_views(job *j, const given_array *given, int count)
{
    for (int a = 0; a < count; a++) {
        if (set_view(j, a, given[a]) != DONE)
            return REFUSED;
        if (!(j->routine->array[a].use & WRITTEN))
            continue;
        for (int other = 0; other < count; other++)
            if ((other != a && given[other].data == given[a].data) || rows_overlap(&j->view[a]))
                return REFUSED;
    }
    return DONE;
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

static int closures_fit(const job *j)
{
    for (const task *t = j->routine->task; t < j->routine->task + j->routine->tasks; t++) {
        for (int i = 0; i < t->closures; i++) {
            const closure_use *use = &t->closure[i];
            const closure *c = closure_of(j, use);
            const int counts_wall =
                use->stencil->from_faces && (j->ends[use->axis] & ~CLOSED_ABOVE) == CLOSED_BELOW;
            if (c && j->cells[use->axis] + counts_wall < c->shortest)
                return 0;
        }
    }
    return 1;
}

#endif /* WITH_CLOSURES */
/* Checks the arguments. The parameters that are not spacings are left to the caller. */
static int set_job(job *j, const routine *r, const size_t *n, const real *h, const int *ends,
                   const given_array *given, int count)
{
    j->routine = r;
    if (!n || !h || !ends || set_grid(j, n, ends) != DONE || set_views(j, given, count) != DONE)
        return REFUSED;
#if WITH_CLOSURES
    if (!closures_fit(j))
        return TOO_FEW_CELLS;
#endif /* WITH_CLOSURES */
    return set_spacings(j, h);
}
