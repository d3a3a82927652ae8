/* How many threads a plan is worth. Its tiles must have been chosen. */
#ifndef STG_THREADS_H
#define STG_THREADS_H

#include "lib/sweep/field.h"
#include "lib/sweep/plan.h"

/* The same number serves all its sweeps, so that each thread finds its cells in its own cache. */
int stg_useful_threads(const stg_plan *plan, const stg_layout *layout, int available);

/* An estimate of the time that it takes on those. */
double stg_plan_cycles(const stg_plan *plan, const stg_layout *layout, int available);

#endif
