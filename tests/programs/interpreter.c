#include "interpreter.h"

#include "points.h"
#include "values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The entries of its field that a line may change. */
static box reach_of(const state *now, const line *l)
{
    const unsigned place = now->sample->place[l->target];
    return overlap(entries_in(now->trial, place, l->region),
                   entries_in(now->trial, place, region_of(l->target)));
}

/* The entries of an odd field that lie on one mirror; there may be none. */
static box pinned_entries(const state *now, int field, int axis, int side)
{
    const unsigned place = now->sample->place[field];
    box b = entries_in(now->trial, place, NO_REGION);
    b.low[axis] = side ? b.high[axis] - 1 : 0;
    b.high[axis] = b.low[axis] + (place >> axis & 1 && has_mirror(now->trial, axis, side) &&
                                  now->sample->parity[field][axis][side] != EVEN);
    return b;
}

/* Also outside the region of the line that calls for it. */
static void pin(const state *next, int field)
{
    for (int axis = 0; axis < next->sample->dim; axis++)
        for (int side = 0; side < 2; side++) {
            const box b = overlap(pinned_entries(next, field, axis, side), next->array[field].box);
            FOR_BOX (index, b)
                *plain_entry(&next->array[field], index) =
                    value_on_mirror(next, next->sample->parity[field][axis][side]);
        }
}

static void assign(const state *now, const state *next, const line *l)
{
    const box reach = reach_of(now, l);
    FOR_BOX (index, reach) {
        double *entry = plain_entry(&next->array[l->target], index);
        const double value = value_at(now, l->value, index);
        *entry = l->kind == SET     ? value
                 : l->kind == SCALE ? *entry * value
                                    : *entry + (l->kind == INCREASE ? value : -value);
    }
    pin(next, l->target);
}

static void swap(state *next, const line *l)
{
    const sample *s = next->sample;
    const plain_array first = next->array[l->target];
    next->array[l->target] = next->array[l->other];
    next->array[l->other] = first;
    if (memcmp(s->parity[l->target], s->parity[l->other], sizeof s->parity[0]) != 0) {
        pin(next, l->target);
        pin(next, l->other);
    }
}

static void add_folded(const state *now, int field, const plain_array *pattern,
                       const ptrdiff_t at[3], double amount)
{
    ptrdiff_t index[3];
    for (int axis = 0; axis < 3; axis++) {
        const image seen = image_of(now->trial, now->sample->place[field], axis, at[axis]);
        index[axis] = seen.index;
        if (seen.is_mirrored && now->sample->parity[field][axis][seen.side] != EVEN)
            amount = -amount;
    }
    *plain_entry(pattern, index) += amount;
}

/* What a source would add to each entry of the grid, if there were no walls. */
static plain_array pattern_of(const state *now, const line *l)
{
    const unsigned place = now->sample->place[l->target];
    const plain_array pattern = plain_array_new(entries_in(now->trial, place, NO_REGION));
    for (int k = 0; k < POINTS; k++) {
        const footprint f = footprint_of(now->sample, now->trial, l->other, k, place);
        const double value = now->array[l->other].values[now->step * POINTS + k];
        FOR_BOX (index, f.box)
            add_folded(now, l->target, &pattern, index, value * weight_at(&f, index));
    }
    FOR_BOX (index, pattern.box) {
        double *amount = plain_entry(&pattern, index);
        *amount *= is_inside(reach_of(now, l), index);
        const double e = *amount != 0 && l->value ? value_at(now, l->value, index) : 1;
        *amount *= l->kind == INJECT ? e : l->kind == WITHDRAW ? -e : 1 / e;
    }
    return pattern;
}

static bool has_diff_to_centres(const sample *s, const node *n, int axis)
{
    if (!n)
        return false;
    if (n->kind == LET)
        return has_diff_to_centres(s, s->line[n->index].value, axis);
    if (n->kind == BY_AXIS)
        return has_diff_to_centres(s, n->axis == 0 ? n->a : n->b, axis);
    return (n->kind == DIFF && n->axis == axis && !(n->place >> axis & 1)) ||
           has_diff_to_centres(s, n->a, axis) || has_diff_to_centres(s, n->b, axis);
}

static bool is_projected(const sample *s, int field, int axis)
{
    bool has_diff = false;
    for (const line *l = s->line; l < s->line + s->lines; l++)
        has_diff |= l->kind != NAME && has_diff_to_centres(s, l->value, axis);
    return has_diff && s->place[field] >> axis & 1;
}

/* The line's region chooses the entries that get the source, but does not cut their projection. */
static void inject(const state *now, const state *next, const line *l)
{
    const sample *s = now->sample;
    const plain_array pattern = pattern_of(now, l);
    for (int axis = 0; axis < s->dim; axis++)
        if (is_projected(s, l->target, axis))
            project_at_walls(&pattern, now->trial, axis, s->order_to_centres[axis]);
    const box held = entries_in(now->trial, s->place[l->target], region_of(l->target));
    FOR_BOX (index, held)
        *plain_entry(&next->array[l->target], index) += *plain_entry(&pattern, index);
    pin(next, l->target);
    free(pattern.values);
}

static void record(const state *now, const state *next, const line *l, double gains[POINTS])
{
    for (int k = 0; k < POINTS; k++) {
        const footprint f = footprint_of(now->sample, now->trial, l->target, k, l->value->place);
        double sum = 0;
        FOR_BOX (index, f.box)
            sum += weight_at(&f, index) * value_at(now, l->value, index);
        next->array[l->target].values[now->step * POINTS + k] = sum;
        gains[k] = gain_of(&f);
    }
}

static void take_total(const state *now, const state *next, const line *l, double gains[POINTS])
{
    const box covered = entries_in(now->trial, l->value->place, l->region);
    long double total = l->kind == SUM ? 0 : l->kind == LARGEST ? -INFINITY : INFINITY;
    FOR_BOX (index, covered) {
        const double value = value_at(now, l->value, index);
        if (l->kind == SUM)
            total += value;
        else if (isnan(value) || (l->kind == LARGEST ? value > total : value < total))
            total = value;
    }
    next->array[l->target].values[now->step] = (double)total;
    for (int k = 0; k < POINTS && l->kind == SUM; k++)
        gains[k] = sqrt(1 + (double)size_of_box(covered));
}

static void follow_line(const state *now, state *next, const line *l, error_gains *gains)
{
    *next = *now;
    for (int a = 0; a < MEMBERS; a++)
        next->array[a] = plain_array_copy(&now->array[a]);
    if (l->kind < NAME)
        assign(now, next, l);
    else if (l->kind == SWAP)
        swap(next, l);
    else if (l->kind >= SUM)
        take_total(now, next, l, gains->of[l->target]);
    else if (l->kind == RECORD)
        record(now, next, l, gains->of[l->target]);
    else if (l->kind != NAME)
        inject(now, next, l);
}

error_gains interpret_step(const sample *s, const trial *t, int step, plain_array arrays[MEMBERS])
{
    error_gains gains;
    for (int i = 0; i < MEMBERS * POINTS; i++)
        gains.of[i / POINTS][i % POINTS] = 1;
    state before[MOST_LINES + 1] = {{.sample = s, .trial = t, .step = step, .before = before}};
    memcpy(before[0].array, arrays, sizeof before[0].array);
    for (int number = 0; number < s->lines; number++)
        follow_line(&before[number], &before[number + 1], &s->line[number], &gains);
    memcpy(arrays, before[s->lines].array, sizeof before[0].array);
    for (int number = 0; number < s->lines; number++)
        for (int a = 0; a < MEMBERS; a++)
            free(before[number].array[a].values);
    return gains;
}
