/* The public interface: flows in and out, and calls that must be refused. */
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static void swirl(void *context, const double position[3], stg_flow *flow)
{
    const double x = 2 * M_PI * position[0], y = 2 * M_PI * position[1];
    (void)context;
    *flow = (stg_flow){1 + 0.2 * sin(x) * cos(y), {0.3 * sin(y), 0.2 * cos(x + y)}, cos(x)};
}

/* Density, two components of velocity and the tracer, one field after another. */
static double *swirl_at(const fixture *run, stg_location where)
{
    const size_t n = run->cells;
    double *positions = grid_positions(run->grid, where), *fields = new_values(4 * n);
    for (size_t i = 0; i < n; i++) {
        stg_flow flow;
        swirl(NULL, (const double[]){positions[i], positions[n + i], 0}, &flow);
        fields[i] = flow.density;
        fields[n + i] = flow.velocity[0];
        fields[2 * n + i] = flow.velocity[1];
        fields[3 * n + i] = flow.tracer;
    }
    free(positions);
    return fields;
}

static fixture swirl_fixture(grid_kind kind, stg_model model, size_t n)
{
    return fixture_create((scenario){
        .grid = kind, .size = {{n, n}}, .order = order_near(4), .model = model, .tracer = true});
}

static void set_flow_on_faces(const fixture *run)
{
    const size_t n = run->cells;
    double *centres = swirl_at(run, STG_CENTRES), *velocity = new_values(4 * n);
    for (size_t b = 0; b < 2; b++) {
        double *faces = swirl_at(run, (stg_location)b);
        for (size_t i = 0; i < 2 * n; i++)
            velocity[2 * b * n + i] = faces[n + i];
        free(faces);
    }
    assert_ok(stg_solver_set_flow(run->solver, centres, STG_VELOCITY_AT_FACES, velocity,
                                  centres + 3 * n, &test_error));
    free(centres);
    free(velocity);
}

static void fields_on_the_faces_equal_sampling(void **state)
{
    (void)state;
    FOR_EACH_MODEL (model)
        for (grid_kind kind = 0; kind < GRID_KINDS; kind++) {
            fixture run = swirl_fixture(kind, model, 11);
            assert_ok(stg_solver_sample(run.solver, swirl, NULL, &test_error));
            double *sampled = state_of(&run);
            set_flow_on_faces(&run);
            double *given = state_of(&run);
            assert_same_bits(sampled, given, run.unknowns);
            free(sampled);
            free(given);
            fixture_free(&run);
        }
}

/* Of the flow that comes out at the centres, after it went in by sampling or at the centres. */
static double round_trip_error(stg_model model, size_t side, bool sampled)
{
    fixture run = swirl_fixture(GRID_RANDOM, model, side);
    const size_t n = run.cells;
    double *in = swirl_at(&run, STG_CENTRES), *out = new_values(4 * n);
    assert_ok(sampled ? stg_solver_sample(run.solver, swirl, NULL, &test_error)
                      : stg_solver_set_flow(run.solver, in, STG_VELOCITY_AT_CENTRES, in + n,
                                            in + 3 * n, &test_error));
    assert_ok(stg_solver_get_flow(run.solver, out, out + n, out + 3 * n, &test_error));
    assert_same_bits(in, out, n);
    assert_small(largest_difference(in + 3 * n, out + 3 * n, n), 1e-15);
    const double error = largest_difference(in + n, out + n, 2 * n);
    free(in);
    free(out);
    fixture_free(&run);
    return error;
}

static void flows_go_in_and_out_at_the_design_order(void **state)
{
    (void)state;
    FOR_EACH_MODEL (model)
        for (int sampled = 0; sampled < 2; sampled++) {
            const double coarse = round_trip_error(model, 32, sampled);
            assert_near(log2(coarse / round_trip_error(model, 64, sampled)), order_near(4), 0.4);
        }
}

static void scaled_swirl(void *context, const double position[3], stg_flow *flow)
{
    swirl(context, position, flow);
    flow->density *= 2;
    flow->tracer *= 4;
}

static void errors_are_relative_to_the_exact_solution(void **state)
{
    (void)state;
    fixture run = swirl_fixture(GRID_SKEW, STG_EULER, 9);
    double density, tracer;
    assert_ok(stg_solver_sample(run.solver, swirl, NULL, &test_error));
    assert_ok(stg_solver_compare(run.solver, scaled_swirl, NULL, &density, &tracer, &test_error));
    assert_near(density, 0.5, 1e-15);
    assert_near(tracer, 0.75, 1e-15);
    fixture_free(&run);
}

/* OpenMP has one lock for all unnamed critical sections, so one in the library would hang here. */
static void a_caller_may_be_in_a_critical_section(void **state)
{
    (void)state;
    double density = NAN;
    alarm(600);
#pragma omp critical
    {
        fixture run = fixture_create((scenario){
            .grid = GRID_SKEW, .size = {{5, 5, 5}}, .order = order_near(4), .model = STG_EULER});
        assert_ok(stg_solver_sample(run.solver, swirl, NULL, &test_error));
        assert_ok(stg_solver_compare(run.solver, scaled_swirl, NULL, &density, NULL, &test_error));
        advance(&run, 0.01);
        fixture_free(&run);
    }
    alarm(0);
    assert_near(density, 0.5, 1e-15);
}

