/* The conserved totals, their drifts, and the counters. */
#ifndef STG_TOTALS_H
#define STG_TOTALS_H

#include "lib/solver/solver.h"

stg_status stg_solver_totals_of(stg_solver *solver, stg_field **state, double *totals,
                                stg_error *error);

#endif
