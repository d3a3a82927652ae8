/* The identities and invariants of closed grids, and their kernels against plain loops. */
#include "support/plain_basin.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

static const size_t WIDTH[] = {[2] = 2, [4] = 4, [6] = 6, [8] = 10, [10] = 14, [12] = 22};

static const scenario MODELS[] = {
    {.model = STG_LINEAR, .c = 1.3, .rho0 = 0.7},
    {.model = STG_COMPRESSIBLE, .c = 1.3, .rho0 = 0.7},
    {.model = STG_SHALLOW_WATER, .g = 1.9, .bottom = 0.3},
    {.model = STG_EULER, .c = 0.8, .gamma = 1.4},
    {.model = STG_COMPRESSIBLE, .c = 0.8, .rho0 = 1.2, .gamma = 1.7},
    {.model = STG_EULER, .c = 1.3, .gamma = 1},
};

/* Closed axes get their fewest cells, or so many more. High orders close few axes in 3D. */
static const struct {
    const char *ends;
    size_t extra[3];
    int dim, highest_order;
} BASINS[] = {
    {"ww", {0}, 1, 12},           {"ww", {37}, 1, 12},         {"wwww", {21, 0}, 2, 12},
    {"ppww", {9, 7}, 2, 12},      {"wwpp", {1, 10}, 2, 12},    {"wwwwww", {6, 5, 4}, 3, 6},
    {"ppwwpp", {5, 3, 6}, 3, 12}, {"wwppww", {0, 5, 1}, 3, 8},
};

/* Takes the grids and the models in turn, so that each meets every order and dimension. */
static void for_each_basin(void (*check)(scenario wanted))
{
    static const grid_kind kinds[] = {GRID_OBLIQUE, GRID_BOX, GRID_LEFT_HANDED};
    size_t turn = 0;
    for (int i = 0, order; (order = stg_built_order(i)) && order <= 12; i++) {
        for (size_t k = 0; k < LENGTH(BASINS); k++) {
            for (size_t m = 0; order <= BASINS[k].highest_order && m < (BASINS[k].dim < 3 ? 6 : 4);
                 m++) {
                scenario wanted = MODELS[m];
                for (int a = 0; a < BASINS[k].dim; a++)
                    wanted.size.cells[a] =
                        BASINS[k].extra[a] + (BASINS[k].ends[2 * a] == 'p' ? 0 : 2 * WIDTH[order]);
                wanted.ends = BASINS[k].ends;
                wanted.order = order;
                wanted.seed = ++turn;
                wanted.grid = kinds[(k + m + (size_t)i) % 3];
                check(wanted);
            }
        }
    }
}

/* Small enough that the closures' interpolation keeps the density positive. */
static double *rough_state(const fixture *run, uint64_t seed)
{
    double *state = random_values(&seed, run->unknowns, -0.02, 0.02);
    for (size_t i = 0; i < run->cells; i++)
        state[i] += 1;
    for (size_t i = run->cells; i < run->unknowns; i++)
        state[i] *= 10;
    assert_ok(stg_solver_set_state(run->solver, state, &test_error));
    return state;
}

static double constant_wave(void *context, int axis, int side, double time)
{
    (void)axis, (void)side, (void)time;
    return *(const double *)context;
}

static void compare_rate(scenario wanted)
{
    plain_outside outside = {1.05, 0.02, -0.02};
    fixture run = fixture_create(wanted);
    double *state = rough_state(&run, wanted.seed);
    for (int end = 0; end < 6; end++) {
        if (stg_grid_end(run.grid, end / 2, end % 2) != STG_OPEN_SIDE)
            continue;
        assert_ok(stg_solver_set_outside(run.solver, end / 2, end % 2, outside.level,
                                         outside.discharge, &test_error));
        assert_ok(stg_solver_set_wave(run.solver, constant_wave, &outside.wave, &test_error));
    }
    double *actual = apply(&run, STG_RATE, state),
           *expected = plain_basin_rate(&run, state, outside);
    assert_small(largest_difference(actual, expected, run.unknowns) /
                     largest_magnitude(expected, run.unknowns),
                 1e-12);
    free(state), free(actual), free(expected);
    fixture_free(&run);
}

static void rates_match_plain_loops(void **state)
{
    (void)state;
    for_each_basin(compare_rate);
}

static void compare_rate_with_sources(scenario wanted)
{
    char ends[7] = {0};
    const bool water = wanted.model == STG_SHALLOW_WATER;
    for (int end = 0; wanted.ends[end]; end++) {
        const bool opens =
            (water || wanted.model == STG_LINEAR) && wanted.ends[end] == 'w' && end != 2;
        ends[end] = (char)(opens ? 'o' : wanted.ends[end]);
    }
    wanted.ends = ends;
    wanted.shocks = wanted.model != STG_LINEAR;
    wanted.drag = water ? 0.4 : 0;
    wanted.coriolis = water && shape_dim(wanted.size) == 2 ? 1.5 : 0;
    wanted.beta = wanted.coriolis / 2;
    compare_rate(wanted);
}

