#include "schedule/schedule.h"

#include "lib/terms.h"
#include "schedule/placement.h"
#include "schedule/repeat.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Four would share more loads, but make more streams than the caches' prefetchers follow. */
    UNROLLED_LAYERS = 2,
    /* A larger kernel is not short of loads, and would only cost compile time. */
    UNROLLED_OPERATIONS = 2000,
    /* Moving a line between the first two caches takes as long as so many instructions. */
    LINE_COST = 5
};

_Static_assert(STG_MAX_LAYERS % UNROLLED_LAYERS == 0, "tiles must hold whole groups of layers");

static int cost(const schedule *plan)
{
    int sum = 0;
    for (int i = 0; i < plan->passes; i++) {
        const pass *p = plan->pass[i];
        sum += p->operations + p->loads + LINE_COST * (p->inputs + 2 * p->outputs);
    }
    return sum;
}

/* Leaves the cheaper schedule in `best`, and frees the other. */
static bool improves(schedule **best, schedule *trial)
{
    const bool better = cost(trial) < cost(*best);
    schedule_free(better ? *best : trial);
    *best = better ? trial : *best;
    return better;
}

/* Tries each temporary of a two-point stencil; a wider one would repeat it too often. */
static bool repeat_one(expr *results, int count, grouping rule, schedule **best)
{
    const size_t size = (size_t)count * sizeof(expr);
    expr *tried = allocate(size, 1);
    bool found = false;
    for (int i = 0; !found && i < (*best)->passes; i++) {
        for (int j = 0; !found && j < (*best)->pass[i]->inputs; j++) {
            const slot *s = &(*best)->pass[i]->slot[j];
            if (s->value->op == OP_INPUT || (s->reach[0] | s->reach[1] | s->reach[2]) != 1 ||
                !can_repeat(s->value))
                continue;
            repeat_instead_of_storing(s->value, memcpy(tried, results, size), count);
            found = improves(best, place_values(tried, count, NULL, rule, INT_MAX));
        }
    }
    if (found)
        memcpy(results, tried, size);
    free(tried);
    return found;
}

static void repeat_what_pays(expr *results, int count, grouping rule)
{
    schedule *best = place_values(results, count, NULL, rule, INT_MAX);
    while (repeat_one(results, count, rule, &best))
        continue;
    schedule_free(best);
}

/* Whether the pass could use a value without asking more of any other pass. */
static bool is_at_hand(const pass *p, expr value)
{
    if (value->uniform || (value->op == OP_INPUT && value->term == STG_TERM_GEOMETRY))
        return true;
    for (int i = 0; i < p->inputs; i++)
        if (p->slot[i].value == value)
            return true;
    return false;
}

/* Moves into a pass all that follows from its values without another stencil. */
static void pull_forward(const schedule *plan, const pass *p, const graph *g, position *latest)
{
    enum {
        AT_HAND,
        FOLLOWS,
        OUT_OF_REACH
    };
    int *kind = allocate((size_t)graph_size(g), sizeof *kind);
    for (int id = 0; id < graph_size(g); id++) {
        expr n = graph_node(g, id);
        if (plan->home[id] == p || is_at_hand(p, n)) {
            kind[id] = plan->home[id] == p ? FOLLOWS : AT_HAND;
            continue;
        }
        kind[id] = is_load(n) || n->op == OP_RESULT ? OUT_OF_REACH : AT_HAND;
        for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++)
            kind[id] = kind[n->operand[i]->id] > kind[id] ? kind[n->operand[i]->id] : kind[id];
        if (kind[id] == FOLLOWS)
            latest[id] = (position){p->depth, {p->extent[0], p->extent[1], p->extent[2]}};
    }
    free(kind);
}

/* Late is usually best, since it covers the fewest cells. But where several values merge into
 * fewer, doing that early saves storing them. */
static schedule *place_cheaply(const expr *results, int count, grouping rule, int longest)
{
    const graph *g = results[0]->owner;
    const size_t nodes = (size_t)graph_size(g);
    position *latest = allocate(nodes, sizeof *latest), *tried = allocate(nodes, sizeof *tried);
    schedule *best = place_values(results, count, NULL, rule, INT_MAX);
    for (int i = 0; i < best->passes - 1; i++) {
        memcpy(tried, latest, nodes * sizeof *tried);
        pull_forward(best, best->pass[i], g, tried);
        if (improves(&best, place_values(results, count, tried, rule, INT_MAX)))
            memcpy(latest, tried, nodes * sizeof *tried);
    }
    schedule_free(best);
    best = place_values(results, count, latest, rule, longest);
    free(latest);
    free(tried);
    return best;
}

/* In 3D a layer is a plane, and the cache is better spent on wider ones than on several at once. */
static bool reads_rows(const schedule *plan)
{
    for (int i = 0; i < plan->passes; i++)
        for (int j = 0; j < plan->pass[i]->inputs; j++)
            if (plan->pass[i]->slot[j].reach[STG_Y])
                return true;
    return false;
}

static int choose_layers(const pass *p, int kernel_operations)
{
    bool shares_loads = false;
    for (int i = 0; i < p->inputs; i++)
        shares_loads |= p->slot[i].reach[STG_Z] > 0;
    return shares_loads && UNROLLED_LAYERS * kernel_operations <= UNROLLED_OPERATIONS
               ? UNROLLED_LAYERS
               : 1;
}

schedule *schedule_new(const expr *values, bool hot, grouping rule, int longest)
{
    int count = 0, operations = 0;
    while (values[count])
        count++;
    expr *results = allocate((size_t)count, sizeof(expr));
    for (int i = 0; i < count; i++)
        results[i] = named(result(values[i], i), "result%d", i);
    if (hot)
        repeat_what_pays(results, count, rule);
    schedule *plan = place_cheaply(results, count, rule, longest);
    free(results);
    for (int i = 0; i < plan->passes; i++)
        operations += plan->pass[i]->operations;
    for (int i = 0; i < plan->passes; i++) {
        pass *p = plan->pass[i];
        p->layers = hot && !reads_rows(plan) ? choose_layers(p, operations) : 1;
        p->streams = hot && p->depth == 0;
    }
    return plan;
}
