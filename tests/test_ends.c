/* Closed grids as a user meets them: their arrays, points between the cells, and refusals. */
#include "lib/solver/solver.h"
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>

static void closed_axes_have_one_more_face_and_node(void **state)
{
    (void)state;
    stg_grid *grid = make_closed_grid(GRID_UNIFORM, (shape){{20, 5}}, "owpp", order_near(4), 0);
    assert_int_equal(stg_grid_cells(grid, 0), 20);
    assert_int_equal(stg_grid_end(grid, 0, 0), STG_OPEN_SIDE);
    assert_int_equal(stg_grid_end(grid, 1, 1), STG_PERIODIC);
    const stg_location places[] = {STG_CENTRES, STG_FACES_X, STG_FACES_Y, STG_NODES};
    const double first[][2] = {{0.025, 0.1}, {0, 0.1}, {0.025, 0.2}, {0, 0}};
    for (size_t k = 0; k < LENGTH(places); k++) {
        const size_t width = 20 + k % 2, size = grid_points(grid, places[k]);
        double *x = grid_positions(grid, places[k]);
        assert_int_equal(size, 5 * width);
        assert_near(x[0], first[k][0], 1e-15);
        assert_near(x[width - 1], 1 - first[k][0], 1e-15);
        assert_near(x[size], first[k][1], 1e-15);
        free(x);
    }
    stg_grid_free(grid);
}

static void gentle(void *context, const double x[3], stg_flow *flow)
{
    (void)context;
    flow->density = 1 + 0.1 * sin(x[0] + 2 * x[1] - x[2]);
    flow->tracer = cos(x[0] - x[1] + x[2]);
    for (int c = 0; c < 3; c++)
        flow->velocity[c] = 0.1 * cos(c + x[0] - x[1] + 2 * x[2]);
}

static void arrays_start_the_same_run_as_a_formula(void **state)
{
    (void)state;
    fixture run = fixture_create((scenario){.size = {{9, 10, 11}},
                                            .grid = GRID_RANDOM,
                                            .ends = "wwppww",
                                            .order = order_near(4),
                                            .model = STG_EULER});
    assert_ok(stg_solver_sample(run.solver, gentle, NULL, &test_error));
    double *sampled = state_of(&run), *velocity = new_values(3 * run.unknowns), *next = velocity;
    for (stg_location faces = STG_FACES_X; faces <= STG_FACES_Z; faces++) {
        const size_t size = grid_points(run.grid, faces);
        double *x = grid_positions(run.grid, faces);
        for (size_t i = 0; i < 3 * size; i++) {
            stg_flow flow;
            gentle(NULL, (double[]){x[i % size], x[size + i % size], x[2 * size + i % size]},
                   &flow);
            *next++ = flow.velocity[i / size];
        }
        free(x);
    }
    assert_ok(stg_solver_set_flow(run.solver, sampled, STG_VELOCITY_AT_FACES, velocity, NULL,
                                  &test_error));
    double *given = state_of(&run);
    assert_same_bits(sampled, given, run.unknowns);
    assert_ok(stg_solver_get_flow(run.solver, NULL, velocity, NULL, &test_error));
    assert_ok(stg_solver_set_flow(run.solver, sampled, STG_VELOCITY_AT_CENTRES, velocity, NULL,
                                  &test_error));
    stg_solver_get_state(run.solver, given);
    assert_small(largest_difference(sampled, given, run.unknowns), 0.02);
    free(sampled), free(velocity), free(given);
    fixture_free(&run);
}

