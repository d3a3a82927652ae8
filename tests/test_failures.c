/* Runs that cannot go on stop promptly, say why, and keep the last good state. */
#include "lib/solver/solver.h"
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PATIENCE = 5000 /* steps */
};

static void assert_stops(const fixture *run, stg_status expected, const char *text)
{
    for (int step = 0; step < PATIENCE; step++) {
        double *before = state_of(run);
        const double time = stg_solver_time(run->solver);
        const stg_status status = stg_solver_step(run->solver, 1e6, &test_error);
        if (status != STG_OK) {
            print_message("# after %d steps: %s\n", step, test_error.message);
            check_status(status, expected, text, __FILE__, __LINE__);
            assert_non_null(strstr(test_error.message, "t = "));
            assert_refused(stg_solver_advance(run->solver, 1e6, &test_error), expected, text);
            double *after = state_of(run);
            assert_same_bits(before, after, run->unknowns);
            assert_true(isfinite(largest_magnitude(after, run->unknowns)));
            assert_near(stg_solver_time(run->solver), time, 0);
            free(before);
            free(after);
            return;
        }
        free(before);
    }
    fail_msg("the run did not stop");
}

typedef struct {
    double centre, width, depth;
} trench;

/* Water flows out of a shallow trench on both sides, faster than it can fall back. */
static void draining_trench(void *context, const double position[3], stg_flow *flow)
{
    const trench *shallow = context;
    const double x = position[0] - shallow->centre;
    flow->density = fabs(x) < shallow->width / 2 ? shallow->depth : 1;
    flow->velocity[0] = 4 * sin(2 * M_PI * x);
}

static void drain(scenario wanted, trench shallow, const char *place)
{
    FOR_EACH_METHOD (method)
        for (int variant = 0; variant < 3; variant++) {
            wanted.method = method;
            wanted.dt = variant == 1 ? 1e-4 : 0;
            wanted.relax = variant == 2;
            fixture run = fixture_create(wanted);
            assert_ok(stg_solver_sample(run.solver, draining_trench, &shallow, &test_error));
            assert_stops(&run, STG_VACUUM, place);
            fixture_free(&run);
        }
}

static void vacuum_in_a_cell_stops_the_run(void **state)
{
    (void)state;
    drain((scenario){.size = {{16}}, .order = order_near(2), .model = STG_SHALLOW_WATER},
          (trench){5.5 / 16, 1.0 / 16, 0.01}, "zero in cell (5)");
}

/* Between two shallow cells, the interpolant is lower than either. */
static void vacuum_on_a_face_stops_the_run(void **state)
{
    (void)state;
    if (order_near(4) != 4) /* the depth below suits its weights */
        skip();
    drain((scenario){.size = {{16, 3}}, .order = order_near(4), .model = STG_SHALLOW_WATER},
          (trench){0.5, 2.0 / 16, 0.12}, "zero on the upper x-face of cell (7, 0)");
}

/* A first step that is far too long drains a cell, and only has to be taken again. */
static void vacuum_in_a_trial_step_is_only_rejected(void **state)
{
    (void)state;
    scenario wanted = {.size = {{16}}, .order = order_near(4), .model = STG_COMPRESSIBLE};
    double start[32] = {0};
    for (size_t i = 0; i < 16; i++)
        start[i] = i == 5 ? 1e-6 : 1;
    wanted.tolerance = 1e-2;
    fixture adaptive = fixture_create(wanted);
    assert_ok(stg_solver_set_state(adaptive.solver, start, &test_error));
    advance(&adaptive, 0.05);
    assert_between(measure(&adaptive, STG_REJECTED), 1, 100);
    assert_small(measure(&adaptive, STG_MASS_DRIFT), 1e-13);
    fixture_free(&adaptive);
}

static void an_unstable_fixed_step_stops_the_run(void **state)
{
    (void)state;
    FOR_EACH_METHOD (method) {
        fixture run = fixture_create((scenario){.grid = GRID_SKEW,
                                                .size = {{12, 9}},
                                                .order = order_near(4),
                                                .method = method,
                                                .dt = 1});
        start_random(&run, 1);
        assert_stops(&run, STG_NOT_FINITE, "stable");
        start_random(&run, 1);
        advance(&run, 0.01);
        fixture_free(&run);
    }
}

/* At this time, the steps that the tolerance needs are lost in the clock's rounding. */
static void a_collapsing_step_stops_the_run(void **state)
{
    (void)state;
    FOR_EACH_METHOD (method) {
        fixture run = fixture_create(
            (scenario){.size = {{16}}, .order = order_near(4), .method = method, .c = 1e12});
        start_random(&run, 1);
        take_steps(&run, 1);
        double *history = history_of(&run);
        const size_t size = stg_solver_history_size(run.solver);
        for (size_t i = 0; i < size; i++)
            if (history[i] == stg_solver_time(run.solver)) {
                history[i] = 1e5;
                break;
            }
        assert_ok(stg_solver_set_history(run.solver, history, size, &test_error));
        assert_stops(&run, STG_STEP_COLLAPSED, "collapsed");
        free(history);
        fixture_free(&run);
    }
}

/* The steps stay far above the clock's rounding here, but would take for ever to get anywhere. */
static void a_crawl_stops_the_run(void **state)
{
    (void)state;
    FOR_EACH_METHOD (method) {
        fixture run =
            fixture_create((scenario){.size = {{16}}, .order = order_near(4), .method = method});
        start_random(&run, 1);
        run.solver->history.first_stable_step *= 1e6;
        run.solver->history.pace *= 1e6;
        assert_stops(&run, STG_STEP_COLLAPSED, "collapsed");
        assert_between(measure(&run, STG_STEPS), 100, 1000);
        fixture_free(&run);
    }
}

static void impossible_states_are_refused_and_change_nothing(void **state)
{
    (void)state;
    const struct {
        size_t index;
        double value;
        const char *text;
    } flaws[] = {{11, 0, "is 0 in cell (2, 1)"},
                 {11, -1, "is -1 in cell (2, 1)"},
                 {11, NAN, "not finite in cell (2, 1)"},
                 {2 * 63 + 11, INFINITY, "not finite on the upper y-face of cell (2, 1)"}};
    for (stg_model model = STG_COMPRESSIBLE; model <= STG_EULER; model++) {
        fixture run = fixture_create((scenario){
            .grid = GRID_SKEW, .size = {{9, 7}}, .order = order_near(4), .model = model});
        start_smooth(&run);
        advance(&run, 0.01);
        double *good = state_of(&run), *bad = state_of(&run);
        for (size_t i = 0; i < LENGTH(flaws); i++) {
            bad[flaws[i].index] = flaws[i].value;
            assert_refused(stg_solver_set_state(run.solver, bad, &test_error), STG_INVALID,
                           flaws[i].text);
            stg_solver_get_state(run.solver, bad);
            assert_same_bits(good, bad, run.unknowns);
            assert_near(stg_solver_time(run.solver), 0.01, 0);
        }
        free(good);
        free(bad);
        fixture_free(&run);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vacuum_in_a_cell_stops_the_run),
        cmocka_unit_test(vacuum_on_a_face_stops_the_run),
        cmocka_unit_test(vacuum_in_a_trial_step_is_only_rejected),
        cmocka_unit_test(an_unstable_fixed_step_stops_the_run),
        cmocka_unit_test(a_collapsing_step_stops_the_run),
        cmocka_unit_test(a_crawl_stops_the_run),
        cmocka_unit_test(impossible_states_are_refused_and_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
