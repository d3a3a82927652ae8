/* ---- Sources and receivers ---- */
#if WITH_BLIND_SPOTS
/* Along this axis and the later ones, takes from the amount what a wall's derivative is blind to.
 */
static void add_projected(const job *j, const call *c, const ptrdiff_t *at, real amount, int axis)
{
    if (axis > Z) {
        /* Even outside the statement's region, since a part of the pattern would not do. */
        box all = region_of(j, c->task->faces, NO_MARGIN);
#if WITH_REGIONS
        all = c->task->within[1] ? j->region[c->task->within[1]] : all;
#endif /* WITH_REGIONS */
        if (!is_outside(all, X, at[X]) && !is_outside(all, Y, at[Y]) && !is_outside(all, Z, at[Z]))
            *entry_of(c->view[0], at[X], at[Y], at[Z]) += amount;
        return;
    }
    add_projected(j, c, at, amount, axis + 1);
    const blind_spot *z = &c->task->blind[axis];
    ptrdiff_t there[] = {at[X], at[Y], at[Z]};
    for (int high = 0; high < 2; high++) {
        const ptrdiff_t last = j->cells[axis] - 1, depth = high ? last - at[axis] : at[axis] + 1;
        for (int i = 0; walls_of(j, axis) >> high & 1 && depth < z->width && i < z->width; i++) {
            there[axis] = high ? last - i : i - 1;
            add_projected(j, c, there, -amount * z->pattern[z->width + depth] * z->pattern[i],
                          axis + 1);
        }
    }
}

#endif /* WITH_BLIND_SPOTS */
/* `b` is part of a footprint whose first entry is `corner`. */
static void inject(worker *w, call *c, size_t k, const ptrdiff_t *corner, box b)
{
    const point_list *list = &w->job->list[c->task->list];
    const visit *v = &w->job->visit[c->task->visit];
    const real value = list->values[(size_t)c->step * list->count + k];
    fill_rings(w, c, b);
    for (ptrdiff_t z = b.low[Z]; z < b.high[Z]; z++) {
        for (ptrdiff_t y = b.low[Y]; y < b.high[Y]; y++) {
            const real across =
                v->weights ? v->weights[k][Z][z - corner[Z]] * v->weights[k][Y][y - corner[Y]] : 1;
            for (ptrdiff_t x = b.low[X]; x < b.high[X]; x++) {
                real amount = v->weights ? across * v->weights[k][X][x - corner[X]] * value : value;
                amount *= c->task->slots > 1 ? *entry_of(c->view[SLOTS > 1], x, y, z) : 1;
#if WITH_BLIND_SPOTS
                add_projected(w->job, c, (const ptrdiff_t[]){x, y, z}, amount, X);
#else
                *entry_of(c->view[0], x, y, z) += amount;
#endif /* WITH_BLIND_SPOTS */
            }
        }
    }
}

/* The steps of a sweep each have their own. */
static inline real *row_sums_of(const worker *w, const call *c, size_t k)
{
    const size_t step = (size_t)((c - w->call) / w->job->routine->tasks);
    return w->job->visit[c->task->visit].row_sums +
           (step * w->job->list[c->task->list].count + k) * ROWS_OF_POINT;
}

/* A footprint's rows are summed whole, so that the order of the terms is always the same. */
static void record(worker *w, call *c, size_t k, const ptrdiff_t *corner, box b)
{
    const job *j = w->job;
    const point_list *list = &j->list[c->task->list];
    const view *v = c->view[0];
    box filled = b; /* A whole vector costs less than an edge. */
    filled.high[X] = larger(b.high[X], smaller(b.low[X] + VEC_WIDTH, j->cells[X]));
    fill_rings(w, c, filled);
    if (list->cells) {
        list->values[(size_t)c->step * list->count + k] =
            *entry_of(v, b.low[X], b.low[Y], b.low[Z]);
        return;
    }
    int is_held = 1;
    for (int a = X; a <= Z && !c->task->fillers; a++)
        is_held &= b.low[a] >= v->held.low[a] && b.high[a] <= v->held.high[a];
    const real *weight = j->visit[c->task->visit].weights[k][X];
    real *sums = row_sums_of(w, c, k);
    for (ptrdiff_t z = b.low[Z]; z < b.high[Z]; z++) {
        const real *row = is_held ? entry_of(v, b.low[X], b.low[Y], z) : weight;
        for (ptrdiff_t y = b.low[Y]; y < b.high[Y]; y++, row += is_held * v->stride[Y]) {
            real sum = 0;
            for (ptrdiff_t i = 0; i < size_of(b, X); i++)
                sum += weight[i] * (is_held ? row[i] : value_at(j, c, b.low[X] + i, y, z));
            sums[(z - corner[Z]) * (AXES == 3 ? POINTS : 1) + y - corner[Y]] = sum;
        }
    }
}

