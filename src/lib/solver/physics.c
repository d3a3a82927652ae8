#include "lib/solver/physics.h"

#include "lib/solver/edges.h"

#include <math.h>
#include <stdlib.h>

static stg_status check_sponge(const stg_solver *solver, stg_error *error)
{
    const double width = solver->config.value[STG_SPONGE];
    if (width > 0 && !stg_solver_is_open(solver))
        return STG_FAIL(error, STG_INVALID, "a sponge needs an open side to lie along");
    for (int a = 0; a < solver->equations.dim; a++) {
        const stg_end *ends = solver->grid->ends[a];
        const double taken = width * ((ends[0] == STG_OPEN_SIDE) + (ends[1] == STG_OPEN_SIDE));
        if (taken > (double)stg_grid_cells(solver->grid, a))
            return STG_FAIL(error, STG_INVALID,
                            "a sponge of %.0f cells at each open side does not fit in the %zu "
                            "cells of the %c-axis",
                            width, stg_grid_cells(solver->grid, a), "xyz"[a]);
    }
    return STG_OK;
}

static stg_status check_sources(const stg_solver *solver, stg_error *error)
{
    static const char *const names[STG_TERM_COUNT] = {[STG_TERM_WITH_ROTATION] = "rotation",
                                                      [STG_TERM_WITH_DRAG] = "drag",
                                                      [STG_TERM_WITH_SHOCKS] = "shock viscosity",
                                                      [STG_TERM_WITH_OUTFLOW] = "open sides",
                                                      [STG_TERM_WITH_SPONGE] = "sponge"};
    const stg_equations *equations = &solver->equations;
    const stg_model_facts *model = stg_solver_model(solver);
    if (equations->has_source[STG_TERM_WITH_ROTATION] && equations->dim != 2)
        return STG_FAIL(error, STG_INVALID, "rotation needs a grid in 2D, not %dD", equations->dim);
    for (int term = STG_FIRST_SOURCE; term < STG_TERM_COUNT; term++)
        if (equations->has_source[term] && !stg_find_kernel(equations, (stg_term)term))
            return STG_FAIL(error, STG_INVALID, "the %s model has no %s", model->name, names[term]);
    if (solver->grid->bottom && !model->has_bottom)
        return STG_FAIL(error, STG_INVALID, "the %s model has no bottom", model->name);
    if (solver->scheme.apply && (equations->form == STG_BASIN_FORM || stg_has_sources(equations)))
        return STG_FAIL(error, STG_INVALID,
                        "only the matrix-free scheme has walls, open sides, a bottom, rotation, "
                        "drag and shock viscosity");
    return STG_OK;
}

/* A sponge's damping adds at right angles to a wave's frequency, which is at least twice the rate
 * at which it crosses cells. */
static double sponge_gain(const stg_solver *solver)
{
    const double width = solver->config.value[STG_SPONGE];
    return hypot(1, width > 0 ? 1.5 * STG_SPONGE_DEPTH / width : 0);
}

stg_status stg_choose_physics(stg_solver *solver, bool curvilinear, stg_error *error)
{
    const stg_grid *grid = solver->grid;
    const double *value = solver->config.value;
    bool *has = solver->equations.has_source;
    const bool basin = stg_block_is_closed(&grid->block) || grid->bottom;
    solver->equations.form = basin ? STG_BASIN_FORM : STG_PERIODIC_FORM;
    has[STG_TERM_WITH_ROTATION] = value[STG_CORIOLIS] != 0 || value[STG_BETA] != 0;
    has[STG_TERM_WITH_DRAG] = value[STG_DRAG] != 0;
    has[STG_TERM_WITH_SHOCKS] = value[STG_SHOCKS] != 0;
    has[STG_TERM_WITH_SPONGE] = value[STG_SPONGE] != 0;
    for (int a = 0; a < grid->block.dim; a++)
        has[STG_TERM_WITH_OUTFLOW] |= stg_grid_is_open(grid, a);
    STG_TRY(check_sponge(solver, error));
    STG_TRY(check_sources(solver, error));
    stg_supply_kernels(solver, curvilinear);
    solver->sponge_gain = sponge_gain(solver);
    solver->engine.parameter[STG_PARAMETER_DRAG] = value[STG_DRAG];
    return STG_OK;
}

bool stg_physics_needs(const stg_solver *solver, bool curvilinear, int factor)
{
    const int normal = factor - STG_NORMAL;
    if (factor == STG_ROTATION)
        return solver->equations.has_source[STG_TERM_WITH_ROTATION];
    if (factor == STG_BOTTOM_HEIGHT)
        return solver->equations.form == STG_BASIN_FORM && stg_solver_model(solver)->has_bottom;
    return normal >= 0 && curvilinear && normal % 3 < solver->equations.dim &&
           stg_grid_is_open(solver->grid, normal / 3);
}

/* Rotation turns frame components, whose sense is that of the grid. */
static stg_status load_rotation(stg_solver *solver, double *work, stg_error *error)
{
    const double *value = solver->config.value, sense = solver->grid->left_handed ? -1 : 1;
    const size_t size = stg_grid_size(solver->grid);
    double fastest = 0;
    STG_TRY(stg_grid_positions(solver->grid, STG_CENTRES, work, error));
    for (size_t i = 0; i < size; i++) {
        work[i] = sense * (value[STG_CORIOLIS] + value[STG_BETA] * work[size + i]);
        fastest = fmax(fastest, fabs(work[i]));
    }
    stg_field_import(stg_solver_layout(solver), solver->geometry[STG_ROTATION], 0, work);
    solver->fastest_rotation = -stg_comm_least(stg_solver_comm(solver), -fastest);
    return STG_OK;
}

/* Without a bottom its field stays as the pool made it, which is 0. */
stg_status stg_load_physics(stg_solver *solver, stg_error *error)
{
    for (int factor = STG_BOTTOM_HEIGHT; factor < STG_FACTORS; factor++)
        if (stg_physics_needs(solver, false, factor))
            STG_TRY(stg_solver_take(solver, &solver->geometry[factor], 1, error));
    if (solver->grid->bottom)
        stg_field_import(stg_solver_layout(solver), solver->geometry[STG_BOTTOM_HEIGHT], 0,
                         solver->grid->bottom);
    if (!solver->geometry[STG_ROTATION])
        return STG_OK;
    double *work = stg_block_allocate(&solver->grid->block, 2);
    if (!work)
        return STG_OUT_OF_MEMORY(error);
    const stg_status status = load_rotation(solver, work, error);
    free(work);
    return status;
}
