/* Rows that are done together share their loads, but take more pointers and registers. */
#ifndef GEN_SCHEDULE_UNROLL_H
#define GEN_SCHEDULE_UNROLL_H

#include "schedule/task.h"

/* How many layers each task does at once. */
void choose_layers(task_list *list);

#endif
