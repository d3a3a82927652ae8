/* Relaxation Runge-Kutta (Ketcheson 2019; Ranocha, Sayyari, Dalcin, Parsani and Ketcheson 2020).
 * The goal is the run's initial energy, not the step's, so that rounding errors do not add up. */
#ifndef STG_RELAX_H
#define STG_RELAX_H

#include "lib/solver/solver.h"

/* Moves the end of a step along its chord until the energy is the initial one. `factor` is the
 * share of the step that this comes to, or 0 if the step is too long to be mended. */
stg_status stg_solver_relax(stg_solver *solver, double step, stg_field **end, double *factor,
                            stg_error *error);

#endif
