/* Flows that gain or lose: open sides, waves, sponges, drag and shocks, and their accounts. */
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>

static void start_from(const fixture *run, stg_flow_function *flow, void *context)
{
    assert_ok(stg_solver_sample(run->solver, flow, context, &test_error));
}

/* Of the density from a level. */
static double largest_departure(const fixture *run, double level)
{
    double *state = state_of(run);
    for (size_t i = 0; i < run->cells; i++)
        state[i] -= level;
    const double largest = largest_magnitude(state, run->cells);
    free(state);
    return largest;
}

static void still(void *level, const double x[3], stg_flow *flow)
{
    (void)x;
    flow->density = *(const double *)level;
    flow->tracer = 3;
}

static void travelling_pulse(void *context, const double x[3], stg_flow *flow)
{
    (void)context;
    flow->velocity[0] = 1e-4 * exp(-100 * pow(x[0] - 0.5, 2));
    flow->density = 1 + flow->velocity[0];
}

static void hump(void *context, const double x[3], stg_flow *flow)
{
    (void)context;
    flow->density = 1 + 0.05 * exp(-100 * (pow(x[0] - 0.5, 2) + pow(x[1] - 0.5, 2)));
    flow->tracer = 3;
}

static void a_pulse_leaves_through_an_open_side(void **state)
{
    (void)state;
    for (int water = 0; water < 2; water++) {
        fixture run = fixture_create((scenario){.size = {{100}},
                                                .ends = "wo",
                                                .order = order_near(4),
                                                .model = water ? STG_SHALLOW_WATER : STG_LINEAR});
        start_from(&run, travelling_pulse, NULL);
        advance(&run, 1);
        assert_small(largest_departure(&run, 1) / 1e-4, order_near(4) == 4 ? 2e-4 : 0.02);
        assert_near(measure(&run, STG_MASS_LOST) / (1e-4 * sqrt(M_PI / 100)), 1, 1e-3);
        assert_small(measure(&run, STG_MASS_DRIFT), 1e-14);
        assert_small(measure(&run, STG_ENERGY_DRIFT), 1e-13);
        fixture_free(&run);
    }
}

static double wave_maker(void *context, int axis, int side, double time)
{
    (void)context;
    return axis == 0 && side == 0 && time > 0 ? 1e-5 * pow(sin(M_PI * time), 6) : 0;
}

/* The wave's speed is 2 in both models. */
static void a_wave_comes_in_at_its_height(void **state)
{
    (void)state;
    FOR_EACH_METHOD (method) {
        for (int water = 0; water < 2; water++) {
            fixture run =
                fixture_create((scenario){.size = {{60}},
                                          .ends = "oo",
                                          .order = order_near(4),
                                          .c = 2,
                                          .rho0 = 3,
                                          .g = 2,
                                          .method = method,
                                          .model = water ? STG_SHALLOW_WATER : STG_LINEAR});
            double level = 2 * water, index[3];
            stg_flow flow;
            start_from(&run, still, &level);
            assert_ok(stg_solver_set_wave(run.solver, wave_maker, NULL, &test_error));
            advance(&run, 0.7);
            assert_ok(stg_grid_locate(run.grid, (double[]){0.6, 0, 0}, index, &test_error));
            assert_ok(stg_solver_probe(run.solver, 1, index, &flow, NULL, &test_error));
            assert_near((flow.density - level) / wave_maker(NULL, 0, 0, 0.4), 1,
                        order_near(4) == 4 ? 1e-4 : 1e-2);
            assert_small(measure(&run, STG_MASS_DRIFT), 1e-14);
            assert_small(measure(&run, STG_ENERGY_DRIFT), 1e-7);
            assert_between(measure(&run, STG_ENERGY_LOST), -1, -1e-12);
            fixture_free(&run);
        }
    }
}

static double left_of_hump(stg_model model, int sponge)
{
    fixture run = fixture_create((scenario){.size = {{40, 40}},
                                            .ends = "oooo",
                                            .order = order_near(4),
                                            .model = model,
                                            .sponge = sponge,
                                            .tracer = true,
                                            .tolerance = 1e-6});
    double *tracer = new_values(run.cells);
    start_from(&run, hump, NULL);
    advance(&run, 1.2);
    assert_small(measure(&run, STG_MASS_DRIFT), 1e-14);
    assert_small(measure(&run, STG_ENERGY_DRIFT), 1e-9);
    assert_true(isnan(measure(&run, STG_TRACER_MASS_DRIFT)));
    assert_ok(stg_solver_get_flow(run.solver, NULL, NULL, tracer, &test_error));
    for (size_t i = 0; i < run.cells; i++)
        assert_near(tracer[i], 3, 1e-12);
    const double left = largest_departure(&run, 1) / 0.05;
    free(tracer);
    fixture_free(&run);
    return left;
}

