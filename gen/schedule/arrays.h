/* What a list of tasks asks of its arrays. */
#ifndef GEN_SCHEDULE_ARRAYS_H
#define GEN_SCHEDULE_ARRAYS_H

#include "schedule/task.h"

/* Finds the tasks' extents and the arrays' uses, and lets scratch arrays that are never needed at
 * the same time be one. */
void settle_arrays(task_list *list);

#endif
