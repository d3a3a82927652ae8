/* The operators on plain arrays. Each is a few functions, whose outputs are sums of one-axis
 * stencils. Signatures, kernels and comments all follow from this description. */
#ifndef GEN_RECIPES_ARRAYS_H
#define GEN_RECIPES_ARRAYS_H

#include "graph/step.h"
#include "text.h"

typedef struct {
    text name, summary;
    const line_stencil *line; /* of all its terms */
    step *step;               /* its arrays are the inputs, and then the outputs */
    int inputs;
} array_function;

typedef struct {
    int dim;
    real_type type;
    mpq_srcptr band; /* NULL for Taylor weights */
    int line_count, function_count;
    bool takes_spacing;
    text title;
    line_stencil *lines[2];
    array_function functions[6];
} array_operator;

/* Each fills in a zeroed operator whose dimension, type and band are set. */
void describe_derivative(array_operator *op, int order, int derivative, bool staggered);
void describe_interpolate(array_operator *op, int order);
void describe_laplacian(array_operator *op, int order);
void describe_grad(array_operator *op, int order);
void describe_div(array_operator *op, int order);
void describe_curl(array_operator *op, int order);

/* The operator takes over `custom`, whose offsets must be whole cells apart. */
void describe_stencil(array_operator *op, stencil custom);

void array_operator_free(array_operator *op);

#endif
