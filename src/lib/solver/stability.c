#include "lib/solver/stability.h"

#include "lib/solver/jobs.h"

#include <math.h>

#define STABILITY_MARGIN 0.9
#define NO_LIMIT 1e290 /* finite, like all of a history, and with room to grow */

stg_status stg_signals_of(stg_solver *solver, stg_field **state, stg_signals *signals,
                          stg_error *error)
{
    stg_sink sinks[2];
    STG_TRY(stg_job_run(solver, STG_JOB_FREQUENCY, state, NULL, NULL, sinks, error));
    *signals = (stg_signals){sinks[0].largest * solver->scheme.frequency_ratio, sinks[1].largest};
    return STG_OK;
}

double stg_stable_step(const stg_solver *solver, stg_signals signals)
{
    return fmin(STABILITY_MARGIN * solver->pair->stability_limit / signals.frequency, NO_LIMIT);
}

double stg_solver_stable_step(const stg_solver *solver)
{
    return solver->history.stable_step;
}
