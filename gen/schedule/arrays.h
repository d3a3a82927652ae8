/* What a list of tasks asks of its arrays. */
#ifndef GEN_SCHEDULE_ARRAYS_H
#define GEN_SCHEDULE_ARRAYS_H

#include "schedule/task.h"

/* Finds the tasks' extents and the arrays' uses, and lets scratch arrays that are never needed at
 * the same time be one. */
void settle_arrays(task_list *list);

/* Two lists of tasks for the same arrays of the caller's both take the larger of their needs. */
void share_needs(task_list *a, task_list *b);

#endif
