/* In a sweep each stage runs behind those before it: so far that what it reads has been written,
 * and what it overwrites has been read. A staggered stencil reaches farther to one side, so the lag
 * is found both for a front that moves up (`high`) and for one that moves down. Along x a lag
 * counts hops, each as long as the widest stage's reach, since only the compiler knows the vectors
 * to which they are rounded. */
#ifndef GEN_SCHEDULE_LAGS_H
#define GEN_SCHEDULE_LAGS_H

#include "schedule/task.h"

void find_lags(task_list *list);

#endif