static void sources_match_plain_loops(void **state)
{
    (void)state;
    for_each_basin(compare_rate_with_sources);
    for (int i = 0; stg_built_order(i); i++)
        compare_rate((scenario){.size = {{21, 18}},
                                .grid = GRID_LEFT_HANDED,
                                .order = stg_built_order(i),
                                .model = STG_SHALLOW_WATER,
                                .bottom = 0.3,
                                .coriolis = 2,
                                .drag = 0.4,
                                .shocks = true});
}

/* ---- Identities ---- */

typedef struct {
    double sum, magnitude;
} product;

/* Adds the inner product of two fields, or of two vectors on the faces; b may be NULL for 1. */
static void add_product(const fixture *run, bool on_faces, const double *a, const double *b,
                        product *p)
{
    double *volumes = new_values(run->unknowns), *next = volumes;
    for (size_t f = 0; f < (on_faces ? run->dim : 1); f++) {
        const stg_location where = on_faces ? (stg_location)f : STG_CENTRES;
        assert_ok(stg_solver_volumes(run->solver, where, next, &test_error));
        next += grid_points(run->grid, where);
    }
    long double sum = 0;
    for (size_t i = 0; volumes + i < next; i++) {
        sum += volumes[i] * a[i] * (b ? b[i] : 1);
        p->magnitude += fabs(volumes[i] * a[i] * (b ? b[i] : 1));
    }
    p->sum += (double)sum;
    free(volumes);
}

static void expect_adjoints(const fixture *run, stg_operator div, stg_operator grad,
                            const double *p, const double *v)
{
    double *dv = apply(run, div, v), *gp = apply(run, grad, p);
    product both = {0}, mass = {0};
    add_product(run, false, dv, p, &both);
    add_product(run, true, gp, v, &both);
    add_product(run, false, dv, NULL, &mass);
    assert_small(both.sum / both.magnitude, 1e-14);
    assert_small(mass.sum / mass.magnitude, 1e-14);
    free(dv), free(gp);
}

/* <y, ADVEC y> = <y y, Interp DIVr v> / 2, and the density's rate is -DIVr v. */
static void expect_skew_advection(const fixture *run, const double *state, double *y)
{
    double *rate = apply(run, STG_RATE, state), *source = apply(run, STG_INTERP, rate),
           *advected = apply(run, STG_ADVEC, y);
    product both = {0};
    for (size_t i = 0; i < run->unknowns - run->cells; i++)
        source[i] *= y[i] / 2;
    add_product(run, true, advected, y, &both);
    add_product(run, true, source, y, &both);
    assert_small(both.sum / both.magnitude, 1e-14);
    free(rate), free(source), free(advected);
}

static void check_identities(scenario wanted)
{
    fixture run = fixture_create(wanted);
    double *state = rough_state(&run, wanted.seed),
           *p = random_values(&wanted.seed, run.cells, -1, 1);
    double *v = random_values(&wanted.seed, run.unknowns, -1, 1);
    expect_adjoints(&run, STG_DIV, STG_GRAD, p, v);
    if (wanted.model != STG_LINEAR)
        expect_adjoints(&run, STG_DIVR, STG_RGRAD, p, v);
    if (wanted.model == STG_SHALLOW_WATER || wanted.model == STG_EULER)
        expect_skew_advection(&run, state, v);
    free(state), free(p), free(v);
    fixture_free(&run);
}

static void adjoint_identities_hold(void **state)
{
    (void)state;
    for_each_basin(check_identities);
}

static double shortest_side(const fixture *run)
{
    double periods[9], shortest = INFINITY;
    stg_grid_periods(run->grid, periods);
    for (size_t a = 0; a < run->dim; a++)
        shortest = fmin(shortest, largest_magnitude(periods + a * run->dim, run->dim) /
                                      (double)stg_grid_cells(run->grid, (int)a));
    return shortest;
}

