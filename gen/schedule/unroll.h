/* Rows that are done together share their loads, but take more pointers and registers. */
#ifndef GEN_SCHEDULE_UNROLL_H
#define GEN_SCHEDULE_UNROLL_H

#include "schedule/task.h"

/* How many rows each task does at once along each axis. */
void choose_copies(task_list *list);

#endif
