/* The parts of a routine's tables that are not about passes; see templates/sweep/tables.h. */
#ifndef GEN_EMIT_ACTIONS_H
#define GEN_EMIT_ACTIONS_H

#include "emit/derived.h"
#include "emit/routine_set.h"
#include "schedule/task.h"

const char *kind_of_task(const task *t);

/* Continues a task's initialiser. `visits` counts the routine's tasks that have points. */
void add_action_members(text *out, routine_set *set, const task_list *list, const task *t,
                        int *visits);

/* The members of a routine for a program's parities. */
text mirror_tables(const step *s, derived_list *derived);

/* Defines `between`, the weights for points between cells that are fitted to a band. */
void add_band_table(text *out, int order, mpq_srcptr band);

#endif
