/* Between the store of nodes and the arithmetic that fills it. */
#ifndef GEN_GRAPH_INTERN_H
#define GEN_GRAPH_INTERN_H

#include "graph/graph.h"

/* The one node that equals the pattern. */
expr intern(graph *g, const struct node *pattern);

bool regroups(const graph *g);

/* A uniform factor, operand 0, times a field; in a graph that regroups. */
bool is_scaled(expr a);

#endif
