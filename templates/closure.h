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
    const vec_element *weights; /* a vector may be loaded from any of them */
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

/* All the end's outputs along a row, from its inputs in[0] on. Whole vectors are stored. */
static inline void close_along(const closure_end *end, const vec_element *in, vec_element *out)
{
    for (int row = 0; row < end->rows; row += VEC_WIDTH) {
        const vec_element *weights = end->weights + row;
        vec sum = vec_load_any(weights) * vec_set(in[0]);
        for (int j = 1; j < end->points; j++)
            sum = vec_fma(vec_load_any(weights + j * end->rows), vec_set(in[j] - in[0]), sum);
        vec_store_any(out + row, sum);
    }
}

/* One of the end's outputs across rows, for the vector at in[j] + x in each of its inputs j. */
static inline vec close_across(const closure_end *end, int row, const vec_element *const *in,
                               ptrdiff_t x)
{
    const vec first = vec_load_any(in[0] + x);
    vec sum = vec_set(end->weights[row]) * first;
    for (int j = 1; j < end->points; j++)
        sum = vec_fma(vec_set(end->weights[j * end->rows + row]), vec_load_any(in[j] + x) - first,
                      sum);
    return sum;
}

#endif
