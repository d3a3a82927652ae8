#include "layout.h"

#include "points.h"

#include <math.h>
#include <string.h>

/* Without ghosts. */
static box entries_of(const layout *l, int member)
{
    const trial *t = l->call.trial;
    if (member < GRID_ARRAYS)
        return entries_in(t, l->sample->place[member], region_of(member));
    if (member < THE_SERIES)
        return (box){{0}, {entries(t, 7, l->sample->along[member - ALONG]), 1, 1}};
    return (box){{0}, {(member >= SOURCE && member < TOTAL ? POINTS : 1) * MOST_STEPS, 1, 1}};
}

static bool is_empty(const layout *l, int member)
{
    return size_of_box(entries_of(l, member)) == 0;
}

/* An empty array gets one entry, which stays fenced off. */
static void size_array(layout *l, int member)
{
    fenced *array = &l->array[member];
    const box b = entries_of(l, member);
    const bool is_whole = member < GRID_ARRAYS && region_of(member) == NO_REGION;
    array->width = l->sample->is_float && member < TOTAL ? sizeof(float) : sizeof(double);
    for (int axis = 0; axis < 3; axis++) {
        int ghosts[2] = {0, 0};
        for (int side = 0; side < 2; side++)
            if (is_whole && has_ghosts(l->call.trial, axis, side))
                ghosts[side] = l->needs->ghosts[member][axis][side];
        array->count[axis] = is_empty(l, member) ? 1 : b.high[axis] - b.low[axis];
        array->low[axis] = -ghosts[0];
        array->high[axis] = array->count[axis] + ghosts[1];
    }
}

static box with_ghosts(const fenced *array)
{
    box b;
    memcpy(b.low, array->low, sizeof b.low);
    memcpy(b.high, array->high, sizeof b.high);
    return b;
}

static bool is_fenced_off(const layout *l, int member, const ptrdiff_t *index)
{
    int outside = 0;
    for (int axis = 0; axis < 3; axis++)
        outside += index[axis] < 0 || index[axis] >= l->array[member].count[axis];
    return outside > 1 && !l->needs->corners[member];
}

static void fill(const layout *l, int member, unsigned *random)
{
    const box b = with_ghosts(&l->array[member]);
    FOR_BOX (index, b) {
        const double value = (random_below(random, 2048) - 1024) / 1024.0;
        if (!is_fenced_off(l, member, index))
            fenced_set(&l->array[member], index, value);
    }
}

/* Weights that extrapolate would take the fields out of range. */
static void weaken_source(const layout *l, const line *injection)
{
    const fenced *values = &l->array[injection->other];
    for (int i = 0; i < POINTS * MOST_STEPS; i++) {
        const footprint f = footprint_of(l->sample, l->call.trial, injection->other, i % POINTS,
                                         l->sample->place[injection->target]);
        const ptrdiff_t index[3] = {i};
        fenced_set(values, index, fenced_get(values, index) / fmax(1, gain_of(&f) / 4));
    }
}

void lay_out(layout *l, const trial *t, int way)
{
    l->call = (call_arguments){
        .trial = t, .step = t->first_step, .tile_steps = -1, .cache_bytes = 1 << 20, .threads = 1};
    unsigned random = (unsigned)t->cells[0];
    for (int a = 0; a < MEMBERS; a++) {
        fenced *array = &l->array[a];
        size_array(l, a);
        fenced_place(array, way < 3 ? way % 2 : way + a, way < 3 ? 0 : (way + a) % 4,
                     way == 4 && a % 2);
        if (!is_empty(l, a))
            fill(l, a, &random);
        l->call.data[a] = is_empty(l, a) && way % 2 == 0 ? NULL : array->zero;
        if (a < GRID_ARRAYS)
            memcpy(l->call.stride[a], array->stride + 1, sizeof l->call.stride[a]);
    }
    for (const line *each = l->sample->line; each < l->sample->line + l->sample->lines; each++)
        if (each->kind >= INJECT && each->kind < RECORD)
            weaken_source(l, each);
}

/* Swaps move the fields' names among their arrays. */
static int array_named(const layout *l, int member)
{
    for (int a = 0; a < FIELDS && member < FIELDS; a++)
        if (l->array[a].zero == l->call.data[member])
            return a;
    return member;
}

/* Corners that are fenced off get a value that would spoil any result. */
plain_array copy_of(const layout *l, int member)
{
    const box own = entries_of(l, member);
    if (is_empty(l, member))
        return plain_array_new(own);
    const int a = array_named(l, member);
    plain_array copy = plain_array_new(with_ghosts(&l->array[a]));
    FOR_BOX (index, copy.box)
        *plain_entry(&copy, index) =
            is_fenced_off(l, a, index) ? 1e30 : fenced_get(&l->array[a], index);
    for (int axis = 0; axis < 3; axis++) {
        copy.box.low[axis] += own.low[axis];
        copy.box.high[axis] += own.low[axis];
    }
    return copy;
}
