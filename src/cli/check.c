/* `stagger check`: the operator identities of each model, and the quality of the grid. */
#include "cli/commands.h"
#include "cli/problem.h"
#include "lib/status.h"
#include "reference/identities.h"
#include "reference/medium.h"
#include "reference/quality.h"

#include <math.h>

typedef struct {
    int models;
    stg_model model[MODEL_COUNT];
    int finished;
    stg_identity_result results[MODEL_COUNT][STG_IDENTITIES];
    double frame_residual; /* NaN until a model has needed balanced frames */
    record summary;
} findings;

/* Each scheme has the models up to this one. */
static const stg_model LAST_MODEL[] = {
    [STG_MATRIX_FREE] = STG_EULER, [STG_PUBLISHED] = STG_COMPRESSIBLE, [STG_GALERKIN] = STG_LINEAR};

static void choose_models(findings *self, const options *given)
{
    const variant chosen = variant_of(given);
    const bool open =
        stg_ends_count(&given->value[OPT_ENDS].ends, chosen.cells.dim, STG_OPEN_SIDE) > 0;
    if (option_given(given, OPT_MODEL))
        self->model[self->models++] = chosen.model;
    else
        for (stg_model model = STG_LINEAR; model <= LAST_MODEL[chosen.scheme]; model++)
            if (!open || model == STG_LINEAR || model == STG_SHALLOW_WATER)
                self->model[self->models++] = model;
}

static variant variant_at(const findings *self, const options *given, int index)
{
    variant chosen = variant_of(given);
    chosen.model = self->model[index];
    return chosen;
}

static stg_status describe_grid(const problem *subject, record *summary, stg_error *error)
{
    stg_quality quality;
    STG_TRY(stg_grid_quality(subject->grid, &quality, error));
    record_text(summary, "scheme", subject->given->value[OPT_SCHEME].text);
    record_text(summary, "grid", subject->given->value[OPT_GRID].text);
    problem_describe_ends(subject, summary);
    problem_describe_resolution(subject, summary);
    record_number(summary, "smallest_angle", AS_DECIMAL, quality.smallest_angle);
    record_number(summary, "stretching", AS_PLAIN, quality.stretching);
    record_number(summary, "smoothness", AS_BRIEF, quality.smoothness);
    return STG_OK;
}

static stg_status examine(problem *subject, void *context, stg_error *error)
{
    findings *self = context;
    if (self->finished == 0)
        STG_TRY(describe_grid(subject, &self->summary, error));
    if (stg_model_advects(subject->chosen.model) && isnan(self->frame_residual)) {
        problem_warn_of_frames(subject);
        STG_TRY(
            stg_solver_measure(subject->solver, STG_FRAME_RESIDUAL, &self->frame_residual, error));
    }
    const stg_identity_subject operators = {
        .grid = subject->grid,
        .config = subject->config,
        .solver = subject->solver,
        .seed = (uint64_t)subject->given->value[OPT_SEED].number,
    };
    return stg_identities_measure(&operators, self->results[self->finished++], error);
}

/* False if no model has the identity. */
static bool fill_row(const findings *self, stg_identity identity, record *row)
{
    bool measured = false, void_here = false, broken = false;
    *row = (record){0};
    record_text(row, "name", stg_identity_name(identity))->hidden = true;
    record_text(row, "identity", stg_identity_formula(identity));
    for (int m = 0; m < self->models; m++) {
        const stg_identity_result *result = &self->results[m][identity];
        record_number(row, model_name(self->model[m]), AS_BRIEF, result->residual);
        measured |= result->measured;
        void_here |= result->void_here;
        broken |= result->broken;
    }
    record_number(row, "holds", AS_TRUTH, measured ? (double)!broken : NAN);
    return measured || void_here;
}

static exit_status conclude(findings *self, const options *given)
{
    record rows[STG_IDENTITIES];
    int count = 0, broken = 0;
    for (int i = 0; i < STG_IDENTITIES; i++)
        if (fill_row(self, (stg_identity)i, &rows[count]))
            broken += record_find(&rows[count++], "holds") == 0;
    record_number(&self->summary, "frame_residual", AS_BRIEF, self->frame_residual);
    record_number(&self->summary, "tolerance", AS_BRIEF, STG_IDENTITY_TOLERANCE);
    record_number(&self->summary, "passed", AS_TRUTH, broken == 0);
    report_print(given, &self->summary, &(table){"identities", count, rows});
    if (broken == 0)
        return EXIT_DONE;
    stg_error error;
    stg_describe(&error, "%d of %d identities do not hold", broken, count);
    return console_fail(&error);
}

exit_status command_check(const options *given)
{
    findings self = {.frame_residual = NAN};
    choose_models(&self, given);
    for (int m = 0; m < self.models; m++) {
        problem planned;
        stg_error error;
        const stg_status status =
            problem_plan(&planned, given, variant_at(&self, given, m), &error);
        problem_free(&planned);
        if (status != STG_OK)
            return console_refuse(status, &error);
    }
    for (int m = 0; m < self.models; m++) {
        const exit_status outcome =
            with_problem(given, variant_at(&self, given, m), examine, &self);
        if (outcome != EXIT_DONE)
            return outcome;
    }
    return conclude(&self, given);
}
