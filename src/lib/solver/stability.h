/* The highest frequency of the equations, and the step that it allows. */
#ifndef STG_STABILITY_H
#define STG_STABILITY_H

#include "lib/solver/solver.h"

/* A steady flow has no error to limit its steps, but rounding would grow beyond this size. */
stg_status stg_solver_stable_step(stg_solver *solver, stg_field **state, double *step,
                                  stg_error *error);

#endif