/* In a bent cube: the largest error of GRAD, and DIV of a uniform stream in the middle. */
static void errors_in_a_cube(size_t n, int order, double errors[2])
{
    fixture run = fixture_create((scenario){
        .size = {{n, n, n}}, .grid = GRID_RANDOM, .ends = "wwwwww", .order = order, .seed = 5});
    assert_ok(stg_solver_sample(run.solver, gentle, NULL, &test_error));
    double *flow = state_of(&run), *gradient = apply(&run, STG_GRAD, flow), *next = gradient;
    errors[0] = errors[1] = 0;
    for (stg_location faces = STG_FACES_X; faces <= STG_FACES_Z; faces++) {
        const size_t size = grid_points(run.grid, faces);
        double *x = grid_positions(run.grid, faces), *r = new_values(3 * size);
        assert_ok(stg_solver_frames(run.solver, faces, r, &test_error));
        for (size_t i = 0; i < size; i++, next++) {
            const double slope = 0.1 * cos(x[i] + 2 * x[size + i] - x[2 * size + i]);
            errors[0] =
                fmax(errors[0], fabs(*next - slope * (r[i] + 2 * r[size + i] - r[2 * size + i])));
            *next = r[i] - 2 * r[2 * size + i];
        }
        free(x), free(r);
    }
    double *divergence = apply(&run, STG_DIV, gradient);
    errors[1] = fabs(divergence[(n / 2 * n + n / 2) * n + n / 2]);
    free(flow), free(gradient), free(divergence);
    fixture_free(&run);
}

static void gradients_converge_up_to_the_walls_in_3d(void **state)
{
    (void)state;
    const int order = order_near(4);
    double coarse[2], fine[2];
    errors_in_a_cube(16, order, coarse);
    errors_in_a_cube(32, order, fine);
    assert_between(log2(coarse[0] / fine[0]), order / 2.0 - 0.4, order + 1);
    assert_small(fine[1], 1e-12);
}

static double error_of_probes(size_t n, int order, grid_kind kind)
{
    fixture run = fixture_create((scenario){.size = {{n, n}},
                                            .grid = kind,
                                            .ends = "wwww",
                                            .order = order,
                                            .seed = 2,
                                            .model = STG_SHALLOW_WATER,
                                            .tracer = true});
    stg_grid *coarse = make_closed_grid(kind, (shape){{25, 25}}, "wwww", order, 2);
    double *x = grid_positions(coarse, STG_NODES), error = 0;
    assert_ok(stg_solver_sample(run.solver, gentle, NULL, &test_error));
    for (size_t i = 27, size = grid_points(coarse, STG_NODES); i < size; i += 27) {
        const double position[3] = {x[i], x[size + i], 0};
        double index[3];
        stg_flow exact, found;
        gentle(NULL, position, &exact);
        assert_ok(stg_grid_locate(run.grid, position, index, &test_error));
        assert_near(index[0] / (double)n, (double)i / 27 / 25, 1e-3);
        assert_ok(stg_solver_probe(run.solver, 1, index, &found, NULL, &test_error));
        error = fmax(error,
                     fmax(fabs(found.density - exact.density), fabs(found.tracer - exact.tracer)));
        assert_near(found.velocity[1], exact.velocity[1], 0.01);
    }
    free(x);
    stg_grid_free(coarse);
    fixture_free(&run);
    return error;
}

static void probes_have_the_full_order(void **state)
{
    (void)state;
    for (int wanted = 4; wanted <= 6; wanted += 2) {
        const int order = order_near(wanted);
        const double gain =
            error_of_probes(64, order, GRID_RANDOM) / error_of_probes(128, order, GRID_RANDOM);
        assert_between(log2(gain), order - 0.6, order + 2);
    }
}

static void every_centre_is_found_and_nothing_outside(void **state)
{
    (void)state;
    for (grid_kind kind = GRID_BOX; kind < GRID_KINDS; kind++) {
        stg_grid *grid = make_closed_grid(kind, (shape){{10, 12}}, "ppww", order_near(4), kind);
        double *x = grid_positions(grid, STG_CENTRES), index[3], periods[4];
        stg_grid_periods(grid, periods);
        for (size_t i = 0; i < 120; i++) {
            const double image[3] = {x[i] + periods[0], x[120 + i] + periods[1], 0};
            assert_ok(stg_grid_locate(grid, image, index, &test_error));
            assert_near(index[0], (double)(i % 10) + 0.5, 1e-9);
            assert_near(index[1], floor((double)i / 10) + 0.5, 1e-9);
        }
        const double beyond[3] = {x[0] - periods[2] / 5, x[120] - periods[3] / 5, 0};
        assert_refused(stg_grid_locate(grid, beyond, index, &test_error), STG_INVALID,
                       "lies outside the grid");
        assert_refused(stg_grid_locate(grid, (double[]){NAN, 0, 0}, index, &test_error),
                       STG_INVALID, "(nan, 0)");
        free(x);
        stg_grid_free(grid);
    }
}