/* The steps are so short that the integrator's own error is below rounding. */
static void check_conservation(scenario wanted)
{
    fixture sizing = fixture_create(wanted);
    wanted.dt = shortest_side(&sizing) / 100;
    wanted.tracer = true;
    wanted.coriolis = wanted.bottom != 0 && sizing.dim == 2 ? 0.01 / wanted.dt : 0;
    fixture_free(&sizing);
    fixture run = fixture_create(wanted);
    double *before = rough_state(&run, wanted.seed);
    take_steps(&run, 2);
    double *after = state_of(&run);
    assert_between(largest_difference(before, after, run.unknowns), 1e-3, 1);
    assert_small(measure(&run, STG_MASS_DRIFT), 1e-15);
    assert_small(measure(&run, STG_ENERGY_DRIFT), 1e-14);
    assert_small(measure(&run, STG_TRACER_MASS_DRIFT), 1e-15);
    assert_small(measure(&run, STG_TRACER_VARIANCE_DRIFT), 1e-14);
    assert_true(isnan(measure(&run, STG_MOMENTUM_DRIFT)) &&
                isnan(measure(&run, STG_FRAME_RESIDUAL)));
    product mass = {0};
    add_product(&run, false, after, NULL, &mass);
    assert_near(measure(&run, STG_MASS) / mass.sum, 1, 1e-14);
    free(before), free(after);
    fixture_free(&run);
}

static void mass_and_energy_are_conserved(void **state)
{
    (void)state;
    for_each_basin(check_conservation);
}

static void check_lake(scenario wanted)
{
    if (wanted.model != STG_SHALLOW_WATER)
        return;
    wanted.bottom = 0.1;
    fixture run = fixture_create(wanted);
    double *lake = new_values(run.unknowns);
    for (size_t i = 0; i < run.cells; i++)
        lake[i] = 1.1 - stg_grid_bottom(run.grid)[i];
    assert_ok(stg_solver_set_state(run.solver, lake, &test_error));
    take_steps(&run, 8);
    assert_between(stg_solver_time(run.solver) / shortest_side(&run), 0.3, 100);
    double *after = state_of(&run);
    assert_small(largest_difference(lake, after, run.unknowns), 1e-13);
    free(lake), free(after);
    fixture_free(&run);
}

static void a_level_lake_stays_at_rest(void **state)
{
    (void)state;
    for_each_basin(check_lake);
}

/* ---- Tiles and threads ---- */

static double rising_wave(void *context, int axis, int side, double time)
{
    (void)context;
    return (1 + axis + side) * time;
}

static void run_briefly(scenario wanted, int threads, double **state, double **history,
                        size_t sizes[2])
{
    omp_set_num_threads(threads);
    fixture run = fixture_create(wanted);
    free(rough_state(&run, 1));
    if (wanted.sponge)
        assert_ok(stg_solver_set_wave(run.solver, rising_wave, NULL, &test_error));
    take_steps(&run, 2);
    *state = state_of(&run);
    *history = history_of(&run);
    sizes[0] = run.unknowns;
    sizes[1] = stg_solver_history_size(run.solver);
    fixture_free(&run);
}

static void bits_do_not_depend_on_tiles_or_threads(void **state)
{
    (void)state;
    const int low = order_near(4), high = order_near(8);
    const scenario runs[] = {
        {.size = {{700}},
         .ends = "wo",
         .order = high,
         .model = STG_SHALLOW_WATER,
         .sponge = 40,
         .grid = GRID_RANDOM},
        {.size = {{197, 170}}, .ends = "wwww", .order = high, .method = STG_RDPK49},
        {.size = {{150, 131}},
         .ends = "ooow",
         .order = low,
         .model = STG_SHALLOW_WATER,
         .grid = GRID_RANDOM,
         .bottom = 0.1,
         .coriolis = 1,
         .drag = 0.1,
         .shocks = true,
         .sponge = 7,
         .tracer = true},
        {.size = {{70, 97}},
         .ends = "ppww",
         .order = high,
         .model = STG_EULER,
         .method = STG_DOPRI5},
        {.size = {{67, 29, 34}}, .ends = "wwwoow", .order = low, .sponge = 3, .method = STG_DOPRI5},
    };
    static const int tunings[][4] = {{32, 1, 1, 3}, {64, 9, 2, 2}, {0, 0, 5, 4}};
    for (size_t i = 0; i < LENGTH(runs); i++) {
        double *first[2], *other[2];
        size_t sizes[2];
        run_briefly(runs[i], 1, &first[0], &first[1], sizes);
        for (size_t k = 0; k < LENGTH(tunings); k++) {
            scenario tuned = runs[i];
            tuned.tile_x = tunings[k][0];
            tuned.tile_y = tunings[k][1];
            tuned.tile_stages = tunings[k][2];
            run_briefly(tuned, tunings[k][3], &other[0], &other[1], sizes);
            for (int part = 0; part < 2; part++) {
                assert_same_bits(first[part], other[part], sizes[part]);
                free(other[part]);
            }
        }
        free(first[0]), free(first[1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rates_match_plain_loops),
        cmocka_unit_test(sources_match_plain_loops),
        cmocka_unit_test(adjoint_identities_hold),
        cmocka_unit_test(mass_and_energy_are_conserved),
        cmocka_unit_test(a_level_lake_stays_at_rest),
        cmocka_unit_test(bits_do_not_depend_on_tiles_or_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
