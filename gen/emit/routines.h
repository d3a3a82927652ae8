/* Writes the kernels and tables of a standalone file, in the terms of templates/sweep/. */
#ifndef GEN_EMIT_ROUTINES_H
#define GEN_EMIT_ROUTINES_H

#include "emit/routine_set.h"
#include "schedule/task.h"

/* Defines a `routine` called NAME_routine. */
void add_routine(routine_set *set, const char *name, const task_list *list, real_type type);

#endif
