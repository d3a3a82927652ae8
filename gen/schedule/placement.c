#include "schedule/placement.h"

#include <stdlib.h>
#include <string.h>

/* What the users of a node ask of it. */
typedef struct {
    bool wanted, stored;
    position at;
    const pass *first_user;
} demand;

/* Reaches count as symmetric, which lets the two halves of a staggered pair share passes. */
static void widen_extent(position *at, expr value, const pass *user)
{
    at->depth = larger(at->depth, user->depth + (value->op == OP_SHIFT));
    for (int axis = 0; axis < 3; axis++)
        at->extent[axis] = larger(at->extent[axis], user->extent[axis] + abs(value->offset[axis]));
}

/* Only the earliest users count. */
static void mark_axes(position *at, expr value, const pass *user)
{
    const bool shifted = value->op == OP_SHIFT;
    if (user->depth + shifted > at->depth)
        *at = (position){.depth = user->depth + shifted};
    for (int axis = 0; axis < 3 && at->depth == user->depth + shifted; axis++)
        at->extent[axis] |= shifted ? value->offset[axis] != 0 : user->extent[axis];
}

static void want(demand *demands, expr value, const pass *user, grouping rule)
{
    if (value->uniform)
        return;
    if (is_cheap(value)) {
        want(demands, value->operand[0], user, rule);
        want(demands, value->operand[1], user, rule);
        return;
    }
    demand *d = &demands[load_source(value)->id];
    d->stored |= value->op == OP_SHIFT || (d->wanted && d->first_user != user);
    d->first_user = d->wanted ? d->first_user : user;
    d->wanted = true;
    (rule == BY_AXIS ? mark_axes : widen_extent)(&d->at, value, user);
}

/* The results stay together, in the last part. Until the slots are found, `operations` holds a
 * pass's length. */
static pass *pass_for(schedule *plan, position at, bool is_result, int longest)
{
    int part = 0;
    for (int i = 0; i < plan->passes; i++) {
        pass *p = plan->pass[i];
        if (p->depth != at.depth || memcmp(p->extent, at.extent, sizeof p->extent) != 0)
            continue;
        if (is_result || p->operations < longest)
            return p;
        part++;
    }
    pass *p = allocate(1, sizeof *p);
    *p = (pass){.depth = at.depth, .part = part};
    memcpy(p->extent, at.extent, sizeof p->extent);
    plan->pass = reallocate(plan->pass, (size_t)plan->passes + 1, sizeof(pass *));
    return plan->pass[plan->passes++] = p;
}

/* From the results backwards, so that each value is computed as late as its users allow. */
static void place_nodes(schedule *plan, const graph *g, demand *demands, grouping rule, int longest)
{
    for (int id = graph_size(g) - 1; id >= 0; id--) {
        expr n = graph_node(g, id);
        if (!demands[id].wanted || n->op == OP_INPUT)
            continue;
        pass *home = plan->home[id] = pass_for(plan, demands[id].at, n->op == OP_RESULT, longest);
        demands[id].stored |= home != demands[id].first_user;
        home->operations++;
        for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++) {
            want(demands, n->operand[i], home, rule);
            home->operations += is_cheap(n->operand[i]) ? 3 : is_load(n->operand[i]);
        }
    }
}

/* A pass that feeds another is deeper, or as deep and wider, or an earlier part. */
static int compare_passes(const void *first, const void *second)
{
    const pass *a = *(pass *const *)first, *b = *(pass *const *)second;
    if (a->depth != b->depth)
        return b->depth - a->depth;
    for (int axis = 2; axis >= 0; axis--)
        if (a->extent[axis] != b->extent[axis])
            return b->extent[axis] - a->extent[axis];
    return b->part - a->part;
}

static slot *add_slot(pass *p, expr value)
{
    const int count = p->inputs + p->outputs;
    p->slot = reallocate(p->slot, (size_t)count + 1, sizeof *p->slot);
    p->slot[count] = (slot){.value = value};
    return &p->slot[count];
}

static void note_closure(pass *p, expr closure)
{
    if (closure_number(p, closure) >= 0)
        return;
    const int source = slot_number(p, load_source(closure->operand[1]));
    p->closure = reallocate(p->closure, (size_t)p->closures + 1, sizeof *p->closure);
    p->closure[p->closures++] = (closure_use){closure->line, closure->index, source};
}

