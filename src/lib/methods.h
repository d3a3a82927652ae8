/* The coefficients of the embedded Runge-Kutta pairs. */
#ifndef STG_METHODS_H
#define STG_METHODS_H

#include "stagger.h"

#include <stdbool.h>

enum {
    STG_MAX_STAGES = 12
};

/* One stage of a 3S* recurrence, on increments over the step's start u. With d and s zero before
 * the first stage, and k the rate at u + d:
 *     s += delta d;    d = gamma1 d + gamma2 s + beta h k */
typedef struct {
    double delta, gamma1, gamma2, beta;
} stg_recurrence;

/* Every pair evaluates the rate at its result, as stage number `stages`, and starts the next step
 * with it. */
typedef struct {
    const char *name;
    int stages, order;
    double a[STG_MAX_STAGES + 1][STG_MAX_STAGES]; /* row `stages` holds the weights b */
    const stg_recurrence *recurrence;             /* if not NULL, run in place of `a` */

    /* Each estimate is h times the sum of estimate[e][j] k_j. With two, their norms combine as
     * e0^2 / sqrt(e0^2 + e1^2 / 100). What is controlled shrinks as h^estimate_order. */
    int estimates, estimate_order;
    double estimate[2][STG_MAX_STAGES + 1];

    /* The next step is proportional to the product of error_i^(-exponent[i] / estimate_order) over
     * this step's error and those of the two accepted steps before it. */
    double exponent[3];

    /* Oscillations with |frequency| h up to this do not grow by more than 1e-5 a step. */
    double stability_limit;

    /* Whether it is for flows so smooth that only stability limits the step. It then starts at that
     * limit. Its estimate is of its own result's error, which would add up over many short steps,
     * so the tolerance is for each stable step's worth of time. */
    bool is_for_waves;
} stg_pair;

/* NULL for a method that is no pair. */
const stg_pair *stg_method_pair(stg_method method);

#endif
