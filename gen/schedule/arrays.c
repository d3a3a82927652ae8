#include "schedule/arrays.h"

#include <stdlib.h>

/* Widens a margin to the sum of two others. */
static void cover(margin *m, margin a, margin b)
{
    for (int axis = 0; axis < 3; axis++) {
        const int low = a.low[axis] + b.low[axis], high = a.high[axis] + b.high[axis];
        m->low[axis] = low > m->low[axis] ? low : m->low[axis];
        m->high[axis] = high > m->high[axis] ? high : m->high[axis];
    }
}

static void merge(array_use *into, const array_use *from)
{
    into->read |= from->read;
    into->written |= from->written;
    into->corners |= from->corners;
    cover(&into->ghosts, from->ghosts, (margin){0});
}

static bool reads_corners(const task *t, int number)
{
    const unsigned extent = axes_of(t->extent), both = extent | axes_of(reach_of(t, number));
    return (t->pass && t->pass->slot[number].diagonal) || (extent && (both & (both - 1)));
}

/* From the last task back: a scratch array has to be filled as far as it is read. */
static void find_extents(task_list *list)
{
    for (int i = list->tasks - 1; i >= 0; i--) {
        task *t = &list->task[i];
        for (int s = t->inputs; s < t->inputs + t->outputs; s++)
            if (t->array[s] >= list->step->arrays)
                cover(&t->extent, list->use[t->array[s]].ghosts, (margin){0});
        for (int s = 0; s < t->inputs + t->outputs; s++) {
            array_use use = {s < t->inputs, s >= t->inputs, reads_corners(t, s), {{0}, {0}}};
            cover(&use.ghosts, t->extent, reach_of(t, s));
            merge(&list->use[t->array[s]], &use);
        }
    }
}

/* Arrays that are swapped take turns in every role. */
static void share_among_swapped(task_list *list)
{
    const step_array *array = list->step->array;
    for (int a = 0; a < list->step->arrays; a++)
        for (int other = array[a].next; other != a; other = array[other].next)
            merge(&list->use[other], &list->use[a]);
}

static bool touches(const task *t, int first_slot, int end_slot, int array)
{
    for (int s = first_slot; s < end_slot; s++)
        if (t->array[s] == array)
            return true;
    return false;
}

static void find_rereads(task_list *list)
{
    bool *written = allocate((size_t)list->arrays, sizeof *written);
    for (task *t = list->task; t < list->task + list->tasks; t++) {
        for (int s = 0; s < t->inputs; s++) {
            list->rereads |= written[t->array[s]] && (axes_of(t->extent) | axes_of(reach_of(t, s)));
            t->in_place |= touches(t, t->inputs, t->inputs + t->outputs, t->array[s]);
        }
        for (int s = t->inputs; s < t->inputs + t->outputs; s++)
            written[t->array[s]] = t->array[s] < list->step->arrays;
    }
    free(written);
}

static int *find_last_tasks(const task_list *list)
{
    int *last = allocate((size_t)list->arrays, sizeof *last);
    for (int i = 0; i < list->tasks; i++)
        for (int s = 0; s < list->task[i].inputs + list->task[i].outputs; s++)
            last[list->task[i].array[s]] = i;
    return last;
}

/* Each takes the first place whose holder will not be read again. */
static void reuse_scratch(task_list *list)
{
    const int given = list->step->arrays;
    int *last = find_last_tasks(list), *place = allocate((size_t)list->arrays, sizeof *place);
    int *busy_until = allocate((size_t)list->arrays, sizeof *busy_until), places = given;
    array_use *use = allocate((size_t)list->arrays, sizeof *use);
    for (int a = 0; a < given; a++)
        use[place[a] = a] = list->use[a];
    for (int i = 0; i < list->tasks; i++) {
        const task *t = &list->task[i];
        for (int s = 0; s < t->inputs + t->outputs; s++) {
            const int a = t->array[s];
            if (s >= t->inputs && a >= given) {
                for (place[a] = given; place[a] < places && busy_until[place[a]] >= i;)
                    place[a]++;
                places += place[a] == places;
                busy_until[place[a]] = last[a];
                merge(&use[place[a]], &list->use[a]);
            }
            t->array[s] = place[a];
        }
    }
    free(list->use);
    list->use = use;
    list->arrays = places;
    free(last);
    free(place);
    free(busy_until);
}

void settle_arrays(task_list *list)
{
    list->use = allocate((size_t)list->arrays, sizeof *list->use);
    find_extents(list);
    share_among_swapped(list);
    find_rereads(list);
    reuse_scratch(list);
}

void share_needs(task_list *a, task_list *b)
{
    for (int i = 0; i < a->step->arrays; i++) {
        merge(&a->use[i], &b->use[i]);
        b->use[i] = a->use[i];
    }
}
