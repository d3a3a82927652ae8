/* One-axis stencils as expressions. */
#ifndef GEN_GRAPH_STENCILS_H
#define GEN_GRAPH_STENCILS_H

#include "graph/graph.h"

/* The stencil along a kernel's axis, for unit spacing. A derivative of a constant field is exactly
 * 0. If the stencil has closures, the result is an OP_CLOSURE, unless `f` is uniform. */
expr along_line(const line_stencil *line, expr f, int axis);

/* A centred second derivative along each of 2 or 3 axes, summed and times `scale`. A constant
 * still gives exactly 0. */
expr ring_by_ring(const line_stencil *line, expr f, int dim, expr scale);

#endif
