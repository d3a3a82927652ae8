/* Steps follow the flow, and not the units that it is given in, nor what it rides on. */
#include "lib/solver/solver.h"
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>

/* What each unit of the reference run is in this one. */
typedef struct {
    double length, time, density, tracer;
} units;

typedef struct {
    units in;
    double mean, height;
} ripple;

static const units PLAIN = {1, 1, 1, 1};

static void ripple_flow(void *context, const double position[3], stg_flow *flow)
{
    const ripple *r = context;
    const double x = 2 * M_PI * position[0] / r->in.length,
                 y = 2 * M_PI * position[1] / r->in.length;
    const double speed = r->height * r->in.length / r->in.time;
    flow->density = (r->mean + r->height * cos(x + y)) * r->in.density;
    flow->velocity[0] = speed * sin(x - y);
    flow->velocity[1] = speed * cos(2 * x) / 2;
    flow->tracer = (2 + sin(x)) * r->in.tracer;
}

static void stretch(stg_grid *grid, const double factor[3])
{
    const size_t dim = (size_t)stg_grid_dim(grid), size = stg_grid_size(grid);
    double periods[9], *nodes = grid_positions(grid, STG_NODES);
    stg_grid_periods(grid, periods);
    for (size_t i = 0; i < dim * dim; i++)
        periods[i] *= factor[i % dim];
    for (size_t i = 0; i < dim * size; i++)
        nodes[i] *= factor[i / size];
    assert_ok(stg_grid_set_nodes(grid, periods, nodes, &test_error));
    free(nodes);
}

static fixture stretched_fixture(scenario wanted, const double factor[3])
{
    fixture run = fixture_create(wanted);
    stg_solver_free(run.solver);
    stretch(run.grid, factor);
    assert_ok(stg_solver_create(run.grid, run.config, &run.solver, &test_error));
    return run;
}

/* With p = c^2 rho^gamma / gamma, the speed of sound is c rho^((gamma - 1) / 2). */
static fixture start_ripple(scenario wanted, ripple r)
{
    const double speed = r.in.length / r.in.time, gamma = wanted.model == STG_EULER ? 1.4 : 1;
    wanted.c = speed / pow(r.in.density, (gamma - 1) / 2);
    wanted.g = speed * speed / r.in.density;
    wanted.rho0 = r.in.density;
    fixture run = stretched_fixture(wanted, (double[]){r.in.length, r.in.length, r.in.length});
    assert_ok(stg_solver_sample(run.solver, ripple_flow, &r, &test_error));
    return run;
}

typedef struct {
    double time, rejected;
} progress;

static progress after_steps(scenario wanted, ripple r, int steps)
{
    fixture run = start_ripple(wanted, r);
    for (int i = 0; i < steps; i++)
        assert_ok(stg_solver_step(run.solver, 1e6 * r.in.time, &test_error));
    const progress made = {stg_solver_time(run.solver) / r.in.time, measure(&run, STG_REJECTED)};
    fixture_free(&run);
    return made;
}

static void assert_same_progress(progress a, progress b, double tolerance)
{
    assert_near(a.time / b.time, 1, tolerance);
    assert_near(a.rejected, b.rejected, 0);
}

static scenario coarse(stg_model model, stg_method method)
{
    return (scenario){.size = {{12, 9}}, .order = order_near(4), .model = model, .method = method};
}

static void units_do_not_change_the_steps(void **state)
{
    (void)state;
    uint64_t seed = 1;
    FOR_EACH_MODEL (model)
        FOR_EACH_METHOD (method)
            for (int turn = 0; turn < 4; turn++) {
                scenario wanted = coarse(model, method);
                wanted.grid = turn % 2 ? GRID_SKEW : GRID_UNIFORM;
                wanted.tracer = turn / 2;
                double unit[4];
                for (size_t i = 0; i < LENGTH(unit); i++)
                    unit[i] = pow(10, random_between(&seed, -9, 9));
                const units other = {unit[0], unit[1], unit[2], unit[3]};
                assert_same_progress(after_steps(wanted, (ripple){other, 1, 0.1}, 20),
                                     after_steps(wanted, (ripple){PLAIN, 1, 0.1}, 20), 1e-4);
            }
}

static void a_faint_wave_takes_the_steps_of_a_loud_one(void **state)
{
    (void)state;
    FOR_EACH_METHOD (method) {
        const scenario wanted = coarse(STG_LINEAR, method);
        const progress loud = after_steps(wanted, (ripple){PLAIN, 0, 1}, 20);
        assert_same_progress(after_steps(wanted, (ripple){PLAIN, 0, 1e-6}, 20), loud, 1e-6);
        assert_same_progress(after_steps(wanted, (ripple){PLAIN, 0, 1e-200}, 20), loud, 1e-6);
        assert_same_progress(after_steps(wanted, (ripple){PLAIN, 0, 1e100}, 20), loud, 1e-6);
    }
}

