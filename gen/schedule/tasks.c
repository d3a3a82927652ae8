#include "schedule/tasks.h"

#include "schedule/arrays.h"
#include "schedule/lags.h"
#include "schedule/stages.h"
#include "schedule/storage.h"
#include "schedule/unroll.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    /* Beyond this many nodes, the search for values to repeat would take too long. */
    TUNED_NODES = 4000,
    /* In operations and loads. A compiler's time and memory grow faster than a function does. */
    LONGEST_PASS = 400
};

/* An input whose values have been moved to another array. */
typedef struct {
    expr value;
    int array;
} relocation;

typedef struct {
    task_list *list;
    const step *step;
    staging stages;
    relocation *moved;
    int moves;
    task stage; /* what the tasks of the current one share */
} builder;

static task *add_task(builder *b, int inputs, int outputs)
{
    task_list *list = b->list;
    list->task = reallocate(list->task, (size_t)list->tasks + 1, sizeof *list->task);
    task *t = &list->task[list->tasks++];
    *t = b->stage;
    t->inputs = inputs, t->outputs = outputs, t->layers = 1;
    t->array = allocate((size_t)inputs + (size_t)outputs, sizeof *t->array);
    t->turns = allocate((size_t)inputs + (size_t)outputs, sizeof *t->turns);
    return t;
}

static int array_holding(const builder *b, expr value)
{
    for (int i = 0; i < b->moves; i++)
        if (b->moved[i].value == value)
            return b->moved[i].array;
    return step_array_of(b->step, value);
}

static void begin_stage(builder *b, action_kind kind, int region, int other_region)
{
    b->stage = (task){.within = {region, other_region},
                      .is_confined = kind != ASSIGN || region || other_region,
                      .gathers = kind == RECORD || sets_total(kind)};
}

static int new_ring(builder *b)
{
    return b->list->arrays + b->list->rings++;
}

static bool is_in_stage(const builder *b, int array)
{
    const int region = b->list->storage[array].region;
    return !region || region == b->stage.within[0] || region == b->stage.within[1];
}

/* A pass that fills rings may cover more than its stage's cells. */
static bool reads_outside_region(const builder *b, const pass *p, const slot *s, bool fills_rings)
{
    if (s->value->op != OP_INPUT || !b->list->storage[array_holding(b, s->value)].region)
        return false;
    return fills_rings || p->closures || (s->reach[0] | s->reach[1] | s->reach[2]) ||
           !is_in_stage(b, array_holding(b, s->value));
}

/* Returns, by node, the ring that stands in for an input, or 0. */
static int *expand_regions(builder *b, const schedule *plan, bool ends_in_ring)
{
    int *ring = allocate((size_t)graph_size(b->step->graph), sizeof *ring);
    for (int i = 0; i < plan->passes; i++) {
        const pass *p = plan->pass[i];
        const bool fills_rings = ends_in_ring || i + 1 < plan->passes;
        for (const slot *s = p->slot; s < p->slot + p->inputs; s++) {
            if (ring[s->value->id] || !reads_outside_region(b, p, s, fills_rings))
                continue;
            task *t = add_task(b, 1, 1);
            t->fills_rings = true;
            t->parity = s->value->parity;
            t->array[0] = array_holding(b, s->value);
            t->array[1] = ring[s->value->id] = new_ring(b);
        }
    }
    return ring;
}

/* Appends the passes that compute the values, which end with NULL, into those arrays or rings. */
static void add_passes(builder *b, const expr *values, const int *targets)
{
    task_list *list = b->list;
    const bool is_tuned = graph_size(b->step->graph) - b->step->earlier_nodes <= TUNED_NODES;
    schedule *plan = schedule_new(values, is_tuned, BY_EXTENT, LONGEST_PASS);
    list->schedule = reallocate(list->schedule, (size_t)list->schedules + 1, sizeof(schedule *));
    list->schedule[list->schedules++] = plan;
    int *expanded = expand_regions(b, plan, targets[0] >= list->arrays);
    for (int i = 0; i < plan->passes; i++) {
        const pass *p = plan->pass[i];
        task *t = add_task(b, p->inputs, p->outputs);
        t->plan = plan;
        t->pass = p;
        t->fills_rings = i + 1 < plan->passes || targets[0] >= list->arrays;
        for (int s = 0; s < p->inputs + p->outputs; s++) {
            expr value = p->slot[s].value;
            if (value->op == OP_INPUT)
                t->array[s] = expanded[value->id] ? expanded[value->id] : array_holding(b, value);
            else if (value->op == OP_RESULT)
                t->array[s] = targets[value->index];
            else
                t->array[s] = list->arrays + list->rings + plan->temporary[value->id];
        }
    }
    list->rings += plan->temporaries;
    free(expanded);
}

/* A `let` may still need the values that an action replaces, after the stage that ends there. So
 * may a source's factor, from one point to the next. */
static bool is_still_needed(const builder *b, const action *a, int end)
{
    return a->before && b->stages.last_read[a->before->id] >= end - (a->kind == INJECT);
}

