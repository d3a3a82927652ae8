#include "reference/cases.h"

#include "lib/grid.h"
#include "lib/status.h"
#include "reference/case_parts.h"

#include <stdlib.h>

static stg_case *new_case(const stg_grid *grid, const stg_config *config)
{
    const stg_box box = stg_box_around(grid);
    stg_case *self = calloc(1, sizeof *self);
    if (self) {
        self->comm = stg_grid_comm(grid);
        self->box = box;
        self->medium = stg_medium_of(config);
        self->default_end = 1;
        self->coriolis = stg_config_get(config, STG_CORIOLIS);
        self->shock_time = INFINITY;
    }
    return self;
}

static stg_status hand_over(stg_case *self, stg_status status, stg_case **flow)
{
    if (status == STG_OK)
        *flow = self;
    else
        stg_case_free(self);
    return status;
}

static bool has_unforeseen_terms(stg_case_kind kind, const stg_grid *grid, const stg_config *config)
{
    return (kind < STG_SEICHE && stg_block_is_closed(&grid->block)) ||
           (kind != STG_EDDY && stg_config_get(config, STG_CORIOLIS) != 0) ||
           stg_config_get(config, STG_BETA) != 0 || stg_config_get(config, STG_DRAG) != 0 ||
           stg_config_get(config, STG_SPONGE) != 0;
}

void stg_case_disturb(stg_case *flow)
{
    flow->exact = false;
    flow->shock_time = INFINITY;
}

stg_status stg_case_create(stg_case_kind kind, const stg_grid *grid, const stg_config *config,
                           stg_case **flow, stg_error *error)
{
    static stg_status (*const prepare[])(stg_case *, stg_error *) = {
        stg_wave_prepare,     stg_pulse_prepare, stg_vortex_prepare, stg_seiche_prepare,
        stg_sloshing_prepare, stg_eddy_prepare,  stg_bump_prepare,   stg_dam_break_prepare};
    *flow = NULL;
    stg_case *self = new_case(grid, config);
    if (!self)
        return STG_OUT_OF_MEMORY(error);
    const stg_status status = prepare[kind](self, error);
    if (!self->medium.known || has_unforeseen_terms(kind, grid, config))
        stg_case_disturb(self);
    self->exact_tracer &= stg_config_get(config, STG_TRACER) != 0;
    return hand_over(self, status, flow);
}

stg_status stg_case_from_fields(const stg_grid *grid, const stg_config *config,
                                const double *density, stg_placement placement,
                                const double *velocity, stg_case **flow, stg_error *error)
{
    *flow = NULL;
    stg_samples samples = {.density = density, .placement = placement, .velocity = velocity};
    size_t size = 1;
    for (int a = 0; a < 3; a++)
        size *= samples.cells[a] = stg_grid_cells(grid, a);
    if (stg_config_model(config) != STG_LINEAR || !stg_grid_is_uniform(grid) ||
        stg_grid_size(grid) != size || stg_block_is_closed(&grid->block))
        return STG_OK;

    stg_case *self = new_case(grid, config);
    if (!self)
        return STG_OUT_OF_MEMORY(error);
    self->exact = true;
    samples.box = self->box;
    stg_grid_uniform_position(grid, STG_CENTRES, (size_t[3]){0}, samples.first_centre);
    return hand_over(
        self,
        stg_spectral_create(&samples, self->medium.c, self->medium.rho0, &self->spectral, error),
        flow);
}

void stg_case_free(stg_case *flow)
{
    if (flow)
        stg_spectral_free(flow->spectral);
    free(flow);
}

stg_status stg_case_set_bottom(const stg_case *flow, stg_grid *grid, stg_error *error)
{
    if (!flow->bottom)
        return STG_OK;
    const size_t size = stg_grid_size(grid);
    double *field = stg_block_allocate(&grid->block, flow->box.dim);
    if (!field)
        return STG_OUT_OF_MEMORY(error);
    stg_status status = stg_grid_positions(grid, STG_CENTRES, field, error);
    for (size_t n = 0; n < size && status == STG_OK; n++)
        field[n] =
            flow->bottom((const double[3]){field[n], flow->box.dim > 1 ? field[size + n] : 0});
    if (status == STG_OK)
        status = stg_grid_set_bottom(grid, field, error);
    free(field);
    return status;
}

