#include "schedule/storage.h"

#include "lib/terms.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool reads_neighbours_in(const task *first, const task *last, int array)
{
    for (const task *t = first; t <= last; t++)
        for (int s = 0; s < t->inputs; s++)
            if (t->array[s] == array && (axes_of(reach_of(t, s)) | axes_of(t->extent)))
                return true;
    return false;
}

/* Returns the number of each whole array's twin, or 0. Arrays that are swapped all need one if any
 * does. */
static int *choose_twins(const task_list *list, int *twins)
{
    int *twin = allocate((size_t)list->arrays, sizeof *twin);
    for (task *first = list->task, *last; first < list->task + list->tasks; first = last + 1) {
        last = end_of_stage(first);
        for (int s = last->inputs; s < last->inputs + last->outputs; s++)
            if (reads_neighbours_in(first, last, last->array[s]))
                for (int a = last->array[s]; !twin[a]; a = list->storage[a].next)
                    twin[a] = list->arrays + (*twins)++;
    }
    return twin;
}

/* The rings move up. */
static void make_room(task_list *list, const int *twin, int twins)
{
    const size_t all = (size_t)list->arrays + (size_t)twins + (size_t)list->rings;
    list->storage = reallocate(list->storage, all, sizeof *list->storage);
    list->use = reallocate(list->use, all, sizeof *list->use);
    memmove(list->use + list->arrays + twins, list->use + list->arrays,
            (size_t)list->rings * sizeof *list->use);
    for (int a = 0; a < list->arrays; a++) {
        if (!twin[a])
            continue;
        storage added = list->storage[a];
        snprintf(added.name, sizeof added.name, "twin_%s", list->step->array[a].name);
        added.next = twin[added.next];
        list->storage[twin[a]] = added;
        list->use[twin[a]] = list->use[a];
    }
    for (task *t = list->task; t < list->task + list->tasks; t++)
        for (int s = 0; s < t->inputs + t->outputs; s++)
            t->array[s] += t->array[s] >= list->arrays ? twins : 0;
    list->arrays += twins;
}

/* `place` says where each array's values lie now. */
static void take_turns(task *first, task *last, const int *twin, int *place)
{
    for (int s = last->inputs; s < last->inputs + last->outputs; s++)
        last->turns[s] = reads_neighbours_in(first, last, last->array[s]);
    for (task *t = first; t <= last; t++)
        for (int s = 0; s < t->inputs; s++)
            t->array[s] = place[t->array[s]];
    for (int s = last->inputs; s < last->inputs + last->outputs; s++) {
        const int a = last->array[s], before = place[a];
        if (last->turns[s]) {
            place[a] = place[twin[a]];
            place[twin[a]] = before;
        }
        last->array[s] = place[a];
    }
}

void add_twins(task_list *list)
{
    int twins = 0, *twin = choose_twins(list, &twins);
    make_room(list, twin, twins);
    int *place = allocate((size_t)list->arrays + (size_t)list->rings, sizeof *place);
    for (int a = 0; a < list->arrays + list->rings; a++)
        place[a] = a;
    for (task *first = list->task; first < list->task + list->tasks;
         first = end_of_stage(first) + 1)
        take_turns(first, end_of_stage(first), twin, place);
    for (int a = 0; a < list->arrays; a++)
        list->storage[a].next = place[list->storage[a].next];
    free(place);
    free(twin);
}

/* Sets what the ring carries, and returns the last task that reads it. */
static const task *follow_ring(task *filler, int array, storage *ring)
{
    const task *last_reader = filler;
    for (const task *t = filler + 1; t <= end_of_stage(filler); t++) {
        const int ahead = filler->extent.high[STG_Z] - (t->fills_rings ? t->extent.high[STG_Z] : 0);
        for (int s = 0; s < t->inputs; s++) {
            if (t->array[s] == array) {
                ring->carried = larger(ring->carried, ahead + reach_of(t, s).low[STG_Z]);
                ring->side = larger(ring->side, t->pass ? t->pass->slot[s].reach[STG_X] : 0);
                last_reader = t;
            }
        }
    }
    return last_reader;
}

/* In the pool, each takes the first place whose holder will not be read again. */
void size_rings(task_list *list)
{
    const task **busy_until = allocate((size_t)list->rings, sizeof(const task *));
    for (task *t = list->task; t < list->task + list->tasks; t++) {
        for (int s = t->inputs; t->fills_rings && s < t->inputs + t->outputs; s++) {
            storage *ring = &list->storage[t->array[s]];
            *ring = (storage){.faces = 7};
            snprintf(ring->name, sizeof ring->name, "ring%d", t->array[s] - list->arrays + 1);
            const task *last_reader = follow_ring(t, t->array[s], ring);
            if (t->is_confined) {
                list->spare = larger(list->spare, t->extent.low[STG_Z] + t->extent.high[STG_Z]);
                ring->carried = 0;
            }
            if (ring->carried)
                continue;
            while (ring->place < list->pooled && busy_until[ring->place] >= t)
                ring->place++;
            list->pooled = larger(list->pooled, ring->place + 1);
            busy_until[ring->place] = last_reader;
        }
    }
    free(busy_until);
}
