/* What an error is measured against. It comes from the flow alone, so steps do not depend on units:
 * not from the state's size, which for a ripple on an ocean is the depth, but from its variation.
 */
#ifndef STG_SCALES_H
#define STG_SCALES_H

#include "lib/solver/solver.h"

/* Of a valid state, in which the fastest signal has this speed. */
stg_scales stg_scales_of(const stg_solver *solver, stg_field *const *state, double speed);

/* Raises the run's scales to those of this state, unless it is not finite. They never fall, so that
 * the dregs of a wave that has left or died are not held to a tolerance of their own. */
void stg_scales_raise(stg_solver *solver, stg_field *const *state);

/* Sets the parameters by which a step's kernels multiply its errors. */
void stg_scales_set_weights(stg_solver *solver);

#endif
