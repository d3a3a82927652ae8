/* ---- Totals ---- */
/* Takes the chunks that start in `b`. A face below the first cell is a chunk of its own. */
static void add_to_total(worker *w, call *c, box b, box all)
{
    const ptrdiff_t first = larger(all.low[X], 0);
    b.low[X] += b.low[X] < 0 ? 0 : modulo(first - b.low[X], CHUNK);
    b.high[X] = smaller(b.high[X] + modulo(first - b.high[X], CHUNK), all.high[X]);
    if (is_empty(b))
        return;
    fill_rings(w, c, b);
    w->strip.total = &c->total, w->strip.first_chunk = first;
    run_box(w, c, b);
}

static void start_total(call *c)
{
    c->total = (total){.extreme = c->task->kind == SUMS ? 0 : -(double)INFINITY};
    vec_store(c->total.most, CONSTANT(-INFINITY));
}

/* For the first thread, after a sweep. Adding 0 leaves no -0, which would depend on the order. */
static void finish_total(int team, const worker *w, call *c)
{
    for (int thread = 0; thread < team; thread++) {
        const total *own =
            (const total *)(const void *)((const char *)&c->total + thread * w->bytes);
        for (int i = 0; c->task->kind != SUMS && i < VEC_WIDTH; i++)
            add_term(&c->total, c->task->kind, (double)own->most[i]);
        if (thread > 0) {
            stg_sum_merge(&c->total.sum, &own->sum);
            add_term(&c->total, c->task->kind, own->extreme);
        }
    }
    const double extreme = c->task->kind == FINDS_SMALLEST ? -c->total.extreme : c->total.extreme;
    w->job->total[c->task->list][c->step] =
        isnan(extreme) ? (double)NAN : extreme + stg_sum_value(&c->total.sum);
}
