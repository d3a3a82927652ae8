/* What lies beyond the open sides. */
#ifndef STG_OUTSIDE_H
#define STG_OUTSIDE_H

#include "lib/solver/solver.h"

/* At the start of a run: a fluid at rest, with the state's means along each side. */
void stg_outside_of(const stg_solver *solver, stg_field *const *state, stg_outside outside[3][2]);

#endif
