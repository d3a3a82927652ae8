/* ---- One task over the whole grid, on the arrays themselves ---- */

enum {
    /* Longer rows are cut into parts, so that their neighbours stay in cache. */
    PART_COLUMNS = AXES == 1 ? 8192 : 4096
};

/* Part `part` of `parts` along an axis; all but the last are a whole number of units long. */
static box part_of(box b, int axis, ptrdiff_t part, ptrdiff_t parts, ptrdiff_t unit)
{
    const ptrdiff_t start = larger(0, b.low[axis]), units = (b.high[axis] - start) / unit;
    const ptrdiff_t each = units / parts, extra = units % parts;
    const ptrdiff_t low = start + unit * (each * part + smaller(part, extra));
    const ptrdiff_t high = low + unit * (each + (part < extra));
    return cut(b, axis, part ? low : -UNBOUNDED, part + 1 < parts ? high : UNBOUNDED);
}

/* In 3D a strip of rows is carried through the planes, with those that it reads again in cache. */
static ptrdiff_t count_strips(const task *t, box b, ptrdiff_t columns, double cache)
{
    ptrdiff_t planes = 0;
    for (const slot *s = t->slot; s < t->slot + t->inputs + t->outputs; s++)
        planes += s->reach.low[Z] + s->reach.high[Z] + t->many.copies[Z];
    const double rows = cache * 0.6 / ((double)planes * (double)columns * sizeof(real));
    return (size_of(b, Y) - 1) / larger(8, (ptrdiff_t)rows) + 1;
}

/* Every thread of a team calls this. */
static void sweep_directly(const job *j, const task *t, const int *holder)
{
    const box all = region_of_task(j, t);
    if (is_empty(all))
        return;
    const place own = place_in_team(j->threads);
    call c;
    set_call(&c, j, t, j->view, holder);
    const double cache = private_cache();
    c.fetches_own_rows =
        volume_of(all) * sizeof(real) * (t->inputs + t->outputs) > cache * j->threads;
    ptrdiff_t parts = (size_of(all, X) - 1) / PART_COLUMNS + 1;
    if (AXES == 1)
        parts = (parts + own.among - 1) / own.among * own.among;
    const ptrdiff_t strips = count_strips(t, all, size_of(all, X) / parts + 1, cache);
    /* A thread has a run of the slabs, counted through all strips and parts. */
    const ptrdiff_t slabs = AXES == 1 ? 1 : own.among, count = parts * strips * slabs;
    for (ptrdiff_t i = own.number * count / own.among; i < (own.number + 1) * count / own.among;
         i++) {
        const box columns = part_of(all, X, i / slabs / strips, parts, VEC_WIDTH);
        const box rows = part_of(columns, Y, i / slabs % strips, strips, t->many.copies[Y]);
        run_box(&c, part_of(rows, Z, i % slabs, slabs, t->many.copies[Z]));
    }
}
