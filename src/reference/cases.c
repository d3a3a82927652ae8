#include "reference/cases.h"

#include "lib/grid.h"
#include "lib/status.h"
#include "reference/case_parts.h"

#include <stdlib.h>

static stg_case *new_case(const stg_grid *grid, const stg_config *config)
{
    stg_case *self = calloc(1, sizeof *self);
    if (self) {
        self->comm = stg_grid_comm(grid);
        self->box = stg_box_of_grid(grid);
        self->medium = stg_medium_of(config);
        self->default_end = 1;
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

stg_status stg_case_create(stg_case_kind kind, const stg_grid *grid, const stg_config *config,
                           stg_case **flow, stg_error *error)
{
    *flow = NULL;
    stg_case *self = new_case(grid, config);
    if (!self)
        return STG_OUT_OF_MEMORY(error);
    const stg_status status = kind == STG_WAVE    ? stg_wave_prepare(self, error)
                              : kind == STG_PULSE ? stg_pulse_prepare(self, error)
                                                  : stg_vortex_prepare(self, error);
    if (!self->medium.known) {
        self->exact = false;
        self->shock_time = INFINITY;
    }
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
        stg_grid_size(grid) != size)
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
    return flow->exact && time <= flow->shock_time;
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

stg_status stg_case_errors(stg_case *flow, stg_solver *solver, double *density_error,
                           double *tracer_error, stg_error *error)
{
    *density_error = *tracer_error = NAN;
    const double time = stg_solver_time(solver);
    if (!stg_case_is_exact(flow, time))
        return STG_OK;
    STG_TRY(stg_comm_agree(flow->comm, seek(flow, time, false, error), error));
    return stg_solver_compare(solver, stg_case_flow, flow, density_error,
                              flow->exact_tracer ? tracer_error : NULL, error);
}