static slot *input_slot(pass *p, expr load)
{
    const int known = slot_number(p, load_source(load));
    if (known >= 0)
        return &p->slot[known];
    slot *added = add_slot(p, load_source(load));
    p->inputs++;
    return added;
}

static void note_load(pass *p, expr load, int output, bool first_visit)
{
    slot *s = input_slot(p, load);
    for (int axis = 0; axis < 3; axis++) {
        s->low[axis] = -larger(-s->low[axis], -load->offset[axis]);
        s->high[axis] = larger(s->high[axis], load->offset[axis]);
        s->reach[axis] = larger(-s->low[axis], s->high[axis]);
        s->diagonal |= load->offset[axis] && load->offset[(axis + 1) % 3];
    }
    if (first_visit) {
        p->load = reallocate(p->load, (size_t)p->loads + 1, sizeof(expr));
        p->load[p->loads++] = load;
    }
    s->last_read = first_visit ? output : s->last_read;
    s->dependents += !s->dependents || s->dependent != output;
    s->dependent = output;
}

/* `visited` holds, by node, one more than the last output that reached it. */
static void find_inputs(const schedule *plan, pass *p, expr n, int output, int *visited)
{
    if (visited[n->id] > output)
        return;
    const bool first_visit = !visited[n->id];
    visited[n->id] = output + 1;
    p->operations += first_visit && n->op >= OP_ADD;
    for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++) {
        if (is_loaded(plan, p, n->operand[i]))
            note_load(p, n->operand[i], output, first_visit);
        else if (!n->operand[i]->uniform)
            find_inputs(plan, p, n->operand[i], output, visited);
    }
    if (n->op == OP_CLOSURE)
        note_closure(p, n);
}

static void find_slots(schedule *plan, pass *p, const graph *g, const demand *demands)
{
    int *visited = allocate((size_t)graph_size(g), sizeof *visited);
    p->operations = 0;
    for (int id = 0, output = 0; id < graph_size(g); id++)
        if (plan->home[id] == p && demands[id].stored)
            find_inputs(plan, p, graph_node(g, id), output++, visited);
    free(visited);
    for (int id = 0; id < graph_size(g); id++) {
        if (plan->home[id] != p || !demands[id].stored)
            continue;
        add_slot(p, graph_node(g, id));
        p->outputs++;
        if (graph_node(g, id)->op != OP_RESULT)
            plan->temporary[id] = plan->temporaries++;
    }
}

/* No stencil follows a result, so it goes by the axes of those that it ends with. */
static void mark_results(const expr *results, int count, demand *demands)
{
    const graph *g = results[0]->owner;
    unsigned *axes = allocate((size_t)graph_size(g), sizeof *axes);
    for (int id = 0; id < graph_size(g); id++) {
        expr n = graph_node(g, id);
        for (int axis = 0; axis < 3; axis++)
            axes[id] |= (unsigned)(n->offset[axis] != 0) << axis;
        for (int i = 0; !is_load(n) && i < MAX_OPERANDS && n->operand[i]; i++)
            axes[id] |= axes[n->operand[i]->id];
    }
    for (int i = 0; i < count; i++) {
        position *at = &demands[results[i]->id].at;
        for (int axis = 0; axis < 3 && at->depth == 0; axis++)
            at->extent[axis] |= (int)(axes[results[i]->id] >> axis & 1);
    }
    free(axes);
}

schedule *place_values(const expr *results, int count, const position *latest, grouping rule,
                       int longest)
{
    const graph *g = results[0]->owner;
    const int nodes = graph_size(g);
    schedule *plan = allocate(1, sizeof *plan);
    plan->results = count;
    plan->home = allocate((size_t)nodes, sizeof(pass *));
    plan->temporary = allocate((size_t)nodes, sizeof *plan->temporary);
    demand *demands = allocate((size_t)nodes, sizeof *demands);
    for (int id = 0; latest && id < nodes; id++)
        demands[id].at = latest[id];
    for (int i = 0; i < count; i++)
        demands[results[i]->id].wanted = true;
    if (rule == BY_AXIS)
        mark_results(results, count, demands);
    place_nodes(plan, g, demands, rule, longest);
    qsort(plan->pass, (size_t)plan->passes, sizeof(pass *), compare_passes);
    for (int i = 0; i < plan->passes; i++)
        find_slots(plan, plan->pass[i], g, demands);
    free(demands);
    return plan;
}
