#include "lib/solver/inspect.h"

#include "lib/solver/jobs.h"
#include "lib/solver/outside.h"

#include <math.h>
#include <stdio.h>

/* When steps collapse and the density has fallen this far below its mean, that is the cause. */
#define NEARLY_VACUUM 1e-3

typedef struct {
    double value;
    size_t index; /* into a plain array; SIZE_MAX for none */
} entry;

/* The first of the lowest values; or, with `non_finite`, the first such value. */
static entry scan(const stg_layout *layout, const stg_field *field, int face, bool non_finite)
{
    const stg_window used = stg_window_at(layout, face == STG_NONE ? 0 : 1U << face);
    entry found = {non_finite ? 0 : INFINITY, SIZE_MAX};
    for (ptrdiff_t row = 0; row < used.rows; row++) {
        const double *values = stg_window_row(&used, field, row);
        for (ptrdiff_t x = 0; x < used.width; x++) {
            if (non_finite ? isfinite(values[x]) : !(values[x] < found.value))
                continue;
            found = (entry){values[x], stg_window_entry(&used, row) + (size_t)x};
            if (non_finite)
                return found;
        }
    }
    return found;
}

/* The first of the entries that the processes name. `face` is an axis, or STG_NONE for the cell. */
static stg_finding describe(const stg_block *block, entry e, int face)
{
    size_t index[3];
    if (!stg_block_first_cell(block, e.index, index))
        return (stg_finding){0};
    stg_finding finding = {.value = e.value};
    const bool lowest = face != STG_NONE && block->closed[face] && index[face] == 0;
    for (int a = 0; a < block->dim; a++)
        index[a] -= block->closed[a] && index[a] > 0;
    char cell[STG_INDEX_SIZE];
    stg_format_index(block->dim, index, cell);
    if (face == STG_NONE)
        snprintf(finding.place, sizeof finding.place, "in cell %s", cell);
    else
        snprintf(finding.place, sizeof finding.place, "on the %s %c-face of cell %s",
                 lowest ? "lower" : "upper", "xyz"[face], cell);
    return finding;
}

static void keep_lower(const stg_layout *layout, entry e, int face, stg_finding *lowest)
{
    const double least = stg_comm_least(stg_block_comm(layout->block), e.value);
    if (least < lowest->value)
        *lowest =
            describe(layout->block, (entry){least, e.value == least ? e.index : SIZE_MAX}, face);
}

static void look_lower(const stg_layout *layout, const stg_field *density, int face,
                       stg_finding *lowest)
{
    keep_lower(layout, scan(layout, density, face, false), face, lowest);
}

static stg_finding first_not_finite(const stg_layout *layout, const stg_field *field, int face)
{
    return describe(layout->block, (entry){NAN, scan(layout, field, face, true).index}, face);
}

stg_status stg_inspect(stg_solver *solver, stg_field **state, stg_inspection *found,
                       stg_error *error)
{
    const stg_layout *layout = stg_solver_layout(solver);
    const int dim = solver->equations.dim;
    *found = (stg_inspection){.lowest_density.value = INFINITY};
    for (int i = 0; i < solver->equations.fields && found->not_finite.value == 0; i++)
        found->not_finite =
            first_not_finite(layout, state[i], i >= 1 && i <= dim ? i - 1 : STG_NONE);
    if (!stg_solver_model(solver)->linear || stg_solver_has_tracer(solver))
        look_lower(layout, state[0], STG_NONE, &found->lowest_density);
    if (found->lowest_density.value <= 0 ||
        !stg_find_kernel(&solver->equations, STG_TERM_FACE_DENSITY))
        return STG_OK;
    stg_field *faces[3];
    STG_TRY(stg_job_run(solver, STG_TERM_FACE_DENSITY, state, NULL, faces, NULL, error));
    for (int b = 0; b < dim; b++) {
        entry at_side = {0, SIZE_MAX};
        at_side.value = stg_lowest_at_open_sides(solver, state[0], b, &at_side.index);
        keep_lower(layout, at_side, b, &found->lowest_density);
        look_lower(layout, faces[b], b, &found->lowest_density);
    }
    stg_solver_give(solver, faces, dim);
    return STG_OK;
}

