/* ---- Plans: all tilings give the same bits, so a run can time some on its own steps ---- */
#define MEASURES 4 /* of which the first serves calls that are too short for timing */
static const measure measures[] = {{100, 8192}, {250, 8192}, {30, 4096}, {12, 1024}};
typedef struct {
    uint64_t key;             /* stands for the grid and threads that it is for */
    double seconds[MEASURES]; /* the best time of each for a step */
    int trials, best;
} plan;

/* Each is tried twice. The first is only given up for one that is clearly better. */
static void note_trial(plan *p, double seconds)
{
    double *least = &p->seconds[p->trials % MEASURES];
    *least = p->trials++ < MEASURES ? seconds : smaller(seconds, *least);
    for (int m = 1; p->trials == 2 * MEASURES && m < MEASURES; m++)
        p->best = p->seconds[m] < (p->best ? 1 : 0.97) * p->seconds[p->best] ? m : p->best;
}

/* Trials take a small share of a call, unless the caller keeps a plan. `t` has its workers. */
static void take_steps(job *j, int steps, tiling t, void *kept, workspace *space)
{
    const ptrdiff_t cells = j->cells[X] * j->cells[Y] * j->cells[Z];
    const ptrdiff_t batch = (2 << 20) / cells + 1; /* steps that take long enough to be timed */
    const size_t shape = ((size_t)j->cells[X] * 64 + (size_t)t.steps) * 256 + (size_t)j->threads;
    plan p = {.key = (uint64_t)cells << 32 ^ shape};
    if (kept && !memcmp(kept, &p.key, sizeof p.key))
        memcpy(&p, kept, sizeof p);
    const int tries = kept || steps >= 16 * MEASURES * larger(t.steps, batch);
    for (int done = 0, now; done < steps; done += now) {
        const int is_trial = tries && p.trials < 2 * MEASURES && (!done || steps - done > 32);
        const tiling next = tiling_for(j, steps, measures[is_trial ? p.trials % MEASURES : p.best]);
        t = has_workers(j, &next, space) ? next : t;
        now = (int)smaller(is_trial ? ((batch - 1) / t.steps + 1) * t.steps : steps, steps - done);
        const double begun = SECONDS;
        IN_TEAM(j->threads, step_on, j, &t, done, done + now, space->start);
        if (is_trial)
            note_trial(&p, (SECONDS - begun) / now);
    }
    if (kept)
        memcpy(kept, &p, sizeof p);
}
