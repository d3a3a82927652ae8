#include "schedule/tasks.h"

#include "schedule/arrays.h"
#include "schedule/stages.h"
#include "schedule/unroll.h"

#include <stdlib.h>

enum {
    /* Beyond this many nodes, the search for values to repeat would take too long. */
    TUNED_NODES = 4000
};

/* An input whose values have been moved to a scratch array. */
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
    *t = (task){.inputs = inputs, .outputs = outputs, .copies = {1, 1, 1}};
    t->array = allocate((size_t)inputs + (size_t)outputs, sizeof *t->array);
    return t;
}

static void relocate(builder *b, expr value, int array)
{
    b->moved = reallocate(b->moved, (size_t)b->moves + 1, sizeof *b->moved);
    b->moved[b->moves++] = (relocation){value, array};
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
    schedule *plan = schedule_new(values, graph_size(b->step->graph) <= TUNED_NODES, BY_EXTENT);
    list->schedule = reallocate(list->schedule, (size_t)list->schedules + 1, sizeof(schedule *));
    list->schedule[list->schedules++] = plan;
    for (int i = 0; i < plan->passes; i++) {
        const pass *p = plan->pass[i];
        task *t = add_task(b, p->inputs, p->outputs);
        t->plan = plan;
        t->pass = p;
        for (int s = 0; s < p->inputs + p->outputs; s++) {
            expr value = p->slot[s].value;
            if (value->op == OP_INPUT)
                t->array[s] = array_holding(b, value);
            else if (value->op == OP_RESULT)
                t->array[s] = targets[value->index];
            else
                t->array[s] = list->arrays + plan->temporary[value->id];
        }
    }
    list->arrays += plan->temporaries;
}

/* A `let` may still need the values that an action is about to replace. */
static void keep_if_needed(builder *b, const action *a, int end)
{
    if (a->kind == RECORD || b->stages.last_read[a->before->id] < end)
        return;
    const int kept = b->list->arrays++;
    named(result(a->before, 0), "old_%s", a->before->name);
    add_passes(b, (const expr[]){a->before, NULL}, &kept);
    relocate(b, a->before, kept);
}

static bool reads_neighbours_in(const task *t, int array)
{
    for (int s = 0; s < t->inputs; s++)
        if (t->array[s] == array && axes_of(reach_of(t, s)))
            return true;
    return false;
}

/* A pass cannot overwrite an array whose neighbours it reads. It writes a scratch array, and a
 * later task copies that back. */
static void defer_overwrites(builder *b, expr *values, int *targets)
{
    const task *last = &b->list->task[b->list->tasks - 1];
    int count = 0;
    for (int s = last->inputs; s < last->inputs + last->outputs; s++) {
        if (!reads_neighbours_in(last, last->array[s]))
            continue;
        const char *name = b->step->array[last->array[s]].name;
        targets[count] = last->array[s];
        last->array[s] = b->list->arrays++;
        values[count] = input(b->step->graph, STG_TERM_TEMPORARY, last->array[s]);
        relocate(b, named(values[count], "new_%s", name), last->array[s]);
        named(result(values[count], count), "%s", name);
        count++;
    }
    values[count] = NULL;
    if (count)
        add_passes(b, values, targets);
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
    defer_overwrites(b, values, targets);
    free(becomes);
    free(values);
    free(targets);
}

static void add_stage(builder *b, int first, int end)
{
    const action *actions = b->step->action;
    for (int i = first; i < end; i++)
        keep_if_needed(b, &actions[i], end);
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
    b.list->arrays = s->arrays;
    for (int i = 0; i < b.stages.stages; i++)
        add_stage(&b, i ? b.stages.end[i - 1] : 0, b.stages.end[i]);
    settle_arrays(b.list);
    choose_copies(b.list);
    staging_free(&b.stages);
    free(b.moved);
    return b.list;
}

void tasks_free(task_list *list)
{
    for (int i = 0; i < list->tasks; i++)
        free(list->task[i].array);
    for (int i = 0; i < list->schedules; i++)
        schedule_free(list->schedule[i]);
    free(list->task);
    free(list->schedule);
    free(list->use);
    free(list);
}
