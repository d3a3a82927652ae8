/* What a list of tasks asks of its arrays. */
#ifndef GEN_SCHEDULE_ARRAYS_H
#define GEN_SCHEDULE_ARRAYS_H

#include "schedule/task.h"

/* Finds the tasks' extents and the arrays' uses. */
void find_needs_of_arrays(task_list *list);

/* Whether the first can do with the ghosts that the second asks of the caller's arrays. */
bool needs_no_more(const task_list *a, const task_list *b);

/* Two lists of tasks for the same arrays of the caller's both take the larger of their needs. */
void share_needs(task_list *a, task_list *b);

#endif
