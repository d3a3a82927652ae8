#include "lib/solver/stability.h"

#include "lib/solver/jobs.h"

#define STABILITY_MARGIN 0.9

stg_status stg_solver_stable_step(stg_solver *solver, stg_field **state, double *step,
                                  stg_error *error)
{
    stg_sink frequency;
    STG_TRY(stg_job_run(solver, STG_JOB_FREQUENCY, state, NULL, NULL, &frequency, error));
    *step = STABILITY_MARGIN * solver->pair->stability_limit /
            (frequency.largest * solver->scheme.frequency_ratio);
    return STG_OK;
}
