/* ---- Aiming a kernel at its rows ---- */

enum {
    /* In fewer columns, alignment does not repay the extra vector that it takes. */
    ALIGNED_COLUMNS = 12 * VEC_WIDTH,
    /* How far ahead a long row is prefetched. */
    FAR_AHEAD = 2048 / sizeof(real),
    /* Rows are moved on in groups that compilers turn into vectors. */
    MOVED_AT_ONCE = 8
};

/* A kernel's rows, and how far each moves from turn to turn. */
typedef struct {
    real *row[ROWS + MOVED_AT_ONCE];
    ptrdiff_t step[ROWS + MOVED_AT_ONCE];
} cursor;

/* The rows from the box's first on that follow each other in a view, for one that is `row` on. */
static inline ptrdiff_t rows_in_line(const view *v, const box *b, ptrdiff_t row)
{
    const ptrdiff_t wanted = b->low[TRAVEL] + row, found = held_index(v, TRAVEL, wanted);
    return found != wanted && !v->wraps[TRAVEL] ? 1 : v->held.high[TRAVEL] - found;
}

/* Where a slot's first row lies, or NULL if the kernel's other rows are not all in line with it. */
static inline real *first_row(const call *c, const kernel *k, int s, ptrdiff_t x, const box *b,
                              ptrdiff_t *room)
{
    const view *v = c->view[s];
    const margin *reach = &c->task->slot[s].reach;
    ptrdiff_t left = 0;
    for (int axis = Z; AXES > 1 && axis >= TRAVEL; axis--) {
        const ptrdiff_t i = v->wraps[axis] ? held_index(v, axis, b->low[axis]) : b->low[axis];
        left = v->held.high[axis] - (i + k->copies[axis] - 1 + reach->high[axis]);
        if (i - reach->low[axis] < v->held.low[axis] || left <= 0)
            return NULL;
    }
    *room = AXES > 1 ? smaller(*room, left) : 1;
    return entry_of(v, x, b->low[Y], b->low[Z]);
}

/* Points at column x of the box's first rows. Returns for how many turns the steps hold. */
static ptrdiff_t aim(cursor *at, const call *c, const kernel *k, ptrdiff_t x, const box *b)
{
    const int copies = k->copies[TRAVEL];
    ptrdiff_t room = b->high[TRAVEL] - b->low[TRAVEL];
    real *first[SLOTS];
    for (int s = 0; s < c->task->inputs + c->task->outputs; s++)
        first[s] = first_row(c, k, s, x, b, &room);
    for (int i = 0; i < k->rows; i++) {
        const row_use use = k->row[i];
        const view *v = c->view[use.slot];
        at->step[i] = copies * v->stride[TRAVEL];
        if (first[use.slot]) {
            at->row[i] = first[use.slot] + (use.dy * v->stride[Y] + use.dz * v->stride[Z]);
        } else {
            at->row[i] = entry_of(v, x, b->low[Y] + use.dy, b->low[Z] + use.dz);
            room = smaller(room, rows_in_line(v, b, TRAVEL == Y ? use.dy : use.dz));
        }
    }
    for (int i = k->rows; i % MOVED_AT_ONCE; i++) {
        at->row[i] = at->row[0];
        at->step[i] = 0;
    }
    return (int)(room - 1) / copies + 1;
}

static inline void advance(cursor *at, const kernel *k)
{
    for (ptrdiff_t group = 0; group < k->rows; group += MOVED_AT_ONCE)
        for (ptrdiff_t i = 0; i < MOVED_AT_ONCE; i++)
            at->row[group + i] += at->step[group + i];
}

/* The first vector is done on its own, unless the second starts `head` columns on anyway. */
static inline void set_parts(strip *s, ptrdiff_t columns, ptrdiff_t head)
{
    const ptrdiff_t last = columns - VEC_WIDTH, first = head % VEC_WIDTH;
    s->parts = 0;
    if (first)
        s->part[s->parts++] = (stretch){0, 1};
    s->part[s->parts++] = (stretch){first, last + 1};
    if ((last - first) % VEC_WIDTH)
        s->part[s->parts++] = (stretch){last, last + 1};
}

/* The columns up to the next aligned vector of the array with the most rows, if all its rows are
 * aligned alike. */
static ptrdiff_t aligning_head(const call *c, const kernel *k, const cursor *at, ptrdiff_t columns)
{
    const int busiest = k->rows / 2;
    if (c->task->in_place || columns < ALIGNED_COLUMNS ||
        (AXES > 1 && c->view[k->row[busiest].slot]->stride[TRAVEL] % VEC_WIDTH != 0))
        return VEC_WIDTH;
    return VEC_WIDTH - (ptrdiff_t)((uintptr_t)at->row[busiest] / sizeof(real) % VEC_WIDTH);
}

/* Long rows prefetch for later in the turn, and short ones for the next. */
static inline ptrdiff_t fetch_distance(const call *c, const kernel *k, ptrdiff_t columns)
{
    const ptrdiff_t next_turn = k->copies[TRAVEL] * c->view[c->task->inputs]->stride[TRAVEL];
    return !c->fetches_own_rows ? 0 : columns > 2 * FAR_AHEAD ? FAR_AHEAD : next_turn;
}

/* The box is as thick as the kernel, and a whole number of its groups of rows long. */
static void run_interior(const call *c, const kernel *k, box b)
{
    const ptrdiff_t columns = size_of(b, X);
    cursor at;
    strip s = {.row = at.row, .parameter = c->job->parameter};
    s.distance = fetch_distance(c, k, columns);
    while (b.low[TRAVEL] < b.high[TRAVEL]) {
        ptrdiff_t turns = aim(&at, c, k, b.low[X], &b);
        set_parts(&s, columns, aligning_head(c, k, &at, columns));
        s.step = at.step[0];
        s.turns = c->moves_together ? turns : 1;
        for (b.low[TRAVEL] += turns * k->copies[TRAVEL];; advance(&at, k)) {
#if WITH_TILES
            if (c->queue)
                take_share(c->queue, &s);
#endif /* WITH_TILES */
            k->run(&s);
            if ((turns -= s.turns) == 0)
                break;
        }
    }
}