/* By the power method on the rate of `linear`. */
static double highest_frequency(const fixture *run)
{
    uint64_t seed = 1;
    double *u = random_values(&seed, run->unknowns, -1, 1), *v = new_values(run->unknowns),
           growth = 0;
    for (int round = 0; round < 2000; round++) {
        assert_ok(stg_solver_apply(run->solver, STG_RATE, u, v, &test_error));
        assert_ok(stg_solver_apply(run->solver, STG_RATE, v, u, &test_error));
        growth = largest_magnitude(u, run->unknowns);
        for (size_t i = 0; i < run->unknowns; i++)
            u[i] /= growth;
    }
    free(u), free(v);
    return sqrt(growth);
}

static void the_bound_on_the_frequency_is_safe_and_close(void **state)
{
    (void)state;
    static const size_t width[] = {[2] = 2, [4] = 4, [6] = 6, [8] = 10, [10] = 14, [12] = 22};
    for (int i = 0, order; (order = stg_built_order(i)) && order <= 12; i++) {
        for (size_t widths = 2; widths <= 8; widths += 2) {
            fixture run = fixture_create(
                (scenario){.size = {{widths * width[order]}}, .ends = "ww", .order = order});
            start_random(&run, 1);
            const double ratio = run.solver->history.frequency / highest_frequency(&run);
            assert_between(ratio, 1, widths == 2 ? 1.1 : 1.01);
            fixture_free(&run);
        }
    }
}

static void the_bound_holds_on_bent_grids(void **state)
{
    (void)state;
    for (grid_kind kind = GRID_SKEW; kind < GRID_KINDS; kind++) {
        fixture run = fixture_create((scenario){.size = {{16, 17}},
                                                .grid = kind,
                                                .ends = "wwww",
                                                .order = order_near(4),
                                                .seed = kind});
        start_random(&run, 1);
        assert_between(run.solver->history.frequency / highest_frequency(&run), 1, 1.3);
        fixture_free(&run);
    }
}

static void bad_ends_are_refused(void **state)
{
    (void)state;
    stg_grid *grid = make_grid(GRID_UNIFORM, (shape){{50, 3}}, order_near(4), 0);
    assert_refused(stg_grid_set_ends(grid, 1, STG_WALL, STG_WALL, &test_error), STG_INVALID,
                   "cells between the ends of the y-axis, which has 3");
    assert_refused(stg_grid_set_ends(grid, 2, STG_WALL, STG_WALL, &test_error), STG_INVALID,
                   "no axis 2");
    assert_refused(stg_grid_set_ends(grid, 0, STG_WALL, STG_PERIODIC, &test_error), STG_INVALID,
                   "at one end only");
    assert_refused(stg_grid_set_ends(grid, 0, STG_WALL, (stg_end)7, &test_error), STG_INVALID,
                   "no end number 7");
    assert_ok(stg_grid_set_ends(grid, 0, STG_WALL, STG_WALL, &test_error));
    double *nodes = grid_positions(grid, STG_NODES);
    nodes[50] = nodes[48];
    assert_refused(stg_grid_set_nodes(grid, (double[]){NAN, 0, 0, 1}, nodes, &test_error),
                   STG_BAD_GRID, "folded or degenerate in cell (49, ");
    nodes[50] = NAN;
    assert_refused(stg_grid_set_nodes(grid, (double[]){0, 0, 0, 1}, nodes, &test_error),
                   STG_BAD_GRID, "node (50, 0) is not finite");
    assert_refused(stg_grid_set_bottom(grid, nodes, &test_error), STG_INVALID,
                   "not finite in cell (0, 1); land masks");
    assert_ok(stg_grid_set_skew(grid, &test_error));
    assert_refused(stg_grid_set_ends(grid, 0, STG_PERIODIC, STG_PERIODIC, &test_error), STG_INVALID,
                   "before its nodes");
    free(nodes);
    stg_grid_free(grid);
    if (order_near(32) <= 12)
        return;
    grid = make_grid(GRID_UNIFORM, (shape){{200}}, order_near(32), 0);
    assert_refused(stg_grid_set_ends(grid, 0, STG_WALL, STG_WALL, &test_error), STG_INVALID,
                   "up to order 12");
    stg_grid_free(grid);
}