static void spans_do_not_depend_on_units(void **state)
{
    (void)state;
    scenario wanted = coarse(STG_LINEAR, STG_CHEBYSHEV);
    wanted.grid = GRID_SKEW;
    const progress plain = after_steps(wanted, (ripple){PLAIN, 0, 1}, 1);
    const ripple others[] = {{{1e7, 3e-2, 1e5, 1}, 0, 1}, {PLAIN, 0, 1e-160}, {PLAIN, 1, 1e-12}};
    for (size_t i = 0; i < LENGTH(others); i++)
        assert_same_progress(after_steps(wanted, others[i], 1), plain, 1e-9);
}

/* So faint a wave is linear in every model. */
static void the_depth_under_a_wave_does_not_loosen_its_steps(void **state)
{
    (void)state;
    FOR_EACH_MODEL (model)
        FOR_EACH_METHOD (method) {
            scenario wanted = coarse(STG_LINEAR, method);
            wanted.tolerance = 1e-6;
            const progress alone = after_steps(wanted, (ripple){PLAIN, 0, 1}, 20);
            wanted.model = model;
            assert_same_progress(after_steps(wanted, (ripple){PLAIN, 1, 1e-4}, 20), alone, 0.01);
        }
}

static void uniform_flow(void *context, const double position[3], stg_flow *flow)
{
    (void)position;
    *flow = *(const stg_flow *)context;
}

static void assert_runs_at_the_stable_step(const fixture *run)
{
    take_steps(run, 60);
    assert_near(measure(run, STG_REJECTED), 0, 0);
    assert_between(run->solver->history.next_step / run->solver->history.stable_step, 1, 5.01);
}

static void rounding_does_not_slow_a_steady_flow(void **state)
{
    (void)state;
    stg_flow flows[] = {{.density = 4e5}, {4e5, {0.3, -0.1}, 7}, {.density = 0}};
    FOR_EACH_MODEL (model)
        FOR_EACH_METHOD (method)
            for (size_t i = 0; i < LENGTH(flows) - (model != STG_LINEAR); i++) {
                scenario wanted = coarse(model, method);
                wanted.grid = GRID_SKEW;
                wanted.tolerance = 1e-12;
                wanted.tracer = flows[i].density > 0;
                fixture run = fixture_create(wanted);
                assert_ok(stg_solver_sample(run.solver, uniform_flow, &flows[i], &test_error));
                assert_runs_at_the_stable_step(&run);
                fixture_free(&run);
            }
}

/* A wave of a metre on 4 km of water, in centimetres, to a tolerance that is lost in the depth. */
static void rounding_is_the_floor_of_the_tolerance(void **state)
{
    (void)state;
    const ripple ocean = {{6e7, 3e3, 4e5, 1}, 1, 1 / 4e3};
    scenario wanted = coarse(STG_SHALLOW_WATER, STG_DOP853);
    wanted.tolerance = 1e-12;
    const progress in_centimetres = after_steps(wanted, ocean, 50);
    assert_same_progress(after_steps(wanted, (ripple){PLAIN, 1, ocean.height}, 50), in_centimetres,
                         0.002);
    wanted.tolerance = 1e-16;
    assert_between(after_steps(wanted, ocean, 50).time / in_centimetres.time, 0.3, 1);
}

static void level_lake(const fixture *run)
{
    double *lake = new_values(run->unknowns);
    for (size_t i = 0; i < run->cells; i++)
        lake[i] = 1 - stg_grid_bottom(run->grid)[i];
    assert_ok(stg_solver_set_state(run->solver, lake, &test_error));
    free(lake);
}

static void a_bottom_is_no_wave(void **state)
{
    (void)state;
    FOR_EACH_METHOD (method) {
        scenario wanted = coarse(STG_SHALLOW_WATER, method);
        wanted.grid = GRID_SKEW;
        wanted.ends = "wwpp";
        wanted.bottom = 0.2;
        fixture run = fixture_create(wanted);
        level_lake(&run);
        assert_runs_at_the_stable_step(&run);
        assert_small(run.solver->history.scales.amplitude, 1e-12);
        fixture_free(&run);
    }
}

typedef struct {
    double height, period, delay;
} wave_maker;

static double made_wave(void *context, int axis, int side, double time)
{
    const wave_maker *maker = context;
    const double phase = 2 * M_PI * fmax(time - maker->delay, 0) / maker->period;
    return axis == 0 && side == 0 ? maker->height * sin(phase) : 0;
}

/* Drives a channel from rest, with signals of this speed. Returns the steps that it has tried. */
static double drive(scenario wanted, double speed, double height, double delay, double *density)
{
    wave_maker maker = {height, 0.5 / speed, delay / speed};
    stg_flow rest = {.density = wanted.model != STG_LINEAR};
    wanted.size = (shape){{24}};
    wanted.ends = "ow";
    wanted.c = speed;
    wanted.g = speed * speed;
    fixture run = fixture_create(wanted);
    assert_ok(stg_solver_sample(run.solver, uniform_flow, &rest, &test_error));
    assert_ok(stg_solver_set_wave(run.solver, made_wave, &maker, &test_error));
    advance(&run, 1 / speed);
    assert_ok(stg_solver_get_flow(run.solver, density, NULL, NULL, &test_error));
    for (size_t i = 0; i < run.cells; i++)
        density[i] = (density[i] - rest.density) / height;
    const double tried = measure(&run, STG_STEPS) + measure(&run, STG_REJECTED);
    fixture_free(&run);
    return tried;
}

