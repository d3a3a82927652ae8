/* What a program asks of its caller. */
#ifndef GEN_EMIT_INTERFACE_H
#define GEN_EMIT_INTERFACE_H

#include "language/program.h"
#include "schedule/task.h"
#include "text.h"

/* As JSON, for bindings in other languages. */
void dump_interface(text *out, const program *p, const task_list *list);

/* Along an axis of the grid; 0 if it cannot have a wall. */
int fewest_cells_at_wall(const task_list *list, int axis);

/* As in "y.low". */
void add_side(text *out, const step *s, const gap *g);

/* NULL for the whole grid. */
const char *region_name(const program *p, int region);

#endif
