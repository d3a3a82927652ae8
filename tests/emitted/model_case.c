/* Writes, as raw doubles for check_model.c, what the library makes of a random state.
 *
 * usage: model_case MODEL GRID_KIND ORDER GAMMA TRACER ENDS CELLS...    all but ENDS as numbers */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/fixture.h"

static void put(const double *values, size_t count)
{
    if (fwrite(values, sizeof *values, count, stdout) != count)
        exit(EXIT_FAILURE);
}

static void put_and_free(double *values, size_t count)
{
    put(values, count);
    free(values);
}

/* The state's values are floats, so that both precisions start from the same one. */
static void put_states(const fixture *run, const scenario *wanted)
{
    uint64_t seed = 7;
    double *state = random_values(&seed, run->unknowns, -0.25, 0.25);
    /* Closures extrapolate, which must leave the density positive. */
    for (size_t i = 0; i < run->cells; i++)
        state[i] = 1 + state[i] / (strchr(wanted->ends, 'w') ? 2 : 1);
    for (size_t i = 0; i < run->unknowns; i++)
        state[i] = (float)state[i];
    assert_ok(stg_solver_set_state(run->solver, state, &test_error));
    put(state, run->unknowns);
    put_and_free(apply(run, STG_RATE, state), run->unknowns);

    if (wanted->model >= STG_SHALLOW_WATER) {
        double *face_density = apply(run, STG_INTERP, state);
        for (size_t i = 0; i < run->unknowns - (1 + (size_t)wanted->tracer) * run->cells; i++)
            state[run->cells + i] /= face_density[i];
        free(face_density);
    }
    for (size_t i = 0; wanted->tracer && i < run->cells; i++)
        state[run->unknowns - run->cells + i] /= state[i];
    put_and_free(state, run->unknowns);
}

static void put_geometry(const fixture *run, stg_location where)
{
    const size_t size = grid_points(run->grid, where);
    double *values = new_values(run->dim * size);
    put_and_free(grid_positions(run->grid, where), run->dim * size);
    assert_ok(stg_solver_volumes(run->solver, where, values, &test_error));
    put(values, size);
    if (where != STG_CENTRES) {
        assert_ok(stg_solver_frames(run->solver, where, values, &test_error));
        put(values, run->dim * size);
    }
    free(values);
}

static scenario read_scenario(int argc, char **argv)
{
    scenario wanted = {.model = (stg_model)strtol(argv[1], NULL, 10),
                       .grid = (grid_kind)strtol(argv[2], NULL, 10),
                       .order = (int)strtol(argv[3], NULL, 10),
                       .gamma = strtod(argv[4], NULL),
                       .tracer = argv[5][0] == '1',
                       .ends = argv[6],
                       .seed = 3};
    for (int a = 0; a < argc - 7; a++)
        wanted.size.cells[a] = strtoul(argv[7 + a], NULL, 10);
    wanted.g = wanted.model == STG_SHALLOW_WATER ? 2.5 : 0;
    wanted.c = wanted.model == STG_SHALLOW_WATER ? 0 : 1.5;
    wanted.rho0 = wanted.model == STG_LINEAR ? 0.75 : 0;
    return wanted;
}

int main(int argc, char **argv)
{
    if (argc < 8 || argc > 10)
        return 2;
    const scenario wanted = read_scenario(argc, argv);
    fixture run = fixture_create(wanted);
    double periods[9];
    stg_grid_periods(run.grid, periods);
    for (size_t a = 0; a < run.dim; a++)
        put(&(double){(double)wanted.size.cells[a]}, 1);
    put((const double[]){wanted.c, wanted.rho0, wanted.g, wanted.gamma > 1 ? wanted.gamma : 0}, 4);
    put(periods, run.dim * run.dim);
    put_and_free(grid_positions(run.grid, STG_NODES), run.dim * grid_points(run.grid, STG_NODES));
    put_states(&run, &wanted);
    put_geometry(&run, STG_CENTRES);
    for (size_t axis = 0; axis < run.dim; axis++)
        put_geometry(&run, (stg_location)axis);
    fixture_free(&run);
    return 0;
}
