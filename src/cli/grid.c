/* `stagger grid`: a grid as a file, with the points at which users evaluate their fields. */
#include "cli/commands.h"
#include "cli/problem.h"
#include "io/output.h"
#include "lib/status.h"

static stg_destination output_at(const problem *self, int n)
{
    stg_destination to = destination_of(self->given, OPT_OUTPUT);
    to.path = self->given->value[OPT_OUTPUT].texts[n];
    return to;
}

static stg_status check_outputs(problem *self, void *context, stg_error *error)
{
    (void)context;
    if (!option_given(self->given, OPT_OUTPUT))
        return STG_FAIL(error, STG_INVALID, "`grid` needs --output FILE");
    for (int n = 0; n < self->given->value[OPT_OUTPUT].times; n++)
        STG_TRY(stg_output_check_grid(output_at(self, n), self->grid, error));
    return STG_OK;
}

static stg_status write_outputs(problem *self, void *context, stg_error *error)
{
    (void)context;
    for (int n = 0; n < self->given->value[OPT_OUTPUT].times; n++)
        STG_TRY(stg_output_grid(output_at(self, n), self->grid, &self->files.units, error));
    record summary = {0};
    record_text(&summary, "grid", self->chosen.grid);
    problem_describe_resolution(self, &summary);
    report_print(self->given, &summary, NULL);
    return STG_OK;
}

exit_status command_grid(const options *given)
{
    return with_vetted_problem(given, variant_of(given), check_outputs, write_outputs, NULL);
}
