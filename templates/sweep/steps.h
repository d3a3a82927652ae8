/* ---- Taking steps ---- */

/* Scratch memory that may be kept from call to call. Zero-initialise it, and free `memory`. */
typedef struct {
    void *memory;
    double entries;
} workspace;

/* The arena has no memory if there was none to be had. It starts as zeros, so that lanes which do
 * not count never hold anything slow to compute with. */
static arena reserve(workspace *space, double entries)
{
    if (!space->memory || entries > space->entries) {
        free(space->memory);
        const int is_possible = entries < (double)(UNBOUNDED / sizeof(real));
        space->memory = is_possible ? calloc((size_t)entries + LINE, sizeof(real)) : NULL;
        space->entries = entries;
    }
    arena from = {NULL, 0};
    if (space->memory)
        from.memory = (real *)space->memory + -(uintptr_t)space->memory % 64 / sizeof(real);
    return from;
}

static void follow(int *holder, const int *moves, int arrays)
{
    int before[ARRAYS];
    memcpy(before, holder, (size_t)arrays * sizeof *holder);
    for (int a = 0; a < arrays; a++)
        holder[a] = before[moves[a]];
}

/* Every thread of a team calls this. */
static void step_directly(const job *j, int steps)
{
    const routine *r = j->routine;
    const place own = place_in_team(j->threads);
    int holder[ARRAYS], moves[ARRAYS];
    for (int a = 0; a < r->arrays; a++) {
        holder[a] = a;
        moves[a] = r->array[a].next;
    }
    for (int step = 0; step < steps; step++, follow(holder, moves, r->arrays)) {
        for (const task *t = r->task; t < r->task + r->tasks; t++) {
            if (t > r->task || step > 0)
                wait_for(own);
#if WITH_POINTS
            if (!t->one.run) {
                if (own.number == 0)
                    visit_points(j, t, &j->view[holder[t->slot[0].array]], region_of_task(j, t),
                                 step);
                continue;
            }
#endif /* WITH_POINTS */
            sweep_directly(j, t, holder);
        }
    }
}

static int take_direct_steps(job *j, int steps, workspace *space)
{
    arena from = {NULL, 0};
    set_scratch_views(j, &from);
    if (from.used > 0) {
        from = reserve(space, from.used);
        if (!from.memory)
            return OUT_OF_MEMORY;
        set_scratch_views(j, &from);
    }
    IN_TEAM(j->threads, step_directly(j, steps));
    return DONE;
}

/* The first `longer` sweeps follow trace[1], which has one step more than trace[0]. */
typedef struct {
    const job *job;
    tiling tiling;
    trace trace[2];
    int sweeps, longer, fetches;
    ptrdiff_t blocks;
    double block_entries;
    real *memory;
    worker *worker;
} sweep_series;

static void start_block(const sweep_series *s, ptrdiff_t block, const trace *tr, const int *holder,
                        ptrdiff_t first_step)
{
    worker *w = &s->worker[block];
    w->job = s->job;
    w->trace = tr;
    w->first_step = first_step;
    w->block = part_of_block(s->job, &s->tiling, block, 0, s->tiling.tiles);
    for (int a = 0; a < s->job->routine->arrays; a++)
        w->array[a] = &s->job->view[holder[a]];
    save_frames(w, &(arena){s->memory, (double)block * s->block_entries});
}

static void finish_block(const sweep_series *s, ptrdiff_t block)
{
    worker *w = &s->worker[block];
    const double used =
        (double)block * s->block_entries + frame_entries(s->job, w->trace, w->block);
    for (ptrdiff_t i = 0; i < s->tiling.tiles; i++) {
        w->tile = part_of_block(s->job, &s->tiling, block, i, i + 1);
        sweep_tile(w, (arena){s->memory, used}, s->fetches);
    }
}

/* Every thread of a team calls this. */
static void step_through_tiles(const sweep_series *s)
{
    const place own = place_in_team(s->blocks);
    int holder[ARRAYS];
    memcpy(holder, s->trace[0].holder[0], sizeof holder);
    for (ptrdiff_t sweep = 0, step = 0; sweep < s->sweeps; sweep++) {
        const trace *tr = &s->trace[sweep < s->longer];
        for (ptrdiff_t block = own.number; block < s->blocks; block += own.among)
            start_block(s, block, tr, holder, step);
        wait_for(own);
        for (ptrdiff_t block = own.number; block < s->blocks; block += own.among)
            finish_block(s, block);
        wait_for(own);
        follow(holder, tr->holder[tr->steps], s->job->routine->arrays);
        step += tr->steps;
    }
}

#if WITH_LEANING
/* Every thread of a team calls this. */
static void step_leaning(const sweep_series *series)
{
    const place own = place_in_team(series->job->threads);
    int holder[ARRAYS];
    memcpy(holder, series->trace[0].holder[0], sizeof holder);
    leaning_sweep s;
    s.job = series->job;
    s.tiles = series->tiling.tiles;
    s.first_step = 0;
    for (int sweep = 0; sweep < series->sweeps; sweep++, s.first_step += s.trace->steps) {
        s.trace = &series->trace[sweep < series->longer];
        plan_leaning_calls(&s, holder, series->fetches);
        sweep_leaning(&s, own);
        follow(holder, s.trace->holder[s.trace->steps], s.job->routine->arrays);
    }
}

#endif /* WITH_LEANING */
static void set_series(sweep_series *s, const job *j, const plan *p, int steps)
{
    s->job = j;
    s->tiling = p->tiling;
    s->blocks = p->tiling.blocks[ACROSS] * p->tiling.blocks[Z];
    s->sweeps = (steps - 1) / p->steps + 1;
    s->longer = steps % s->sweeps;
    s->fetches = AXES > 1 && field_bytes(j) > private_cache() * j->threads;
    for (int i = 0; i <= (s->longer > 0); i++)
        set_trace(&s->trace[i], j, steps / s->sweeps + i);
}

static int take_steps_in_rings(sweep_series *s, workspace *space)
{
    const job *j = s->job;
    s->block_entries = 0;
    for (int i = 0; i <= (s->longer > 0); i++) {
        for (ptrdiff_t block = 0; block < s->blocks; block++) {
            const double entries = block_entries(j, &s->trace[i], &s->tiling, block);
            s->block_entries = entries > s->block_entries ? entries : s->block_entries;
        }
    }
    s->memory = reserve(space, s->block_entries * (double)s->blocks).memory;
    s->worker = s->memory ? malloc((size_t)s->blocks * sizeof(worker)) : NULL;
    if (!s->worker)
        return OUT_OF_MEMORY;
    IN_TEAM(s->blocks, step_through_tiles(s));
    free(s->worker);
    return DONE;
}

/* After a failure nothing has been written. */
static int take_steps(job *j, int steps, workspace *space)
{
    if (steps == 0 || j->cells[X] == 0 || j->cells[Y] == 0 || j->cells[Z] == 0)
        return DONE;
    sweep_series s;
    const plan p = choose_plan(j, &s.trace[0], steps);
    if (!p.steps)
        return take_direct_steps(j, steps, space);
    set_series(&s, j, &p, steps);
#if WITH_LEANING
    if (p.leans) {
        IN_TEAM(j->threads, step_leaning(&s));
        return DONE;
    }
#endif /* WITH_LEANING */
    return take_steps_in_rings(&s, space);
}
