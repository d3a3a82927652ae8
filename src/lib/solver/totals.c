#include "lib/solver/totals.h"

#include "lib/solver/jobs.h"

#include <math.h>

_Static_assert((int)STG_TOTALS <= (int)STG_MAX_SINKS, "each total needs a sink");

stg_status stg_solver_totals_of(stg_solver *solver, stg_field **state, double *totals,
                                stg_error *error)
{
    stg_sink sinks[STG_TOTALS] = {0};
    STG_TRY(stg_job_run(solver, STG_JOB_TOTALS, state, NULL, NULL, sinks, error));
    for (int i = 0; i < STG_TOTALS; i++)
        totals[i] = stg_sum_value(&sinks[i].sum) * solver->uniform_volume;
    return STG_OK;
}

static stg_status update_totals(stg_solver *solver, stg_error *error)
{
    STG_TRY(stg_solver_require_state(solver, error));
    if (!solver->totals_are_current)
        STG_TRY(stg_solver_totals_of(solver, solver->state, solver->totals, error));
    solver->totals_are_current = true;
    return STG_OK;
}

static double drift(const stg_solver *solver, int magnitude, int total, int components)
{
    const double *now = solver->totals, *initial = solver->history.initial_totals;
    double change = 0;
    for (int i = total; i < total + components; i++)
        change = hypot(change, now[i] - initial[i]);
    const double scale = fmax(now[magnitude], initial[magnitude]);
    return scale == 0 ? change : change / scale;
}

static double from_totals(const stg_solver *solver, stg_quantity quantity)
{
    switch (quantity) {
    case STG_MASS:
        return solver->totals[STG_TOTAL_MASS];
    case STG_ENERGY:
        return solver->totals[STG_TOTAL_ENERGY];
    case STG_TRACER_MASS:
        return solver->totals[STG_TOTAL_TRACER];
    case STG_TRACER_VARIANCE:
        return solver->totals[STG_TOTAL_VARIANCE];
    case STG_MASS_DRIFT:
        return drift(solver, STG_TOTAL_MASS_MAGNITUDE, STG_TOTAL_MASS, 1);
    case STG_MOMENTUM_DRIFT:
        return drift(solver, STG_TOTAL_MOMENTUM_MAGNITUDE, STG_TOTAL_MOMENTUM, 3);
    case STG_ENERGY_DRIFT:
        return drift(solver, STG_TOTAL_ENERGY_MAGNITUDE, STG_TOTAL_ENERGY, 1);
    case STG_TRACER_MASS_DRIFT:
        return drift(solver, STG_TOTAL_TRACER_MAGNITUDE, STG_TOTAL_TRACER, 1);
    case STG_TRACER_VARIANCE_DRIFT:
        return drift(solver, STG_TOTAL_VARIANCE, STG_TOTAL_VARIANCE, 1);
    default:
        return solver->totals[STG_TOTAL_MOMENTUM + (int)quantity - STG_MOMENTUM_X];
    }
}

stg_status stg_solver_measure(stg_solver *solver, stg_quantity quantity, double *value,
                              stg_error *error)
{
    if ((unsigned)quantity > STG_FRAME_RESIDUAL)
        return STG_FAIL(error, STG_INVALID, "there is no quantity number %d", (int)quantity);
    if (quantity == STG_STEPS) {
        *value = solver->history.steps;
    } else if (quantity == STG_REJECTED) {
        *value = solver->history.rejected;
    } else if (quantity == STG_EVALUATIONS) {
        *value = solver->history.evaluations;
    } else if (quantity == STG_FRAME_RESIDUAL) {
        *value = solver->frame_residual;
    } else {
        STG_TRY(update_totals(solver, error));
        *value = from_totals(solver, quantity);
    }
    return STG_OK;
}
