/* ---- Several steps in one sweep: what each task has to cover, and when ----
 *
 * A sweep copies a tile of the arrays into rings of a few layers, takes the steps there, and copies
 * the results back. A front moves along z; each task lags behind it far enough for what it reads to
 * be ready, and for what it overwrites to have been read. Early tasks also cover a margin around
 * the tile, so that tiles never wait for each other, and their shape cannot change a bit. */

enum {
    MOST_STEPS = TASKS <= 8 ? 32 : TASKS <= 256 ? 256 / TASKS : 1
};

typedef struct {
    margin margin;
    int lag, shift; /* along z, and along y if the tiles lean */
} stage;

typedef struct {
    margin margin;
    int is_loaded, is_stored;
    int first_lag, last_lag; /* of the layers that are touched */
    int store_lag;           /* of the latest writer */
} ring;

typedef struct {
    int steps;
    int block;                          /* the layers that the front moves at a time */
    int holder[MOST_STEPS + 1][ARRAYS]; /* the ring of each array, before each step and after all */
    stage stage[MOST_STEPS][TASKS];
    ring ring[ARRAYS];
    margin widest;
    int last_lag, last_shift;
} trace;

static inline int most_of(int a, int b)
{
    return a > b ? a : b;
}

static void cover(margin *m, const margin *a, const margin *b)
{
    for (int axis = X; axis <= Z; axis++) {
        m->low[axis] = most_of(m->low[axis], a->low[axis] + b->low[axis]);
        m->high[axis] = most_of(m->high[axis], a->high[axis] + b->high[axis]);
    }
}

static const margin no_margin = {{0, 0, 0}, {0, 0, 0}};

static void find_margins(trace *tr, const routine *r)
{
    margin needed[ARRAYS];
    memset(needed, 0, sizeof needed);
    for (int step = tr->steps - 1; step >= 0; step--) {
        for (int number = r->tasks - 1; number >= 0; number--) {
            const task *t = &r->task[number];
            margin *own = &tr->stage[step][number].margin;
            *own = no_margin;
            for (int s = t->inputs; s < t->inputs + t->outputs; s++) {
                cover(own, &needed[tr->holder[step][t->slot[s].array]], &no_margin);
                needed[tr->holder[step][t->slot[s].array]] = no_margin;
            }
            for (int s = 0; s < t->inputs + t->outputs; s++) {
                const int a = tr->holder[step][t->slot[s].array];
                if (s < t->inputs)
                    cover(&needed[a], own, &t->slot[s].reach);
                cover(&tr->ring[a].margin, own, &t->slot[s].reach);
                cover(&tr->widest, own, &t->slot[s].reach);
            }
        }
    }
}

/* The inputs that a closure along the axis reads from a slot, or from any if it is negative. */
static int closure_points(const job *j, const task *t, int axis, int number)
{
    int points = 0;
#if WITH_CLOSURES
    for (int i = 0; i < t->closures; i++) {
        const closure_use *use = &t->closure[i];
        if (use->axis == axis && closure_of(j, use) && (number < 0 || use->slot == number))
            points = most_of(points, closure_of(j, use)->low.points);
    }
#endif /* WITH_CLOSURES */
    (void)j, (void)t, (void)axis, (void)number;
    return points;
}

/* The rings keep track of what earlier tasks have touched. */
static int find_lag(ring *rings, const job *j, const task *t, const int *holder, int axis)
{
    int lag = 0, below[SLOTS], above[SLOTS];
    for (int s = 0; s < t->inputs + t->outputs; s++) {
        const ring *used = &rings[holder[t->slot[s].array]];
        below[s] = most_of(t->slot[s].reach.low[axis], closure_points(j, t, axis, s));
        above[s] = most_of(t->slot[s].reach.high[axis], closure_points(j, t, axis, s));
        lag = most_of(lag, used->store_lag + above[s]);
        lag = most_of(lag, s < t->inputs ? 0 : used->last_lag);
    }
    for (int s = 0; s < t->inputs + t->outputs; s++) {
        ring *used = &rings[holder[t->slot[s].array]];
        const int is_given = !(j->routine->array[t->slot[s].array].use & SCRATCH);
        used->first_lag = (int)smaller(used->first_lag, lag - above[s]);
        used->last_lag = most_of(used->last_lag, lag + below[s]);
        used->is_loaded |= s < t->inputs && is_given;
        used->is_stored |= s >= t->inputs && is_given;
        used->store_lag = s < t->inputs ? used->store_lag : lag;
    }
    return lag;
}

#if WITH_LEANING
static void find_shifts(trace *tr, const job *j)
{
    ring rings[ARRAYS];
    memset(rings, 0, sizeof rings);
    tr->last_shift = 0;
    for (int step = 0; step < tr->steps; step++) {
        for (int number = 0; number < j->routine->tasks; number++) {
            int *shift = &tr->stage[step][number].shift;
            *shift = find_lag(rings, j, &j->routine->task[number], tr->holder[step], Y);
            tr->last_shift = most_of(tr->last_shift, *shift);
        }
    }
}

#endif /* WITH_LEANING */
static void swap_holders(int *after, const int *before, const routine *r)
{
    for (int a = 0; a < r->arrays; a++)
        after[a] = before[r->array[a].next];
}

static void set_trace(trace *tr, const job *j, int steps)
{
    const routine *r = j->routine;
    tr->steps = steps;
    tr->widest = no_margin;
    tr->last_lag = 0;
    memset(tr->ring, 0, sizeof tr->ring);
    for (int a = 0; a < r->arrays; a++) {
        tr->holder[0][a] = a;
        tr->ring[a].first_lag = INT_MAX;
    }
    for (int step = 0; step < steps; step++) {
        swap_holders(tr->holder[step + 1], tr->holder[step], r);
        for (int number = 0; number < r->tasks; number++)
            tr->stage[step][number].lag =
                find_lag(tr->ring, j, &r->task[number], tr->holder[step], Z);
    }
    for (int a = 0; a < r->arrays; a++)
        tr->last_lag = most_of(tr->last_lag, tr->ring[a].last_lag);
    find_margins(tr, r);
#if WITH_LEANING
    find_shifts(tr, j);
#endif /* WITH_LEANING */
    /* Rows are short, so in 2D each call should get several, at a third more memory. */
    tr->block = AXES == 2 ? (int)smaller(larger(tr->last_lag / 12, 2), 8) * 4 : PLANES;
}

/* 0 for an array that the steps do not touch, or that needs no ring since it has no rows. */
static ptrdiff_t ring_layers(const trace *tr, const routine *r, int a)
{
    const ring *used = &tr->ring[a];
    if (used->first_lag > used->last_lag || r->array[a].absent >> X & 1)
        return 0;
    if (r->array[a].absent)
        return 1;
    /* Rings that are nearly as deep as any become so, and then wrap around together. */
    const int span = used->last_lag - used->first_lag;
    return (AXES == 2 && 4 * span >= 3 * tr->last_lag ? tr->last_lag : span) + tr->block;
}