static stg_status vacuum(const stg_solver *solver, const stg_finding *lowest, stg_error *error)
{
    const stg_history *history = &solver->history;
    char hint[STG_PLACE_SIZE] = "";
    if (solver->config.value[STG_DT] > history->stable_step)
        snprintf(hint, sizeof hint, "; only steps up to %.3g are stable", history->stable_step);
    else if (stg_solver_model(solver)->has_bottom)
        snprintf(hint, sizeof hint, "; drying is not supported");
    return STG_FAIL(error, STG_VACUUM, "the %s reaches zero %s just after t = %.9g%s",
                    stg_solver_model(solver)->density, lowest->place, history->time, hint);
}

/* A NaN spreads with every stage, so repeat the step to catch the first stage that goes wrong. */
static stg_status inspect_stages(stg_solver *solver, double step, stg_error *error)
{
    STG_TRY(stg_solver_require_rate(solver, error));
    solver->engine.parameter[STG_PARAMETER_STEP] = step;
    for (int stage = 1; stage <= stg_history_pair(&solver->history)->stages; stage++) {
        stg_field *state[STG_MAX_STATE] = {0};
        stg_inspection found;
        STG_TRY(stg_job_stage(solver, stage, state, error));
        const stg_status status = stg_inspect(solver, state, &found, error);
        stg_solver_give(solver, state, STG_MAX_STATE);
        STG_TRY(status);
        if (found.not_finite.value != 0)
            return STG_FAIL(error, STG_NOT_FINITE,
                            "the solution is not finite %s in the step of %.3g from t = %.9g; "
                            "steps up to %.3g are stable",
                            found.not_finite.place, step, solver->history.time,
                            solver->history.stable_step);
        if (found.lowest_density.value <= 0)
            return vacuum(solver, &found.lowest_density, error);
    }
    return STG_OK;
}

static stg_status inspect_collapse(stg_solver *solver, double step, stg_error *error)
{
    stg_inspection found;
    STG_TRY(stg_inspect(solver, solver->state, &found, error));
    const stg_layout *layout = stg_solver_layout(solver);
    stg_sum total = {0};
    for (ptrdiff_t row = 0; row < stg_layout_rows(layout); row++)
        for (ptrdiff_t x = 0; x < layout->count[STG_X]; x++)
            stg_sum_add(&total, stg_field_nth_row(layout, solver->state[0], row)[x]);
    stg_comm_add(stg_solver_comm(solver), &total, 1);
    const double mean = stg_sum_value(&total) / stg_solver_cells(solver);
    if (found.lowest_density.value < NEARLY_VACUUM * mean)
        return vacuum(solver, &found.lowest_density, error);
    const stg_history *history = &solver->history;
    if (step >= history->stable_step && step < history->first_stable_step)
        return STG_FAIL(
            error, STG_STEP_COLLAPSED,
            "the step has collapsed to %.3g at t = %.9g, since the flow has become %.3g "
            "times as fast as it was",
            step, history->time, history->first_stable_step / history->stable_step);
    return STG_FAIL(error, STG_STEP_COLLAPSED,
                    "the step has collapsed to %.3g at t = %.9g without meeting the tolerance %g",
                    step, solver->history.time, solver->config.value[STG_TOLERANCE]);
}

stg_status stg_explain_failure(stg_solver *solver, double step, bool collapsed, stg_error *error)
{
    STG_TRY(inspect_stages(solver, step, error));
    if (collapsed)
        return inspect_collapse(solver, step, error);
    return STG_FAIL(error, STG_NOT_FINITE,
                    "the rate is not finite after the step of %.3g from t = %.9g; steps up to %.3g "
                    "are stable",
                    step, solver->history.time, solver->history.stable_step);
}
