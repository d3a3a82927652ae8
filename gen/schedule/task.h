/* Tasks are passes whose slots are arrays, in the order in which they have to run. How they share
 * tiles and threads is decided at run time, by templates/sweep/. */
#ifndef GEN_SCHEDULE_TASK_H
#define GEN_SCHEDULE_TASK_H

#include "graph/step.h"
#include "schedule/schedule.h"

typedef struct {
    int low[3], high[3]; /* cells below and above */
} margin;

typedef struct {
    const schedule *plan; /* NULL, as is the pass, for a source or a receiver */
    const pass *pass;
    int list;
    int inputs, outputs;
    int *array;    /* by slot */
    margin extent; /* how far it runs into the ghosts */
    int copies[3]; /* the vectors to do at once */
    bool in_place;
} task;

typedef struct {
    bool read, written;
    bool corners; /* between its ghosts, are read too */
    margin ghosts;
} array_use;

typedef struct {
    const step *step;
    int tasks, schedules;
    int arrays; /* the step's, and then scratch arrays */
    task *task;
    schedule **schedule;
    array_use *use;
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

/* A bit for each axis along which the margin is not empty. */
static inline unsigned axes_of(margin m)
{
    unsigned axes = 0;
    for (int axis = 0; axis < 3; axis++)
        axes |= (unsigned)(m.low[axis] || m.high[axis]) << axis;
    return axes;
}

#endif
