/* ---- The wavefront through a tile ---- */

typedef struct {
    const job *job;
    const trace *trace;
    const view *array[ARRAYS]; /* what each ring is a copy of */
    frame frame[ARRAYS];
    view ring[ARRAYS];
    box block, tile;
    fetch_queue queue;
    ptrdiff_t first_step;
} worker;

static void copy_box(const view *to, const view *from, box b)
{
    const ptrdiff_t x = b.low[X];
    for (ptrdiff_t z = b.low[Z]; z < b.high[Z] && x < b.high[X]; z++)
        for (ptrdiff_t y = b.low[Y]; y < b.high[Y]; y++)
            read_columns(entry_of(to, x, y, z), entry_of(from, x, y, z), from, x, x, b.high[X]);
}

/* Leaves the corners between the caller's ghosts alone, unless stencils read them. */
static void load_box(const worker *w, int a, const view *to, box b)
{
    const job *j = w->job;
    b = within(j, a, b);
    box cells = region_of(j, j->routine->array[a].faces, &no_margin);
    for (int axis = X; axis <= Z; axis++) {
        if (j->ends[axis] == REPEATS || j->routine->array[a].use & CORNERS) {
            cells.low[axis] = -UNBOUNDED;
            cells.high[axis] = UNBOUNDED;
        }
    }
    const box rows = cut(b, Y, cells.low[Y], cells.high[Y]);
    const box layers = cut(b, Z, cells.low[Z], cells.high[Z]);
    copy_box(to, w->array[a], cut(rows, Z, cells.low[Z], cells.high[Z]));
    for (int axis = Y; axis <= Z; axis++) {
        const box side = cut(axis == Y ? layers : rows, X, cells.low[X], cells.high[X]);
        copy_box(to, w->array[a], cut(side, axis, -UNBOUNDED, cells.low[axis]));
        copy_box(to, w->array[a], cut(side, axis, cells.high[axis], UNBOUNDED));
    }
}

static void save_frames(worker *w, arena *from)
{
    for (int a = 0; a < w->job->routine->arrays; a++) {
        if (!needs_frame(w->trace, a))
            continue;
        const frame *f = &w->frame[a];
        w->frame[a] = new_frame(from, w->job, w->trace, a, w->block);
        load_box(w, a, &f->below, f->below.held);
        load_box(w, a, &f->above, f->above.held);
        load_box(w, a, &f->before, f->before.held);
        load_box(w, a, &f->after, f->after.held);
    }
}

static view moved(view v, int axis, ptrdiff_t distance)
{
    v.offset -= distance * v.stride[axis];
    v.held.low[axis] += distance;
    v.held.high[axis] += distance;
    return v;
}

/* The layers of a box that something covers when it lags so far behind the front. */
static inline box at_front(const trace *tr, box b, ptrdiff_t front, int lag)
{
    return cut(b, Z, front - lag, front - lag + tr->block);
}

static box loaded_layers(const worker *w, int a, ptrdiff_t front)
{
    const ring *r = &w->trace->ring[a];
    return at_front(w->trace, within(w->job, a, widened(w->tile, &r->margin)), front, r->first_lag);
}

static box stored_layers(const worker *w, int a, ptrdiff_t front)
{
    return at_front(w->trace, within(w->job, a, w->tile), front, w->trace->ring[a].store_lag);
}

static void load_layers(const worker *w, int a, box b)
{
    const view *to = &w->ring[a];
    const frame *f = &w->frame[a];
    if (!needs_frame(w->trace, a)) {
        load_box(w, a, to, b);
        return;
    }
    copy_box(to, &f->below, cut(b, Z, -UNBOUNDED, w->block.low[Z]));
    copy_box(to, &f->above, cut(b, Z, w->block.high[Z], UNBOUNDED));
    b = cut(b, Z, w->block.low[Z], w->block.high[Z]);
    const ptrdiff_t low = w->tile.low[ACROSS], high = w->tile.high[ACROSS];
    const ptrdiff_t start = w->block.low[ACROSS], end = w->block.high[ACROSS];
    const view before = moved(f->before, ACROSS, low - start);
    copy_box(to, &before, cut(b, ACROSS, -UNBOUNDED, low));
    load_box(w, a, to, cut(b, ACROSS, low, end));
    copy_box(to, &f->after, cut(b, ACROSS, end, UNBOUNDED));
    const view next = moved(f->before, ACROSS, high - start);
    if (high < end)
        copy_box(&next, to, cut(b, ACROSS, next.held.low[ACROSS], high));
}

static void enqueue(fetch_queue *q, const view *v, box b)
{
    for (ptrdiff_t z = b.low[Z]; z < b.high[Z]; z++)
        for (ptrdiff_t y = b.low[Y]; y < b.high[Y]; y++)
            q->row[q->count++] = entry_of(v, b.low[X], y, z);
}

static inline int has_ring(const worker *w, int a)
{
    return !w->job->routine->array[a].absent && w->ring[a].data;
}

