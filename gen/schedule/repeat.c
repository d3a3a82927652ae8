/* Nodes are rebuilt as they are, past the simplifications of arithmetic.c, which could fuse them
 * differently. */
#include "schedule/repeat.h"

#include <stdlib.h>

enum {
    MOST_REPEATED = 1000
};

static expr in_other_cell(expr n, const int offset[3])
{
    if (n->uniform || (!offset[0] && !offset[1] && !offset[2]))
        return n;
    if (is_load(n)) {
        for (int axis = 0; axis < 3; axis++)
            n = shift(n, axis, offset[axis]);
        return n;
    }
    struct node moved = {.op = n->op};
    for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++)
        moved.operand[i] = in_other_cell(n->operand[i], offset);
    return intern(n->owner, &moved);
}

static bool has_closure(expr n)
{
    bool found = n->op == OP_CLOSURE;
    for (int i = 0; !found && !n->uniform && !is_load(n) && i < MAX_OPERANDS && n->operand[i]; i++)
        found = has_closure(n->operand[i]);
    return found;
}

/* Counts its operations as repeating would, down to the loads, and gives up at 0. */
static int budget_left(expr n, int budget)
{
    if (n->uniform || is_load(n))
        return budget;
    budget--;
    for (int i = 0; budget > 0 && i < MAX_OPERANDS && n->operand[i]; i++)
        budget = budget_left(n->operand[i], budget);
    return budget;
}

bool can_repeat(expr value)
{
    for (int id = value->id; id < graph_size(value->owner); id++) {
        expr n = graph_node(value->owner, id);
        if (n->op == OP_CLOSURE && n->operand[1]->operand[0] == value)
            return false;
    }
    return budget_left(value, MOST_REPEATED) > 0 && !has_closure(value);
}

void repeat_instead_of_storing(expr value, expr *results, int count)
{
    const int nodes = graph_size(value->owner);
    expr *becomes = allocate((size_t)nodes, sizeof(expr));
    for (int id = value->id; id < nodes; id++) {
        expr n = graph_node(value->owner, id);
        if (n->op == OP_SHIFT && n->operand[0] == value)
            becomes[id] = in_other_cell(value, n->offset);
    }
    for (int i = 0; i < count; i++)
        results[i] = substitute(results[i], becomes);
    free(becomes);
}
