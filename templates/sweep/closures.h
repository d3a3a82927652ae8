/* ---- Closures: worked out ahead of a kernel, which takes them in place of its own values ---- */

typedef struct {
    real value[PIECE], mask[PIECE];
} closure_buffer;

/* A piece of one row: a kernel covers `columns` from x on, of which those in `kept` count. */
typedef struct {
    ptrdiff_t x, columns;
    box kept;
} row_piece;

/* Returns whether the piece has any of the end's outputs. */
static int close_row_end(const call *c, const closure_use *use, int high, const row_piece *p,
                         closure_buffer *out, int is_cleared)
{
    const closure_end *end = high ? &closure_of(c->job, use)->high : &closure_of(c->job, use)->low;
    const ptrdiff_t first = start_of(c->job, X, high, use->stencil->to_faces, end->rows);
    const box b = cut(p->kept, X, first, first + end->rows);
    if (!(c->job->ends[X] & (high ? CLOSED_ABOVE : CLOSED_BELOW)) || is_empty(b))
        return 0;
    real values[CLOSURE_POINTS + VEC_WIDTH];
    const ptrdiff_t in = start_of(c->job, X, high, use->stencil->from_faces, end->points);
    close_along(end, entry_of(c->view[use->slot], in, b.low[Y], b.low[Z]), values);
    for (ptrdiff_t i = 0; !is_cleared && i < p->columns; i += VEC_WIDTH) {
        vec_store(out->value + i, vec_set((real)0));
        vec_store(out->mask + i, vec_set((real)0));
    }
    for (ptrdiff_t x = b.low[X]; x < b.high[X]; x++) {
        out->value[x - p->x] = values[x - first];
        out->mask[x - p->x] = 1;
    }
    return 1;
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

/* Returns whether the piece's row is one of the end's outputs. */
static int close_whole_piece(const call *c, const closure_use *use, int high, const row_piece *p,
                             real *out)
{
    const closure_end *end = high ? &closure_of(c->job, use)->high : &closure_of(c->job, use)->low;
    const int axis = use->axis;
    const ptrdiff_t row =
        p->kept.low[axis] - start_of(c->job, axis, high, use->stencil->to_faces, end->rows);
    if (!(c->job->ends[axis] & (high ? CLOSED_ABOVE : CLOSED_BELOW)) || row < 0 || row >= end->rows)
        return 0;
    const view *v = c->view[use->slot];
    box b = cut(p->kept, X, v->held.low[X], v->held.high[X]);
    const real *in[CLOSURE_POINTS];
    b.low[axis] = start_of(c->job, axis, high, use->stencil->from_faces, end->points);
    for (int j = 0; j < end->points; j++, b.low[axis]++)
        in[j] = entry_of(v, b.low[X], b.low[Y], b.low[Z]);
    if (size_of(b, X) < p->columns)
        memset(out, 0, (size_t)p->columns * sizeof(real));
    close_columns(end, (int)row, in, size_of(b, X), out + (b.low[X] - p->x));
    return 1;
}

static void set_closures(const call *c, const row_piece *p, closure_buffer *buffers, strip *s)
{
    for (int i = 0; i < c->task->closures; i++) {
        const closure_use *use = &c->task->closure[i];
        int found = 0;
        for (int high = 0; high < 2 && closure_of(c->job, use); high++)
            found |= use->axis == X ? close_row_end(c, use, high, p, &buffers[i], found)
                                    : close_whole_piece(c, use, high, p, buffers[i].value);
        s->closed[i] = found ? buffers[i].value : NULL;
        s->mask[i] = use->axis == X ? buffers[i].mask : NULL;
    }
}
