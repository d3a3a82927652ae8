#include "schedule/placement.h"

#include <stdlib.h>
#include <string.h>

/* What the users of a node ask of it. */
typedef struct {
    bool wanted, stored;
    position at;
    const pass *first_user;
} demand;

static int larger(int a, int b)
{
    return a > b ? a : b;
}

/* Reaches count as symmetric, which lets the two halves of a staggered pair share passes. */
static void want(demand *demands, expr value, const pass *user)
{
    if (value->uniform)
        return;
    if (is_cheap(value)) {
        want(demands, value->operand[0], user);
        want(demands, value->operand[1], user);
        return;
    }
    demand *d = &demands[load_source(value)->id];
    const bool shifted = value->op == OP_SHIFT;
    d->stored |= shifted || (d->wanted && d->first_user != user);
    d->first_user = d->wanted ? d->first_user : user;
    d->wanted = true;
    d->at.depth = larger(d->at.depth, user->depth + shifted);
    for (int axis = 0; axis < 3; axis++)
        d->at.extent[axis] =
            larger(d->at.extent[axis], user->extent[axis] + abs(value->offset[axis]));
}

/* Values share a pass only if they are wanted over the same cells, or halos would grow. */
static pass *pass_for(schedule *plan, const demand *d)
{
    for (int i = 0; i < plan->passes; i++) {
        pass *p = plan->pass[i];
        if (p->depth == d->at.depth && !memcmp(p->extent, d->at.extent, sizeof p->extent))
            return p;
    }
    pass *p = allocate(1, sizeof *p);
    p->depth = d->at.depth;
    memcpy(p->extent, d->at.extent, sizeof p->extent);
    plan->pass = reallocate(plan->pass, (size_t)plan->passes + 1, sizeof(pass *));
    return plan->pass[plan->passes++] = p;
}

/* From the results backwards, so that each value is computed as late as its users allow. */
static void place_nodes(schedule *plan, const graph *g, demand *demands)
{
    for (int id = graph_size(g) - 1; id >= 0; id--) {
        expr n = graph_node(g, id);
        if (!demands[id].wanted || n->op == OP_INPUT)
            continue;
        plan->home[id] = pass_for(plan, &demands[id]);
        demands[id].stored |= plan->home[id] != demands[id].first_user;
        for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++)
            want(demands, n->operand[i], plan->home[id]);
    }
}

/* A pass that feeds another is deeper, or as deep and wider. */
static int compare_passes(const void *first, const void *second)
{
    const pass *a = *(pass *const *)first, *b = *(pass *const *)second;
    if (a->depth != b->depth)
        return b->depth - a->depth;
    for (int axis = 2; axis >= 0; axis--)
        if (a->extent[axis] != b->extent[axis])
            return b->extent[axis] - a->extent[axis];
    return 0;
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
    p->loads += first_visit;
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

schedule *place_values(const expr *results, int count, const position *latest)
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
    place_nodes(plan, g, demands);
    qsort(plan->pass, (size_t)plan->passes, sizeof(pass *), compare_passes);
    for (int i = 0; i < plan->passes; i++)
        find_slots(plan, plan->pass[i], g, demands);
    free(demands);
    return plan;
}
