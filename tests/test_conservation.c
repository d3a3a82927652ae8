/* What whole runs conserve, and what they leave alone. */
#include "reference/cases.h"
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double mass, momentum, energy;
} drifts;

/* The `wave` case on 20x20 `skew`, to the shock time or, for `linear`, to t = 10. */
static drifts wave_drifts(stg_model model, stg_method method, double tolerance, bool relax)
{
    fixture run = fixture_create((scenario){.grid = GRID_SKEW,
                                            .size = {{20, 20}},
                                            .order = order_near(4),
                                            .model = model,
                                            .method = method,
                                            .tolerance = tolerance,
                                            .relax = relax});
    stg_case *wave;
    assert_ok(stg_case_create(STG_WAVE, run.grid, run.config, &wave, &test_error));
    assert_ok(stg_solver_sample(run.solver, stg_case_flow, wave, &test_error));
    advance(&run, fmin(10, stg_case_shock_time(wave)));
    const drifts found = {measure(&run, STG_MASS_DRIFT), measure(&run, STG_MOMENTUM_DRIFT),
                          measure(&run, STG_ENERGY_DRIFT)};
    assert_small(found.mass, 1e-13);
    assert_small(found.momentum, 1e-13);
    stg_case_free(wave);
    fixture_free(&run);
    return found;
}

static void energy_drift_falls_with_the_tolerance(void **state)
{
    (void)state;
    /* At looser tolerances, stability limits the steps. */
    const double tolerance[] = {
        [STG_DOP853] = 1e-9, [STG_DOPRI5] = 1e-9, [STG_RDPK49] = 1e-6, [STG_KG48] = 1e-6};
    FOR_EACH_MODEL (model)
        FOR_EACH_METHOD (method) {
            const double loose = wave_drifts(model, method, tolerance[method], false).energy;
            const double tight = wave_drifts(model, method, tolerance[method] / 100, false).energy;
            assert_between(tight / loose, 0, 0.1);
        }
}

static void relaxation_conserves_energy_at_a_loose_tolerance(void **state)
{
    (void)state;
    FOR_EACH_MODEL (model)
        FOR_EACH_METHOD (method)
            assert_small(wave_drifts(model, method, 1e-5, true).energy, 1e-13);
}

static void assert_conserved(scenario wanted, int steps)
{
    fixture run = fixture_create(wanted);
    start_random(&run, wanted.seed);
    take_steps(&run, steps);
    assert_small(measure(&run, STG_MASS_DRIFT), 1e-13);
    assert_small(measure(&run, STG_MOMENTUM_DRIFT), 1e-13);
    if (wanted.relax)
        assert_small(measure(&run, STG_ENERGY_DRIFT), 1e-13);
    if (wanted.tracer)
        assert_small(measure(&run, STG_TRACER_MASS_DRIFT), 1e-13);
    fixture_free(&run);
}

static void noise_conserves_at_every_order_with_every_method(void **state)
{
    (void)state;
    const shape shapes[] = {{{23}}, {{13, 9}}, {{5, 7, 3}}};
    uint64_t seed = 0;
    for (int i = 0; stg_built_order(i); i++)
        FOR_EACH_MODEL (model)
            FOR_EACH_METHOD (method) {
                const bool linear = model == STG_LINEAR;
                assert_conserved((scenario){.grid = linear ? GRID_SKEW : GRID_LEFT_HANDED,
                                            .size = shapes[linear ? 1 : (method + (unsigned)i) % 3],
                                            .order = stg_built_order(i),
                                            .seed = ++seed,
                                            .model = model,
                                            .method = method,
                                            .tracer = !linear,
                                            .relax = i % 2},
                                 linear ? 100 : 2);
            }
}

static void drifts_are_relative_changes_in_the_totals(void **state)
{
    (void)state;
    fixture run = fixture_create((scenario){
        .size = {{16}}, .order = order_near(4), .model = STG_EULER, .tracer = true, .dt = 0.05});
    start_smooth(&run);
    const double energy = measure(&run, STG_ENERGY), variance = measure(&run, STG_TRACER_VARIANCE);
    advance(&run, 2);
    const double energy_change = fabs(measure(&run, STG_ENERGY) / energy - 1);
    const double variance_change = fabs(measure(&run, STG_TRACER_VARIANCE) / variance - 1);
    assert_between(energy_change, 1e-11, 1e-3);
    assert_near(fabs(measure(&run, STG_ENERGY_DRIFT)) / energy_change, 1, 1e-3);
    assert_near(fabs(measure(&run, STG_TRACER_VARIANCE_DRIFT)) / variance_change, 1, 1e-3);
    fixture_free(&run);
}

/* ---- Steady flows ---- */

static void steady_flow(void *context, const double position[3], stg_flow *flow)
{
    (void)position;
    *flow = *(const stg_flow *)context;
}

static void assert_steady(scenario wanted, stg_flow flow, double t_end)
{
    fixture run = fixture_create(wanted);
    assert_ok(stg_solver_sample(run.solver, steady_flow, &flow, &test_error));
    double *start = state_of(&run), *rate = apply(&run, STG_RATE, start);
    assert_small(largest_magnitude(rate, run.unknowns), 1e-12);
    advance(&run, t_end);
    double *end = state_of(&run);
    assert_small(largest_difference(start, end, run.unknowns), 1e-12);
    free(start);
    free(rate);
    free(end);
    fixture_free(&run);
}

