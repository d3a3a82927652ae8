/* Turns a step into tasks. */
#ifndef GEN_SCHEDULE_TASKS_H
#define GEN_SCHEDULE_TASKS_H

#include "schedule/task.h"

/* The step's graph grows on the way. */
task_list *tasks_of(const step *s);
void tasks_free(task_list *list);

#endif
