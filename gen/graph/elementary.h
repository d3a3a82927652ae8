/* Elementary functions and logarithmic means as plain arithmetic, with no branch or library call.
 */
#ifndef GEN_GRAPH_ELEMENTARY_H
#define GEN_GRAPH_ELEMENTARY_H

#include "graph/graph.h"

/* For arguments and results that are normal numbers. */
expr logarithm(expr x);
expr exponential(expr x);

/* For any argument, with the special values of the C library. */
expr any_logarithm(expr x);
expr any_exponential(expr x);
expr sine(expr x, int quarter_turns); /* of x plus those, so that 1 gives the cosine */
expr hyperbolic_tangent(expr x);

/* a - b floor(a / b) */
expr floored_remainder(expr a, expr b);

/* A division that has not been done yet, so that several can share one. */
typedef struct {
    expr numerator, denominator;
} quotient;

expr quotient_value(quotient q);
expr quotient_ratio(quotient a, quotient b);

/* (right - left) / log_ratio, where log_ratio is ln(right / left) and may be 0. */
quotient logarithmic_mean(expr left, expr right, expr log_ratio);

/* `value` where x is positive, and NaN elsewhere, which makes the integrator reject the step. */
expr where_positive(expr x, expr value);

#endif