static void a_uniform_stream_stays_uniform(void **state)
{
    (void)state;
    const shape shapes[] = {{{20, 17}}, {{8, 5, 6}}};
    for (size_t s = 0; s < LENGTH(shapes); s++)
        FOR_EACH_MODEL (model)
            FOR_EACH_METHOD (method)
                assert_steady(
                    (scenario){.grid = GRID_SKEW,
                               .size = shapes[s],
                               .order = order_near(s == 0 && method == STG_DOP853 ? 8 : 4),
                               .model = model,
                               .method = method,
                               .tracer = true,
                               .relax = method == STG_RDPK49},
                    (stg_flow){1.2, {0.5, -0.25, 0.3}, 0.7}, 0.5);
}

static void relaxation_copes_with_a_state_at_rest(void **state)
{
    (void)state;
    FOR_EACH_MODEL (model)
        FOR_EACH_METHOD (method) {
            const scenario wanted = {.grid = GRID_SKEW,
                                     .size = {{9, 7}},
                                     .order = order_near(4),
                                     .model = model,
                                     .method = method,
                                     .relax = true};
            assert_steady(wanted, (stg_flow){.density = 1}, 1);
            if (model == STG_LINEAR)
                assert_steady(wanted, (stg_flow){.density = 0}, 1);
        }
}

/* The energy error of such steps is rounding, which must not be amplified into the solution. */
static void relaxation_copes_with_tiny_steps(void **state)
{
    (void)state;
    FOR_EACH_MODEL (model)
        for (int digits = 4; digits <= 16; digits += 4) {
            scenario wanted = {.grid = GRID_SKEW, .size = {{9, 7}}, .order = order_near(4)};
            double *end[2];
            wanted.model = model;
            wanted.dt = pow(10, -digits);
            for (int relax = 0; relax < 2; relax++) {
                wanted.relax = relax;
                fixture run = fixture_create(wanted);
                start_smooth(&run);
                advance(&run, 20.5 * wanted.dt);
                assert_near(measure(&run, STG_STEPS), 21, 0);
                assert_small(measure(&run, STG_ENERGY_DRIFT), 1e-13);
                end[relax] = state_of(&run);
                fixture_free(&run);
            }
            assert_small(largest_difference(end[0], end[1], (size_t)3 * 9 * 7), 1e-12);
            free(end[0]);
            free(end[1]);
        }
}

/* ---- Tracers ---- */

/* The context is the time. */
static void carried_pattern(void *context, const double position[3], stg_flow *flow)
{
    const double time = *(const double *)context;
    *flow = (stg_flow){.density = 1.5, .velocity = {0.5, 0.25}};
    flow->tracer =
        sin(2 * M_PI * (position[0] - 0.5 * time)) * cos(2 * M_PI * (position[1] - 0.25 * time));
}

static double tracer_error(stg_model model, size_t n, int order)
{
    fixture run = fixture_create((scenario){.grid = GRID_SKEW,
                                            .size = {{n, n}},
                                            .order = order,
                                            .model = model,
                                            .tracer = true,
                                            .tolerance = 1e-12});
    double time = 0, error;
    assert_ok(stg_solver_sample(run.solver, carried_pattern, &time, &test_error));
    advance(&run, time = 0.005);
    assert_ok(stg_solver_compare(run.solver, carried_pattern, &time, NULL, &error, &test_error));
    fixture_free(&run);
    return error;
}

static void a_tracer_converges_at_the_design_order(void **state)
{
    (void)state;
    for (int i = 0; stg_built_order(i) && stg_built_order(i) <= 8; i++) {
        const int order = stg_built_order(i);
        const stg_model model = (stg_model)(STG_COMPRESSIBLE + i % 3);
        const double rate = log2(tracer_error(model, 48, order) / tracer_error(model, 96, order));
        print_message("# order %d: observed %.2f\n", order, rate);
        assert_near(rate, order, 0.1 * order);
    }
}

static void run_with_tracer(stg_model model, shape size, bool constant)
{
    fixture run = fixture_create((scenario){.grid = GRID_SKEW,
                                            .size = size,
                                            .order = order_near(4),
                                            .model = model,
                                            .tracer = true,
                                            .tolerance = constant ? 1e-5 : 1e-14});
    start_smooth(&run);
    double *values = state_of(&run);
    for (size_t i = 0; i < run.cells && constant; i++)
        values[run.unknowns - run.cells + i] = 0.3 * values[i];
    assert_ok(stg_solver_set_state(run.solver, values, &test_error));
    advance(&run, 0.2);
    assert_small(measure(&run, STG_TRACER_MASS_DRIFT), 1e-13);
    assert_small(measure(&run, STG_TRACER_VARIANCE_DRIFT), 1e-13);
    assert_ok(stg_solver_get_flow(run.solver, NULL, NULL, values, &test_error));
    for (size_t i = 0; i < run.cells && constant; i++)
        assert_near(values[i], 0.3, 1e-13);
    free(values);
    fixture_free(&run);
}

static void a_tracer_keeps_its_total_its_variance_and_a_constant(void **state)
{
    (void)state;
    const shape shapes[] = {{{17}}, {{11, 9}}, {{6, 7, 5}}};
    for (size_t s = 0; s < LENGTH(shapes); s++)
        FOR_EACH_MODEL (model) {
            run_with_tracer(model, shapes[s], true);
            run_with_tracer(model, shapes[s], false);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(energy_drift_falls_with_the_tolerance),
        cmocka_unit_test(relaxation_conserves_energy_at_a_loose_tolerance),
        cmocka_unit_test(noise_conserves_at_every_order_with_every_method),
        cmocka_unit_test(drifts_are_relative_changes_in_the_totals),
        cmocka_unit_test(a_uniform_stream_stays_uniform),
        cmocka_unit_test(relaxation_copes_with_a_state_at_rest),
        cmocka_unit_test(relaxation_copes_with_tiny_steps),
        cmocka_unit_test(a_tracer_converges_at_the_design_order),
        cmocka_unit_test(a_tracer_keeps_its_total_its_variance_and_a_constant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
