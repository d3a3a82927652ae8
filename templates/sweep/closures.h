/* ---- What a kernel needs to work out closures ---- */

/* Appends an end if it has outputs in the vector at column i, or else in row or layer i. */
static void add_end(const job *j, const view *v, const closure_use *use, int high, ptrdiff_t i,
                    active_closure *active)
{
    const int axis = use->axis;
    const closure_end *end = high ? &closure_of(j, use)->high : &closure_of(j, use)->low;
    const ptrdiff_t output = high ? j->cells[axis] - end->rows : -use->stencil->to_faces;
    const ptrdiff_t input = high ? j->cells[axis] - end->points : -use->stencil->from_faces;
    if (larger(i, output) >= smaller(i + (axis == X ? VEC_WIDTH : 1), output + end->rows))
        return;
    active_end *e = &active->end[active->ends++];
    e->weights = end->weights + (i - output);
    e->rows = end->rows, e->points = end->points;
    e->lanes = (uint16_t)((1 << smaller(output + end->rows - i, VEC_WIDTH)) -
                          (1 << larger(output - i, 0)));
    for (int k = 0; k < end->points; k++)
        e->input[k] =
            axis == X ? input + k
                      : (held_index(v, axis, input + k) - held_index(v, axis, i)) * v->stride[axis];
}

static void find_closures(const job *j, const call *c, int axis, ptrdiff_t i,
                          active_closure *active)
{
    for (int k = 0; k < c->task->closures; k++) {
        const closure_use *use = &c->task->closure[k];
        if (use->axis != axis)
            continue;
        active[k].ends = 0;
        for (int high = 0; high < 2; high++)
            if (walls_of(j, axis) & (high ? CLOSED_ABOVE : CLOSED_BELOW))
                add_end(j, c->view[use->slot], use, high, i, active + k);
    }
}
