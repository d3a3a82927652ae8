/* The depth is how much a sweep carries through each tile: some stages or terms of a series, or
 * only a chain of one or two stencils. Deeper sweeps move less memory, but repeat more work in
 * their margins. Tiles that span the x axis can wrap their rows around instead, and have no margins
 * along it. STG_TILE_STAGES asks for whole stages; the rest is up to the cost model. */
#ifndef STG_DEPTH_H
#define STG_DEPTH_H

#include "lib/solver/solver.h"

/* Plans the step of each method that the solver may use, and fixes the layout of fields, whose
 * ghost cells every job must fit in. */
stg_status stg_plan_steps(stg_solver *solver, stg_error *error);

#endif
