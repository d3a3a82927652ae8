/* The ways to give a solver its initial state. */
#include "lib/solver/choice.h"
#include "lib/solver/control.h"
#include "lib/solver/inspect.h"
#include "lib/solver/jobs.h"
#include "lib/solver/outside.h"
#include "lib/solver/points.h"
#include "lib/solver/scales.h"
#include "lib/solver/stability.h"
#include "lib/solver/totals.h"

#include <math.h>
#include <string.h>

static stg_status validate(stg_solver *solver, stg_field **state, stg_error *error)
{
    stg_inspection found;
    STG_TRY(stg_inspect(solver, state, &found, error));
    if (found.lowest_density.value <= 0)
        return STG_FAIL(error, STG_INVALID, "the %s must be positive, but is %g %s%s",
                        stg_solver_model(solver)->density, found.lowest_density.value,
                        found.lowest_density.place,
                        stg_solver_model(solver)->has_bottom
                            ? "; dry cells and land masks are not supported"
                            : "");
    if (found.not_finite.value != 0)
        return STG_FAIL(error, STG_INVALID, "the state is not finite %s", found.not_finite.place);
    return STG_OK;
}

static stg_status begin_run(stg_solver *solver, stg_field **state, stg_error *error)
{
    STG_TRY(validate(solver, state, error));
    stg_history history = {.version = STG_HISTORY_VERSION, .method = stg_first_method(solver)};
    STG_TRY(stg_solver_totals_of(solver, state, history.initial_totals, error));
    for (int i = 0; i < STG_TOTALS; i++)
        if (!isfinite(history.initial_totals[i]))
            return STG_FAIL(error, STG_INVALID, "the state is so large that its totals overflow");
    stg_outside_of(solver, state, history.outside);
    STG_TRY(stg_measure_signals(solver, state, &history, error));
    if (!isfinite(history.frequency))
        return STG_FAIL(error, STG_INVALID, "the flow is so fast that no step is stable");
    history.scales = stg_scales_of(solver, state, history.speed);
    stg_control_start(&history, stg_history_pair(&history), solver->config.value[STG_TOLERANCE]);
    stg_solver_replace_state(solver, state, NULL);
    solver->history = history;
    return STG_OK;
}

/* Replaces the face fields of a state by a term that takes them as its arguments. */
static stg_status replace_faces(stg_solver *solver, stg_term term, stg_field **state,
                                stg_error *error)
{
    const int dim = solver->equations.dim;
    stg_field *faces[3];
    STG_TRY(stg_job_run(solver, (int)term, state, state + 1, faces, NULL, error));
    stg_solver_give(solver, state + 1, dim);
    memcpy(state + 1, faces, (size_t)dim * sizeof(stg_field *));
    return STG_OK;
}

static void multiply(const stg_layout *layout, stg_field *field, const stg_field *factor)
{
    STG_PARALLEL_FOR(layout->block)
    for (ptrdiff_t row = 0; row < stg_layout_rows(layout); row++) {
        double *values = stg_field_nth_row(layout, field, row);
        const double *factors = stg_field_nth_row(layout, factor, row);
        for (ptrdiff_t x = 0; x < layout->count[STG_X]; x++)
            values[x] *= factors[x];
    }
}

/* From the density, the velocity along the frames, and the tracer. */
static stg_status begin_with_flow(stg_solver *solver, stg_field **flow, stg_error *error)
{
    if (stg_solver_has_tracer(solver))
        multiply(stg_solver_layout(solver), flow[1 + solver->equations.dim], flow[0]);
    STG_TRY(replace_faces(solver, STG_TERM_UNKNOWNS, flow, error));
    return begin_run(solver, flow, error);
}

/* The frames along one row of faces. */
typedef struct {
    int axis, components; /* none are stored on a uniform grid */
    const double *component[3];
} frame_row;

static frame_row frames_of(const stg_solver *solver, int b, const stg_window *used, ptrdiff_t row)
{
    frame_row frames = {.axis = b};
    for (int c = 0; c < solver->equations.dim && !stg_grid_is_uniform(solver->grid); c++)
        frames.component[frames.components++] =
            stg_window_row(used, solver->geometry[STG_FRAME + 3 * b + c], row);
    return frames;
}

static double along_frame(const frame_row *frames, ptrdiff_t x, const double velocity[3])
{
    double sum = frames->components ? 0 : velocity[frames->axis];
    for (int c = 0; c < frames->components; c++)
        sum += frames->component[c][x] * velocity[c];
    return sum;
}

static void sample_row(const stg_solver *solver, const stg_points *points, const stg_window *used,
                       ptrdiff_t row, stg_field *const *flow)
{
    const size_t first = stg_window_entry(used, row);
    const int b = (int)points->where;
    const bool centres = points->where == STG_CENTRES;
    const frame_row frames = frames_of(solver, centres ? 0 : b, used, row);
    double *values = stg_window_row(used, flow[centres ? 0 : 1 + b], row);
    double *tracer = stg_window_row(used, flow[solver->equations.fields - 1], row);
    for (ptrdiff_t x = 0; x < used->width; x++) {
        stg_flow here;
        stg_points_flow(points, first + (size_t)x, &here);
        values[x] = centres ? here.density : along_frame(&frames, x, here.velocity);
        if (centres && stg_solver_has_tracer(solver))
            tracer[x] = here.tracer;
    }
}

