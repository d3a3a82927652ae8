/* Hands the state and the geometry to the user as plain arrays. */
#include "lib/solver/edges.h"
#include "lib/solver/jobs.h"

static void fill(double *plain, size_t size, double value)
{
    for (size_t i = 0; i < size; i++)
        plain[i] = value;
}

int stg_solver_state_fields(const stg_solver *solver)
{
    return solver->equations.fields;
}

size_t stg_solver_state_size(const stg_solver *solver)
{
    size_t size = stg_grid_size(solver->grid) * (1 + (size_t)stg_solver_has_tracer(solver));
    for (int b = 0; b < solver->equations.dim; b++)
        size += stg_grid_points(solver->grid, (stg_location)b, NULL, NULL);
    return size;
}

void stg_solver_get_state(const stg_solver *solver, double *state)
{
    if (solver->state[0])
        stg_fields_export(stg_solver_layout(solver), solver->state, solver->equations.fields,
                          STG_AS_STATE, state);
    else
        fill(state, stg_solver_state_size(solver), 0);
}

/* numerator / denominator, or 1 / denominator. */
static void export_ratio(const stg_layout *layout, unsigned place, const stg_field *numerator,
                         const stg_field *denominator, double *plain)
{
    const stg_window used = stg_window_at(layout, place);
    STG_PARALLEL_FOR(layout->block)
    for (ptrdiff_t row = 0; row < used.rows; row++) {
        const double *above = numerator ? stg_window_row(&used, numerator, row) : NULL;
        const double *below = stg_window_row(&used, denominator, row);
        for (ptrdiff_t x = 0; x < used.width; x++)
            plain[row * used.width + x] = (above ? above[x] : 1) / below[x];
    }
}

stg_status stg_solver_get_flow(stg_solver *solver, double *density, double *velocity,
                               double *tracer, stg_error *error)
{
    const stg_layout *layout = stg_solver_layout(solver);
    const int dim = solver->equations.dim;
    STG_TRY(stg_solver_require_state(solver, error));
    if (density)
        stg_field_export(layout, solver->state[0], 0, density);
    if (tracer && stg_solver_has_tracer(solver))
        export_ratio(layout, 0, solver->state[1 + dim], solver->state[0], tracer);
    else if (tracer)
        fill(tracer, stg_grid_size(solver->grid), 0);
    if (!velocity)
        return STG_OK;
    stg_field *cartesian[3];
    STG_TRY(stg_job_run(solver, STG_TERM_CARTESIAN, solver->state, NULL, cartesian, NULL, error));
    stg_fields_export(layout, cartesian, dim, STG_AT_CENTRES, velocity);
    stg_solver_give(solver, cartesian, dim);
    return STG_OK;
}

static void include_quadrature(const stg_solver *solver, unsigned place, double *volumes)
{
    const stg_window used = stg_window_at(stg_solver_layout(solver), place);
    for (ptrdiff_t row = 0; row < used.rows; row++) {
        size_t index[3];
        stg_block_index(&solver->grid->block, stg_window_entry(&used, row), index);
        const double across = stg_quadrature_weight(solver, 1, place, (ptrdiff_t)index[1]) *
                              stg_quadrature_weight(solver, 2, place, (ptrdiff_t)index[2]);
        for (ptrdiff_t x = 0; x < used.width; x++)
            *volumes++ *= across * stg_quadrature_weight(solver, 0, place, (ptrdiff_t)index[0] + x);
    }
}

static bool is_face(const stg_solver *solver, stg_location where)
{
    return (unsigned)where < (unsigned)solver->equations.dim;
}

stg_status stg_solver_volumes(const stg_solver *solver, stg_location where, double *volumes,
                              stg_error *error)
{
    if (where != STG_CENTRES && !is_face(solver, where))
        return STG_FAIL(error, STG_INVALID, "only the centres and the grid's faces have volumes");
    const int factor = where == STG_CENTRES ? STG_CELL_INVERSE : STG_FACE_INVERSE + (int)where;
    if (stg_grid_is_uniform(solver->grid))
        fill(volumes, stg_grid_points(solver->grid, where, NULL, NULL), solver->uniform_volume);
    else
        export_ratio(stg_solver_layout(solver), stg_place_of(where), NULL, solver->geometry[factor],
                     volumes);
    if (stg_block_is_closed(&solver->grid->block))
        include_quadrature(solver, stg_place_of(where), volumes);
    return STG_OK;
}

stg_status stg_solver_frames(const stg_solver *solver, stg_location faces, double *frames,
                             stg_error *error)
{
    const int b = (int)faces;
    if (!is_face(solver, faces))
        return STG_FAIL(error, STG_INVALID, "only the grid's faces have frames");
    const size_t size = stg_grid_points(solver->grid, faces, NULL, NULL);
    for (int c = 0; c < solver->equations.dim; c++, frames += size) {
        if (stg_grid_is_uniform(solver->grid))
            fill(frames, size, b == c);
        else
            stg_field_export(stg_solver_layout(solver), solver->geometry[STG_FRAME + 3 * b + c],
                             stg_place_of(faces), frames);
    }
    return STG_OK;
}
