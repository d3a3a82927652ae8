#include "language/neighbours.h"

#include <stdlib.h>

/* Counts the reach, and names the operand after the statement in case it has to be stored. */
static value reached(const scope *s, const token *at, value v, int axis, int cells)
{
    if (v.along >> axis & 1)
        refuse(s->source, at->at,
               "this reads the neighbours of a coefficient along %c, which is used pointwise only; "
               "declare it as a whole array",
               "xyz"[axis]);
    if (v.lines >> axis & 1)
        refuse(
            s->source, at->at,
            "a position along %c has no neighbours until it has a place; join it to an array first",
            "xyz"[axis]);
    v.reach[axis] += cells;
    if (v.reach[axis] > MAX_REACH)
        refuse(s->source, at->at, "this reaches %d cells along %c, and the limit is %d",
               v.reach[axis], "xyz"[axis], MAX_REACH);
    if (!v.node->uniform && !is_load(v.node))
        named(v.node, "for_%.*s", SPELLING(s->target));
    return v;
}

static const line_stencil *line_for(graph *g, stencil_request wanted, line_move move)
{
    char name[LINE_NAME_SIZE];
    const line_stencil *known =
        graph_line(g, line_name(name, wanted.derivative, wanted.order, move, wanted.band));
    if (known)
        return known;
    line_stencil *line = line_of_order(wanted.derivative, wanted.order, move, wanted.band);
    line_close_by_parts(line);
    return graph_keep(g, line);
}

value stencil_value(scope *s, const token *at, value v, stencil_request wanted)
{
    const int bit = 1 << wanted.axis;
    v.node = node_of(s, v, at);
    if (v.place == ANY_PLACE) {
        reached(s, at, v, wanted.axis, 0);
        return derived(s, wanted.derivative ? constant(v.node->owner, 0) : v.node, v, v, at);
    }
    const line_move move = !wanted.staggered ? IN_PLACE
                           : v.place & bit   ? TO_CENTRES_OF_CELLS
                                             : TO_FACES_OF_CELLS;
    const line_stencil *line = line_for(s->program->graph, wanted, move);
    v = reached(s, at, v, wanted.axis, line_taps(line) / 2);
    v.place ^= wanted.staggered ? bit : 0;
    return derived(s, step_stencil(s->program->step, line, v.node, wanted.axis), v, v, at);
}

value laplacian_value(scope *s, const token *at, value v, stencil_request wanted)
{
    value sum = stencil_value(s, at, v, wanted);
    for (wanted.axis = 1; wanted.axis < s->dim; wanted.axis++) {
        const value term = stencil_value(s, at, v, wanted);
        sum = derived(s, add(sum.node, term.node), sum, term, at);
    }
    if (s->dim > 1 && !sum.node->uniform) {
        const line_stencil *line = line_for(s->program->graph, wanted, IN_PLACE);
        step_note_laplacian(s->program->step, (laplacian){sum.node, v.node, line});
    }
    return sum;
}

value neighbour_value(scope *s, const token *at, value v, int axis, int cells)
{
    if (v.number || cells == 0)
        return v;
    v = reached(s, at, v, axis, abs(cells));
    if (v.place == ANY_PLACE)
        return v;
    return derived(s, step_neighbour(s->program->step, v.node, axis, cells), v, v, at);
}
