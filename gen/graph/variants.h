/* Steps that give the results of another, to rounding, with fewer operations. They share its graph;
 * free them with step_free(). */
#ifndef GEN_GRAPH_VARIANTS_H
#define GEN_GRAPH_VARIANTS_H

#include "graph/step.h"

/* For grids without closed ends. */
step *step_without_closures(const step *s);

/* Also for those: a coefficient along an axis is then one array wherever it is used, unless
 * there may be mirrors. */
step *step_with_shared_lines(const step *s);

/* A staggered stencil's largest weight and its spacing join a uniform factor that follows them. */
step *step_with_folded_weights(const step *s);

/* For equal spacings, where a Laplacian has one weight for each ring. */
step *step_with_equal_spacings(const step *s);

#endif