static void a_flow_that_is_driven_from_rest_finds_its_scale(void **state)
{
    (void)state;
    FOR_EACH_METHOD (method)
        for (int variant = 0; variant < 4; variant++) {
            scenario wanted = coarse(variant % 2 ? STG_SHALLOW_WATER : STG_LINEAR, method);
            const double delay = variant < 2 ? 0 : 0.123, height = variant % 2 ? 1e-3 : 1e-12;
            double first[24], second[24], exact[24];
            wanted.tolerance = 1e-7;
            const double tried = drive(wanted, 1, height, delay, first);
            /* While deep water waits for its wave, the controller sees nothing but rounding. */
            assert_near(drive(wanted, 77, variant % 2 ? height : 3, delay, second), tried,
                        variant == 3 ? tried / 20 : 0);
            wanted.tolerance = 1e-11;
            wanted.method = STG_DOP853;
            drive(wanted, 1, height, delay, exact);
            assert_small(largest_difference(first, exact, 24), 1e-5);
            assert_between(tried, 10, 400);
        }
}

static void line_flow(void *context, const double position[3], stg_flow *flow)
{
    (void)context;
    flow->density = 1 + 0.1 * cos(2 * M_PI * position[0]);
}

static double time_after_steps(scenario wanted, double thickness)
{
    fixture run = stretched_fixture(wanted, (double[]){1, thickness, thickness});
    assert_ok(stg_solver_sample(run.solver, line_flow, NULL, &test_error));
    take_steps(&run, 20);
    const double time = stg_solver_time(run.solver);
    fixture_free(&run);
    return time;
}

static void an_axis_of_one_cell_does_not_limit_the_step(void **state)
{
    (void)state;
    FOR_EACH_MODEL (model)
        for (int dim = 2; dim <= 3; dim++) {
            scenario wanted = {.size = {{24}}, .order = order_near(4), .model = model};
            const double line = time_after_steps(wanted, 1);
            wanted.size = (shape){{24, 1, dim == 3}};
            assert_near(time_after_steps(wanted, 1e-3) / line, 1, 1e-6);
            wanted.grid = GRID_SKEW;
            assert_near(time_after_steps(wanted, 1e-3) / time_after_steps(wanted, 1e-5), 1, 0.01);
        }
}

static void a_single_cell_takes_a_single_step(void **state)
{
    (void)state;
    FOR_EACH_MODEL (model) {
        fixture run =
            fixture_create((scenario){.size = {{1, 1}}, .order = order_near(4), .model = model});
        start_smooth(&run);
        advance(&run, 1e3);
        assert_near(measure(&run, STG_STEPS), 1, 0);
        assert_small(measure(&run, STG_ENERGY_DRIFT), 1e-12);
        fixture_free(&run);
    }
}

static void a_history_of_version_1_takes_its_scales_from_the_state(void **state)
{
    (void)state;
    enum {
        VERSION_1_SIZE = 24
    };
    const ripple faint = {PLAIN, 0, 1e-6};
    fixture first = start_ripple(coarse(STG_LINEAR, STG_RDPK49), faint);
    fixture second = fixture_create(coarse(STG_LINEAR, STG_RDPK49));
    take_steps(&first, 20);
    double *unknowns = state_of(&first), *history = history_of(&first);
    history[0] = 1;
    assert_ok(stg_solver_set_state(second.solver, unknowns, &test_error));
    assert_ok(stg_solver_set_history(second.solver, history, VERSION_1_SIZE, &test_error));
    take_steps(&first, 20);
    take_steps(&second, 20);
    assert_near(measure(&second, STG_STEPS), 40, 0);
    assert_near(stg_solver_time(second.solver) / stg_solver_time(first.solver), 1, 0.05);
    free(unknowns);
    free(history);
    fixture_free(&first);
    fixture_free(&second);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(units_do_not_change_the_steps),
        cmocka_unit_test(a_faint_wave_takes_the_steps_of_a_loud_one),
        cmocka_unit_test(spans_do_not_depend_on_units),
        cmocka_unit_test(the_depth_under_a_wave_does_not_loosen_its_steps),
        cmocka_unit_test(rounding_does_not_slow_a_steady_flow),
        cmocka_unit_test(rounding_is_the_floor_of_the_tolerance),
        cmocka_unit_test(a_bottom_is_no_wave),
        cmocka_unit_test(a_flow_that_is_driven_from_rest_finds_its_scale),
        cmocka_unit_test(an_axis_of_one_cell_does_not_limit_the_step),
        cmocka_unit_test(a_single_cell_takes_a_single_step),
        cmocka_unit_test(a_history_of_version_1_takes_its_scales_from_the_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
