#include "graph/readings.h"

#include <stdlib.h>

static void pass_on(reading *operand, const reading *user, expr n)
{
    for (int axis = 0; axis < 3; axis++) {
        const int low = user->low[axis] - n->offset[axis],
                  high = user->high[axis] + n->offset[axis];
        operand->low[axis] = operand->is_read ? larger(operand->low[axis], low) : low;
        operand->high[axis] = operand->is_read ? larger(operand->high[axis], high) : high;
    }
    operand->is_read = true;
    operand->is_shifted |= user->is_shifted || n->op == OP_SHIFT;
}

/* Operands have smaller numbers than their users, so one walk downwards finds all. */
reading *find_readings(const graph *g, expr value)
{
    reading *found = allocate((size_t)graph_size(g), sizeof *found);
    if (!value)
        return found;
    found[value->id].is_read = true;
    for (int id = value->id; id >= 0; id--) {
        expr n = graph_node(g, id);
        for (int i = 0; found[id].is_read && i < MAX_OPERANDS && n->operand[i]; i++)
            pass_on(&found[n->operand[i]->id], &found[id], n);
    }
    return found;
}

bool reads_neighbours_of(expr value, expr input)
{
    reading *found = find_readings(value->owner, value);
    const bool is_shifted = found[input->id].is_shifted;
    free(found);
    return is_shifted;
}