/* For a footprint and its periodic images along this axis and the earlier ones. */
static void visit_images(worker *w, call *c, footprint f, box b, int axis)
{
    if (axis < X) {
        (c->task->kind == INJECTS ? inject : record)(w, c, f.number, f.first, b);
        return;
    }
    if (axis == X && c->task->kind == RECORDS && !is_outside(b, X, f.first[X]))
        b.high[X] = UNBOUNDED;
    else if (axis == X && c->task->kind == RECORDS)
        return;
    const int has_images = w->job->ends[axis] == REPEATS && (axis != X || c->task->kind == INJECTS);
    do {
        const box image = cut(b, axis, f.first[axis], f.first[axis] + f.count[axis]);
        if (size_of(image, axis))
            visit_images(w, c, f, image, axis - 1);
        f.first[axis] -= w->job->cells[axis];
    } while (has_images && f.first[axis] + f.count[axis] > 0);
}

static inline int may_meet(const job *j, const footprint *f, const box *b, int axis)
{
    const ptrdiff_t end = f->first[axis] + f->count[axis];
    return (end > j->cells[axis]) | ((end > b->low[axis]) & (f->first[axis] < b->high[axis]));
}

/* Goes through the footprints that may reach into a box, always in the same order. */
static void visit_points(worker *w, call *c, box b)
{
    const job *j = w->job;
    const visit *v = &j->visit[c->task->visit];
    const ptrdiff_t n = j->cells[Z], first = b.low[Z] - v->layers + 1;
    const ptrdiff_t wrapped = j->ends[Z] == REPEATS ? clamped(first + n, b.high[Z], n) : n;
    const size_t from[] = {v->start[clamped(first, 0, n)], v->start[wrapped]};
    const size_t to[] = {v->start[clamped(b.high[Z], 1, n)], v->start[n]};
    for (int a = X; a <= Z && c->task->kind == RECORDS; a++) {
        if (mirrors_of(j, a) & CLOSED_BELOW && b.low[a] <= 0)
            b.low[a] = -UNBOUNDED;
        if (mirrors_of(j, a) & CLOSED_ABOVE && b.high[a] >= j->cells[a])
            b.high[a] = UNBOUNDED;
    }
    for (int run = 0; run < 2; run++)
        for (size_t at = from[run]; at < to[run]; at++)
            if (may_meet(j, &v->footprint[at], &b, Y) && may_meet(j, &v->footprint[at], &b, X))
                visit_images(w, c, v->footprint[at], b, Z);
}

/* A thread's share, after a sweep. */
static void finish_records(int thread, int team, const worker *w, const call *c)
{
    const point_list *list = &w->job->list[c->task->list];
    const visit *v = &w->job->visit[c->task->visit];
    const size_t share = list->count / (size_t)team + 1, first = share * (size_t)thread;
    for (size_t at = first; v->row_sums && at < smaller(first + share, list->count); at++) {
        const footprint *f = &v->footprint[at];
        const real *sums = row_sums_of(w, c, f->number);
        real value = 0;
        for (int z = 0; z < f->count[Z]; z++, sums += AXES == 3 ? POINTS : 1) {
            real layer = 0;
            for (int y = 0; y < f->count[Y]; y++)
                layer += v->weights[f->number][Y][y] * sums[y];
            value += v->weights[f->number][Z][z] * layer;
        }
        list->values[(size_t)c->step * list->count + f->number] = value;
    }
}
