#include "lib/solver/solver.h"

stg_status stg_solver_take(stg_solver *solver, stg_field **fields, int count, stg_error *error)
{
    if (!stg_pool_reserve(&solver->engine.pool, count))
        return STG_OUT_OF_MEMORY(error);
    stg_pool_take(&solver->engine.pool, fields, count);
    return STG_OK;
}

void stg_solver_give(stg_solver *solver, stg_field **fields, int count)
{
    stg_pool_give(&solver->engine.pool, fields, count);
}

stg_status stg_solver_require_state(const stg_solver *solver, stg_error *error)
{
    return solver->state[0] ? STG_OK : STG_FAIL(error, STG_INVALID, "the solver has no state yet");
}

void stg_solver_replace_state(stg_solver *solver, stg_field **state, stg_field **rate)
{
    stg_solver_give(solver, solver->state, STG_MAX_STATE);
    stg_solver_give(solver, solver->rate, STG_MAX_STATE);
    for (int i = 0; i < solver->equations.fields; i++) {
        solver->state[i] = state[i];
        state[i] = NULL;
        if (rate) {
            solver->rate[i] = rate[i];
            rate[i] = NULL;
        }
    }
    solver->totals_are_current = false;
}
