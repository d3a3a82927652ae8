/* Finds the cheapest division of a graph into passes. */
#ifndef GEN_SCHEDULE_SCHEDULE_H
#define GEN_SCHEDULE_SCHEDULE_H

#include "schedule/pass.h"

/* `values` ends with NULL. Only a `hot` kernel gets the tuning that costs code. Passes are
 * split at `longest` operations and loads. */
schedule *schedule_new(const expr *values, bool hot, grouping rule, int longest);

#endif
