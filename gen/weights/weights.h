/* Exact finite-difference weights, and their rounding. */
#ifndef GEN_WEIGHTS_WEIGHTS_H
#define GEN_WEIGHTS_WEIGHTS_H

#include <gmp.h>

/* Arrays of initialised rationals, which start as 0. */
mpq_t *rationals_new(int count);
void rationals_free(mpq_t *values, int count);

/* The weights for which sum weights[j] f(offsets[j]) is the derivative of f at 0 whenever f is a
 * polynomial of degree below `count`. The offsets are distinct, and derivative < count. */
void weights_exact(int derivative, int count, mpq_t *offsets, mpq_t *weights);

/* With spacing h, those weights give f^(derivative) + coefficient h^p f^(derivative + p) + ...
 * Returns p, or 0 if there is no error at all: interpolation to one of the points. */
int weights_error(int derivative, int count, mpq_t *offsets, mpq_t coefficient);

/* The order / 2 weights at 1/2, 3/2, ... of the staggered derivative (1) or interpolation (0). */
void weights_staggered(int order, int derivative, mpq_t *half);

typedef enum {
    TYPE_DOUBLE,
    TYPE_FLOAT,
    TYPE_LONG_DOUBLE
} real_type;

/* Rounds once, to nearest, subnormal numbers included. Overflow gives an infinity. */
long double round_to_type(const mpq_t value, real_type type);
double round_to_double(const mpq_t value);

#endif
