/* Where an expression needs the nodes that it is made of. */
#ifndef GEN_GRAPH_READINGS_H
#define GEN_GRAPH_READINGS_H

#include "graph/graph.h"

typedef struct {
    bool is_read, is_shifted; /* at all; under a shift, even one by nothing */
    int low[3], high[3];      /* cells below and above, through all stencils together */
} reading;

/* By node, for the whole graph. `value` may be NULL. Free the result. */
reading *find_readings(const graph *g, expr value);

bool reads_neighbours_of(expr value, expr input);

#endif
