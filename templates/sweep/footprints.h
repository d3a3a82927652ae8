/* ---- Where the points of sources and receivers lie ---- */
enum {
    ROWS_OF_POINT = AXES == 3 ? POINTS * POINTS : AXES == 2 ? POINTS : 1
};

/* For `at`, from entries 0 up to `count`. */
static void interpolation_weights(double at, int count, int is_centred, double *weight)
{
    for (int i = 0; i < count; i++) {
        weight[i] = 1;
        for (int other = 0; other < count; other++)
            weight[i] *= other == i ? 1 : (at - other) / (i - other);
#if WITH_BAND
        if (!is_centred)
            continue;
        weight[i] = 0;
        for (int power = BAND_TERMS - 1; power >= 0; power--)
            weight[i] = weight[i] * (at - (POINTS - 1) / 2.0) + between[i * BAND_TERMS + power];
#endif /* WITH_BAND */
    }
    (void)is_centred;
}

#if WITH_MIRRORS
/* A receiver reads beyond a mirror. A source's weights go to the images instead. */
static int fold_weights(const job *j, const task *t, int axis, footprint *f, double *weight)
{
    const box all = region_of(j, t->faces, NO_MARGIN);
    const ptrdiff_t first = f->first[axis], end = first + f->count[axis];
    const ptrdiff_t past[] = {all.low[axis] - first, end - all.high[axis]};
    for (int high = 0; high < 2; high++) {
        const ptrdiff_t rim = t->kind == RECORDS && t->fillers ? j->routine->reach[axis] + 1 : 0;
        if (!(mirrors_of(j, axis) >> high & 1) || past[high] <= 0)
            continue;
        if (t->unmirrored >> (2 * axis + high) & 1)
            return REFUSED;
        if (past[high] + rim > j->cells[axis])
            return TOO_FEW_CELLS;
        for (ptrdiff_t k = 0; t->kind == INJECTS && k < past[high]; k++) {
            const ptrdiff_t i = high ? end - 1 - k : first + k;
            const ptrdiff_t image = 2 * j->cells[axis] * high - 1 - (t->faces >> axis & 1) - i;
            weight[image - first] +=
                j->routine->parity[t->slot->parity].at[axis][high].sign * weight[i - first];
        }
    }
    if (t->kind == INJECTS && mirrors_of(j, axis)) {
        f->first[axis] = larger(first, all.low[axis]);
        f->count[axis] = (int)(smaller(end, all.high[axis]) - f->first[axis]);
        memmove(weight, weight + (f->first[axis] - first), (size_t)f->count[axis] * sizeof *weight);
    }
    return DONE;
}

#endif /* WITH_MIRRORS */
/* In cells. It is NaN outside the grid, give or take the rounding of the arguments. */
static double cells_from_origin(const job *j, int axis, double position)
{
    const double at = (position - j->origin[axis]) / j->spacing[axis];
    const double last = (double)j->cells[axis] - (j->ends[axis] == REPEATS ? 0 : 0.5);
    const double unit = sizeof(real) < sizeof(double) ? (double)FLT_EPSILON : DBL_EPSILON;
    const double slack =
        2 * unit * (fabs(at) + 1) + 2 * DBL_EPSILON * fabs(position / j->spacing[axis]);
    if (!isfinite(slack) || at < -0.5 - slack || at > last + slack)
        return (double)NAN;
    return smaller(larger(at, -0.5), last);
}

static int spread_point(const job *j, const task *t, int axis, double position, footprint *f,
                        real *weights)
{
    const double at = cells_from_origin(j, axis, position) - 0.5 * (t->faces >> axis & 1);
    if (isnan(at))
        return REFUSED;
    const int open = j->ends[axis] == REPEATS ? 3 : mirrors_of(j, axis);
    const ptrdiff_t low = open & 1 ? -UNBOUNDED : region_of(j, t->faces, NO_MARGIN).low[axis];
    const ptrdiff_t high = open & 2 ? UNBOUNDED : j->cells[axis], below = (ptrdiff_t)floor(at);
    const int is_on_entry = at <= (double)below && below >= low;
    const ptrdiff_t count = is_on_entry ? 1 : smaller(POINTS, high - low);
    const ptrdiff_t centred = below - (count - 1) / 2;
    double weight[POINTS];
    f->first[axis] = clamped(centred, low, high - count), f->count[axis] = (int)count;
    interpolation_weights(at - (double)f->first[axis], (int)count,
                          count == POINTS && f->first[axis] == centred, weight);
    int status = DONE;
#if WITH_MIRRORS
    status = fold_weights(j, t, axis, f, weight);
#endif /* WITH_MIRRORS */
    for (int i = 0; i < f->count[axis]; i++)
        weights[i] = (real)weight[i];
    f->first[axis] =
        j->ends[axis] == REPEATS ? modulo(f->first[axis], j->cells[axis]) : f->first[axis];
    return status;
}

