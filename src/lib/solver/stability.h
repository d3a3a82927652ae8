/* The highest frequency of the equations, and the step that it allows. */
#ifndef STG_STABILITY_H
#define STG_STABILITY_H

#include "lib/solver/solver.h"

/* Sets the history's frequency, speed and stable step. */
stg_status stg_measure_signals(stg_solver *solver, stg_field **state, stg_history *history,
                               stg_error *error);

/* Whether STG_AUTO was asked for, and the spectrum is imaginary, as its choices assume. */
bool stg_is_free_to_choose(const stg_solver *solver);

/* Whether steps go close to the stability limit, and have the frequency measured for it. */
bool stg_steps_at_the_limit(const stg_solver *solver, const stg_pair *pair);

/* A steady flow has no error to limit its steps, but rounding would grow beyond this size. */
double stg_stable_step(const stg_solver *solver, const stg_history *history);

/* Measures the grid's largest wave number, unless that is known or would gain nothing. It costs as
 * much as some twenty rates of `linear`. */
stg_status stg_sharpen_frequency(stg_solver *solver, stg_error *error);

/* For a bound that has proved too low. */
void stg_raise_frequency(stg_solver *solver, double factor);

#endif