static stg_status sample(stg_solver *solver, stg_points *points, stg_field **flow, stg_error *error)
{
    const int dim = solver->equations.dim;
    for (int i = 0; i <= dim; i++) {
        STG_TRY(stg_points_locate(points, solver->grid, i < dim ? (stg_location)i : STG_CENTRES,
                                  error));
        const stg_window used =
            stg_window_at(stg_solver_layout(solver), stg_place_of(points->where));
#pragma omp parallel for if (solver->grid->block.size >= STG_PARALLEL_SAMPLES)
        for (ptrdiff_t row = 0; row < used.rows; row++)
            sample_row(solver, points, &used, row, flow);
    }
    for (int i = 0; i < solver->equations.fields; i++)
        stg_field_clear_unused(stg_solver_layout(solver), flow[i],
                               stg_place_in(STG_AS_STATE, i, dim));
    stg_points_free(points);
    return begin_with_flow(solver, flow, error);
}

stg_status stg_solver_sample(stg_solver *solver, stg_flow_function *flow, void *context,
                             stg_error *error)
{
    stg_field *fields[STG_MAX_STATE] = {0};
    stg_points points = {.function = flow, .context = context};
    STG_TRY(stg_solver_take(solver, fields, solver->equations.fields, error));
    const stg_status status = sample(solver, &points, fields, error);
    stg_points_free(&points);
    stg_solver_give(solver, fields, STG_MAX_STATE);
    return status;
}

/* Returns the number of values that it has read. */
static size_t project(const stg_solver *solver, int b, const double *cartesian,
                      stg_field *component)
{
    const stg_window used = stg_window_at(stg_solver_layout(solver), 1U << b);
    const ptrdiff_t size = used.rows * used.width;
    STG_PARALLEL_FOR(&solver->grid->block)
    for (ptrdiff_t row = 0; row < used.rows; row++) {
        const frame_row frames = frames_of(solver, b, &used, row);
        double *values = stg_window_row(&used, component, row);
        for (ptrdiff_t x = 0; x < used.width; x++) {
            double velocity[3] = {0};
            for (int c = 0; c < solver->equations.dim; c++)
                velocity[c] = cartesian[c * size + row * used.width + x];
            values[x] = along_frame(&frames, x, velocity);
        }
    }
    return (size_t)(size * solver->equations.dim);
}

static stg_status import_velocity(stg_solver *solver, stg_placement placement,
                                  const double *velocity, stg_field **flow, stg_error *error)
{
    const int dim = solver->equations.dim;
    if (placement == STG_VELOCITY_AT_CENTRES) {
        stg_fields_import(stg_solver_layout(solver), flow + 1, dim, STG_AT_CENTRES, velocity);
        return replace_faces(solver, STG_TERM_COMPONENTS, flow, error);
    }
    for (int b = 0; b < dim; b++)
        velocity += project(solver, b, velocity, flow[1 + b]);
    return STG_OK;
}

stg_status stg_solver_set_flow(stg_solver *solver, const double *density, stg_placement placement,
                               const double *velocity, const double *tracer, stg_error *error)
{
    if (!density || !velocity || (!tracer && stg_solver_has_tracer(solver)))
        return STG_FAIL(error, STG_INVALID, "the %s is missing",
                        !density    ? stg_solver_model(solver)->density
                        : !velocity ? "velocity"
                                    : "tracer");
    if ((unsigned)placement > STG_VELOCITY_AT_FACES)
        return STG_FAIL(error, STG_INVALID, "there is no placement number %d", (int)placement);
    stg_field *flow[STG_MAX_STATE] = {0};
    STG_TRY(stg_solver_take(solver, flow, solver->equations.fields, error));
    stg_field_import(stg_solver_layout(solver), flow[0], 0, density);
    if (stg_solver_has_tracer(solver))
        stg_field_import(stg_solver_layout(solver), flow[1 + solver->equations.dim], 0, tracer);
    stg_status status = import_velocity(solver, placement, velocity, flow, error);
    if (status == STG_OK)
        status = begin_with_flow(solver, flow, error);
    stg_solver_give(solver, flow, STG_MAX_STATE);
    return status;
}

stg_status stg_solver_set_state(stg_solver *solver, const double *state, stg_error *error)
{
    if (!state)
        return STG_FAIL(error, STG_INVALID, "the state is missing");
    stg_field *fields[STG_MAX_STATE] = {0};
    STG_TRY(stg_solver_take(solver, fields, solver->equations.fields, error));
    stg_fields_import(stg_solver_layout(solver), fields, solver->equations.fields, STG_AS_STATE,
                      state);
    const stg_status status = begin_run(solver, fields, error);
    stg_solver_give(solver, fields, STG_MAX_STATE);
    return status;
}
