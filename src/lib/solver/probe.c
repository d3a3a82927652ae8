/* The flow at any point. */
#include "lib/locate.h"
#include "lib/solver/jobs.h"

/* A field, or with a `divisor` their ratio. */
typedef struct {
    const stg_layout *layout;
    const stg_field *field, *divisor;
} quantity;

static double look_up(const void *values, const size_t index[3])
{
    const quantity *q = values;
    const ptrdiff_t row = (ptrdiff_t)(index[2] * q->layout->block->count[1] + index[1]);
    const double value = stg_field_nth_row(q->layout, q->field, row)[index[0]];
    return q->divisor ? value / stg_field_nth_row(q->layout, q->divisor, row)[index[0]] : value;
}

/* 0 for a field that does not exist. */
static double interpolate(const stg_solver *solver, const stg_interpolant *at,
                          const stg_field *field, const stg_field *divisor)
{
    const quantity q = {stg_solver_layout(solver), field, divisor};
    return field ? stg_interpolate(at, look_up, &q) : 0;
}

static stg_status check_points(const stg_solver *solver, size_t count, const double *indices,
                               stg_error *error)
{
    for (size_t i = 0; i < count; i++) {
        for (int a = 0; a < solver->equations.dim; a++) {
            const double index = indices[3 * i + (size_t)a];
            if (!(index >= 0 && index <= (double)stg_grid_cells(solver->grid, a)))
                return STG_FAIL(error, STG_INVALID,
                                "point %zu lies outside the grid: its %c-index is %g", i, "xyz"[a],
                                index);
        }
    }
    return STG_OK;
}

stg_status stg_solver_probe(stg_solver *solver, size_t count, const double *indices,
                            stg_flow *flows, double *bottoms, stg_error *error)
{
    const int dim = solver->equations.dim;
    stg_field *velocity[3] = {0};
    if (count && (!indices || !flows))
        return STG_FAIL(error, STG_INVALID, "the indices and the flows must not be NULL");
    STG_TRY(stg_solver_require_state(solver, error));
    STG_TRY(check_points(solver, count, indices, error));
    STG_TRY(stg_job_run(solver, STG_TERM_CARTESIAN, solver->state, NULL, velocity, NULL, error));
    for (size_t i = 0; i < count; i++) {
        const stg_interpolant at =
            stg_interpolant_at(solver->grid, STG_CENTRES, indices + 3 * i, -1);
        flows[i].density = interpolate(solver, &at, solver->state[0], NULL);
        flows[i].tracer = interpolate(solver, &at, solver->state[1 + dim], solver->state[0]);
        for (int c = 0; c < 3; c++)
            flows[i].velocity[c] = interpolate(solver, &at, velocity[c], NULL);
        const double bottom = interpolate(solver, &at, solver->geometry[STG_BOTTOM_HEIGHT], NULL);
        if (bottoms)
            bottoms[i] = bottom;
    }
    stg_solver_give(solver, velocity, dim);
    return STG_OK;
}
