/* Flows in basins whose solution is known, against the errors of an independent implementation. */
#include "support/fixture.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double root_between(double (*f)(double), double low, double high)
{
    const bool rises = f(low) < 0;
    for (int halving = 0; halving < 60; halving++) {
        const double middle = (low + high) / 2;
        *((f(middle) < 0) == rises ? &low : &high) = middle;
    }
    return low;
}

/* ---- Grids: from the unit square, in place ---- */

static void skew_box(double x[2])
{
    const double u = M_PI * x[0], v = M_PI * x[1];
    x[0] += 0.08 * sin(u) * sin(2 * v);
    x[1] += 0.08 * sin(2 * u) * sin(v);
}

static void ring(double x[2])
{
    const double radius = (1 + x[0]) / 2, angle = 2 * M_PI * x[1] + 0.3 * x[0];
    x[0] = radius * cos(angle);
    x[1] = radius * sin(angle);
}

/* ---- Flows; the context is the time ---- */

static void seiche(void *time, const double x[3], stg_flow *flow)
{
    flow->density =
        cos(3 * M_PI * x[0]) * cos(2 * M_PI * x[1]) * cos(M_PI * sqrt(13) * *(double *)time);
}

/* The slope at the inner wall of the second mode round the ring that is level at the outer one. */
static double inner_slope(double k)
{
    return (jn(1, k / 2) - jn(3, k / 2)) * (yn(1, k) - yn(3, k)) -
           (jn(1, k) - jn(3, k)) * (yn(1, k / 2) - yn(3, k / 2));
}

static double ring_wave_number, middle_depth;

static void sloshing(void *time, const double x[3], stg_flow *flow)
{
    const double k = ring_wave_number, r = hypot(x[0], x[1]);
    const double radial =
        jn(2, k * r) * (yn(1, k) - yn(3, k)) - yn(2, k * r) * (jn(1, k) - jn(3, k));
    flow->density = radial * cos(2 * atan2(x[1], x[0])) * cos(k * *(double *)time);
}

static double ridges(const double x[3])
{
    return 0.2 * sin(6 * hypot(x[0], x[1]));
}

static void eddy(void *time, const double x[3], stg_flow *flow)
{
    const double r = hypot(x[0], x[1]);
    (void)time;
    flow->density = 1 + 0.0225 * pow(r, 4) + 0.1 * pow(r, 3) - ridges(x);
    flow->velocity[0] = -0.3 * r * x[1];
    flow->velocity[1] = 0.3 * r * x[0];
}

static const double DISCHARGE = 0.3;

static double sill(const double x[3])
{
    return 0.2 * exp(-100 * pow(x[0] - 0.5, 2));
}

static void bump(void *time, const double x[3], stg_flow *flow)
{
    const double head = 1 + DISCHARGE * DISCHARGE / 2 - sill(x);
    (void)time;
    flow->density = head;
    for (int i = 0; i < 60; i++)
        flow->density = head - pow(DISCHARGE / flow->density, 2) / 2;
    flow->velocity[0] = DISCHARGE / flow->density;
}

/* Stoker's solution, for the depths 1 and 0.1: the velocity behind the fan less that behind the
 * bore. */
static double stoker_mismatch(double h)
{
    return 2 * (1 - sqrt(h)) - (h - 0.1) * sqrt((h + 0.1) / (0.2 * h));
}

static void dam_break(void *time, const double x[3], stg_flow *flow)
{
    const double speed = (x[0] - 0.5) / *(double *)time, h = middle_depth;
    const double bore = 2 * (1 - sqrt(h)) * h / (h - 0.1);
    flow->density = speed < bore ? fmax(h, pow(fmin(1, (2 - speed) / 3), 2)) : 0.1;
}

typedef struct {
    const char *name, *ends;
    stg_model model;
    void (*grid)(double x[2]); /* NULL for square cells */
    stg_flow_function *flow;
    double (*bottom)(const double x[3]);
} basin_case;

static const basin_case CASES[] = {
    {"seiche", "wwww", STG_LINEAR, skew_box, seiche, NULL},
    {"sloshing", "wwpp", STG_LINEAR, ring, sloshing, NULL},
    {"eddy", "wwpp", STG_SHALLOW_WATER, ring, eddy, ridges},
    {"bump", "ooww", STG_SHALLOW_WATER, skew_box, bump, sill},
    {"dam-break", "wwpp", STG_SHALLOW_WATER, NULL, dam_break, NULL},
};