static void keep(builder *b, const action *a)
{
    const int kept = b->step->arrays + b->moves;
    named(result(a->before, 0), "old_%s", a->before->name);
    begin_stage(b, ASSIGN, b->step->array[a->array].region, 0);
    add_passes(b, (const expr[]){a->before, NULL}, &kept);
    b->moved = reallocate(b->moved, (size_t)b->moves + 1, sizeof *b->moved);
    b->moved[b->moves++] = (relocation){a->before, kept};
}

static void add_whole_array(task_list *list, const char *lead, int like, int next, int home)
{
    const step_array *a = &list->step->array[like];
    list->storage = reallocate(list->storage, (size_t)list->arrays + 1, sizeof *list->storage);
    storage *added = &list->storage[list->arrays++];
    *added = (storage){.faces = a->faces,
                       .absent = a->absent,
                       .region = a->region,
                       .content = a->content,
                       .next = next,
                       .home = home};
    snprintf(added->name, sizeof added->name, "%s%s", lead, a->name);
}

static void add_whole_arrays(builder *b)
{
    const step *s = b->step;
    for (int a = 0; a < s->arrays; a++)
        add_whole_array(b->list, "", a, s->array[a].next, a < s->arrays - s->hidden ? a : -1);
    for (int stage = 0, i = 0; stage < b->stages.stages; stage++)
        for (; i < b->stages.end[stage]; i++)
            if (is_still_needed(b, &s->action[i], b->stages.end[stage]))
                add_whole_array(b->list, "old_", s->action[i].array, b->list->arrays, -1);
}

/* What the stage has assigned is read from registers, rather than from its array. */
static void add_assignments(builder *b, const action *first, const action *end)
{
    expr *becomes = allocate((size_t)graph_size(b->step->graph), sizeof(expr));
    expr *values = allocate((size_t)(end - first) + 1, sizeof(expr));
    int *targets = allocate((size_t)(end - first), sizeof *targets), count = 0;
    for (const action *a = first; a < end; a++) {
        int i = 0;
        while (i < count && targets[i] != a->array)
            i++;
        count += i == count;
        targets[i] = a->array;
        values[i] = becomes[a->after->id] = substitute(a->value, becomes);
    }
    for (int i = 0; i < count; i++)
        named(result(values[i], i), "%s", b->step->array[targets[i]].name);
    add_passes(b, values, targets);
    free(becomes);
    free(values);
    free(targets);
}

/* The array or ring from which an action takes its value. */
static int operand_of(builder *b, const action *a)
{
    const int array = a->value->op == OP_INPUT ? array_holding(b, a->value) : -1;
    if (array >= 0 && !b->list->storage[array].absent && is_in_stage(b, array))
        return array;
    const int ring = new_ring(b);
    add_passes(b, (const expr[]){a->value, NULL}, &ring);
    return ring;
}

/* Its slots are the array that it changes and then its operand, as far as it has those. */
static void add_action(builder *b, const action *a)
{
    const int operand = a->value ? operand_of(b, a) : 0, changes = a->array >= 0;
    task *t = add_task(b, changes + (a->value != NULL), changes);
    t->action = a;
    t->parity = changes || !a->value ? a->parity : a->value->parity;
    if (a->value)
        t->array[changes] = operand;
    if (changes)
        t->array[0] = t->array[t->inputs] = a->array;
}

/* Its last pass has no array to write to. */
static void add_total(builder *b, const action *a)
{
    add_passes(b, (const expr[]){a->value, NULL}, (const int[]){0});
    task *last = &b->list->task[b->list->tasks - 1];
    last->action = a;
    last->outputs = 0;
}

static void add_stage(builder *b, int first, int end)
{
    const action *actions = b->step->action, *a = actions + first;
    for (int i = first; i < end; i++)
        if (is_still_needed(b, &actions[i], end))
            keep(b, &actions[i]);
    begin_stage(b, a->kind, a->within[0], a->within[1]);
    if (a->kind == ASSIGN)
        add_assignments(b, a, actions + end);
    else if (sets_total(a->kind))
        add_total(b, a);
    else if (a->kind != MIRROR || has_pins(b->step, a->parity))
        add_action(b, a);
}

task_list *tasks_of(const step *s)
{
    builder b = {.list = allocate(1, sizeof(task_list)), .step = s, .stages = find_stages(s)};
    b.list->step = s;
    add_whole_arrays(&b);
    for (int i = 0; i < b.stages.stages; i++)
        add_stage(&b, i ? b.stages.end[i - 1] : 0, b.stages.end[i]);
    find_needs_of_arrays(b.list);
    add_twins(b.list);
    size_rings(b.list);
    find_lags(b.list);
    choose_layers(b.list);
    staging_free(&b.stages);
    free(b.moved);
    return b.list;
}

void tasks_free(task_list *list)
{
    for (int i = 0; i < list->tasks; i++) {
        free(list->task[i].array);
        free(list->task[i].turns);
    }
    for (int i = 0; i < list->schedules; i++)
        schedule_free(list->schedule[i]);
    free(list->task);
    free(list->schedule);
    free(list->storage);
    free(list->use);
    free(list);
}