static void physics_that_does_not_apply_is_refused(void **state)
{
    (void)state;
    static const struct {
        const char *ends, *message;
        stg_model model;
        stg_setting setting;
        double value;
    } cases[] = {
        {"wo", "the euler model has no open sides", STG_EULER, STG_C, 1},
        {"ww", "the linear model has no shock viscosity", STG_LINEAR, STG_SHOCKS, 1},
        {"pp", "the compressible model has no drag", STG_COMPRESSIBLE, STG_DRAG, 1},
        {"ww", "rotation needs a grid in 2D", STG_SHALLOW_WATER, STG_BETA, 1},
        {"ww", "a sponge needs an open side", STG_LINEAR, STG_SPONGE, 4},
        {"oo", "does not fit in the 24 cells of the x-axis", STG_LINEAR, STG_SPONGE, 13},
        {"ow", "without open sides", STG_LINEAR, STG_METHOD, STG_CHEBYSHEV},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        fixture run = {
            .grid = make_closed_grid(GRID_UNIFORM, (shape){{24}}, cases[i].ends, order_near(4), 0)};
        assert_ok(stg_config_create(cases[i].model, &run.config, &test_error));
        assert_ok(stg_config_set(run.config, cases[i].setting, cases[i].value, &test_error));
        assert_refused(stg_solver_create(run.grid, run.config, &run.solver, &test_error),
                       STG_INVALID, cases[i].message);
        fixture_free(&run);
    }
}

static void a_dry_cell_is_named(void **state)
{
    (void)state;
    fixture run = fixture_create((scenario){
        .size = {{20, 21}}, .ends = "wwww", .order = order_near(4), .model = STG_SHALLOW_WATER});
    start_smooth(&run);
    double *values = state_of(&run);
    values[run.cells + 21] = NAN;
    assert_refused(stg_solver_set_state(run.solver, values, &test_error), STG_INVALID,
                   "not finite on the lower x-face of cell (0, 1)");
    values[7 * 20 + 19] = 0;
    assert_refused(stg_solver_set_state(run.solver, values, &test_error), STG_INVALID,
                   "the depth must be positive, but is 0 in cell (19, 7); dry cells");
    assert_refused(stg_solver_set_wave(run.solver, (stg_wave_function *)(void (*)(void))abort, NULL,
                                       &test_error),
                   STG_INVALID, "needs an open side");
    free(values);
    fixture_free(&run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closed_axes_have_one_more_face_and_node),
        cmocka_unit_test(arrays_start_the_same_run_as_a_formula),
        cmocka_unit_test(gradients_converge_up_to_the_walls_in_3d),
        cmocka_unit_test(probes_have_the_full_order),
        cmocka_unit_test(every_centre_is_found_and_nothing_outside),
        cmocka_unit_test(the_bound_on_the_frequency_is_safe_and_close),
        cmocka_unit_test(the_bound_holds_on_bent_grids),
        cmocka_unit_test(bad_ends_are_refused),
        cmocka_unit_test(physics_that_does_not_apply_is_refused),
        cmocka_unit_test(a_dry_cell_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
