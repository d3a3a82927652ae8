#include "schedule/arrays.h"

#include <stdlib.h>
#include <string.h>

/* Widens a margin to the sum of two others. */
static void cover(margin *m, margin a, margin b)
{
    for (int axis = 0; axis < 3; axis++) {
        m->low[axis] = larger(m->low[axis], a.low[axis] + b.low[axis]);
        m->high[axis] = larger(m->high[axis], a.high[axis] + b.high[axis]);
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

/* The parts of a split pass all take the extent that the whole would have. */
static margin extent_of(const task_list *list, const task *t)
{
    if (t->pass && t->pass->part > 0)
        return t[1].extent;
    margin extent = {0};
    for (bool is_part = true; is_part; t -= is_part) {
        for (int s = t->inputs; s < t->inputs + t->outputs; s++)
            if (t->array[s] >= list->step->arrays)
                cover(&extent, list->use[t->array[s]].ghosts, (margin){0});
        is_part = t > list->task && t[-1].pass && t[-1].pass->part > 0;
    }
    return extent;
}

/* From the last task back: what is not the caller's has to be filled as far as it is read. */
static void find_extents(task_list *list)
{
    for (int i = list->tasks - 1; i >= 0; i--) {
        task *t = &list->task[i];
        t->extent = extent_of(list, t);
        for (int s = 0; s < t->inputs + t->outputs; s++) {
            array_use use = {s < t->inputs, s >= t->inputs, reads_corners(t, s), {{0}, {0}}};
            cover(&use.ghosts, t->extent, reach_of(t, s));
            if (t->array[s] < list->arrays && list->storage[t->array[s]].region)
                use = (array_use){.read = use.read, .written = use.written};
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

static void find_rereads(task_list *list)
{
    bool *written = allocate((size_t)list->arrays + (size_t)list->rings, sizeof *written);
    for (const task *t = list->task; t < list->task + list->tasks; t++) {
        for (int s = 0; s < t->inputs; s++)
            list->rereads |= written[t->array[s]] && (axes_of(t->extent) | axes_of(reach_of(t, s)));
        for (int s = t->inputs; s < t->inputs + t->outputs; s++)
            written[t->array[s]] = t->array[s] < list->step->arrays;
    }
    free(written);
}

void find_needs_of_arrays(task_list *list)
{
    list->use = allocate((size_t)list->arrays + (size_t)list->rings, sizeof *list->use);
    find_extents(list);
    share_among_swapped(list);
    find_rereads(list);
}

bool needs_no_more(const task_list *a, const task_list *b)
{
    for (int i = 0; i < a->step->arrays; i++) {
        array_use both = b->use[i];
        merge(&both, &a->use[i]);
        if (both.corners != b->use[i].corners ||
            memcmp(&both.ghosts, &b->use[i].ghosts, sizeof both.ghosts) != 0)
            return false;
    }
    return true;
}

void share_needs(task_list *a, task_list *b)
{
    for (int i = 0; i < a->step->arrays; i++)
        merge(&a->use[i], &b->use[i]);
    task_list *const both[] = {a, b};
    for (int k = 0; k < COUNT(both); k++)
        for (int i = 0; i < both[k]->arrays; i++)
            if (both[k]->storage[i].home >= 0)
                both[k]->use[i] = a->use[both[k]->storage[i].home];
}
