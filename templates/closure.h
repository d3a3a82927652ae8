/* Closures: the weights that stand in for a stencil near a closed end. Face i is the upper face of
 * cell i, so a closed axis of n cells has the faces -1 to n - 1. */
#ifndef STG_CLOSURE_H
#define STG_CLOSURE_H

#include "vector.h"

#include <stddef.h>

/* The `rows` outputs nearest to an end read the `points` inputs nearest to it; both ascend. Point j
 * has weights[j * rows + row], but applies it to its difference from point 0, which has the row's
 * sum instead. So a constant has a derivative of exactly 0. */
typedef struct {
    int rows, points;
    const vec_element *weights; /* a vector may be loaded that has any of them */
} closure_end;

typedef struct {
    int shortest; /* the fewest cells (by parts) or inputs (one-sided); -1 if there is no closure */
    closure_end low, high;
} closure;

enum {
    BY_PARTS,
    ONE_SIDED
};

typedef struct closed_stencil {
    int from_faces, to_faces;
    closure kind[2];
} closed_stencil;

#endif