static void bad_settings_are_refused_and_change_nothing(void **state)
{
    (void)state;
    const struct {
        stg_setting setting;
        double value;
    } bad[] = {{STG_C, 0},       {STG_C, NAN},       {STG_RHO0, -1},  {STG_G, INFINITY},
               {STG_GAMMA, 0.5}, {STG_TRACER, 0.5},  {STG_METHOD, 6}, {STG_TOLERANCE, 0},
               {STG_DT, -1},     {STG_TILE_X, 1e30}, {STG_RELAX, 2},  {STG_TILE_STAGES, -1}};
    stg_config *config;
    assert_refused(stg_config_create((stg_model)4, &config, &test_error), STG_INVALID, "model");
    assert_null(config);
    assert_ok(stg_config_create(STG_EULER, &config, &test_error));
    assert_near(stg_config_get(config, STG_GAMMA), 1.4, 0);
    for (size_t i = 0; i < LENGTH(bad); i++) {
        const double before = stg_config_get(config, bad[i].setting);
        assert_refused(stg_config_set(config, bad[i].setting, bad[i].value, &test_error),
                       STG_INVALID, "must be");
        assert_near(stg_config_get(config, bad[i].setting), before, 0);
    }
    assert_int_equal(stg_config_set(config, (stg_setting)99, 1, NULL), STG_INVALID);
    assert_refused(stg_config_set_equation(config, "ideal", &test_error), STG_INVALID, "'ideal'");
    assert_ok(stg_config_set_equation(config, "isothermal", &test_error));
    assert_string_equal(stg_config_equation(config), "isothermal");
    assert_ok(stg_config_set_equation(config, "", &test_error));
    stg_config_free(config);
}

#define assert_invalid(function, ...)                                                              \
    assert_refused(function(__VA_ARGS__, &test_error), STG_INVALID, " ")

static void a_solver_needs_a_state(void **state)
{
    (void)state;
    fixture run = swirl_fixture(GRID_SKEW, STG_EULER, 3);
    double in[36] = {0}, out[36];
    assert_invalid(stg_solver_step, run.solver, 1);
    assert_invalid(stg_solver_advance, run.solver, 1);
    assert_invalid(stg_solver_measure, run.solver, STG_MASS, out);
    assert_invalid(stg_solver_get_flow, run.solver, out, NULL, NULL);
    assert_invalid(stg_solver_compare, run.solver, swirl, NULL, out, NULL);
    assert_invalid(stg_solver_apply, run.solver, STG_ADVEC, in, out);
    assert_invalid(stg_solver_set_history, run.solver, in, stg_solver_history_size(run.solver));
    assert_ok(stg_solver_apply(run.solver, STG_DIV, in, out, &test_error));
    fixture_free(&run);
}

static void bad_arguments_are_refused(void **state)
{
    (void)state;
    fixture run = swirl_fixture(GRID_SKEW, STG_LINEAR, 3);
    stg_solver *other;
    double in[36] = {0}, out[36];
    start_smooth(&run);
    advance(&run, 0.1);
    assert_invalid(stg_solver_create, NULL, run.config, &other);
    assert_invalid(stg_solver_advance, run.solver, 0.05);
    assert_invalid(stg_solver_advance, run.solver, NAN);
    assert_invalid(stg_solver_advance, run.solver, INFINITY);
    assert_invalid(stg_solver_sample, run.solver, NULL, NULL);
    assert_invalid(stg_solver_set_state, run.solver, NULL);
    assert_invalid(stg_solver_set_flow, run.solver, in, STG_VELOCITY_AT_CENTRES, in, NULL);
    assert_invalid(stg_solver_set_flow, run.solver, in, (stg_placement)2, in, in);
    assert_invalid(stg_solver_apply, run.solver, STG_DIVR, in, out);
    assert_invalid(stg_solver_apply, run.solver, (stg_operator)99, in, out);
    assert_invalid(stg_solver_measure, run.solver, (stg_quantity)99, out);
    assert_invalid(stg_solver_volumes, run.solver, STG_NODES, out);
    assert_invalid(stg_solver_frames, run.solver, STG_FACES_Z, out);
    advance(&run, 0.2);
    fixture_free(&run);
    stg_solver_free(NULL);
    stg_config_free(NULL);
    stg_grid_free(NULL);
}

static void a_damaged_history_is_refused(void **state)
{
    (void)state;
    fixture run = swirl_fixture(GRID_UNIFORM, STG_EULER, 5);
    start_smooth(&run);
    take_steps(&run, 2);
    const size_t size = stg_solver_history_size(run.solver);
    double *good = history_of(&run), *bad = history_of(&run);
    assert_invalid(stg_solver_set_history, run.solver, good, size - 1);
    assert_invalid(stg_solver_set_history, run.solver, good, 0);
    for (size_t i = 0; i < size; i++) {
        bad[i] = NAN;
        assert_invalid(stg_solver_set_history, run.solver, bad, size);
        stg_solver_get_history(run.solver, bad);
        assert_same_bits(good, bad, size);
    }
    free(good);
    free(bad);
    fixture_free(&run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_on_the_faces_equal_sampling),
        cmocka_unit_test(flows_go_in_and_out_at_the_design_order),
        cmocka_unit_test(errors_are_relative_to_the_exact_solution),
        cmocka_unit_test(a_caller_may_be_in_a_critical_section),
        cmocka_unit_test(bad_settings_are_refused_and_change_nothing),
        cmocka_unit_test(a_solver_needs_a_state),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(a_damaged_history_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
