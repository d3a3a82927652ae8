/* Relaxation Runge-Kutta (Ketcheson 2019; Ranocha, Sayyari, Dalcin, Parsani and Ketcheson 2020).
 * The goal is the run's initial energy less its losses, not the step's, so that rounding errors do
 * not add up. */
#ifndef STG_RELAX_H
#define STG_RELAX_H

#include "lib/solver/solver.h"

/* Moves the end of a step along its chord until the energy is the initial one, less what earlier
 * steps and this one have `lost`. `factor` is the share of the step that this comes to, or 0 if the
 * step is too long to be mended. */
stg_status stg_solver_relax(stg_solver *solver, double step, double lost, stg_field **end,
                            double *factor, stg_error *error);

#endif
