#include "lib/solver/points.h"

#include <math.h>
#include <stdlib.h>

stg_status stg_points_locate(stg_points *points, const stg_grid *grid, stg_location where,
                             stg_error *error)
{
    if (!points->function)
        return STG_FAIL(error, STG_INVALID, "the flow function is missing");
    points->grid = grid;
    points->where = where;
    if (stg_grid_is_uniform(grid))
        return STG_OK;
    if (!points->positions) {
        STG_TRY(stg_grid_mapping(grid, &points->map, error));
        points->positions = stg_block_allocate(&grid->block, grid->block.dim);
    }
    if (!points->positions)
        return STG_OUT_OF_MEMORY(error);
    return stg_grid_mapped_positions(grid, &points->map, where, points->positions, error);
}

void stg_points_flow(const stg_points *points, size_t i, stg_flow *flow)
{
    const stg_block *block = &points->grid->block;
    double position[3] = {0};
    if (points->positions) {
        for (int c = 0; c < block->dim; c++)
            position[c] = points->positions[stg_block_offset(block, c) + i];
    } else {
        size_t index[3];
        stg_block_index(block, i, index);
        stg_grid_uniform_position(points->grid, points->where, index, position);
    }
    *flow = (stg_flow){0};
    points->function(points->context, position, flow);
}

void stg_points_free(stg_points *points)
{
    free(points->positions);
    stg_mapping_free(&points->map);
    *points = (stg_points){.function = points->function, .context = points->context};
}

/* Sums of squares: of the density's error and of its exact value, and the same for the tracer. */
enum {
    SQUARES = 4
};

static void compare_row(const stg_solver *solver, const stg_points *points, const stg_window *used,
                        ptrdiff_t row, stg_sum *squares)
{
    const double *density = stg_window_row(used, solver->state[0], row);
    const double *last = stg_window_row(used, solver->state[solver->equations.fields - 1], row);
    const size_t first = stg_window_entry(used, row);
    for (ptrdiff_t x = 0; x < used->width; x++) {
        stg_flow exact;
        stg_points_flow(points, first + (size_t)x, &exact);
        const double tracer = stg_solver_has_tracer(solver) ? last[x] / density[x] : exact.tracer;
        const double terms[SQUARES] = {density[x] - exact.density, exact.density,
                                       tracer - exact.tracer, exact.tracer};
        for (int k = 0; k < SQUARES; k++)
            stg_sum_add(&squares[k], terms[k] * terms[k]);
    }
}

static void compare_rows(const stg_solver *solver, const stg_points *points, stg_sum *squares)
{
    const stg_window used = stg_window_at(stg_solver_layout(solver), 0);
    const bool large = solver->grid->block.size >= STG_PARALLEL_SAMPLES;
#pragma omp parallel for reduction(stg_exact : squares[:SQUARES]) if (large)
    for (ptrdiff_t row = 0; row < used.rows; row++)
        compare_row(solver, points, &used, row, squares);
    stg_comm_add(stg_solver_comm(solver), squares, SQUARES);
}

/* Absolute where the exact field is zero. */
static double relative_error(const stg_sum squares[2])
{
    const double norm = stg_sum_value(&squares[1]);
    return sqrt(stg_sum_value(&squares[0]) / (norm == 0 ? 1 : norm));
}

stg_status stg_solver_compare(stg_solver *solver, stg_flow_function *exact, void *context,
                              double *density_error, double *tracer_error, stg_error *error)
{
    STG_TRY(stg_solver_require_state(solver, error));
    stg_points points = {.function = exact, .context = context};
    stg_sum squares[SQUARES] = {0};
    const stg_status status = stg_points_locate(&points, solver->grid, STG_CENTRES, error);
    if (status == STG_OK)
        compare_rows(solver, &points, squares);
    stg_points_free(&points);
    if (status == STG_OK && density_error)
        *density_error = relative_error(squares);
    if (status == STG_OK && tracer_error)
        *tracer_error = relative_error(squares + 2);
    return status;
}
