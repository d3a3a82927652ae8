#include "graph/blind.h"

#include <stdlib.h>

static bool *find_used(const step *s)
{
    bool *used = allocate((size_t)graph_size(s->graph), sizeof *used);
    for (const action *a = s->action; a < s->action + s->actions; a++)
        if (a->value)
            used[a->value->id] = true;
    for (int id = graph_size(s->graph) - 1; id >= 0; id--) {
        expr n = graph_node(s->graph, id);
        for (int i = 0; used[id] && i < MAX_OPERANDS && n->operand[i]; i++)
            used[n->operand[i]->id] = true;
    }
    return used;
}

/* The first derivative that reads the source's field counts, or else the first of all. */
static void choose_orders(const step *s, action *source, const bool *used)
{
    const int own = source->after->parity, partner = s->parity[own].partner;
    bool *reads_field = allocate((size_t)graph_size(s->graph), sizeof *reads_field);
    bool is_settled[3] = {false, false, false};
    for (int id = 0; id < graph_size(s->graph); id++) {
        expr n = graph_node(s->graph, id);
        reads_field[id] =
            n->op == OP_INPUT && n->parity && (n->parity == own || n->parity == partner);
        for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++)
            reads_field[id] |= reads_field[n->operand[i]->id];
        if (!used[id] || n->op != OP_CLOSURE || n->line->move != TO_CENTRES_OF_CELLS ||
            !n->line->exact.derivative || is_settled[n->index])
            continue;
        const bool can_have_wall = (source->faces & ~s->unclosed[BY_PARTS]) >> n->index & 1;
        if (can_have_wall && (reads_field[id] || !source->wall_order[n->index]))
            source->wall_order[n->index] = n->line->exact.order;
        is_settled[n->index] = reads_field[id];
    }
    free(reads_field);
}

void find_blind_derivatives(step *s)
{
    bool *used = find_used(s);
    for (action *a = s->action; a < s->action + s->actions; a++)
        if (a->kind == INJECT)
            choose_orders(s, a, used);
    free(used);
}