stg_status stg_case_start(stg_case *flow, stg_solver *solver, stg_error *error)
{
    STG_TRY(stg_solver_sample(solver, stg_case_flow, flow, error));
    for (int side = 0; side < 2 && flow->discharge != 0; side++)
        STG_TRY(stg_solver_set_outside(solver, 0, side, 1,
                                       side ? flow->discharge : -flow->discharge, error));
    return STG_OK;
}

double stg_case_default_end(const stg_case *flow)
{
    return flow->default_end;
}

double stg_case_shock_time(const stg_case *flow)
{
    return flow->shock_time;
}

bool stg_case_is_exact(const stg_case *flow, double time)
{
    return flow->exact && time <= flow->shock_time &&
           (flow->bore_until == 0 || time <= flow->bore_until);
}

static bool is_spectral(const stg_case *self)
{
    return self->spectral && (self->time != 0 || !self->closed_form);
}

static stg_status seek(stg_case *self, double time, bool with_velocity, stg_error *error)
{
    if (time != 0 && !stg_case_is_exact(self, time))
        return STG_FAIL(error, STG_INVALID, "this flow has no exact solution at t = %g", time);
    self->time = time;
    return is_spectral(self) ? stg_spectral_evolve(self->spectral, time, with_velocity, error)
                             : STG_OK;
}

stg_status stg_case_seek(stg_case *flow, double time, stg_error *error)
{
    return seek(flow, time, true, error);
}

void stg_case_flow(void *context, const double position[3], stg_flow *flow)
{
    stg_case *self = context;
    if (is_spectral(self))
        stg_spectral_flow(self->spectral, position, flow);
    else
        self->closed_form(self, position, flow);
}

/* Such a flow changes along x alone. */
static double relative_one_norm(stg_case *self, size_t size, const double *density, const double *x)
{
    stg_sum sums[2] = {0};
    for (size_t n = 0; n < size; n++) {
        stg_flow exact = {0};
        self->closed_form(self, (const double[3]){x[n]}, &exact);
        stg_sum_add(&sums[0], fabs(density[n] - exact.density));
        stg_sum_add(&sums[1], exact.density);
    }
    stg_comm_add(self->comm, sums, 2);
    return stg_sum_value(&sums[0]) / stg_sum_value(&sums[1]);
}

static stg_status error_with_bore(stg_case *self, const stg_grid *grid, stg_solver *solver,
                                  double *result, stg_error *error)
{
    const size_t size = stg_grid_size(grid);
    double *density = stg_block_allocate(&grid->block, 1 + self->box.dim);
    if (!density)
        return STG_OUT_OF_MEMORY(error);
    stg_status status = stg_solver_get_flow(solver, density, NULL, NULL, error);
    if (status == STG_OK)
        status = stg_grid_positions(grid, STG_CENTRES, density + size, error);
    if (status == STG_OK)
        *result = relative_one_norm(self, size, density, density + size);
    free(density);
    return status;
}

stg_status stg_case_errors(stg_case *flow, const stg_grid *grid, stg_solver *solver,
                           double *density_error, double *tracer_error, stg_error *error)
{
    *density_error = *tracer_error = NAN;
    const double time = stg_solver_time(solver);
    if (!stg_case_is_exact(flow, time))
        return STG_OK;
    STG_TRY(stg_comm_agree(flow->comm, seek(flow, time, false, error), error));
    if (flow->bore_until > 0)
        return error_with_bore(flow, grid, solver, density_error, error);
    return stg_solver_compare(solver, stg_case_flow, flow, density_error,
                              flow->exact_tracer ? tracer_error : NULL, error);
}