/* The rows that will be copied next are spread over as many turns as there were last time. */
static void fill_queue(worker *w, ptrdiff_t front)
{
    fetch_queue *q = &w->queue;
    q->count = q->taken = 0;
    for (int a = 0; a < w->job->routine->arrays; a++)
        if (has_ring(w, a) && w->trace->ring[a].is_stored)
            enqueue(q, w->array[a], stored_layers(w, a, front));
    for (int a = 0; a < w->job->routine->arrays; a++)
        if (has_ring(w, a) && w->trace->ring[a].is_loaded)
            enqueue(q, w->array[a], loaded_layers(w, a, front + w->trace->block));
    q->share = q->turns ? (q->count + q->turns - 1) / q->turns : 0;
    q->turns = 0;
}

/* A task of one step, ready to run. */
typedef struct {
    call call;
    box box;
} planned_call;

/* Kernels take whole vectors, except where that would overwrite a field's ghosts. */
static box box_of_stage(const worker *w, const task *t, const stage *s)
{
    const job *j = w->job;
    const box all = region_of_task(j, t);
    box b = widened(w->tile, &s->margin);
    for (int axis = X; axis <= Z; axis++)
        if (j->ends[axis] != REPEATS)
            b = cut(b, axis, all.low[axis], all.high[axis]);
    if (!t->one.run)
        return b;
    int keeps_ghosts = 0;
    for (int i = t->inputs; i < t->inputs + t->outputs; i++) {
        const array *a = &j->routine->array[t->slot[i].array];
        keeps_ghosts |= !(a->use & SCRATCH) && a->ghosts.high[X];
    }
    b.low[X] = vectors_below(b.low[X]);
    b.high[X] = vectors_above(b.high[X]);
    if (keeps_ghosts && !(j->ends[X] & (REPEATS | CLOSED_ABOVE)))
        b.high[X] = smaller(b.high[X], j->cells[X]);
    return b;
}

static void run_stages(const job *j, const trace *tr, const planned_call *planned, ptrdiff_t front,
                       ptrdiff_t first_step)
{
    for (int step = 0; step < tr->steps; step++) {
        for (int number = 0; number < j->routine->tasks; number++, planned++) {
            const call *c = &planned->call;
            const box b = at_front(tr, planned->box, front, tr->stage[step][number].lag);
#if WITH_POINTS
            if (!c->task->one.run) {
                visit_points(j, c->task, c->view[0], b, first_step + step);
                continue;
            }
#endif /* WITH_POINTS */
            run_box(c, b);
        }
    }
    (void)first_step;
}

static void move_front(worker *w, const planned_call *planned, ptrdiff_t front)
{
    const int arrays = w->job->routine->arrays;
    for (int a = 0; a < arrays; a++) {
        if (!has_ring(w, a))
            continue;
        view *v = &w->ring[a];
        if (v->held.high[Z] <= front - w->trace->ring[a].last_lag)
            *v = moved(*v, Z, size_of(v->held, Z));
        if (w->trace->ring[a].is_loaded)
            load_layers(w, a, loaded_layers(w, a, front));
    }
    if (w->queue.row)
        fill_queue(w, front);
    run_stages(w->job, w->trace, planned, front, w->first_step);
    for (int a = 0; a < arrays; a++)
        if (w->trace->ring[a].is_stored)
            copy_box(w->array[a], &w->ring[a], stored_layers(w, a, front));
}

static void set_rings(worker *w, arena from, int fetches)
{
    const box b = ring_box(w->job, w->trace, w->tile);
    real **rows = (real **)(void *)take(&from, queue_entries(w->job, w->trace, b));
    w->queue = (fetch_queue){fetches ? rows : NULL, 0, 0, 0, 0};
    for (int a = 0; a < w->job->routine->arrays; a++) {
        const unsigned absent = w->job->routine->array[a].absent;
        w->ring[a] = absent >> X & 1 ? *w->array[a] : new_ring(&from, w->job, w->trace, a, b);
        const box row = {{b.low[X], 0, 0}, {b.high[X], 1, 1}};
        if (absent && !(absent >> X & 1) && w->ring[a].data)
            copy_box(&w->ring[a], w->array[a], row);
    }
}

static void sweep_tile(worker *w, arena from, int fetches)
{
    const routine *r = w->job->routine;
    const trace *tr = w->trace;
    planned_call planned[MOST_STEPS * TASKS], *p = planned;
    set_rings(w, from, fetches);
    for (int step = 0; step < tr->steps; step++) {
        for (int number = 0; number < r->tasks; number++, p++) {
            set_call(&p->call, w->job, &r->task[number], w->ring, tr->holder[step]);
            p->call.queue = fetches ? &w->queue : NULL;
            p->box = box_of_stage(w, &r->task[number], &tr->stage[step][number]);
        }
    }
    const box all = ring_box(w->job, tr, w->tile);
    for (ptrdiff_t front = all.low[Z]; front < all.high[Z] + tr->last_lag; front += tr->block)
        move_front(w, planned, front);
}
