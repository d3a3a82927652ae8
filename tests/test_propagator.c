/* The Chebyshev propagator, the frequency that it needs, and the choice among the methods. */
#include "lib/bessel.h"
#include "lib/solver/lanczos.h"
#include "support/fixture.h"

#include <math.h>
#include <mpfr.h>
#include <stdlib.h>

static double exact_bessel(int order, double x)
{
    mpfr_t value;
    mpfr_init2(value, 64);
    mpfr_set_d(value, x, MPFR_RNDN);
    mpfr_jn(value, order, value, MPFR_RNDN);
    const double rounded = mpfr_get_d(value, MPFR_RNDN);
    mpfr_clear(value);
    return rounded;
}

static void bessel_functions_are_right_and_end_at_rounding(void **state)
{
    (void)state;
    const double arguments[] = {1e-3, 0.7, 2.404825557695773, 37, 512, 4096};
    for (size_t i = 0; i < LENGTH(arguments); i++) {
        int count;
        double *j = stg_bessel_sequence(arguments[i], &count);
        for (int k = count - 1; k >= 0; k -= 1 + count / 20)
            assert_near(j[k], exact_bessel(k, arguments[i]), 3e-15);
        assert_between(exact_bessel(count - 1, arguments[i]), 0.99e-15, 1);
        assert_small(exact_bessel(count, arguments[i]), 1e-15);
        free(j);
    }
}

/* Replaces u by exp(h A) u, by Taylor's series. */
static void taylor_step(const fixture *run, double h, double *u)
{
    double *term = apply(run, STG_RATE, u);
    for (int k = 1; k < 30; k++) {
        for (size_t i = 0; i < run->unknowns; i++)
            u[i] += term[i] *= h / k;
        double *next = apply(run, STG_RATE, term);
        free(term);
        term = next;
    }
    free(term);
}

static void assert_advances_exactly(const fixture *run, double t_end)
{
    const double time = t_end - stg_solver_time(run->solver);
    const int steps = 1 + (int)(2 * time / stg_solver_stable_step(run->solver));
    double *expected = state_of(run);
    for (int i = 0; i < steps; i++)
        taylor_step(run, time / steps, expected);
    advance(run, t_end);
    double *actual = state_of(run);
    assert_small(largest_difference(actual, expected, run->unknowns), 1e-12);
    assert_small(measure(run, STG_ENERGY_DRIFT), 1e-13);
    assert_small(measure(run, STG_MASS_DRIFT), 1e-14);
    free(expected);
    free(actual);
}

static scenario waves(grid_kind grid, shape size, stg_method method)
{
    return (scenario){
        .grid = grid, .size = size, .order = order_near(4), .method = method, .c = 2, .rho0 = 3};
}

static void spans_of_any_length_are_exact_for_noise(void **state)
{
    (void)state;
    const shape shapes[] = {{{22}}, {{12, 7}}, {{6, 3, 5}}, {{9, 1}}, {{1}}};
    for (size_t s = 0; s < LENGTH(shapes); s++)
        for (grid_kind kind = 0; kind < GRID_KINDS; kind++) {
            fixture run = fixture_create(waves(kind, shapes[s], STG_CHEBYSHEV));
            start_random(&run, 1);
            const double radian = s + 1 < LENGTH(shapes) ? 1 / run.solver->history.frequency : 1;
            assert_advances_exactly(&run, 1e-300);
            assert_advances_exactly(&run, 2 * radian);
            assert_advances_exactly(&run, 400 * radian);
            assert_near(measure(&run, STG_STEPS), 3, 0);
            assert_near(measure(&run, STG_REJECTED), 0, 0);
            fixture_free(&run);
        }
}

static void walls_keep_the_spans_exact_and_the_bound_safe(void **state)
{
    (void)state;
    const shape shapes[] = {{{8}}, {{30}}, {{12, 9}}, {{7, 14}}, {{8, 9, 8}}};
    const char *const ends[] = {"ww", "ww", "wwww", "ppww", "wwwwww"};
    if (order_near(4) != 4) /* the grids suit its closures */
        skip();
    for (size_t s = 0; s < LENGTH(shapes); s++)
        for (grid_kind kind = 0; kind < GRID_KINDS; kind++) {
            scenario wanted = waves(kind, shapes[s], STG_CHEBYSHEV);
            wanted.ends = ends[s];
            fixture run = fixture_create(wanted);
            start_random(&run, 1);
            const double radian = 1 / run.solver->history.frequency;
            assert_advances_exactly(&run, 100 * radian);
            assert_advances_exactly(&run, 300 * radian);
            assert_true(run.solver->history.wave_number > 0 || stg_grid_is_uniform(run.grid));
            assert_near(measure(&run, STG_REJECTED), 0, 0);
            fixture_free(&run);
        }
}