static void a_hump_drains_and_a_sponge_helps(void **state)
{
    (void)state;
    for (int water = 0; water < 2; water++) {
        const stg_model model = water ? STG_SHALLOW_WATER : STG_LINEAR;
        const double bare = left_of_hump(model, 0), lined = left_of_hump(model, 8);
        assert_small(bare, 0.015);
        assert_small(lined, 0.7 * bare);
    }
}

static void stream(void *context, const double x[3], stg_flow *flow)
{
    (void)context;
    flow->density = 2;
    flow->velocity[0] = 0.5;
    flow->tracer = 1 + exp(-200 * pow(x[0] - 0.5, 2));
}

static void a_stream_flushes_its_tracer(void **state)
{
    (void)state;
    fixture run = fixture_create((scenario){.size = {{100}},
                                            .ends = "oo",
                                            .order = order_near(4),
                                            .model = STG_SHALLOW_WATER,
                                            .tracer = true});
    start_from(&run, stream, NULL);
    for (int side = 0; side < 2; side++)
        assert_ok(stg_solver_set_outside(run.solver, 0, side, 2, side ? 1 : -1, &test_error));
    advance(&run, 4);
    assert_small(largest_departure(&run, 2), 1e-12);
    assert_near(measure(&run, STG_TRACER_VARIANCE), 2, 1e-3);
    fixture_free(&run);
}

/* u' = -drag |u| u / h - f k x u */
static void drag_slows_a_stream_and_rotation_turns_it(void **state)
{
    (void)state;
    fixture run = fixture_create((scenario){.size = {{12, 10}},
                                            .grid = GRID_LEFT_HANDED,
                                            .order = order_near(8),
                                            .seed = 3,
                                            .model = STG_SHALLOW_WATER,
                                            .drag = 0.8,
                                            .coriolis = 1.1,
                                            .g = 1e-3});
    start_from(&run, stream, NULL);
    const double mass = measure(&run, STG_MASS), speed = 0.5 / (1 + 0.8 * 0.5 / 2);
    advance(&run, 1);
    assert_near(measure(&run, STG_MOMENTUM_X) / mass, speed * cos(1.1), 2e-3);
    assert_near(measure(&run, STG_MOMENTUM_Y) / mass, -speed * sin(1.1), 2e-3);
    assert_near(measure(&run, STG_ENERGY_LOST) / mass, (0.25 - speed * speed) / 2, 1e-3);
    assert_small(measure(&run, STG_ENERGY_DRIFT), 1e-8);
    assert_true(isnan(measure(&run, STG_MOMENTUM_DRIFT)));
    fixture_free(&run);
}

static void steep_wave(void *context, const double x[3], stg_flow *flow)
{
    (void)context;
    flow->velocity[0] = 0.3 * sin(2 * M_PI * x[0]);
    flow->density = 1 + flow->velocity[0];
}

static void shocks_take_only_energy(void **state)
{
    (void)state;
    for (stg_model model = STG_COMPRESSIBLE; model <= STG_EULER; model++) {
        for (int relax = 0; relax < 2; relax++) {
            fixture run = fixture_create((scenario){.size = {{80}},
                                                    .grid = GRID_RANDOM,
                                                    .order = order_near(4),
                                                    .model = model,
                                                    .rho0 = 1.5,
                                                    .shocks = true,
                                                    .relax = relax,
                                                    .tolerance = 1e-6});
            start_from(&run, steep_wave, NULL);
            advance(&run, 3);
            assert_between(measure(&run, STG_ENERGY_LOST), 0.005, 0.07);
            assert_small(measure(&run, STG_ENERGY_DRIFT), relax ? 1e-14 : 1e-5);
            assert_small(measure(&run, STG_MASS_DRIFT), 1e-14);
            assert_small(measure(&run, STG_MOMENTUM_DRIFT), 1e-13);
            fixture_free(&run);
        }
    }
}

static double tide(void *context, int axis, int side, double time)
{
    (void)context, (void)axis, (void)side;
    return 0.02 * sin(9 * time);
}

