/* Where the values lie that the caller has no array for. */
#ifndef GEN_SCHEDULE_STORAGE_H
#define GEN_SCHEDULE_STORAGE_H

#include "schedule/task.h"

/* A stage cannot overwrite an array whose neighbours it reads, so that one takes turns with a twin.
 */
void add_twins(task_list *list);

/* Finds the layers that each ring carries from move to move, or else its place in the pool. */
void size_rings(task_list *list);

#endif
