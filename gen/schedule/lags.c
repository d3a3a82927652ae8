#include "schedule/lags.h"

#include "lib/terms.h"

#include <stdlib.h>

/* The direction along an axis in which a front moves. */
typedef struct {
    int axis;
    bool is_upwards;
} heading;

/* The lags of a step's stages so far, for one array. */
typedef struct {
    bool is_written;
    int written, read_until;
} history;

static int *side_of(margin *m, heading h)
{
    return h.is_upwards ? &m->high[h.axis] : &m->low[h.axis];
}

static heading reversed(heading h)
{
    return (heading){h.axis, !h.is_upwards};
}

/* How far a task reads in that direction. What is never written can be read at any time. */
static int lead_needed(const task_list *list, const task *t, int number, heading h)
{
    margin reach = stage_reach(t, number);
    const int a = t->array[number];
    reach.high[STG_X] += t->gathers;
    const int cells = a < list->arrays && list->use[a].written ? *side_of(&reach, h) : 0;
    return h.axis == STG_X ? cells > 0 : cells;
}

static int least_lag(const task_list *list, task *first, const task *last, heading h,
                     const history *past)
{
    int lag = first > list->task ? *side_of(&first[-1].lag, h) : 0;
    for (const task *t = first; t <= last; t++)
        for (int s = 0; s < t->inputs; s++)
            if (past[t->array[s]].is_written)
                lag = larger(lag, past[t->array[s]].written + lead_needed(list, t, s, h));
    for (int s = last->inputs; s < last->inputs + last->outputs; s++)
        lag = larger(lag, past[last->array[s]].read_until);
    return lag;
}

/* Arrays may change roles from step to step, so the next one keeps clear of them all. */
static void find_lags_along(task_list *list, heading h)
{
    history *past = allocate((size_t)list->arrays + (size_t)list->rings, sizeof *past);
    int lag = 0, read_until = 0, lead = 0;
    for (task *first = list->task, *last; first < list->task + list->tasks; first = last + 1) {
        last = end_of_stage(first);
        lag = least_lag(list, first, last, h, past);
        for (task *t = first; t <= last; t++) {
            *side_of(&t->lag, h) = lag;
            for (int s = 0; s < t->inputs + t->outputs; s++) {
                const int until = lag + lead_needed(list, t, s, reversed(h));
                margin reach = stage_reach(t, s);
                past[t->array[s]].read_until = larger(past[t->array[s]].read_until, until);
                read_until = larger(read_until, until);
                lead = larger(lead, lead_needed(list, t, s, h) - lag);
                list->reach[h.axis] = larger(list->reach[h.axis], *side_of(&reach, h));
            }
        }
        for (int s = last->inputs; s < last->inputs + last->outputs; s++)
            past[last->array[s]] = (history){true, lag, lag};
    }
    *side_of(&list->lag, h) = larger(read_until, lag + lead);
    free(past);
}

void find_lags(task_list *list)
{
    for (int i = 0; i < 6; i++)
        find_lags_along(list, (heading){i / 2, i % 2});
}
