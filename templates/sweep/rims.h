/* ---- Filling a stage's rings for a part of a tile ---- */
/* A closure reads farther than a stencil, so what comes near a wall takes in all its zone. */
static box with_zones(const job *j, box b)
{
    for (int a = X; a <= Z; a++) {
        const ptrdiff_t n = j->cells[a], zone = smaller(j->zone[a], n);
        if (walls_of(j, a) & CLOSED_BELOW && b.low[a] < zone)
            b.low[a] = -1, b.high[a] = larger(b.high[a], zone);
        if (walls_of(j, a) & CLOSED_ABOVE && b.high[a] > n - zone)
            b.high[a] = n, b.low[a] = walls_of(j, a) & CLOSED_BELOW && n < 2 * zone
                                          ? -1
                                          : smaller(b.low[a], n - zone);
    }
    return b;
}

static void fill_rings(worker *w, call *last, box b)
{
#if WITH_RINGS
    for (call *c = last - last->task->fillers; c < last; c++) {
        c->cells = with_zones(w->job, b);
        for (int a = X; a <= Z; a++) {
            const int walls = walls_of(w->job, a);
            c->cells.low[a] -= c->task->extent.low[a], c->cells.high[a] += c->task->extent.high[a];
            c->cells = cut(c->cells, a, walls & CLOSED_BELOW ? -1 : -UNBOUNDED,
                           walls & CLOSED_ABOVE ? w->job->cells[a] : UNBOUNDED);
        }
        place_rings(w, c);
        run_box(w, c, c->cells);
    }
#else
    (void)w, (void)last, (void)b;
#endif /* WITH_RINGS */
}
