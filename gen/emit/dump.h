/* What the stages made, for people to read. */
#ifndef GEN_EMIT_DUMP_H
#define GEN_EMIT_DUMP_H

#include "language/program.h"
#include "schedule/task.h"
#include "text.h"

void dump_graph(text *out, const char *name, const step *s);
void dump_tasks(text *out, const char *name, const task_list *list);

/* As JSON, for bindings in other languages. */
void dump_interface(text *out, const program *p, const task_list *list);

/* Over all the step's arrays that stand for the member. */
array_use use_of_member(const member *m, const task_list *list);

/* Along an axis of the grid; 0 if it cannot have a wall. */
int fewest_cells_at_wall(const task_list *list, int axis);

#endif
