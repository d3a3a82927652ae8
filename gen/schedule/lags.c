#include "schedule/lags.h"

#include "lib/terms.h"

#include <limits.h>
#include <stdlib.h>

/* The direction along an axis in which a front moves. */
typedef struct {
    int axis;
    bool is_upwards;
} heading;

/* The lags of a step's stages so far, for one array. */
typedef struct {
    bool is_written;
    int first_written, written; /* the lag of its first and last writer */
    int read_from, read_until;  /* the lags that its readers ask of earlier and of later writers */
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

static void note_stage(task_list *list, task *first, const task *last, heading h, history *past)
{
    const int lag = least_lag(list, first, last, h, past);
    for (task *t = first; t <= last; t++) {
        *side_of(&t->lag, h) = lag;
        for (int s = 0; s < t->inputs + t->outputs; s++) {
            history *own = &past[t->array[s]];
            margin reach = stage_reach(t, s);
            own->read_until = larger(own->read_until, lag + lead_needed(list, t, s, reversed(h)));
            own->read_from = -larger(-own->read_from, lead_needed(list, t, s, h) - lag);
            list->reach[h.axis] = larger(list->reach[h.axis], *side_of(&reach, h));
        }
    }
    for (int s = last->inputs; s < last->inputs + last->outputs; s++) {
        history *own = &past[last->array[s]];
        own->first_written = own->is_written ? own->first_written : lag;
        own->is_written = true;
        own->written = lag;
    }
}

/* An array's values are those of `next` one step earlier, and so on, until it is its own. */
static int lag_between_steps(const task_list *list, const history *past, int array)
{
    const history *now = &past[array];
    int lag = 0, earlier = array, steps = 0;
    do {
        earlier = list->storage[earlier].next, steps++;
        const history *then = &past[earlier];
        const int to_read = then->is_written ? then->written - now->read_from : 0;
        const int to_write = now->is_written ? then->read_until - now->first_written : 0;
        lag = larger(lag, (larger(to_read, to_write) + steps - 1) / steps);
    } while (earlier != array);
    return lag;
}

static void find_lags_along(task_list *list, heading h)
{
    history *past = allocate((size_t)list->arrays + (size_t)list->rings, sizeof *past);
    for (int a = 0; a < list->arrays; a++)
        past[a].read_from = INT_MAX / 2;
    for (task *first = list->task; first < list->task + list->tasks;
         first = end_of_stage(first) + 1)
        note_stage(list, first, end_of_stage(first), h, past);
    int lag = *side_of(&list->task[list->tasks - 1].lag, h);
    for (int a = 0; a < list->arrays; a++)
        lag = larger(lag, lag_between_steps(list, past, a));
    *side_of(&list->lag, h) = lag;
    free(past);
}

void find_lags(task_list *list)
{
    for (int i = 0; i < 6; i++)
        find_lags_along(list, (heading){i / 2, i % 2});
}
