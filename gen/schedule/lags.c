#include "schedule/lags.h"

#include "lib/terms.h"

#include <stdlib.h>

/* The lags of a step's stages so far, for one array. */
typedef struct {
    bool is_written;
    int written, read_until;
} history;

/* What is never written can be read at any time. */
static int lead_needed(const task_list *list, const task *t, int number, int axis)
{
    const int a = t->array[number];
    const int reach = a < list->arrays && list->use[a].written ? stage_reach(t, number, axis) : 0;
    return axis == STG_X ? reach > 0 : reach;
}

static int least_lag(const task_list *list, const task *first, const task *last, int axis,
                     const history *past)
{
    int lag = first > list->task ? first[-1].lag[axis] : 0;
    for (const task *t = first; t <= last; t++)
        for (int s = 0; s < t->inputs; s++)
            if (past[t->array[s]].is_written)
                lag = larger(lag, past[t->array[s]].written + lead_needed(list, t, s, axis));
    for (int s = last->inputs; s < last->inputs + last->outputs; s++)
        lag = larger(lag, past[last->array[s]].read_until);
    return lag;
}

/* Arrays may change roles from step to step, so the next one keeps clear of them all. */
static void find_lags_along(task_list *list, int axis)
{
    history *past = allocate((size_t)list->arrays + (size_t)list->rings, sizeof *past);
    int lag = 0, read_until = 0, lead = 0;
    for (task *first = list->task, *last; first < list->task + list->tasks; first = last + 1) {
        last = end_of_stage(first);
        lag = least_lag(list, first, last, axis, past);
        for (task *t = first; t <= last; t++) {
            t->lag[axis] = lag;
            for (int s = 0; s < t->inputs + t->outputs; s++) {
                const int needed = lead_needed(list, t, s, axis);
                past[t->array[s]].read_until = larger(past[t->array[s]].read_until, lag + needed);
                read_until = larger(read_until, lag + needed);
                lead = larger(lead, needed - lag);
                list->reach[axis] = larger(list->reach[axis], stage_reach(t, s, axis));
            }
        }
        for (int s = last->inputs; s < last->inputs + last->outputs; s++)
            past[last->array[s]] = (history){true, lag, lag};
    }
    list->lag[axis] = larger(read_until, lag + lead);
    free(past);
}

void find_lags(task_list *list)
{
    for (int axis = 0; axis < 3; axis++)
        find_lags_along(list, axis);
}
