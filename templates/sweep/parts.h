/* ---- Stages that act only on parts of a tile: in regions, at points, or for a total ---- */
static inline box cells_of_stage(const job *j, const task *t)
{
    box all = region_of(j, t->faces, NO_MARGIN);
#if WITH_REGIONS
    for (const int *r = t->within; r < t->within + 2; r++)
        for (int a = X; *r && a <= Z; a++)
            all = cut(all, a, j->region[*r].low[a], j->region[*r].high[a]);
#endif /* WITH_REGIONS */
    return all;
}

/* For a box that does not go round a periodic axis. */
static void run_part(worker *w, call *c, box b)
{
    const task *t = c->task;
    const box all = cells_of_stage(w->job, t);
    for (int a = X; a <= Z; a++)
        b = cut(b, a, all.low[a], all.high[a]);
    if (is_empty(b))
        return;
    if (t->kind == COMPUTES)
        fill_rings(w, c, b), run_box(w, c, b);
#if WITH_MIRRORS
    if (t->kind == PINS)
        pin(w->job, c, b);
#endif /* WITH_MIRRORS */
#if WITH_POINTS
    if ((t->kind == INJECTS || t->kind == RECORDS) && w->job->list[t->list].count)
        visit_points(w, c, b);
#endif /* WITH_POINTS */
#if WITH_TOTALS
    if (t->kind >= SUMS)
        add_to_total(w, c, b, all);
#endif /* WITH_TOTALS */
}

/* Cuts a box at the periodic seams of this axis and the later ones. */
static void run_parts(worker *w, call *c, box b, int axis)
{
    while (axis <= Z && w->job->ends[axis] != REPEATS)
        axis++;
    if (axis > Z || is_empty(b)) {
        run_part(w, c, b);
        return;
    }
    const ptrdiff_t n = w->job->cells[axis];
    for (ptrdiff_t lap = b.low[axis] - modulo(b.low[axis], n); lap < b.high[axis]; lap += n) {
        box piece = b;
        piece.low[axis] -= lap, piece.high[axis] -= lap;
        run_parts(w, c, cut(piece, axis, 0, n), axis + 1);
    }
}

/* Completes receivers and totals. Every thread calls it, once all have finished a sweep. */
static void finish_gathering(int thread, int team, const worker *w, int calls)
{
    int has_gathered = 0;
    for (call *c = w->call; c < w->call + calls; c++) {
#if WITH_POINTS
        if (c->task->kind == RECORDS && w->job->visit[c->task->visit].row_sums)
            finish_records(thread, team, w, c), has_gathered = 1;
#endif /* WITH_POINTS */
#if WITH_TOTALS
        if (c->task->kind >= SUMS && thread == 0)
            finish_total(team, w, c);
        has_gathered |= c->task->kind >= SUMS;
#endif /* WITH_TOTALS */
    }
    WAIT_FOR(has_gathered ? team : 1);
}
