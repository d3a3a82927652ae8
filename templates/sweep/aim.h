/* ---- Aiming a kernel at its rows and edges ---- */
/* Cuts the strip's turns to those for which the window holds. Returns whether its rows are even. */
static inline int aim_window(worker *w, const call *c, int k, const ptrdiff_t *at, int layers)
{
    const view *v = c->view[k];
    const margin *reach = &c->task->slot[k].reach;
    window *to = &w->strip.window[k];
    to->start = entry_of(v, v->wraps[X] ? 0 : w->lap, at[Y], at[Z]);
    to->advance = (AXES == 3 ? 1 : layers) * v->stride[TRAVEL];
#if WITH_WALLS
    to->lacks_row =
        (at[Y] < v->held.low[Y] && !v->wraps[Y]) || (at[Z] < v->held.low[Z] && !v->wraps[Z]);
#endif /* WITH_WALLS */
    int is_even = 1;
    for (int a = TRAVEL; AXES > 1 && a <= Z; a++) {
        const ptrdiff_t rows = a == Z ? layers : 1, low = reach->low[a],
                        high = rows + reach->high[a];
        const ptrdiff_t own = held_index(v, a, at[a]), i = v->wraps[a] ? own : at[a];
        const ptrdiff_t room = i - low < v->held.low[a] ? -1 : v->held.high[a] - i - high;
        for (ptrdiff_t d = -low, step = v->stride[a]; d < high; d++)
            to->offset[a - Y][REACH + d] = (room < 0 ? held_index(v, a, i + d) - own : d) * step;
        if (a == TRAVEL && room < (w->strip.turns - 1) * rows)
            w->strip.turns = room < rows ? 1 : room / rows + 1;
        is_even &= room >= 0;
    }
    return is_even;
}

/* For the columns from `first` up to `end` of the vector at x, in rows with those `held`. */
static void set_loads(edge_loads *e, ptrdiff_t x, ptrdiff_t first, ptrdiff_t end, box held)
{
    for (int k = 0; k <= 2 * SIDE; k++) {
        e->offset[k] = e->period ? modulo(k - SIDE, e->period) : k - SIDE;
        for (ptrdiff_t half = 0, shift = e->offset[k]; half < 2; half++, shift -= e->period) {
            const ptrdiff_t from = clamped(held.low[X] - shift, first, end) - x;
            const ptrdiff_t to = clamped(held.high[X] - shift, from + x, end) - x;
            e->lanes[k][half] = (uint16_t)((1 << to) - (1 << from));
        }
    }
}

/* Sets a part to a box's columns from `first` up to `end`. Most edges repeat the last call's. A
 * task that does not work in place can do some columns twice instead. */
static void set_part(part *e, const job *j, const call *c, box b, ptrdiff_t first, ptrdiff_t end)
{
    const int ends = j->ends[X], is_wide = size_of(b, X) >= VEC_WIDTH;
    const ptrdiff_t x = is_wide ? smaller(first, b.high[X] - VEC_WIDTH) : first, n = j->cells[X];
    const ptrdiff_t key = (((x + 512) * 32 + first - x) * 32 + end - x) * 2 + is_wide;
    e->x = x, e->end = end;
    e->is_edge = x < c->plain.low[X] || larger(x + VEC_WIDTH, end) > c->plain.high[X] ||
                 (end - first < VEC_WIDTH && (c->task->in_place || !is_wide));
    for (int kind = 0; e->is_edge && e->key != key && kind < 3; kind++) {
        const ptrdiff_t period = ends == REPEATS && kind < 2 ? n : 0;
#if WITH_WALLS
        const int closed = kind < 2 ? ends : walls_of(j, X);
        const ptrdiff_t low = closed & CLOSED_BELOW ? -(kind > 0) : period ? 0 : -UNBOUNDED;
        const box held = {{low}, {closed & CLOSED_ABOVE || period ? n : UNBOUNDED}};
#else
        const box held = {{period ? 0 : -UNBOUNDED}, {period ? n : UNBOUNDED}};
#endif /* WITH_WALLS */
        e->kind[kind].period = period, e->kind[kind].may_rewrite = is_wide && x >= held.low[X];
        set_loads(&e->kind[kind], x, first, end, held);
#if WITH_MIRRORS
        if (kind < 2 && mirrors_of(j, X))
            fold_loads(&e->kind[kind], j, kind, e, first);
#endif /* WITH_MIRRORS */
    }
    e->key = e->is_edge ? key : e->key;
#if WITH_MIRRORS
    e->is_edge *= mirrors_of(j, X) ? MIRRORED : 1;
#endif /* WITH_MIRRORS */
#if WITH_CLOSURES
    if (e->is_edge)
        find_closures(j, c, X, x, e->closure);
#endif /* WITH_CLOSURES */
}
