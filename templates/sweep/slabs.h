/* ---- Doing without whole twins ----
 * Each stage goes through the grid in slabs, with a block for each thread. What it would write to a
 * twin goes to a buffer, and is copied back once the next slab has read the old values. The first
 * slab waits to the end, since the last may be its neighbour. So a buffer holds three. */
enum {
    LAST = AXES == 1 ? X : Z,
    FEW_STEPS = 3 /* which do not repay the fresh pages of a twin */
};

static tiling slab_tiling(const job *j)
{
    const ptrdiff_t layer = j->cells[X] * j->cells[Y] * j->cells[Z] / j->cells[LAST];
    const ptrdiff_t least = 4 * (ptrdiff_t)smaller((STG_THREADED_CELLS) + 0.0, 8192); /* cells */
    const ptrdiff_t thinnest = j->zone[LAST] + j->routine->reach[LAST] + grain(LAST);
    const ptrdiff_t blocks = j->cells[LAST] / larger(thinnest, least / layer);
    tiling t = tiling_for(j, 1, *measures);
    t.blocks[X] = t.blocks[Y] = t.blocks[Z] = 1;
    t.blocks[LAST] = blocks < j->threads ? larger(blocks, 1) : blocks - blocks % j->threads;
    return t;
}

static ptrdiff_t blocks_in_slab(const job *j, const tiling *t)
{
    return smaller(t->blocks[LAST], j->threads);
}

static ptrdiff_t slab_count(const job *j, const tiling *t)
{
    return t->blocks[LAST] / blocks_in_slab(j, t);
}

/* The buffers take the twins' places among the caller's views. */
static int make_buffers(job *j, const tiling *t, workspace *space)
{
    const ptrdiff_t slabs = slab_count(j, t), thickest = j->cells[LAST] / slabs + 2 * grain(LAST);
    shape_arrays(j, 0);
    for (view *v = j->view + j->given; v < j->view + j->routine->arrays; v++) {
        if (j->routine->array[v - j->view].home < 0)
            continue;
        v->held.low[LAST] = 0, v->held.high[LAST] = smaller(slabs, 3) * thickest;
        *v = new_view(v->held, v->stride[Y], v->stride[Z]);
        for (int axis = X; axis < LAST; axis++)
            v->wraps[axis] = j->ends[axis] == REPEATS;
    }
    const int is_placed = place_views(j->view, j->routine->arrays, space);
    memcpy(j->callers, j->view, sizeof j->callers);
    return is_placed;
}

/* The part of a twin's buffer that holds a slab. */
static view buffer_for(const worker *w, int twin, ptrdiff_t slab)
{
    const job *j = w->job;
    const tiling *t = w->tiling;
    const ptrdiff_t blocks = blocks_in_slab(j, t), place = slab ? 2 - slab % 2 : 0;
    const box all = region_of(j, j->routine->array[twin].faces, NO_MARGIN);
    view v = j->callers[twin];
    const ptrdiff_t room = v.held.high[LAST] / smaller(slab_count(j, t), 3);
    v.held.low[LAST] = slab ? extent_of(w, LAST, slab * blocks, 0, NO_MARGIN).at[0] : all.low[LAST];
    v.held.high[LAST] = extent_of(w, LAST, (slab + 1) * blocks - 1, 0, NO_MARGIN).at[1];
    v.offset += (place * room - v.held.low[LAST]) * v.stride[LAST];
    return v;
}

/* Points a call at the caller's arrays, or at buffers for what it would write to the other twin. */
static void redirect(call *c, const job *j)
{
    const array *arrays = j->routine->array;
    for (int s = 0; s < c->task->slots; s++) {
        const int is_array = c->task->slot[s].array < j->routine->arrays;
        int number = is_array ? arrays[c->view[s] - j->view].home : -1;
        for (int twin = j->given; c->task->slot[s].turns && number < j->given; twin++)
            number = arrays[twin].home == number ? twin : number;
        c->view[s] = number < 0 ? c->view[s] : &j->view[number];
    }
    c->lag = NO_MARGIN;
    finish_call(c, j);
}

static void copy_back(int thread, int team, const worker *w, const call *c, ptrdiff_t slab)
{
    const job *j = w->job;
    for (int s = 0; s < c->task->slots; s++) {
        if (!c->task->slot[s].turns)
            continue;
        const int twin = (int)(c->view[s] - j->view);
        const array *a = &j->routine->array[twin];
        const view from = buffer_for(w, twin, slab);
        const box cells =
            cut(region_of(j, a->faces, NO_MARGIN), LAST, from.held.low[LAST], from.held.high[LAST]);
        copy_rows(thread, team, j, &j->view[a->home], &from, cells, 1);
    }
}

/* The worker's calls start with the stage. */
static void run_stage(int thread, int team, job *j, worker *w, int calls)
{
    const call *last = w->call + calls - 1;
    const ptrdiff_t slabs = slab_count(j, w->tiling), blocks = blocks_in_slab(j, w->tiling);
    for (ptrdiff_t slab = 0; slab < slabs; slab++) {
        for (int s = 0; thread == 0 && s < last->task->slots; s++)
            if (last->task->slot[s].turns)
                j->view[last->view[s] - j->view] =
                    buffer_for(w, (int)(last->view[s] - j->view), slab);
        WAIT_FOR(team);
        for (ptrdiff_t block = thread; block < blocks; block += team)
            run_block(w, calls, slab * blocks + block, 0);
        WAIT_FOR(team);
        if (slab > 1)
            copy_back(thread, team, w, last, slab - 1);
    }
    if (slabs > 1)
        copy_back(thread, team, w, last, slabs - 1);
    copy_back(thread, team, w, last, 0);
#if WITH_GATHERING
    finish_gathering(thread, team, w, calls);
#endif /* WITH_GATHERING */
}

static int calls_in_stage(const call *c)
{
    int calls = 1;
#if WITH_RINGS
    while (c[calls - 1].task->fills_rings)
        calls++;
#endif /* WITH_RINGS */
    return (void)c, calls;
}

static void step_in_slabs(int thread, int team, job *j, const tiling *t, int steps, real *memory)
{
    worker *w = worker_in(memory, thread, j, t);
    call *const calls = w->call;
    const uint64_t mode = set_flushing(~(uint64_t)0);
    for (call next = {.task = j->routine->task}; next.step < steps; w->call = calls) {
        const call *end = calls + list_calls(w, &next, 1);
        for (call *c = calls; c < end; c++)
            redirect(c, j);
        WAIT_FOR(team);
        for (; w->call < end; w->call += calls_in_stage(w->call))
            run_stage(thread, team, j, w, calls_in_stage(w->call));
    }
    set_flushing(mode);
    if (thread == 0)
        memcpy(j->holder, w->holder, sizeof j->holder);
}

/* Returns 0 if there is no memory, even for the thin slabs of one thread. */
static int run_in_slabs(job *j, int steps, workspace *workers, workspace *arrays)
{
    const tiling t = slab_tiling(j);
    if (!has_workers(j, &t, workers) || !make_buffers(j, &t, arrays)) {
        const int had_team = j->threads > 1;
        j->threads = 1;
        return had_team && run_in_slabs(j, steps, workers, arrays);
    }
#if WITH_COORDINATES
    fill_all_coordinates(j);
#endif /* WITH_COORDINATES */
    IN_TEAM(j->threads, step_in_slabs, j, &t, steps, workers->start);
    return 1;
}
