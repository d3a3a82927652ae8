/* A whole Runge-Kutta step as one program. It is given the state, and its rate as the arguments.
 * Its results are the new state and then the rate there, and its sinks are the error estimates. */
#ifndef STG_STAGES_H
#define STG_STAGES_H

#include "lib/methods.h"
#include "lib/solver/chain.h"

/* The sinks after the estimates: what the step loses, in the order of history.h. */
enum {
    STG_STEP_LOSSES = 2,
    STG_STEP_SINKS = 4
};

/* Each sweep evaluates `depth` stages. */
void stg_chain_step(stg_chain *chain, const stg_pair *pair, int depth);

/* The step only as far as the state at which stage number `stage` is evaluated, as the results. */
void stg_chain_stage(stg_chain *chain, const stg_pair *pair, int stage);

#endif
