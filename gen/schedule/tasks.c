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
} builder;

static task *add_task(builder *b, int inputs, int outputs)
{
    task_list *list = b->list;
    list->task = reallocate(list->task, (size_t)list->tasks + 1, sizeof *list->task);
    task *t = &list->task[list->tasks++];
    *t = (task){.inputs = inputs, .outputs = outputs, .layers = 1};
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

/* Appends the passes that compute the values, which end with NULL, into those arrays. */
static void add_passes(builder *b, const expr *values, const int *targets)
{
    task_list *list = b->list;
    const bool is_tuned = graph_size(b->step->graph) - b->step->earlier_nodes <= TUNED_NODES;
    schedule *plan = schedule_new(values, is_tuned, BY_EXTENT, LONGEST_PASS);
    list->schedule = reallocate(list->schedule, (size_t)list->schedules + 1, sizeof(schedule *));
    list->schedule[list->schedules++] = plan;
    for (int i = 0; i < plan->passes; i++) {
        const pass *p = plan->pass[i];
        task *t = add_task(b, p->inputs, p->outputs);
        t->plan = plan;
        t->pass = p;
        t->fills_rings = i + 1 < plan->passes;
        for (int s = 0; s < p->inputs + p->outputs; s++) {
            expr value = p->slot[s].value;
            if (value->op == OP_INPUT)
                t->array[s] = array_holding(b, value);
            else if (value->op == OP_RESULT)
                t->array[s] = targets[value->index];
            else
                t->array[s] = list->arrays + list->rings + plan->temporary[value->id];
        }
    }
    list->rings += plan->temporaries;
}

/* A `let` may still need the values that an action replaces, after the stage that ends there. */
static bool is_still_needed(const builder *b, const action *a, int end)
{
    return a->kind != RECORD && b->stages.last_read[a->before->id] >= end;
}

static void keep(builder *b, const action *a)
{
    const int kept = b->step->arrays + b->moves;
    named(result(a->before, 0), "old_%s", a->before->name);
    add_passes(b, (const expr[]){a->before, NULL}, &kept);
    b->moved = reallocate(b->moved, (size_t)b->moves + 1, sizeof *b->moved);
    b->moved[b->moves++] = (relocation){a->before, kept};
}

static void add_whole_array(task_list *list, const char *lead, int like, int next, int home)
{
    const step_array *a = &list->step->array[like];
    list->storage = reallocate(list->storage, (size_t)list->arrays + 1, sizeof *list->storage);
    storage *added = &list->storage[list->arrays++];
    *added = (storage){.faces = a->faces, .absent = a->absent, .next = next, .home = home};
    snprintf(added->name, sizeof added->name, "%s%s", lead, a->name);
}

static void add_whole_arrays(builder *b)
{
    const step *s = b->step;
    for (int a = 0; a < s->arrays; a++)
        add_whole_array(b->list, "", a, s->array[a].next, a);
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

static void add_stage(builder *b, int first, int end)
{
    const action *actions = b->step->action;
    for (int i = first; i < end; i++)
        if (is_still_needed(b, &actions[i], end))
            keep(b, &actions[i]);
    if (actions[first].kind == ASSIGN) {
        add_assignments(b, actions + first, actions + end);
        return;
    }
    task *t = add_task(b, 1, actions[first].kind == INJECT);
    t->list = actions[first].list;
    t->array[0] = t->array[t->outputs] = actions[first].array;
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
