/* The operators on plain arrays. Each is a few functions, whose outputs are sums of one-axis
 * stencils. Signatures, kernels and comments all follow from this description. */
#ifndef GEN_KERNEL_OPERATORS_H
#define GEN_KERNEL_OPERATORS_H

#include <stdbool.h>

#include "text.h"
#include "weights/stencil.h"

#define AXIS_NAMES "xyz"

/* A stencil on array entries: its offsets are integers, counted from the output's index. */
typedef struct {
    const char *name;
    stencil exact;
    int first, last; /* the lowest and highest offset */
    int wall_shift;  /* how a wall at the start of one of the two arrays moves the offsets */
} array_stencil;

typedef struct {
    const char *name;
    unsigned faces; /* bit a is set if it lies on the faces along axis a */
} array;

typedef struct {
    const array *input; /* NULL if there is no term along this axis */
    int sign;
} array_term;

typedef struct {
    array target;
    array_term along[3];
} array_output;

typedef struct {
    text name, summary;
    const array_stencil *stencil; /* of all its terms */
    int input_count, output_count;
    array inputs[3];
    array_output outputs[3];
} array_function;

typedef struct {
    int dim, stencil_count, function_count;
    bool takes_spacing;
    text title;
    array_stencil stencils[2];
    array_function functions[6];
} array_operator;

/* Each fills in a zeroed operator whose dimension is set. */
void describe_derivative(array_operator *op, int order, int derivative, bool staggered);
void describe_interpolate(array_operator *op, int order);
void describe_laplacian(array_operator *op, int order);
void describe_grad(array_operator *op, int order);
void describe_div(array_operator *op, int order);
void describe_curl(array_operator *op, int order);

/* The operator takes over `custom`, whose offsets must be whole cells apart. */
void describe_stencil(array_operator *op, stencil custom);

void array_operator_free(array_operator *op);

/* Bit a is set if the output has a term along axis a. */
unsigned term_axes(const array_output *output);

#endif
