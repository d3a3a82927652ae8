#include "schedule/stages.h"

#include "graph/readings.h"

#include <stdlib.h>
#include <string.h>

static int *find_last_reads(const step *s)
{
    const int nodes = graph_size(s->graph);
    int *last_read = allocate((size_t)nodes, sizeof *last_read);
    for (int id = 0; id < nodes; id++)
        last_read[id] = -1;
    for (int i = 0; i < s->actions; i++) {
        reading *need = find_readings(s->graph, s->action[i].value);
        for (int id = 0; id < nodes; id++)
            last_read[id] = need[id].is_read ? i : last_read[id];
        free(need);
    }
    return last_read;
}

static bool is_within(const action *a, const action *b)
{
    for (int i = 0; i < 2; i++)
        if (b->within[i] && b->within[i] != a->within[0] && b->within[i] != a->within[1])
            return false;
    return true;
}

/* `shifted` is what the stage's actions from `first` on read in neighbours, and `need` all that
 * action i does. */
static bool can_join(const step *s, const staging *found, int first, int i, const bool *shifted,
                     const reading *need)
{
    const action *joining = &s->action[i], *leader = &s->action[first];
    if (joining->kind != ASSIGN || leader->kind != ASSIGN || !is_within(joining, leader) ||
        !is_within(leader, joining))
        return false;
    /* Waiting for the next stage lets it work in place, as a stage in a region has to. */
    if (shifted[joining->before->id])
        return false;
    for (const action *a = leader; a < joining; a++) {
        /* A value that the stage itself replaces would never reach its array. */
        const bool is_lost = a->after == joining->before && found->last_read[a->after->id] > i;
        const bool needs_twin = (a->within[0] || a->within[1]) && need[a->before->id].is_shifted;
        if (need[a->after->id].is_shifted || is_lost || needs_twin)
            return false;
    }
    return true;
}

staging find_stages(const step *s)
{
    const size_t nodes = (size_t)graph_size(s->graph);
    bool *shifted = allocate(nodes, sizeof *shifted);
    staging found = {.end = allocate((size_t)s->actions, sizeof(int)),
                     .last_read = find_last_reads(s)};
    for (int i = 0, first = 0; i < s->actions; i++) {
        reading *need = find_readings(s->graph, s->action[i].value);
        if (i == 0 || !can_join(s, &found, first, i, shifted, need)) {
            first = i;
            found.stages++;
            memset(shifted, 0, nodes * sizeof *shifted);
        }
        for (size_t id = 0; id < nodes; id++)
            shifted[id] |= need[id].is_shifted;
        found.end[found.stages - 1] = i + 1;
        free(need);
    }
    free(shifted);
    return found;
}

void staging_free(staging *found)
{
    free(found->end);
    free(found->last_read);
}
