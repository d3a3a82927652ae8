/* ---- Rows: aiming a kernel, and steering it past the ends of the arrays ---- */

enum {
    /* The rows whose ends are done together, while they are still in cache. */
    PATCH_ROWS = 32,
    /* In fewer columns, alignment does not repay the extra vector that it takes. */
    ALIGNED_COLUMNS = 12 * VEC_WIDTH,
    /* How far ahead a long row is prefetched. */
    FAR_AHEAD = 2048 / sizeof(real),
    BUFFERED = ROWS * VEC_WIDTH + SIDE_ROWS * (PIECE + SIDE_REACH + VEC_WIDTH)
};

/* A kernel's rows, then the rows to prefetch, and how far each moves from call to call. */
typedef struct {
    real *row[2 * ROWS];
    ptrdiff_t step[2 * ROWS];
    int count;
} cursor;

/* Points at column x of the box's first rows. Returns for how many calls the steps hold. */
static ptrdiff_t aim(cursor *at, const call *c, const kernel *k, ptrdiff_t x, const box *b)
{
    const ptrdiff_t copies = k->copies[TRAVEL];
    ptrdiff_t room = b->high[TRAVEL] - b->low[TRAVEL];
    for (int i = 0; i < k->rows; i++) {
        const view *v = c->view[k->row[i].slot];
        const ptrdiff_t y = b->low[Y] + k->row[i].dy, z = b->low[Z] + k->row[i].dz;
        const ptrdiff_t wanted = TRAVEL == Y ? y : z, found = held_index(v, TRAVEL, wanted);
        at->row[i] = entry_of(v, x, y, z);
        at->step[i] = copies * v->stride[TRAVEL];
        room =
            found != wanted && !v->wraps[TRAVEL] ? 1 : smaller(room, v->held.high[TRAVEL] - found);
    }
    at->count = k->rows;
    return (int)(room - 1) / (int)copies + 1;
}

/* Long rows prefetch for later in the call, and short ones for the next. */
static void aim_ahead(cursor *at, const kernel *k, ptrdiff_t columns)
{
    for (int i = 0; i < k->rows; i++) {
        if (k->row[i].leads) {
            at->row[at->count] = at->row[i] + (columns > 2 * FAR_AHEAD ? FAR_AHEAD : at->step[i]);
            at->step[at->count++] = at->step[i];
        }
    }
}

static inline void advance(cursor *at)
{
    for (int i = 0; i < at->count; i++)
        at->row[i] += at->step[i];
}

