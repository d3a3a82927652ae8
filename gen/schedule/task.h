/* Tasks are passes whose slots are arrays, in the order in which they have to run. How they share
 * tiles and threads is decided at run time, by templates/sweep/. */
#ifndef GEN_SCHEDULE_TASK_H
#define GEN_SCHEDULE_TASK_H

#include "graph/step.h"
#include "schedule/schedule.h"

typedef struct {
    int low[3], high[3]; /* cells below and above */
} margin;

/* A stage is some tasks that fill rings, and then one that writes whole arrays or does an action
 * that is no assignment. A task with neither a pass nor an action fills a ring from an array in a
 * region, and with zeros around that. */
typedef struct {
    const schedule *plan;
    const pass *pass;
    const action *action;
    int parity;       /* of the first slot, if there is no pass */
    int within[2];    /* the regions of its stage */
    bool is_confined; /* its stage acts only on parts of a tile, and fills its rings for each */
    bool gathers;     /* its stage reads runs of cells along x, which are not to be cut */
    int inputs, outputs;
    int *array;    /* by slot */
    bool *turns;   /* by slot: an output that goes to the twin of what the stage reads */
    margin extent; /* how far it runs into the ghosts, and beyond its tile if it fills rings */
    margin lag;    /* behind the step's first task: along x in hops, else in cells */
    int layers;    /* to do at once */
    bool fills_rings;
} task;

typedef struct {
    bool read, written;
    bool corners; /* between its ghosts, are read too */
    margin ghosts;
} array_use;

/* A whole array, or a ring: a few layers of a tile, for values that only one stage needs. */
typedef struct {
    char name[NAME_SIZE + 8];
    unsigned faces, absent; /* as in step_array */
    int region;
    array_content content;
    int next;    /* whose values it takes over after the step */
    int home;    /* the step's array that it is or takes turns with, or -1 */
    int carried; /* layers of a ring that are still needed after a move */
    int side;    /* how far a ring is read along x */
    int place;   /* in a pool that the rings without those share */
} storage;

typedef struct {
    const step *step;
    int tasks, schedules;
    int arrays;        /* the step's, then those that keep old values, then twins */
    int rings, pooled; /* numbered after the arrays; the places in the pool */
    int spare;         /* layers that those need beyond a move, in confined stages */
    task *task;
    schedule **schedule;
    storage *storage;
    array_use *use;
    margin lag;   /* of a step behind the one before */
    int reach[3]; /* of the widest stage */
    bool rereads; /* whether a stencil reads what the step has already written */
} task_list;

/* How far from its own cells a task reads a slot. */
static inline margin reach_of(const task *t, int number)
{
    margin reach = {0};
    for (int axis = 0; t->pass && axis < 3; axis++) {
        reach.low[axis] = -t->pass->slot[number].low[axis];
        reach.high[axis] = t->pass->slot[number].high[axis];
    }
    return reach;
}

/* How far from its stage's cells. */
static inline margin stage_reach(const task *t, int number)
{
    margin reach = reach_of(t, number);
    for (int axis = 0; t->fills_rings && axis < 3; axis++) {
        reach.low[axis] += t->extent.low[axis];
        reach.high[axis] += t->extent.high[axis];
    }
    return reach;
}

/* A kernel has a window for each slot, but an output shares that of an input with its array. */
static inline int window_of(const task *t, int number)
{
    int window = 0;
    for (int s = 0; t->array[s] != t->array[number]; s++) {
        int first = 0;
        while (t->array[first] != t->array[s])
            first++;
        window += first == s;
    }
    return window;
}

static inline int parity_of(const task *t, int number)
{
    return t->pass ? t->pass->slot[number].value->parity : number ? 0 : t->parity;
}

/* The axes whose low wall it covers. */
static inline unsigned faces_of(const task_list *list, const task *t)
{
    unsigned faces = t->action ? t->action->faces : 0;
    for (int s = t->inputs; s < t->inputs + t->outputs; s++)
        faces |= list->storage[t->array[s]].faces;
    return faces;
}

/* The last task of the stage that a task is in. */
static inline task *end_of_stage(task *t)
{
    while (t->fills_rings)
        t++;
    return t;
}

static inline int operations_in(const task_list *list)
{
    int operations = 0;
    for (const task *t = list->task; t < list->task + list->tasks; t++)
        operations += t->pass ? t->pass->operations : 0;
    return operations;
}

/* What the time to compile the kernels goes by, in operations. */
static inline int size_of_code(const task_list *list)
{
    int size = 0;
    for (const task *t = list->task; t < list->task + list->tasks; t++) {
        if (!t->pass)
            continue;
        size += 10 + t->pass->operations + 2 * t->pass->closures + 3 * (t->inputs + t->outputs);
        for (int i = 0; i < t->pass->loads; i++)
            size += t->pass->load[i]->offset[0] ? 3 : 1;
    }
    return size;
}

/* A bit for each axis along which the margin is not empty. */
static inline unsigned axes_of(margin m)
{
    unsigned axes = 0;
    for (int axis = 0; axis < 3; axis++)
        axes |= (unsigned)(m.low[axis] || m.high[axis]) << axis;
    return axes;
}

#endif