static stg_grid *grid_for(const basin_case *c, shape size, int order)
{
    stg_grid *grid = make_closed_grid(GRID_UNIFORM, size, c->ends, order, 0);
    const size_t points = grid_points(grid, STG_NODES), cells = stg_grid_size(grid);
    const double aspect = (double)size.cells[1] / (double)size.cells[0];
    double *nodes = grid_positions(grid, STG_NODES), *bottom = new_values(cells);
    for (size_t i = 0; i < points; i++) {
        double x[2] = {nodes[i], nodes[points + i] * (c->grid ? 1 : aspect)};
        if (c->grid)
            c->grid(x);
        nodes[i] = x[0];
        nodes[points + i] = x[1];
    }
    assert_ok(
        stg_grid_set_nodes(grid, (double[]){0, 0, 0, c->grid ? 0 : aspect}, nodes, &test_error));
    assert_int_equal(stg_grid_is_uniform(grid), !c->grid);
    double *centres = grid_positions(grid, STG_CENTRES);
    for (size_t i = 0; c->bottom && i < cells; i++)
        bottom[i] = c->bottom((double[]){centres[i], centres[cells + i], 0});
    if (c->bottom)
        assert_ok(stg_grid_set_bottom(grid, bottom, &test_error));
    free(nodes), free(centres), free(bottom);
    return grid;
}

static double error_in_one_norm(const fixture *run, stg_flow_function *exact, double time)
{
    double *state = state_of(run), *centres = grid_positions(run->grid, STG_CENTRES);
    double error = 0, size = 0;
    for (size_t i = 0; i < run->cells; i++) {
        stg_flow flow;
        exact(&time, (double[]){centres[i], 0, 0}, &flow);
        error += fabs(state[i] - flow.density);
        size += flow.density;
    }
    free(state), free(centres);
    return error / size;
}

static double error_of(const basin_case *c, shape size, int order)
{
    const bool bore = c->flow == dam_break;
    double time = 0, error = NAN;
    fixture run = {.grid = grid_for(c, size, order)};
    describe_case("%s %zu, order %d", c->name, size.cells[0], order);
    assert_ok(stg_config_create(c->model, &run.config, &test_error));
    assert_ok(stg_config_set(run.config, STG_METHOD, STG_AUTO, &test_error));
    assert_ok(stg_config_set(run.config, STG_TOLERANCE, bore ? 1e-7 : 1e-11, &test_error));
    assert_ok(stg_config_set(run.config, STG_CORIOLIS, c->flow == eddy, &test_error));
    assert_ok(stg_config_set(run.config, STG_SHOCKS, bore, &test_error));
    assert_ok(stg_solver_create(run.grid, run.config, &run.solver, &test_error));
    run.cells = stg_grid_size(run.grid);
    run.unknowns = stg_solver_state_size(run.solver);
    assert_ok(stg_solver_sample(run.solver, c->flow, &time, &test_error));
    for (int side = 0; side < 2 && c->flow == bump; side++)
        assert_ok(stg_solver_set_outside(run.solver, 0, side, 1, side ? DISCHARGE : -DISCHARGE,
                                         &test_error));
    advance(&run, time = bore ? 0.3 : 1);
    assert_ok(stg_solver_compare(run.solver, c->flow, &time, &error, NULL, &test_error));
    if (bore)
        error = error_in_one_norm(&run, c->flow, time);
    assert_small(measure(&run, STG_MASS_DRIFT), 1e-13);
    assert_small(measure(&run, STG_ENERGY_DRIFT), bore ? 1e-6 : 1e-9);
    fixture_free(&run);
    return error;
}

/* The finer grids are left to `make test-figures`. */
static void errors_are_those_of_the_prototype(void **state)
{
    const bool finest = *state != NULL;
    FILE *table = fopen("tests/data/basin-errors.txt", "r");
    assert_non_null(table);
    int rows = 0;
    for (char line[200]; fgets(line, sizeof line, table);) {
        char *rest = line + strcspn(line, " ");
        shape size = {{strtoul(rest, &rest, 10)}};
        size.cells[1] = strtoul(rest + 1, &rest, 10);
        const int order = (int)strtol(rest, &rest, 10);
        const bool fine = size.cells[0] * size.cells[1] > 1000;
        for (const basin_case *c = CASES; c < CASES + LENGTH(CASES); c++) {
            if (strncmp(line, c->name, strlen(c->name)) != 0)
                continue;
            rows++;
            if (fine != finest || order_near(order) != order)
                continue;
            const double error = error_of(c, size, order), expected = strtod(rest, NULL);
            assert_near(error / expected, 1, 0.02);
        }
    }
    fclose(table);
    assert_int_equal(rows, 45);
}

int main(int argc, char **argv)
{
    ring_wave_number = root_between(inner_slope, 6, 8);
    middle_depth = root_between(stoker_mismatch, 0.1, 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(errors_are_those_of_the_prototype, argc > 1 ? argv[1] : NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
