#include "graph/mirrors.h"

#include "graph/readings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIDES = 6,
    /* A larger program gets kernels for mirrors only if it asks for them, as they compile slowly.
     */
    SMALL_GRAPH = 1000
};

static int append_parity(step *s, parity added)
{
    s->parity = reallocate(s->parity, (size_t)s->parities + 1, sizeof added);
    s->parity[s->parities] = added;
    return s->parities++;
}

int add_parity(step *s, const char *name, unsigned faces, int region, int sign)
{
    parity added = {.faces = faces, .region = region};
    snprintf(added.name, sizeof added.name, "%s", name);
    for (int side = 0; side < SIDES; side++)
        added.sign[side / 2][side % 2] = sign;
    return append_parity(s, added);
}

bool has_pins(const step *s, int number)
{
    for (int side = 0; number && side < SIDES; side++)
        if (s->parity[number].faces >> side / 2 & 1 &&
            s->parity[number].sign[side / 2][side % 2] < 0)
            return true;
    return false;
}

void pin_arrays(step *s)
{
    for (int a = 0; a < s->arrays; a++)
        if (s->array[a].is_unpinned)
            step_act(s, (action){.kind = MIRROR, .array = a});
}

void swap_parities(step *s, int first_array, int second_array)
{
    const int arrays[] = {first_array, second_array};
    const int numbers[] = {s->array[first_array].parity, s->array[second_array].parity};
    const parity *a = &s->parity[numbers[0]], *b = &s->parity[numbers[1]];
    const bool differ = memcmp(a->sign, b->sign, sizeof a->sign) != 0 ||
                        memcmp(a->value, b->value, sizeof a->value) != 0;
    if (differ)
        pin_arrays(s);
    for (int i = 0; i < 2; i++) {
        s->parity[numbers[i]].partner = s->array[arrays[i]].parity = numbers[1 - i];
        if (differ)
            step_act(s, (action){.kind = MIRROR, .array = arrays[i]});
        else
            s->array[arrays[i]].value->parity = numbers[1 - i];
    }
}

static void add_gap(step *s, gap added)
{
    for (const gap *known = s->gap; known < s->gap + s->gaps; known++)
        if (!memcmp(known, &added, sizeof added))
            return;
    s->gap = reallocate(s->gap, (size_t)s->gaps + 1, sizeof added);
    s->gap[s->gaps++] = added;
}

/* Entries on the faces start one lower than those at the centres. */
static void note_gaps_of(step *s, action *a, int number, const reading *r)
{
    const parity *p = &s->parity[number];
    const int region = p->region ? p->region : a->within[!a->within[0]];
    for (int side = 0; side < SIDES; side++) {
        const int axis = side / 2, high = side % 2;
        const int lower = (int)(a->faces >> axis & 1) - (int)(p->faces >> axis & 1);
        if (p->sign[axis][high])
            continue;
        a->unmirrored |= (unsigned)(a->kind == RECORD) << side;
        if ((high ? r->high[axis] : r->low[axis] + lower) > 0)
            add_gap(s, (gap){number, axis, high, region});
    }
}

void note_gaps(step *s, action *a)
{
    if (!s->parities || !a->value)
        return;
    reading *found = find_readings(s->graph, a->value);
    for (int id = 0; id <= a->value->id; id++) {
        expr n = graph_node(s->graph, id);
        if (found[id].is_read && n->op == OP_INPUT)
            note_gaps_of(s, a, n->parity, &found[id]);
    }
    free(found);
}

/* A leapfrog step adds its source to the older field, which nothing reads beyond a mirror. */
static void fold_like_partners(step *s, action *source)
{
    parity merged = s->parity[source->parity];
    for (int side = 0; side < SIDES; side++) {
        int *sign = &merged.sign[side / 2][side % 2];
        for (int other = merged.partner, left = s->parities; !*sign && other && left > 0; left--) {
            *sign = s->parity[other].sign[side / 2][side % 2];
            other = s->parity[other].partner;
        }
        source->unmirrored |= (unsigned)!*sign << side;
    }
    source->parity = append_parity(s, merged);
}

void finish_mirrors(step *s, bool are_declared)
{
    pin_arrays(s);
    for (action *a = s->action; a < s->action + s->actions; a++)
        if (a->kind == INJECT)
            fold_like_partners(s, a);
    unsigned closed[2] = {0, 0};
    for (const gap *g = s->gap; g < s->gap + s->gaps; g++)
        closed[g->high] |= (unsigned)!g->region << g->axis;
    s->allows_mirrors = kernel_axes(s->dim, 7) & ~(closed[0] & closed[1]) &&
                        (are_declared || graph_size(s->graph) <= SMALL_GRAPH);
}