/* Noise on an even uniform grid has modes at the very edge of the range. */
static void a_long_run_is_split_and_keeps_its_energy(void **state)
{
    (void)state;
    fixture run = fixture_create(waves(GRID_UNIFORM, (shape){{8, 6}}, STG_CHEBYSHEV));
    start_random(&run, 1);
    const double angle = 1e3 * run.solver->history.frequency;
    advance(&run, 1e3);
    assert_between(measure(&run, STG_STEPS), 10, 20);
    assert_near(measure(&run, STG_REJECTED), 0, 0);
    assert_between(measure(&run, STG_EVALUATIONS) / angle, 1, 1.06);
    assert_small(measure(&run, STG_ENERGY_DRIFT), 1e-12);
    fixture_free(&run);
}

static void a_bound_that_is_too_low_is_detected(void **state)
{
    (void)state;
    const double shares[] = {0.99, 0.9, 0.3};
    for (size_t i = 0; i < 2 * LENGTH(shares); i++) {
        fixture run = fixture_create(waves(GRID_UNIFORM, (shape){{12, 8}}, STG_CHEBYSHEV));
        if (i % 2)
            start_random(&run, 1);
        else
            start_smooth(&run);
        run.solver->history.frequency *= shares[i / 2];
        assert_advances_exactly(&run, 8);
        assert_between(measure(&run, STG_REJECTED), 1, 4);
        fixture_free(&run);
    }
}

/* By the power method, from below. */
static double wave_number_of(const fixture *run)
{
    uint64_t seed = 1;
    double *f = random_values(&seed, run->unknowns, -1, 1), size = 1;
    for (int i = 0; i < 1500; i++) {
        double *gradient = apply(run, STG_GRAD, f);
        free(f);
        f = apply(run, STG_DIV, gradient);
        free(gradient);
        size = largest_magnitude(f, run->cells);
        for (size_t n = 0; n < run->cells; n++)
            f[n] /= size;
    }
    free(f);
    return sqrt(size);
}

static void the_measured_wave_number_is_safe_and_sharp(void **state)
{
    (void)state;
    const shape shapes[] = {{{5}}, {{200}}, {{3, 2}}, {{40, 33}}, {{10, 9, 8}}};
    for (size_t s = 0; s < LENGTH(shapes); s++)
        for (grid_kind kind = 0; kind < GRID_KINDS; kind++) {
            fixture run = fixture_create(waves(kind, shapes[s], STG_CHEBYSHEV));
            start_smooth(&run);
            const stg_history *history = &run.solver->history;
            double guess = history->frequency / history->speed, measured;
            assert_ok(stg_largest_wave_number(run.solver, guess, &measured, &test_error));
            assert_between(measured / wave_number_of(&run), 1, 1.04);
            fixture_free(&run);
        }
}

static bool call_off_at_the_second_look(void *context, double time)
{
    double *seen = context;
    assert_true(time > *seen);
    const bool first = *seen == 0;
    *seen = time;
    return first;
}

static void a_span_that_is_called_off_changes_nothing(void **state)
{
    (void)state;
    fixture run = fixture_create(waves(GRID_SKEW, (shape){{200, 200}}, STG_CHEBYSHEV));
    double seen = 0;
    start_smooth(&run);
    double *before[] = {state_of(&run), history_of(&run)};
    stg_solver_watch(run.solver, call_off_at_the_second_look, &seen);
    assert_ok(stg_solver_step(run.solver, 1e3, &test_error));
    double *after[] = {state_of(&run), history_of(&run)};
    assert_between(seen, 1e-3, 1);
    assert_same_bits(before[0], after[0], run.unknowns);
    assert_same_bits(before[1], after[1], stg_solver_history_size(run.solver));
    for (int i = 0; i < 2; i++) {
        free(before[i]);
        free(after[i]);
    }
    fixture_free(&run);
}