static int find_footprint(const job *j, const task *t, size_t k, footprint *f)
{
    const point_list *list = &j->list[t->list];
    const box all = region_of(j, t->faces, NO_MARGIN);
    real(*weights)[POINTS] = list->cells ? NULL : j->visit[t->visit].weights[k];
    *f = (footprint){k, {0, 0, 0}, {1, 1, 1}};
    if (weights)
        weights[Y][0] = weights[Z][0] = 1;
    int status = DONE;
    for (size_t a = 0; status == DONE && a < AXES; a++) {
        const int axis = kernel_axis((int)a);
        if (weights)
            status = spread_point(j, t, axis, list->positions[k * AXES + a], f, weights[axis]);
        else if (list->cells[k * AXES + a] < (size_t)size_of(all, axis))
            f->first[axis] = all.low[axis] + (ptrdiff_t)list->cells[k * AXES + a];
        else
            status = REFUSED;
    }
    return status;
}

/* What starts below the grid counts as in its first layer. */
#define layer_of(f) ((size_t)larger((f).first[Z], 0))

/* Keeps the order within a layer, so that repeated cells always add up alike. */
static int sort_footprints(const job *j, const task *t, visit *v, footprint *found)
{
    const size_t count = j->list[t->list].count;
    for (size_t k = 0; k < count; k++) {
        const int status = find_footprint(j, t, k, found + k);
        if (status != DONE)
            return status;
        v->start[layer_of(found[k]) + 2]++;
        v->layers = larger(v->layers, found[k].count[Z]);
    }
    for (ptrdiff_t z = 2; z < j->cells[Z] + 2; z++)
        v->start[z] += v->start[z - 1];
    for (size_t k = 0; k < count; k++)
        v->footprint[v->start[layer_of(found[k]) + 1]++] = found[k];
    return DONE;
}

static int prepare_visit(job *j, const task *t, int steps)
{
    const point_list *list = &j->list[t->list];
    visit *v = &j->visit[t->visit];
    if (!list->count || !list->values || (!list->cells && !list->positions))
        return list->count ? REFUSED : DONE;
#if WITH_BLIND_SPOTS
    for (int a = X; a <= Z; a++)
        j->zone[a] = larger(j->zone[a], walls_of(j, a) ? t->blind[a].width : 0);
#endif /* WITH_BLIND_SPOTS */
    const int has_sums = !list->cells && t->kind == RECORDS;
    const size_t sums = (size_t)clamped(steps, 1, MOST_STEPS) * ROWS_OF_POINT;
    footprint *unsorted = calloc(list->count, sizeof *unsorted);
    v->footprint = calloc(list->count, sizeof *v->footprint);
    v->start = calloc((size_t)j->cells[Z] + 2, sizeof *v->start);
    v->weights = list->cells ? NULL : calloc(list->count, sizeof *v->weights);
    v->row_sums = has_sums ? calloc(list->count, sums * sizeof(real)) : NULL;
    const int has_memory = unsorted && v->footprint && v->start && (list->cells || v->weights) &&
                           (!has_sums || v->row_sums);
    const int status = has_memory ? sort_footprints(j, t, v, unsorted) : OUT_OF_MEMORY;
    free(unsorted);
    return status;
}

/* Call free_visits() afterwards, also after a failure. */
static int prepare_visits(job *j, int steps, int status)
{
    for (const task *t = j->routine->task; t < j->routine->task + j->routine->tasks; t++)
        if (status == DONE && (t->kind == INJECTS || t->kind == RECORDS))
            status = prepare_visit(j, t, steps);
    return status;
}

static void free_visits(job *j)
{
    for (visit *v = j->visit; v < j->visit + VISITS; v++)
        free(v->footprint), free(v->start), free(v->weights), free(v->row_sums);
}
