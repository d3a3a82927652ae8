/* Nodes are rebuilt as they are, past the simplifications of arithmetic.c, which could fuse them
 * differently. */
#include "schedule/repeat.h"

#include "graph/intern.h"

#include <stdlib.h>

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

/* `done` holds, by node, what has become of it. */
static expr rewritten(expr n, expr repeated, expr *done)
{
    if (n->uniform || n->id <= repeated->id)
        return n;
    if (done[n->id])
        return done[n->id];
    if (n->op == OP_SHIFT && n->operand[0] == repeated)
        return done[n->id] = in_other_cell(repeated, n->offset);
    struct node copy = *n;
    copy.height = 0;
    for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++)
        copy.operand[i] = rewritten(n->operand[i], repeated, done);
    return done[n->id] = intern(n->owner, &copy);
}

void repeat_instead_of_storing(expr value, expr *results, int count)
{
    expr *done = allocate((size_t)graph_size(value->owner), sizeof(expr));
    for (int i = 0; i < count; i++)
        results[i] = rewritten(results[i], value, done);
    free(done);
}