static void chebyshev_is_refused_where_it_would_be_wrong(void **state)
{
    (void)state;
    const scenario unfit[] = {
        {.model = STG_EULER}, {.tracer = true}, {.relax = true}, {.ends = "ow"}};
    for (size_t i = 0; i < LENGTH(unfit); i++) {
        scenario wanted = unfit[i];
        wanted.size = (shape){{48}};
        wanted.order = order_near(4);
        fixture run = fixture_create(wanted);
        stg_solver *other;
        assert_ok(stg_config_set(run.config, STG_METHOD, STG_CHEBYSHEV, &test_error));
        assert_refused(stg_solver_create(run.grid, run.config, &other, &test_error), STG_INVALID,
                       "chebyshev");
        fixture_free(&run);
    }
}

static double evaluations_of(scenario wanted, int legs, stg_method last)
{
    fixture run = fixture_create(wanted);
    start_smooth(&run);
    for (int leg = 1; leg <= legs; leg++)
        advance(&run, 0.3 * leg / legs);
    assert_int_equal(stg_solver_method(run.solver), last);
    const double evaluations = measure(&run, STG_EVALUATIONS);
    fixture_free(&run);
    return evaluations;
}

static void auto_takes_no_more_evaluations_than_dop853(void **state)
{
    (void)state;
    const struct {
        scenario wanted;
        int legs;
        stg_method choice;
        double share;
    } cases[] = {
        {{.model = STG_LINEAR}, 1, STG_CHEBYSHEV, 0.65},
        {{.model = STG_LINEAR, .tolerance = 1e-14}, 1, STG_CHEBYSHEV, 0.4},
        {{.model = STG_LINEAR, .tolerance = 1e-5}, 40, STG_KG48, 0.7},
        {{.model = STG_LINEAR, .tolerance = 1e-5, .relax = true}, 1, STG_KG48, 0.6},
        {{.model = STG_LINEAR, .dt = 0.003}, 1, STG_DOP853, 1},
        {{.model = STG_SHALLOW_WATER, .tolerance = 1e-4}, 1, STG_KG48, 0.55},
        {{.model = STG_SHALLOW_WATER, .tolerance = 1e-9}, 1, STG_DOP853, 0.95},
        {{.model = STG_EULER, .tolerance = 1e-12}, 1, STG_DOP853, 1},
        {{.model = STG_LINEAR, .ends = "wwpp"}, 1, STG_CHEBYSHEV, 0.65},
        {{.model = STG_LINEAR, .ends = "owpp"}, 1, STG_DOP853, 1},
        {{.model = STG_SHALLOW_WATER, .tolerance = 1e-4, .coriolis = 3}, 1, STG_KG48, 0.6},
        {{.model = STG_SHALLOW_WATER, .tolerance = 1e-4, .drag = 0.1}, 1, STG_DOP853, 1},
        {{.model = STG_EULER, .tolerance = 1e-4, .shocks = true}, 1, STG_DOP853, 1},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        scenario wanted = cases[i].wanted;
        wanted.grid = GRID_SKEW;
        wanted.size = (shape){{40, 36}};
        wanted.order = order_near(4);
        const double yardstick = evaluations_of(wanted, cases[i].legs, STG_DOP853);
        wanted.method = STG_AUTO;
        assert_between(evaluations_of(wanted, cases[i].legs, cases[i].choice) / yardstick, 0,
                       cases[i].share);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bessel_functions_are_right_and_end_at_rounding),
        cmocka_unit_test(spans_of_any_length_are_exact_for_noise),
        cmocka_unit_test(walls_keep_the_spans_exact_and_the_bound_safe),
        cmocka_unit_test(a_long_run_is_split_and_keeps_its_energy),
        cmocka_unit_test(a_bound_that_is_too_low_is_detected),
        cmocka_unit_test(the_measured_wave_number_is_safe_and_sharp),
        cmocka_unit_test(a_span_that_is_called_off_changes_nothing),
        cmocka_unit_test(chebyshev_is_refused_where_it_would_be_wrong),
        cmocka_unit_test(auto_takes_no_more_evaluations_than_dop853),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
