/* Fuses a step's actions into stages. A stage's assignments are one graph: none of them reads a
 * neighbour that another has just written. */
#ifndef GEN_SCHEDULE_STAGES_H
#define GEN_SCHEDULE_STAGES_H

#include "graph/step.h"

typedef struct {
    int stages;
    int *end;       /* by stage: the first action after it */
    int *last_read; /* by node, for inputs: the last action whose value needs it, or -1 */
} staging;

staging find_stages(const step *s);
void staging_free(staging *found);

#endif
