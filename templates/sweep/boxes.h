/* ---- Dividing a box among the kernels ---- */
#define is_plain(c, at) (!is_outside((c)->plain, Y, (at)[Y]) && !is_outside((c)->plain, Z, (at)[Z]))
/* Takes some of the turns from a row on, and returns how many. */
static ptrdiff_t run_kernel(worker *w, const call *c, const ptrdiff_t *at, int single, ptrdiff_t n)
{
    const task *t = c->task;
    int is_fixed = c->fixed != NULL;
    w->strip.turns = n, w->strip.stride = c->view[t->whole]->stride;
    for (int k = 0, arrays = w->job->routine->arrays; k < t->slots; k++)
        is_fixed &= aim_window(w, c, k, at, single ? 1 : t->layers) || t->slot[k].array >= arrays;
#if WITH_CLOSURES
    for (int axis = TRAVEL; (single || t->any == t->single) && axis <= Z; axis++)
        find_closures(w->job, c, axis, at[axis], w->strip.closure);
#endif /* WITH_CLOSURES */
#if WITH_MIRRORS
    if (single && !is_plain(c, at) && mirrors_of(w->job, Y) | mirrors_of(w->job, Z)) {
        reflect_rows(w, c, at);
        t->mirrored(&w->strip);
        return w->strip.turns;
    }
#endif /* WITH_MIRRORS */
#if WITH_PLANES
    if (single && is_plain(c, at) && is_fixed && c->fixed == t->fixed[0] && t->thin) {
        t->thin(&w->strip);
        return w->strip.turns;
    }
#endif /* WITH_PLANES */
    (single ? t->single : is_fixed ? c->fixed : t->any)(&w->strip);
    return w->strip.turns;
}

#if WITH_WALLS
/* The rows from i on that lie in the plain box, up to `end`. */
static inline ptrdiff_t plain_count(const call *c, int axis, ptrdiff_t i, ptrdiff_t end)
{
    return i < c->plain.low[axis] ? 0 : larger(0, smaller(end, c->plain.high[axis]) - i);
}

#else
#define plain_count(c, axis, i, end) ((end) - (i))
#endif /* WITH_WALLS */
/* Rows with closures, and layers that make no whole patch, are done singly. */
static void run_rows(worker *w, const call *c, const box *b)
{
    for (ptrdiff_t z = b->low[Z], layers; z < b->high[Z]; z += layers) {
        const ptrdiff_t plain = plain_count(c, Z, z, b->high[Z]);
        const int single = plain < c->task->layers || c->is_crowded;
        layers = single ? 1 : c->task->layers;
#if WITH_PLANES
        for (ptrdiff_t y = b->low[Y]; y < b->high[Y];) {
            const ptrdiff_t rows = plain_count(c, Y, y, b->high[Y]);
            for (ptrdiff_t k = 0; !rows && k < layers; k++)
                run_kernel(w, c, (ptrdiff_t[]){0, y, z + k}, 1, 1);
            y += rows ? run_kernel(w, c, (ptrdiff_t[]){0, y, z}, single, rows) : 1;
        }
#else
        layers *= run_kernel(w, c, (ptrdiff_t[]){0, 0, z}, single, larger(plain / layers, 1));
#endif /* WITH_PLANES */
    }
}

/* The plain vectors start from column 0, or in a long row from where they are aligned. */
static void run_columns(worker *w, const call *c, box b)
{
    const view *lead = c->view[c->task->lead];
    const box plain = cut(b, X, c->plain.low[X], c->plain.high[X]);
    ptrdiff_t origin = plain.low[X] > b.low[X] ? larger(b.low[X], 0) : b.low[X];
#if WITH_TOTALS
    if (size_of(b, X) >= 24 * VEC_WIDTH && row_step(lead) % VEC_WIDTH == 0 && c->task->kind < SUMS)
#else
    if (size_of(b, X) >= 24 * VEC_WIDTH && row_step(lead) % VEC_WIDTH == 0)
#endif /* WITH_TOTALS */
        origin = -(address_of(lead, 0, 0) + (lead->wraps[X] ? 0 : w->lap)) % VEC_WIDTH;
    w->strip.parts = 0, w->strip.parameter = c->parameter;
#if WITH_MIRRORS
    reflect_ends(w, c);
#endif /* WITH_MIRRORS */
    for (ptrdiff_t x = b.low[X], next; x < b.high[X]; x = next) {
        const ptrdiff_t vectors = x < plain.low[X] ? 0 : (plain.high[X] - x) / VEC_WIDTH;
        next = smaller(origin + vectors_above(x + 1 - origin), b.high[X]);
        next = vectors > 0 && next - x == VEC_WIDTH ? x + vectors * VEC_WIDTH : next;
#if WITH_MIRRORS
        /* So that no load passes both. */
        next = mirrors_of(w->job, X) && w->job->cells[X] < VEC_WIDTH
                   ? smaller(next, x + w->job->cells[X])
                   : next;
#endif /* WITH_MIRRORS */
        set_part(&w->strip.part[w->strip.parts++], w->job, c, b, x, next);
        if (w->strip.parts == PARTS || next == b.high[X])
            run_rows(w, c, &b), w->strip.parts = 0;
    }
}

static void run_box(worker *w, const call *c, box b)
{
    const ptrdiff_t n = w->job->ends[X] == REPEATS ? w->job->cells[X] : 0;
    const ptrdiff_t end = is_empty(b) ? b.low[X] : b.high[X];
    for (ptrdiff_t x = b.low[X]; x < end; x = b.high[X] + w->lap) {
        w->lap = n && x ? x - modulo(x, n) : 0;
        b.low[X] = x - w->lap, b.high[X] = n ? smaller(end - w->lap, n) : end;
#if WITH_REGIONS
        (c->task->kind == EXPANDS ? expand_region : run_columns)(w, c, b);
#else
        run_columns(w, c, b);
#endif /* WITH_REGIONS */
    }
#if WITH_RINGS
    if (c->task->fills_rings && wraps_rings(w, c) && !is_empty(b))
        wrap_rings(w, c, b);
#endif /* WITH_RINGS */
}
