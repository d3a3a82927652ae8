/* Puts each value of a graph in the latest pass that its users allow. */
#ifndef GEN_SCHEDULE_PLACEMENT_H
#define GEN_SCHEDULE_PLACEMENT_H

#include "schedule/pass.h"

/* Where a value is computed; the fields are those of a pass. */
typedef struct {
    int depth, extent[3];
} position;

/* `latest` gives each node's latest position; NULL sets no limit. A pass that would have
 * more than `longest` operations and loads is split. */
schedule *place_values(const expr *results, int count, const position *latest, grouping rule,
                       int longest);

#endif