static fixture harbour(stg_model model, bool relax)
{
    const bool water = model == STG_SHALLOW_WATER;
    fixture run = fixture_create((scenario){.size = {{20, 22}},
                                            .grid = GRID_RANDOM,
                                            .ends = "owww",
                                            .order = order_near(4),
                                            .model = model,
                                            .relax = relax,
                                            .tolerance = 1e-6,
                                            .drag = water * 0.1,
                                            .coriolis = water});
    start_from(&run, still, &(double){water});
    assert_ok(stg_solver_set_wave(run.solver, tide, NULL, &test_error));
    return run;
}

static void relaxation_closes_the_account_of_a_driven_flow(void **state)
{
    (void)state;
    for (int water = 0; water < 2; water++) {
        fixture run = harbour(water ? STG_SHALLOW_WATER : STG_LINEAR, true);
        advance(&run, 1);
        assert_between(fabs(measure(&run, STG_MASS_LOST)), 1e-4, 1);
        assert_small(measure(&run, STG_MASS_DRIFT), 1e-14);
        assert_small(measure(&run, STG_ENERGY_DRIFT), 1e-14);
        assert_between(measure(&run, STG_STEPS) + measure(&run, STG_REJECTED), 5, 80);
        fixture_free(&run);
    }
}

/* Once between two steps, and once where a step has landed. */
static void a_driven_run_restarts_bit_for_bit(void **state)
{
    (void)state;
    for (int landed = 0; landed < 2; landed++) {
        fixture run = harbour(STG_SHALLOW_WATER, false), again = harbour(STG_SHALLOW_WATER, false);
        assert_ok(stg_solver_set_outside(run.solver, 0, 0, 1.01, -0.01, &test_error));
        landed ? advance(&run, 0.3) : take_steps(&run, 7);
        double *saved = state_of(&run), *history = history_of(&run);
        const size_t size = stg_solver_history_size(run.solver);
        assert_ok(stg_solver_set_state(again.solver, saved, &test_error));
        assert_ok(stg_solver_set_history(again.solver, history, size, &test_error));
        advance(&run, 0.6);
        advance(&again, 0.6);
        double *ends[] = {state_of(&run), state_of(&again), history_of(&run), history_of(&again)};
        assert_same_bits(ends[0], ends[1], run.unknowns);
        assert_same_bits(ends[2], ends[3], size);
        for (size_t i = 0; i < LENGTH(ends); i++)
            free(ends[i]);
        free(saved), free(history);
        fixture_free(&run);
        fixture_free(&again);
    }
}

static double broken_wave(void *context, int axis, int side, double time)
{
    (void)context, (void)axis, (void)side;
    return time > 0.1 ? NAN : 0;
}

static void failures_name_their_cause(void **state)
{
    (void)state;
    fixture run = harbour(STG_SHALLOW_WATER, false);
    assert_refused(stg_solver_set_outside(run.solver, 0, 1, 1, 0, &test_error), STG_INVALID,
                   "side 1 of axis 0 is not open");
    assert_refused(stg_solver_set_outside(run.solver, 0, 0, NAN, 0, &test_error), STG_INVALID,
                   "must be finite");
    assert_ok(stg_solver_set_wave(run.solver, broken_wave, NULL, &test_error));
    assert_refused(stg_solver_advance(run.solver, 1, &test_error), STG_INVALID,
                   "the wave at the low end of the x-axis is not finite at t = 0.1");
    fixture_free(&run);
    run = fixture_create((scenario){.size = {{40}},
                                    .ends = "wo",
                                    .order = order_near(4),
                                    .model = STG_SHALLOW_WATER,
                                    .tolerance = 1e-5});
    start_from(&run, still, &(double){1});
    assert_ok(stg_solver_set_outside(run.solver, 0, 1, 1, 2, &test_error));
    assert_refused(stg_solver_advance(run.solver, 3, &test_error), STG_VACUUM,
                   "the depth reaches zero on the upper x-face of cell (39)");
    fixture_free(&run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pulse_leaves_through_an_open_side),
        cmocka_unit_test(a_wave_comes_in_at_its_height),
        cmocka_unit_test(a_hump_drains_and_a_sponge_helps),
        cmocka_unit_test(a_stream_flushes_its_tracer),
        cmocka_unit_test(drag_slows_a_stream_and_rotation_turns_it),
        cmocka_unit_test(shocks_take_only_energy),
        cmocka_unit_test(relaxation_closes_the_account_of_a_driven_flow),
        cmocka_unit_test(a_driven_run_restarts_bit_for_bit),
        cmocka_unit_test(failures_name_their_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
