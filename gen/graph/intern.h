/* Between the store of nodes and the arithmetic that fills it. */
#ifndef GEN_GRAPH_INTERN_H
#define GEN_GRAPH_INTERN_H

#include "graph/graph.h"

/* The one node that equals the pattern. */
expr intern(graph *g, const struct node *pattern);

#endif
