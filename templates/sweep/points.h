/* ---- Sources and receivers ---- */

static point_list list_of(size_t count, const size_t *cells, const real *values)
{
    const point_list list = {count, cells, (real *)values, NULL, NULL};
    return list;
}

static int points_lie_inside(const job *j, const task *t)
{
    const point_list *list = &j->list[t->list];
    const box inside = region_of(j, t->faces, t->extent);
    if (list->count && (!list->cells || !list->values))
        return 0;
    for (size_t k = 0; k < list->count; k++)
        for (int a = 0; a < AXES; a++)
            if (list->cells[k * AXES + (size_t)a] >= (size_t)size_of(inside, kernel_axis(a)))
                return 0;
    return 1;
}

static inline size_t layer_of_point(const point_list *list, size_t k)
{
    return AXES > 1 ? list->cells[k * AXES + (AXES - 1)] : 0;
}

/* Keeps the order within a layer, so that repeated cells always add up alike. */
static int sort_points(point_list *list, size_t layers)
{
    list->start = calloc(layers + 2 + list->count, sizeof(size_t));
    if (!list->start)
        return OUT_OF_MEMORY;
    list->order = list->start + layers + 2;
    for (size_t k = 0; k < list->count; k++)
        list->start[layer_of_point(list, k) + 2]++;
    for (size_t z = 2; z < layers + 2; z++)
        list->start[z] += list->start[z - 1];
    for (size_t k = 0; k < list->count; k++)
        list->order[list->start[layer_of_point(list, k) + 1]++] = k;
    return DONE;
}

/* Free each list's `start` afterwards, also after a failure. */
static int prepare_points(job *j)
{
    for (const task *t = j->routine->task; t < j->routine->task + j->routine->tasks; t++)
        if (!t->single && !points_lie_inside(j, t))
            return REFUSED;
    for (const task *t = j->routine->task; t < j->routine->task + j->routine->tasks; t++) {
        point_list *list = &j->list[t->list];
        if (!t->single && !list->start && sort_points(list, (size_t)j->cells[Z] + 1) != DONE)
            return OUT_OF_MEMORY;
    }
    return DONE;
}

/* The first image of index i that is not below `low`, and the distance to the next. */
static inline ptrdiff_t first_image(const job *j, int axis, ptrdiff_t i, ptrdiff_t low)
{
    const ptrdiff_t n = j->cells[axis];
    if (j->ends[axis] != REPEATS)
        return i < low ? UNBOUNDED : i;
    return low + modulo(i - low, n);
}

static inline ptrdiff_t image_distance(const job *j, int axis)
{
    return j->ends[axis] == REPEATS ? j->cells[axis] : UNBOUNDED;
}

/* For the cells of a source or receiver that have an image in the box. */
static void visit_points(const job *j, const task *t, const view *v, box b, ptrdiff_t step)
{
    const point_list *list = &j->list[t->list];
    const box inside = region_of(j, t->faces, t->extent);
    for (ptrdiff_t z = b.low[Z]; z < b.high[Z]; z++) {
        const ptrdiff_t layer = first_image(j, Z, z, inside.low[Z]) - inside.low[Z];
        for (size_t at = list->start[layer]; at < list->start[layer + 1]; at++) {
            const size_t k = list->order[at], *cell = list->cells + k * AXES;
            real *value = list->values + ((size_t)step * list->count + k);
            const ptrdiff_t x0 = first_image(j, X, inside.low[X] + (ptrdiff_t)cell[0], b.low[X]);
            const ptrdiff_t row = AXES == 3 ? inside.low[Y] + (ptrdiff_t)cell[AXES / 2] : 0;
            for (ptrdiff_t y = first_image(j, Y, row, b.low[Y]); y < b.high[Y];
                 y += image_distance(j, Y)) {
                for (ptrdiff_t x = x0; x < b.high[X]; x += image_distance(j, X)) {
                    if (t->adds)
                        *entry_of(v, held_index(v, X, x), y, z) += *value;
                    else
                        *value = *entry_of(v, held_index(v, X, x), y, z);
                }
            }
        }
    }
}
