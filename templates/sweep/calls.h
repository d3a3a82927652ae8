/* ---- Calls: a task, with views for its slots ---- */

enum {
    /* Columns that go through buffers at a time. */
    PIECE = 16 * (SIDE_ROWS <= 24 ? 16 : SIDE_ROWS <= 96 ? 8 : 2)
};

#if WITH_TILES
/* Rows to prefetch. Each turn of a kernel takes its share. */
typedef struct {
    real **row;
    ptrdiff_t count, taken, share, turns;
} fetch_queue;

static inline void take_share(fetch_queue *q, strip *s)
{
    const ptrdiff_t left = q->count - q->taken;
    s->queued = q->row + q->taken;
    s->share = left >= q->share * s->turns ? q->share : (int)left / (int)s->turns;
    q->taken += s->share * s->turns;
    q->turns += s->turns;
}

#endif /* WITH_TILES */
typedef struct {
    const job *job;
    const task *task;
    const view *view[SLOTS];
    box plain;                     /* where no closure applies, and every output has entries */
    ptrdiff_t safe_low, safe_high; /* the plain columns whose neighbours all lie in their rows */
#if WITH_TILES
    fetch_queue *queue; /* or NULL */
#endif                  /* WITH_TILES */
    int fetches_own_rows;
    int moves_together; /* all slots have the same distance between rows */
} call;

#if WITH_CLOSURES
/* Where an end's outputs or inputs start. */
static inline ptrdiff_t start_of(const job *j, int axis, int high, int on_faces, int count)
{
    return high ? j->cells[axis] - count : -on_faces;
}

static void leave_out_closures(call *c)
{
    for (int i = 0; i < c->task->closures; i++) {
        const closure_use *use = &c->task->closure[i];
        const closure *found = closure_of(c->job, use);
        const int axis = use->axis, ends = c->job->ends[axis];
        if (ends & CLOSED_BELOW)
            c->plain = cut(c->plain, axis, found->low.rows - use->stencil->to_faces, UNBOUNDED);
        if (ends & CLOSED_ABOVE)
            c->plain = cut(c->plain, axis, -UNBOUNDED, c->job->cells[axis] - found->high.rows);
    }
}

#endif /* WITH_CLOSURES */
/* `holder` tells which of the views each of the routine's arrays has. */
static void set_call(call *c, const job *j, const task *t, const view *views, const int *holder)
{
    *c = (call){.job = j, .task = t, .moves_together = 1};
    for (int axis = X; axis <= Z; axis++) {
        c->plain.low[axis] = j->ends[axis] & CLOSED_BELOW ? 0 : -UNBOUNDED;
        c->plain.high[axis] = UNBOUNDED;
    }
#if WITH_CLOSURES
    leave_out_closures(c);
#endif /* WITH_CLOSURES */
    c->safe_low = c->plain.low[X];
    c->safe_high = c->plain.high[X];
    for (int s = 0; s < t->inputs + t->outputs; s++) {
        const view *v = c->view[s] = &views[holder[t->slot[s].array]];
        c->moves_together &= v->stride[TRAVEL] == c->view[0]->stride[TRAVEL];
        c->safe_low = larger(c->safe_low, v->held.low[X] + t->slot[s].reach.low[X]);
        c->safe_high = smaller(c->safe_high, v->held.high[X] - t->slot[s].reach.high[X]);
    }
}
