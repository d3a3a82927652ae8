/* ---- Several steps in one sweep, on the arrays themselves ----
 *
 * Where tasks need no scratch arrays and no axis of the sweep is periodic, nothing has to be copied
 * or done twice. Each task then also lags along y, so that the tiles lean, and a tile depends
 * only on those before it. Threads take successive tiles, each a leg of the way behind the last.
 * This pays in 3D, where margins would be much of a tile. In 2D, aligned rings are faster. */

enum {
    LEGS = 24 /* in a tile, unless there are more threads */
};

static int can_lean(const job *j)
{
    for (int a = 0; a < j->routine->arrays; a++)
        if (j->routine->array[a].use & SCRATCH)
            return 0;
    return j->ends[Y] != REPEATS && j->ends[Z] != REPEATS;
}

/* Of so many tiles, which reach as much beyond the grid as the last task lags. */
static ptrdiff_t leaning_width(const job *j, const trace *tr, ptrdiff_t tiles)
{
    const ptrdiff_t width = (j->cells[Y] + tr->last_shift - 1) / tiles + 1;
    return width + width % 2;
}

typedef struct {
    const job *job;
    const trace *trace;
    ptrdiff_t tiles, first_step;
    planned_call planned[MOST_STEPS * TASKS];
} leaning_sweep;

/* Only the first step meets rows that are not in cache. */
static void plan_leaning_calls(leaning_sweep *s, const int *holder, int fetches)
{
    const routine *r = s->job->routine;
    planned_call *p = s->planned;
    for (int step = 0; step < s->trace->steps; step++) {
        int now[ARRAYS];
        for (int a = 0; a < r->arrays; a++)
            now[a] = holder[s->trace->holder[step][a]];
        for (const task *t = r->task; t < r->task + r->tasks; t++, p++) {
            set_call(&p->call, s->job, t, s->job->view, now);
            p->call.fetches_own_rows = fetches && step == 0;
        }
    }
}

static void aim_at_tile(leaning_sweep *s, ptrdiff_t tile)
{
    const ptrdiff_t width = leaning_width(s->job, s->trace, s->tiles);
    planned_call *p = s->planned;
    for (int step = 0; step < s->trace->steps; step++) {
        for (int number = 0; number < s->job->routine->tasks; number++, p++) {
            const ptrdiff_t low = tile * width - s->trace->stage[step][number].shift;
            p->box =
                cut(region_of_task(s->job, p->call.task), Y, tile ? low : -UNBOUNDED, low + width);
        }
    }
}

/* Every thread of a team calls this. */
static void sweep_leaning(leaning_sweep *s, place own)
{
    const trace *tr = s->trace;
    const ptrdiff_t low = whole_grid(s->job).low[Z];
    const ptrdiff_t moves = (s->job->cells[Z] + tr->last_lag - low - 1) / tr->block + 1;
    const ptrdiff_t legs = own.among > 1 ? larger(smaller(LEGS, moves), own.among) : 1;
    const ptrdiff_t turns = ((s->tiles - 1) / own.among + 1) * legs + own.among - 1;
    for (ptrdiff_t turn = -own.number; turn < turns - own.number; turn++, wait_for(own)) {
        const ptrdiff_t tile = turn / legs * own.among + own.number, leg = turn % legs;
        if (turn < 0 || tile >= s->tiles)
            continue;
        if (leg == 0)
            aim_at_tile(s, tile);
        for (ptrdiff_t move = moves * leg / legs; move < moves * (leg + 1) / legs; move++)
            run_stages(s->job, tr, s->planned, low + move * tr->block, s->first_step);
    }
}
