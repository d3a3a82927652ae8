/* ---- Pieces of rows at the ends of the arrays, which go through buffers ---- */

enum {
    BUFFERED = ROWS * VEC_WIDTH + SIDE_ROWS * (PIECE + 2 * SIDE_REACH + 3 * VEC_WIDTH)
};

/* A row that a kernel reaches by way of a buffer. Both are given at the kernel's first column. */
typedef struct {
    int number;
    real *buffer, *row;
    const view *view;
    ptrdiff_t step, low, high; /* the columns that count */
} detour;

/* The inputs come first. */
typedef struct {
    vec buffer[BUFFERED / VEC_WIDTH + 1];
    detour item[ROWS];
    int inputs, count;
} detour_list;

/* At a low wall, only the outputs on its faces have a row. */
static inline int lacks_row(const view *v, const box *b)
{
    return b->low[Y] < v->held.low[Y] || (b->low[Z] < v->held.low[Z] && !v->wraps[Z]);
}

/* Diverts the rows in which the kernel, from column x on, would leave an array or write to columns
 * outside the box.  */
static void divert(detour_list *list, const call *c, const kernel *k, ptrdiff_t x, const box *b)
{
    real *room = (real *)list->buffer;
    list->inputs = list->count = 0;
    for (int i = 0; i < k->rows; i++) {
        const row_use use = k->row[i];
        const view *v = c->view[use.slot];
        const margin *reach = &c->task->slot[use.slot].reach;
        const ptrdiff_t below = use.sideways * reach->low[X], above = use.sideways * reach->high[X];
        const int is_output = use.slot >= c->task->inputs,
                  is_missing = is_output && lacks_row(v, b);
        const int strays = x - below < v->held.low[X] || b->high[X] + above > v->held.high[X];
        if (!v->stride[X] || !(strays || is_missing || (x < b->low[X] && (is_output || x < 0))))
            continue;
        const ptrdiff_t size =
            vectors_above(below) +
            vectors_above(b->high[X] - x + (above ? larger(above, VEC_WIDTH) : 0));
        if (!is_output && (x < b->low[X] || !v->wraps[X]))
            memset(room, 0, (size_t)size * sizeof(real));
        list->item[list->count++] = (detour){i,
                                             room + vectors_above(below),
                                             NULL,
                                             v,
                                             0,
                                             b->low[X] - below,
                                             is_missing ? b->low[X] : b->high[X] + above};
        list->inputs += !is_output;
        room += size;
    }
}

static inline void take_detours(detour_list *list, cursor *at)
{
    for (detour *d = list->item; d < list->item + list->count; d++) {
        d->row = at->row[d->number];
        d->step = at->step[d->number];
        at->row[d->number] = d->buffer;
        at->step[d->number] = 0;
    }
}

/* Most periodic rows need only a vector from their other end. */
static inline void fill_buffer(const detour *d, ptrdiff_t x)
{
    const ptrdiff_t n = d->view->held.high[X];
    if (!d->view->wraps[X] || SIDE_REACH > VEC_WIDTH || n < VEC_WIDTH || (d->low < 0 && x != 0)) {
        read_columns(d->buffer, d->row, d->view, x, d->low, d->high);
        return;
    }
    const ptrdiff_t low = larger(d->low, 0);
    copy_entries(d->buffer + (low - x), d->row + (low - x), smaller(d->high, n) - low);
    if (d->low < 0)
        vec_store(d->buffer - VEC_WIDTH, vec_load(d->row + (n - VEC_WIDTH)));
    if (d->high > n)
        vec_store(d->buffer + (n - x), vec_load(d->row - x));
}

static inline void empty_buffer(const detour *d, ptrdiff_t x)
{
    const ptrdiff_t low = larger(d->low, d->view->held.low[X]);
    copy_entries(d->row + (low - x), d->buffer + (low - x), larger(0, d->high - low));
}

static inline void run_diverted(const kernel *k, const strip *s, detour_list *list, ptrdiff_t x)
{
    detour *d = list->item;
    for (; d < list->item + list->inputs; d->row += d->step, d++)
        fill_buffer(d, x);
    k->run(s);
    for (; d < list->item + list->count; d->row += d->step, d++)
        empty_buffer(d, x);
}

/* As run_interior(), for at most PIECE columns of any kind. */
static void run_piece(const call *c, const kernel *k, box b)
{
    const ptrdiff_t columns = larger(size_of(b, X), VEC_WIDTH), x = b.high[X] - columns;
    cursor at;
    detour_list detours;
    strip s = {.row = at.row, .turns = 1, .parameter = c->job->parameter};
    set_parts(&s, columns, VEC_WIDTH);
    s.distance = columns > 2 * VEC_WIDTH ? fetch_distance(c, k, columns) : 0;
    divert(&detours, c, k, x, &b);
#if WITH_CLOSURES
    closure_list closures;
    find_closures(&closures, c, k, x, &b, &s);
#endif /* WITH_CLOSURES */
    while (b.low[TRAVEL] < b.high[TRAVEL]) {
        ptrdiff_t turns = aim(&at, c, k, x, &b);
        take_detours(&detours, &at);
        for (; turns > 0; turns--, b.low[TRAVEL] += k->copies[TRAVEL]) {
#if WITH_CLOSURES
            work_out_closures(&closures, x, &b);
#endif /* WITH_CLOSURES */
            run_diverted(k, &s, &detours, x);
            if (turns > 1)
                advance(&at, k);
        }
    }
}

/* Only a piece of one vector may start below column 0, since it can take a buffer for every row. A
 * box that is not plain along y or z has only one row along that axis. */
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