static inline void take_share(fetch_queue *q, strip *s)
{
    s->ahead = q->row + q->taken;
    s->ahead_count = smaller(q->share, q->count - q->taken);
    q->taken += s->ahead_count;
    q->calls++;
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

static inline void start_strip(strip *s, const call *c, const cursor *at, ptrdiff_t columns)
{
    memset(s, 0, sizeof *s);
    s->row = at->row;
    s->columns = columns;
    s->head = VEC_WIDTH;
    s->parameter = c->job->parameter;
}

/* The box is as thick as the kernel, and a whole number of its groups of rows long. */
static void run_interior(const call *c, const kernel *k, box b)
{
    cursor at;
    strip s;
    start_strip(&s, c, &at, size_of(b, X));
    while (b.low[TRAVEL] < b.high[TRAVEL]) {
        ptrdiff_t calls = aim(&at, c, k, b.low[X], &b);
        if (c->fetches_own_rows)
            aim_ahead(&at, k, s.columns);
        s.ahead = at.row + k->rows;
        s.ahead_count = at.count - k->rows;
        s.head = aligning_head(c, k, &at, s.columns);
        for (b.low[TRAVEL] += calls * k->copies[TRAVEL]; calls > 0; calls--) {
            if (c->queue)
                take_share(c->queue, &s);
            k->run(&s);
            if (calls > 1)
                advance(&at);
        }
    }
}

/* A row that a kernel reaches by way of a buffer. Both are given at the kernel's first column. */
typedef struct {
    real *buffer, *row;
    const view *view;
    ptrdiff_t step, low, high; /* the columns that count */
    int is_output;
} detour;

typedef struct {
    vec buffer[BUFFERED / VEC_WIDTH + 1];
    detour item[ROWS];
    int count;
} detour_list;

/* Diverts the rows in which the kernel, on `columns` from x on, would leave an array or write to
 * columns outside the box. */
static void divert(detour_list *list, cursor *at, const call *c, const kernel *k, ptrdiff_t x,
                   ptrdiff_t columns, const box *b)
{
    real *room = (real *)list->buffer;
    list->count = 0;
    for (int i = 0; i < k->rows; i++) {
        const row_use *use = &k->row[i];
        const view *v = c->view[use->slot];
        const margin *reach = &c->task->slot[use->slot].reach;
        const ptrdiff_t below = use->sideways * reach->low[X],
                        above = use->sideways * reach->high[X];
        const int is_output = use->slot >= c->task->inputs;
        const int is_missing = is_output && (b->low[Y] < v->held.low[Y] ||
                                             (b->low[Z] < v->held.low[Z] && !v->wraps[Z]));
        const int strays = x - below < v->held.low[X] || x + columns + above > v->held.high[X];
        if (!v->stride[X] || !(strays || is_missing || (x < b->low[X] && (is_output || x < 0))))
            continue;
        const ptrdiff_t size = vectors_above(below) + vectors_above(columns + above);
        if (!is_output && (x < b->low[X] || !v->wraps[X]))
            memset(room, 0, (size_t)size * sizeof(real));
        const detour d = {room + vectors_above(below),
                          at->row[i],
                          v,
                          at->step[i],
                          b->low[X] - below,
                          is_missing ? b->low[X] : b->high[X] + above,
                          is_output};
        list->item[list->count++] = d;
        at->row[i] = d.buffer;
        at->step[i] = 0;
        room += size;
    }
}

static inline void fill_buffers(detour_list *list, ptrdiff_t x)
{
    for (detour *d = list->item; d < list->item + list->count; d++)
        if (!d->is_output)
            read_columns(d->buffer, d->row, d->view, x, d->low, d->high);
}

static inline void empty_buffers(detour_list *list, ptrdiff_t x)
{
    for (detour *d = list->item; d < list->item + list->count; d++) {
        const ptrdiff_t low = larger(d->low, d->view->held.low[X]);
        if (d->is_output)
            copy_entries(d->row + (low - x), d->buffer + (low - x), larger(0, d->high - low));
        d->row += d->step;
    }
}

/* As run_interior(), for at most PIECE columns of any kind. */
static void run_piece(const call *c, const kernel *k, box b)
{
    const ptrdiff_t columns = larger(size_of(b, X), VEC_WIDTH), x = b.high[X] - columns;
    cursor at;
    detour_list detours;
    strip s;
    start_strip(&s, c, &at, columns);
#if WITH_CLOSURES
    closure_buffer closures[CLOSURES];
#endif /* WITH_CLOSURES */
    while (b.low[TRAVEL] < b.high[TRAVEL]) {
        ptrdiff_t calls = aim(&at, c, k, x, &b);
        divert(&detours, &at, c, k, x, columns, &b);
        for (; calls > 0; calls--, b.low[TRAVEL] += k->copies[TRAVEL]) {
            fill_buffers(&detours, x);
#if WITH_CLOSURES
            if (k == &c->task->one)
                set_closures(c, &(row_piece){x, columns, b}, closures, &s);
#endif /* WITH_CLOSURES */
            k->run(&s);
            empty_buffers(&detours, x);
            advance(&at);
        }
    }
}

/* Only a piece of one vector may start below column 0, since it can take a buffer for every row. */
static void run_pieces(const call *c, const kernel *k, box b)
{
    if (b.low[X] < c->plain.low[X] || b.high[X] > c->plain.high[X])
        k = &c->task->one;
    const ptrdiff_t thickness = TRAVEL == Z ? size_of(b, Z) : k->copies[Z];
    for (ptrdiff_t x = b.low[X], width; x < b.high[X]; x += width) {
        width = smaller(b.high[X] - x, x < 0 ? VEC_WIDTH : PIECE);
        if (c->task->in_place && width > VEC_WIDTH)
            width = vectors_below(width);
        for (ptrdiff_t z = b.low[Z]; z < b.high[Z]; z += thickness)
            run_piece(c, k, cut(cut(b, X, x, x + width), Z, z, z + thickness));
    }
}

/* Rows that lie in the plain box. A short periodic row is cheaper to buffer whole than to cut. */
static void run_patch(const call *c, const kernel *k, box b)
{
    const ptrdiff_t low = b.low[X], high = b.high[X];
    const ptrdiff_t begin = low + vectors_above(larger(0, c->safe_low - low));
    ptrdiff_t end = smaller(high, c->safe_high);
    if (c->task->in_place)
        end = begin + vectors_below(end - begin);
    else if (end < high)
        end = high - vectors_above(high - end);
    const int is_short = begin > low && high - low <= PIECE && c->job->ends[X] == REPEATS;
    if (end - begin < VEC_WIDTH || is_short) {
        run_pieces(c, k, b);
        return;
    }
    run_interior(c, k, cut(b, X, begin, end));
    if (begin > low)
        run_pieces(c, k, cut(b, X, low, begin));
    if (end < high)
        run_pieces(c, k, cut(b, X, end, high));
}

/* The rows from i on that lie in the plain box, up to `end`. */
static inline ptrdiff_t plain_rows(const call *c, int axis, ptrdiff_t i, ptrdiff_t end)
{
    return i < c->plain.low[axis] ? 0 : larger(0, smaller(end, c->plain.high[axis]) - i);
}

/* In 3D the box is one plane, or as many as the unrolled kernel does. */
static void run_slab(const call *c, box b, int is_plain)
{
    const kernel *many = &c->task->many, *one = &c->task->one;
    const int can_unroll = TRAVEL == Z || size_of(b, Z) == many->copies[Z];
    for (ptrdiff_t i = b.low[TRAVEL], rows; i < b.high[TRAVEL]; i += rows) {
        const int plain =
            (int)smaller(is_plain * plain_rows(c, TRAVEL, i, b.high[TRAVEL]), PATCH_ROWS);
        const int unrolls = can_unroll && plain >= many->copies[TRAVEL];
        rows = unrolls ? plain - plain % many->copies[TRAVEL] : larger(plain, 1);
        const box patch = cut(b, TRAVEL, i, i + rows);
        if (unrolls)
            run_patch(c, many, patch);
        else if (!plain)
            run_pieces(c, one, patch);
        else if (TRAVEL == Z)
            run_patch(c, one, patch);
        else
            for (ptrdiff_t z = b.low[Z]; z < b.high[Z]; z++)
                run_patch(c, one, cut(patch, Z, z, z + 1));
    }
}

static void run_box(const call *c, box b)
{
    if (is_empty(b))
        return;
    if (TRAVEL == Z) {
        run_slab(c, b, 1);
        return;
    }
    for (ptrdiff_t z = b.low[Z], planes; z < b.high[Z]; z += planes) {
        const ptrdiff_t plain = plain_rows(c, Z, z, b.high[Z]);
        planes = plain >= c->task->many.copies[Z] ? c->task->many.copies[Z] : 1;
        run_slab(c, cut(b, Z, z, z + planes), plain > 0);
    }
}
