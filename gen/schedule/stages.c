#include "schedule/stages.h"

#include <stdlib.h>
#include <string.h>

/* How an expression needs a node. */
enum {
    IN_CELL = 1,
    IN_NEIGHBOURS = 2
};

/* Operands have smaller numbers than their users, so one walk downwards finds all. */
static void find_needs(const graph *g, expr value, unsigned char *need)
{
    memset(need, 0, (size_t)graph_size(g));
    if (!value)
        return;
    need[value->id] = IN_CELL;
    for (int id = value->id; id >= 0; id--) {
        expr n = graph_node(g, id);
        for (int i = 0; need[id] && i < MAX_OPERANDS && n->operand[i]; i++)
            need[n->operand[i]->id] |= n->op == OP_SHIFT ? IN_NEIGHBOURS : need[id];
    }
}

static int *find_last_reads(const step *s, unsigned char *need)
{
    const int nodes = graph_size(s->graph);
    int *last_read = allocate((size_t)nodes, sizeof *last_read);
    for (int id = 0; id < nodes; id++)
        last_read[id] = -1;
    for (int i = 0; i < s->actions; i++) {
        find_needs(s->graph, s->action[i].value, need);
        for (int id = 0; id < nodes; id++)
            last_read[id] = need[id] ? i : last_read[id];
    }
    return last_read;
}

/* `earlier` is what the stage's actions from `first` on need, and `need` what action i does. */
static bool can_join(const step *s, const staging *found, int first, int i,
                     const unsigned char *earlier, const unsigned char *need)
{
    const action *joining = &s->action[i];
    if (joining->kind != ASSIGN || s->action[first].kind != ASSIGN)
        return false;
    /* Waiting for the next stage lets it work in place. */
    if (earlier[joining->before->id] & IN_NEIGHBOURS)
        return false;
    for (const action *a = s->action + first; a < joining; a++) {
        /* A value that the stage itself replaces would never reach its array. */
        const bool is_lost = a->after == joining->before && found->last_read[a->after->id] > i;
        if (need[a->after->id] & IN_NEIGHBOURS || is_lost)
            return false;
    }
    return true;
}

staging find_stages(const step *s)
{
    const size_t nodes = (size_t)graph_size(s->graph);
    unsigned char *need = allocate(nodes, 1), *earlier = allocate(nodes, 1);
    staging found = {.end = allocate((size_t)s->actions, sizeof(int)),
                     .last_read = find_last_reads(s, need)};
    for (int i = 0, first = 0; i < s->actions; i++) {
        find_needs(s->graph, s->action[i].value, need);
        if (i == 0 || !can_join(s, &found, first, i, earlier, need)) {
            first = i;
            found.stages++;
            memset(earlier, 0, nodes);
        }
        for (size_t id = 0; id < nodes; id++)
            earlier[id] |= need[id];
        found.end[found.stages - 1] = i + 1;
    }
    free(need);
    free(earlier);
    return found;
}

void staging_free(staging *found)
{
    free(found->end);
    free(found->last_read);
}
