/* What the stages made, for people to read. */
#ifndef GEN_EMIT_DUMP_H
#define GEN_EMIT_DUMP_H

#include "schedule/task.h"
#include "text.h"

void dump_graph(text *out, const char *name, const step *s);
void dump_tasks(text *out, const char *name, const task_list *list);

#endif
