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

/* `loss` is one of history.h, or STG_NONE. */
static double drift(const stg_solver *solver, int magnitude, int total, int components, int loss)
{
    const stg_history *history = &solver->history;
    const double *now = solver->totals, *initial = history->initial_totals;
    const double lost = loss == STG_NONE ? 0 : history->lost[loss];
    const double turnover = loss == STG_NONE ? 0 : history->turnover[loss];
    double change = 0;
    for (int i = total; i < total + components; i++)
        change = hypot(change, now[i] - initial[i] + lost);
    const double scale = fmax(fmax(now[magnitude], initial[magnitude]), turnover);
    return scale == 0 ? change : change / scale;
}

/* Walls, a bottom, rotation and drag exert forces. No account is kept of the tracer that leaves. */
static bool is_conserved(const stg_solver *solver, stg_quantity quantity)
{
    const stg_equations *equations = &solver->equations;
    if (quantity == STG_MOMENTUM_DRIFT)
        return equations->form == STG_PERIODIC_FORM && !equations->has_source[STG_TERM_WITH_DRAG] &&
               !equations->has_source[STG_TERM_WITH_ROTATION];
    if (quantity == STG_TRACER_MASS_DRIFT || quantity == STG_TRACER_VARIANCE_DRIFT)
        return !stg_solver_is_open(solver);
    return true;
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
        return drift(solver, STG_TOTAL_MASS_MAGNITUDE, STG_TOTAL_MASS, 1, STG_LOSS_OF_MASS);
    case STG_MOMENTUM_DRIFT:
        return drift(solver, STG_TOTAL_MOMENTUM_MAGNITUDE, STG_TOTAL_MOMENTUM, 3, STG_NONE);
    case STG_ENERGY_DRIFT:
        return drift(solver, STG_TOTAL_ENERGY_MAGNITUDE, STG_TOTAL_ENERGY, 1, STG_LOSS_OF_ENERGY);
    case STG_TRACER_MASS_DRIFT:
        return drift(solver, STG_TOTAL_TRACER_MAGNITUDE, STG_TOTAL_TRACER, 1, STG_NONE);
    case STG_TRACER_VARIANCE_DRIFT:
        return drift(solver, STG_TOTAL_VARIANCE, STG_TOTAL_VARIANCE, 1, STG_NONE);
    default:
        return solver->totals[STG_TOTAL_MOMENTUM + (int)quantity - STG_MOMENTUM_X];
    }
}

stg_status stg_solver_measure(stg_solver *solver, stg_quantity quantity, double *value,
                              stg_error *error)
{
    if ((unsigned)quantity > STG_ENERGY_LOST)
        return STG_FAIL(error, STG_INVALID, "there is no quantity number %d", (int)quantity);
    if (quantity == STG_STEPS) {
        *value = solver->history.steps;
    } else if (quantity == STG_REJECTED) {
        *value = solver->history.rejected;
    } else if (quantity == STG_EVALUATIONS) {
        *value = solver->history.evaluations;
    } else if (quantity == STG_FRAME_RESIDUAL) {
        *value = solver->frame_residual;
    } else if (quantity >= STG_MASS_LOST) {
        *value = solver->history.lost[quantity - STG_MASS_LOST];
    } else {
        STG_TRY(update_totals(solver, error));
        *value = is_conserved(solver, quantity) ? from_totals(solver, quantity) : NAN;
    }
    return STG_OK;
}
