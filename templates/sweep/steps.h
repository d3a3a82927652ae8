/* ---- Taking steps ---- */
#if WITH_RINGS
/* A ring's widest tile, with its margins and what a wall adds to it. */
static ptrdiff_t ring_size(const job *j, const tiling *t, int axis)
{
    ptrdiff_t inside = t->tile[axis] + 2 * j->zone[axis], rim = 2 * j->routine->reach[axis];
#if WITH_GATHERING
    inside += axis == X ? AHEAD + 2 * j->zone[X] : 0;
#endif /* WITH_GATHERING */
#if WITH_POINTS
    rim += axis == X || mirrors_of(j, axis) ? POINTS : 0;
#endif /* WITH_POINTS */
    return smaller(j->cells[axis], inside) + rim + (j->ends[axis] & CLOSED_BELOW);
}

static view ring_shape(const job *j, const tiling *t)
{
    const ptrdiff_t row = PADDED(ring_size(j, t, X) + 2 * VEC_WIDTH);
    view v = {.stride = {1, row, PADDED(row * ring_size(j, t, Y))},
              .held = {{0}, {1, 1, 1}},
              .wraps = {0, 0, 1},
              .is_scratch = 1};
    v.wraps[Y] = j->ends[Y] == REPEATS && is_spanned(j, t, Y);
    return v;
}

/* Each step of a sweep has its own views. */
static void lay_out_rings(const job *j, const tiling *t, view *v, real *pool)
{
    const routine *r = j->routine;
    const view shape = ring_shape(j, t);
    const ptrdiff_t pooled = ring_layers(j, t, 0) * shape.stride[Z];
    real *next = pool + r->pooled * pooled;
    for (int step = 0; step < t->steps; step++) {
        for (const ring *each = r->ring; each < r->ring + r->rings; each++, v++) {
            *v = shape;
            v->held.high[Z] = ring_layers(j, t, each->carried);
            v->data = each->carried ? next : pool + each->place * pooled;
            next += each->carried ? v->held.high[Z] * shape.stride[Z] : 0;
        }
    }
}

#endif /* WITH_RINGS */
#define ENTRIES_FOR(bytes) PADDED((ptrdiff_t)((bytes) / sizeof(real)) + 1)
#define CALLS_END(j, t) (sizeof(worker) + (size_t)((t)->steps * (j)->routine->tasks) * sizeof(call))
#if WITH_RINGS
#define VIEWS_END(j, t)                                                                            \
    (CALLS_END(j, t) + (size_t)((t)->steps * (j)->routine->rings) * sizeof(view))
#define worker_entries(j, t)                                                                       \
    (ENTRIES_FOR(VIEWS_END(j, t)) + layers_in_rings(j, t) * ring_shape(j, t).stride[Z])
#else
#define worker_entries(j, t) ENTRIES_FOR(CALLS_END(j, t))
#endif /* WITH_RINGS */
#define has_workers(j, t, space) reserve(space, worker_entries(j, t) * (j)->threads)
/* A worker is followed by its calls, and by its rings. */
static worker *worker_in(real *memory, int thread, const job *j, const tiling *t)
{
    worker *w = (worker *)(void *)(memory + thread * worker_entries(j, t));
    memset(w, 0, offsetof(worker, parameter));
    w->job = j, w->tiling = t, w->call = (call *)(w + 1);
    memcpy(w->holder, j->holder, sizeof w->holder);
#if WITH_TOTALS
    w->bytes = worker_entries(j, t) * (ptrdiff_t)sizeof(real);
#endif /* WITH_TOTALS */
#if WITH_RINGS
    w->ring = (view *)(void *)((char *)w + CALLS_END(j, t));
    w->spans_period = j->ends[X] == REPEATS && is_spanned(j, t, X);
    lay_out_rings(j, t, w->ring, (real *)(void *)w + ENTRIES_FOR(VIEWS_END(j, t)));
#endif /* WITH_RINGS */
    return w;
}

static void end_step(worker *w)
{
    int before[ARRAYS];
    memcpy(before, w->holder, sizeof before);
    for (int a = 0; a < w->job->routine->arrays; a++)
        w->holder[a] = before[w->job->routine->array[a].next];
}

static void derive_at(const job *j, ptrdiff_t step, real *parameter)
{
    double now[INPUTS];
    for (int i = 0; i < INPUTS; i++)
        now[i] = j->series[i]         ? (double)j->series[i][step]
                 : j->counts_steps[i] ? j->input[i] + (double)step
                                      : j->input[i];
    j->routine->derive(now, parameter);
}

/* Lists the tasks from that of `next` on, and moves it past them. A sweep ends with the last of its
 * steps, or before a stage that would lag too far. */
static int list_calls(worker *w, call *next, ptrdiff_t steps)
{
    const routine *r = w->job->routine;
    const margin first = next->task->lag;
    call *c = w->call;
    for (int step = 0; step < steps; finish_call(c++, w->job)) {
        c->task = next->task, c->step = next->step, c->parameter = w->parameter[step];
        if (c == w->call || c->task == r->task)
#if WITH_TIME
            derive_at(w->job, c->step, w->parameter[step]);
#else
            r->derive(w->job->input, w->parameter[step]);
#endif /* WITH_TIME */
#if WITH_TOTALS
        if (c->task->kind >= SUMS)
            start_total(c);
#endif /* WITH_TOTALS */
        for (int a = X; a <= Z; a++) {
            const ptrdiff_t unit = is_spanned(w->job, w->tiling, a) ? 0 : cells_behind(r, a, 1);
            c->lag.low[a] = unit * (step * r->lag.low[a] + c->task->lag.low[a] - first.low[a]);
            c->lag.high[a] = unit * (step * r->lag.high[a] + c->task->lag.high[a] - first.high[a]);
            if (widest(c->lag, a) > longest_lag(w->job, w->tiling, a))
                return (int)(c - w->call);
        }
        for (int s = 0; s < c->task->slots; s++)
#if WITH_RINGS
            if (c->task->slot[s].array >= r->arrays)
                c->view[s] = &w->ring[step * r->rings + c->task->slot[s].array - r->arrays];
            else
#endif /* WITH_RINGS */
                c->view[s] = &w->job->view[w->holder[c->task->slot[s].array]];
        if (++next->task == r->task + r->tasks)
            next->task = r->task, next->step++, step++, end_step(w);
    }
    return (int)(c - w->call);
}

/* From step `from` up to `to`. */
static void step_on(int thread, int team, job *j, const tiling *t, int from, int to, real *memory)
{
    worker *w = worker_in(memory, thread, j, t);
#if WITH_PROGRAM
    const uint64_t mode = set_flushing(~(uint64_t)0);
#endif /* WITH_PROGRAM */
    for (call next = {.task = j->routine->task, .step = from}; next.step < to;) {
#if WITH_GATHERING
        const int calls = list_calls(w, &next, balanced(to - next.step, t->steps, 1));
        sweep(thread, team, w, calls);
        WAIT_FOR(team);
        finish_gathering(thread, team, w, calls);
#else
        sweep(thread, team, w, list_calls(w, &next, balanced(to - next.step, t->steps, 1)));
        WAIT_FOR(team);
#endif /* WITH_GATHERING */
    }
#if WITH_PROGRAM
    set_flushing(mode);
#endif /* WITH_PROGRAM */
    if (thread == 0)
        memcpy(j->holder, w->holder, sizeof j->holder);
}
