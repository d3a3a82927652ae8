/* `stagger run`: one flow, from its start to its end. */
#include "cli/commands.h"
#include "cli/stepping.h"
#include "lib/status.h"

#include <math.h>

static double shock_time(const problem *self)
{
    return self->flow ? stg_case_shock_time(self->flow) : INFINITY;
}

static stg_status plan_files(problem *self, void *files, stg_error *error)
{
    return recorder_plan(files, self, error);
}

static stg_status run(problem *self, void *files, stg_error *error)
{
    problem_warn_of_frames(self);
    if (self->t_end > shock_time(self))
        console_warn("the run goes past the shock at t = %.9g; from there on the result is not "
                     "the physical one, and has no error to report",
                     shock_time(self));
    STG_TRY(advance_problem(self, files, error));

    record summary = {0};
    problem_describe_flow(self, &summary);
    problem_describe_resolution(self, &summary);
    record_number(&summary, "t", AS_PLAIN, stg_solver_time(self->solver));
    record_number(&summary, "shock_time", AS_PLAIN, shock_time(self))->hidden =
        isinf(shock_time(self));
    STG_TRY(measure_problem(self, &summary, error));
    report_print(self->given, &summary, NULL);
    return STG_OK;
}

exit_status command_run(const options *given)
{
    recorder files = {0};
    const exit_status outcome =
        with_vetted_problem(given, variant_of(given), plan_files, run, &files);
    recorder_close(&files);
    return outcome;
}
