/* ---- Checking the caller's arguments ---- */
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
    j->cells[Y] = j->cells[Z] = 1;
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
/* Checks the arguments, for a job that is zeroed. The inputs other than spacings are the caller's.
 */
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
