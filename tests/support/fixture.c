#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>

static stg_config *make_config(const scenario *wanted)
{
    const double values[] = {
        [STG_C] = wanted->c,
        [STG_RHO0] = wanted->rho0,
        [STG_G] = wanted->g,
        [STG_GAMMA] = wanted->gamma,
        [STG_TRACER] = wanted->tracer,
        [STG_METHOD] = wanted->method,
        [STG_TOLERANCE] = wanted->tolerance,
        [STG_DT] = wanted->dt,
        [STG_RELAX] = wanted->relax,
        [STG_TILE_X] = wanted->tile_x,
        [STG_TILE_Y] = wanted->tile_y,
        [STG_TILE_STAGES] = wanted->tile_stages,
        [STG_CORIOLIS] = wanted->coriolis,
        [STG_BETA] = wanted->beta,
        [STG_DRAG] = wanted->drag,
        [STG_SHOCKS] = wanted->shocks,
        [STG_SPONGE] = wanted->sponge,
    };
    stg_config *config;
    assert_ok(stg_config_create(wanted->model, &config, &test_error));
    for (size_t setting = 0; setting < LENGTH(values); setting++)
        if (values[setting] != 0)
            assert_ok(stg_config_set(config, (stg_setting)setting, values[setting], &test_error));
    config->depth = wanted->depth;
    return config;
}

static void add_bottom(stg_grid *grid, double height, uint64_t seed)
{
    seed += 1000;
    double *bottom = random_values(&seed, stg_grid_size(grid), 0, height);
    assert_ok(stg_grid_set_bottom(grid, bottom, &test_error));
    free(bottom);
}

fixture fixture_create(scenario wanted)
{
    const size_t *cells = wanted.size.cells;
    fixture run = {
        .grid = make_closed_grid(wanted.grid, wanted.size, wanted.ends, wanted.order, wanted.seed)};
    describe_case("%s %zu %zu %zu, order %d, seed %d, model %d, gamma %g, tracer %d, method %d, "
                  "relax %d, tiles %d %d %d, ends %s",
                  grid_kind_name(wanted.grid), cells[0], cells[1], cells[2], wanted.order,
                  (int)wanted.seed, wanted.model, wanted.gamma, wanted.tracer, wanted.method,
                  wanted.relax, wanted.tile_x, wanted.tile_y, wanted.tile_stages,
                  wanted.ends ? wanted.ends : "periodic");
    if (wanted.bottom != 0)
        add_bottom(run.grid, wanted.bottom, wanted.seed);
    run.config = make_config(&wanted);
    assert_ok(stg_solver_create(run.grid, run.config, &run.solver, &test_error));
    run.dim = (size_t)stg_grid_dim(run.grid);
    run.cells = stg_grid_size(run.grid);
    run.unknowns = stg_solver_state_size(run.solver);
    return run;
}

void fixture_free(fixture *run)
{
    stg_solver_free(run->solver);
    stg_config_free(run->config);
    stg_grid_free(run->grid);
}

static void smooth_flow(void *context, const double position[3], stg_flow *flow)
{
    const double x = 2 * M_PI * position[0], y = 2 * M_PI * position[1], z = 2 * M_PI * position[2];
    (void)context;
    flow->density = 1 + 0.1 * sin(x + y + 1) + 0.05 * cos(x - z);
    flow->velocity[0] = 0.05 + 0.1 * cos(x - y + z);
    flow->velocity[1] = -0.03 + 0.1 * sin(x + z + 2);
    flow->velocity[2] = 0.02 + 0.1 * cos(y + z);
    flow->tracer = 1 + 0.5 * sin(x - y - z);
}

void start_smooth(const fixture *run)
{
    assert_ok(stg_solver_sample(run->solver, smooth_flow, NULL, &test_error));
}

void start_random(const fixture *run, uint64_t seed)
{
    double *state = random_values(&seed, run->unknowns, -0.25, 0.25);
    for (size_t i = 0; i < run->cells; i++)
        state[i] += 1;
    assert_ok(stg_solver_set_state(run->solver, state, &test_error));
    free(state);
}

void advance(const fixture *run, double t_end)
{
    assert_ok(stg_solver_advance(run->solver, t_end, &test_error));
    assert_near(stg_solver_time(run->solver), t_end, 0);
}

void take_steps(const fixture *run, int steps)
{
    for (int step = 0; step < steps; step++)
        assert_ok(stg_solver_step(run->solver, 1e6, &test_error));
}

double measure(const fixture *run, stg_quantity quantity)
{
    double value = NAN;
    assert_ok(stg_solver_measure(run->solver, quantity, &value, &test_error));
    return value;
}

double *state_of(const fixture *run)
{
    double *state = new_values(run->unknowns);
    stg_solver_get_state(run->solver, state);
    return state;
}

double *history_of(const fixture *run)
{
    double *history = new_values(stg_solver_history_size(run->solver));
    stg_solver_get_history(run->solver, history);
    return history;
}

double *apply(const fixture *run, stg_operator op, const double *input)
{
    double *output = new_values(run->unknowns);
    for (size_t i = 0; i < run->unknowns; i++)
        output[i] = NAN;
    assert_ok(stg_solver_apply(run->solver, op, input, output, &test_error));
    return output;
}
