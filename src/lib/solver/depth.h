/* The depth is how many stages, or terms of a series, a sweep carries through each tile. Deeper
 * sweeps move less memory, but repeat more work in their margins. At depth 0 every stencil starts a
 * new sweep, and nothing is repeated. Only the cost model picks that: STG_TILE_STAGES = 0 leaves
 * the choice to it. */
#ifndef STG_DEPTH_H
#define STG_DEPTH_H

#include "lib/solver/solver.h"

/* Plans the step of each method that the solver may use, and fixes the layout of fields, whose
 * ghost cells every job must fit in. */
stg_status stg_plan_steps(stg_solver *solver, stg_error *error);

#endif
