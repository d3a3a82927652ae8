/* ---- Closures: worked out ahead of a kernel, which takes them in place of its own values ---- */

/* An end that has outputs in a piece. */
typedef struct {
    const closure_end *end;
    const view *view;
    int axis;
    ptrdiff_t first_input, first_output;
    real *values; /* at the kernel's first column */
} active_end;

typedef struct {
    real value[CLOSURES][PIECE], mask[CLOSURES][PIECE];
    active_end item[2 * CLOSURES];
    int count;
} closure_list;

/* Appends an end if it has outputs in the box. Across rows, that is then a single row. */
static const active_end *add_end(closure_list *list, const call *c, int number, int high,
                                 const box *b)
{
    const closure_use *use = &c->task->closure[number];
    const int axis = use->axis;
    if (!(c->job->ends[axis] & (high ? CLOSED_ABOVE : CLOSED_BELOW)))
        return NULL;
    const closure_end *end = high ? &closure_of(c->job, use)->high : &closure_of(c->job, use)->low;
    const ptrdiff_t first = start_of(c->job, axis, high, use->stencil->to_faces, end->rows);
    if (larger(b->low[axis], first) >= smaller(b->high[axis], first + end->rows))
        return NULL;
    const ptrdiff_t input = start_of(c->job, axis, high, use->stencil->from_faces, end->points);
    list->item[list->count] =
        (active_end){end, c->view[use->slot], axis, input, first, list->value[number]};
    return &list->item[list->count++];
}

/* Tells the kernel, which starts at column x, where it has closures. */
static void find_closures(closure_list *list, const call *c, const kernel *k, ptrdiff_t x,
                          const box *b, strip *s)
{
    list->count = 0;
    for (int i = 0; k == &c->task->one && i < 2 * c->task->closures; i++) {
        const active_end *e = add_end(list, c, i / 2, i % 2, b);
        real *mask = list->mask[i / 2];
        if (!e)
            continue;
        for (ptrdiff_t at = 0; !s->closed[i / 2] && at < b->high[X] - x; at += VEC_WIDTH) {
            vec_store(e->values + at, vec_set((real)0));
            vec_store(mask + at, vec_set((real)0));
        }
        s->closed[i / 2] = e->values;
        if (e->axis != X)
            continue;
        s->mask[i / 2] = mask;
        const box outputs = cut(*b, X, e->first_output, e->first_output + e->end->rows);
        for (ptrdiff_t at = outputs.low[X]; at < outputs.high[X]; at++)
            mask[at - x] = 1;
    }
}

static inline void close_row_end(const active_end *e, ptrdiff_t x, const box *b)
{
    real values[CLOSURE_POINTS + VEC_WIDTH];
    close_along(e->end, entry_of(e->view, e->first_input, b->low[Y], b->low[Z]), values);
    const ptrdiff_t low = larger(b->low[X], e->first_output);
    const ptrdiff_t high = smaller(b->high[X], e->first_output + e->end->rows);
    copy_entries(e->values + (low - x), values + (low - e->first_output), high - low);
}

/* For `count` columns from each of the end's inputs on, which may be fewer than a vector. */
static void close_columns(const closure_end *end, int row, const real **in, ptrdiff_t count,
                          real *out)
{
    if (count >= VEC_WIDTH) {
        for (ptrdiff_t i = 0; i < count; i += VEC_WIDTH) {
            i = smaller(i, count - VEC_WIDTH);
            vec_store(out + i, close_across(end, row, in, i));
        }
        return;
    }
    real padded[CLOSURE_POINTS][VEC_WIDTH] = {{0}}, values[VEC_WIDTH];
    for (int j = 0; j < end->points; j++) {
        copy_entries(padded[j], in[j], count);
        in[j] = padded[j];
    }
    vec_store(values, close_across(end, row, in, 0));
    copy_entries(out, values, count);
}

static void close_whole_row(const active_end *e, ptrdiff_t x, const box *row)
{
    box b = cut(*row, X, e->view->held.low[X], e->view->held.high[X]);
    const real *in[CLOSURE_POINTS];
    b.low[e->axis] = e->first_input;
    for (int j = 0; j < e->end->points; j++, b.low[e->axis]++)
        in[j] = entry_of(e->view, b.low[X], b.low[Y], b.low[Z]);
    close_columns(e->end, (int)(row->low[e->axis] - e->first_output), in, size_of(b, X),
                  e->values + (b.low[X] - x));
}

/* For the box's first row. */
static inline void work_out_closures(const closure_list *list, ptrdiff_t x, const box *b)
{
    for (const active_end *e = list->item; e < list->item + list->count; e++) {
        if (e->axis == X)
            close_row_end(e, x, b);
        else
            close_whole_row(e, x, b);
    }
}
