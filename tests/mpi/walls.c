/* Closed grids on any number of ranks, against the same run on a grid that is not distributed. */
#include "lib/solver/config.h"
#include "stagger_mpi.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static stg_error error;

static void expect(int holds, const char *claim, int line)
{
    if (holds)
        return;
    fprintf(stderr, "line %d: %s is false; last message: %s\n", line, claim, error.message);
    MPI_Abort(MPI_COMM_WORLD, 1);
    abort();
}

#define EXPECT(...) expect(__VA_ARGS__, #__VA_ARGS__, __LINE__)
#define MUST(...) EXPECT((__VA_ARGS__) == STG_OK)

typedef struct {
    size_t cells[3];
    const char *ends; /* p, w or o for each side */
    stg_model model;
    int skew, stages;
} trial;

typedef struct {
    stg_grid *grid;
    stg_solver *solver;
    double *state, history[128], index[3];
    stg_flow probed;
} run;

static stg_end end_of(char letter)
{
    return letter == 'w' ? STG_WALL : letter == 'o' ? STG_OPEN_SIDE : STG_PERIODIC;
}

static void ripple(void *context, const double x[3], stg_flow *flow)
{
    (void)context;
    flow->density = 1 + 0.05 * sin(2 * M_PI * (x[0] + x[1] - x[2]));
    flow->velocity[1] = 0.1 * cos(2 * M_PI * (x[0] + x[2]));
    flow->tracer = cos(2 * M_PI * x[1]);
}

static double tide(void *context, int axis, int side, double time)
{
    (void)context;
    return (axis - side) * time;
}

static double *new_doubles(size_t count)
{
    double *values = calloc(count, sizeof *values);
    EXPECT(values != NULL);
    return values;
}

static stg_grid *closed_grid(const trial *t)
{
    stg_grid *grid;
    const int dim = t->cells[2] ? 3 : 2;
    MUST(stg_grid_create(dim, t->cells, stg_built_order(0), &grid, &error));
    for (int a = 0; a < dim; a++)
        MUST(
            stg_grid_set_ends(grid, a, end_of(t->ends[2 * a]), end_of(t->ends[2 * a + 1]), &error));
    return grid;
}

static void add_bottom(stg_grid *grid)
{
    const size_t size = stg_grid_size(grid);
    double *x = new_doubles(3 * size);
    MUST(stg_grid_positions(grid, STG_CENTRES, x, &error));
    for (size_t i = 0; i < size; i++)
        x[i] = 0.1 * sin(2 * M_PI * (x[i] - x[size + i]));
    MUST(stg_grid_set_bottom(grid, x, &error));
    free(x);
}

static stg_solver *solver_for(const trial *t, stg_depth depth, const stg_grid *grid)
{
    stg_config *config;
    stg_solver *solver;
    const int water = t->model == STG_SHALLOW_WATER, open = strchr(t->ends, 'o') != NULL;
    MUST(stg_config_create(t->model, &config, &error));
    MUST(stg_config_set(config, STG_METHOD, STG_AUTO, &error));
    MUST(stg_config_set(config, STG_TOLERANCE, 1e-4, &error));
    MUST(stg_config_set(config, STG_TILE_STAGES, t->stages, &error));
    MUST(stg_config_set(config, STG_TRACER, water, &error));
    MUST(stg_config_set(config, STG_RELAX, water, &error));
    MUST(stg_config_set(config, STG_SHOCKS, water, &error));
    MUST(stg_config_set(config, STG_DRAG, water, &error));
    MUST(stg_config_set(config, STG_BETA, water && !t->cells[2], &error));
    MUST(stg_config_set(config, STG_SPONGE, 6 * open, &error));
    config->depth = depth;
    MUST(stg_solver_create(grid, config, &solver, &error));
    MUST(stg_solver_set_wave(solver, open ? tide : NULL, NULL, &error));
    stg_config_free(config);
    return solver;
}

static run finished_run(const trial *t, stg_depth depth, int distributed)
{
    run r = {.grid = closed_grid(t)};
    if (distributed)
        MUST(stg_grid_distribute(r.grid, MPI_COMM_WORLD, &error));
    if (t->skew)
        MUST(stg_grid_set_skew(r.grid, &error));
    if (t->model == STG_SHALLOW_WATER)
        add_bottom(r.grid);
    r.solver = solver_for(t, depth, r.grid);
    MUST(stg_solver_sample(r.solver, ripple, NULL, &error));
    for (int step = 0; step < 2; step++)
        MUST(stg_solver_step(r.solver, 0.04, &error));
    r.state = new_doubles(stg_solver_state_size(r.solver));
    stg_solver_get_state(r.solver, r.state);
    EXPECT(stg_solver_history_size(r.solver) <= sizeof r.history / sizeof *r.history);
    stg_solver_get_history(r.solver, r.history);
    MUST(stg_grid_locate(r.grid, (double[]){0.45, 0.51, 0.4}, r.index, &error));
    MUST(stg_solver_probe(r.solver, 1, r.index, &r.probed, NULL, &error));
    return r;
}

static void expect_equal(const double *a, const double *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        EXPECT(a[i] == b[i]);
}

static void expect_same_state(const run *part, const run *whole)
{
    const double *own = part->state, *all = whole->state;
    const int dim = stg_grid_dim(part->grid);
    for (int f = 0; f < stg_solver_state_fields(part->solver); f++) {
        const stg_location where = f >= 1 && f <= dim ? (stg_location)(f - 1) : STG_CENTRES;
        size_t first[3], count[3], extent[3];
        stg_grid_points(part->grid, where, first, count);
        const size_t size = stg_grid_points(whole->grid, where, NULL, extent);
        for (size_t z = first[2]; z < first[2] + count[2]; z++)
            for (size_t y = first[1]; y < first[1] + count[1]; y++, own += count[0])
                expect_equal(own, all + (z * extent[1] + y) * extent[0], count[0]);
        all += size;
    }
}

static void compare(const trial *t, stg_depth depth)
{
    run runs[2] = {finished_run(t, depth, 1), finished_run(t, (stg_depth){0}, 0)};
    expect_same_state(&runs[0], &runs[1]);
    expect_equal(runs[0].history, runs[1].history, stg_solver_history_size(runs[0].solver));
    expect_equal(runs[0].index, runs[1].index, 3);
    expect_equal(runs[0].probed.velocity, runs[1].probed.velocity, 3);
    for (int k = 0; k < 2; k++) {
        stg_solver_free(runs[k].solver);
        stg_grid_free(runs[k].grid);
        free(runs[k].state);
    }
}

/* For order 4, on three to six ranks. The first leaves the middle ranks few rows. */
static const trial TRIALS[] = {
    {{20, 13}, "ooow", STG_SHALLOW_WATER, 0, 2},
    {{40, 45}, "ppwo", STG_SHALLOW_WATER, 1, 0},
    {{90, 420}, "wwww", STG_LINEAR, 1, 2},
    {{70, 300}, "owoo", STG_LINEAR, 0, 1},
    {{33, 31}, "wwpp", STG_EULER, 1, 1},
    {{9, 14, 15}, "ppwoow", STG_SHALLOW_WATER, 1, 0},
    {{8, 50, 52}, "wwwwww", STG_COMPRESSIBLE, 0, 1},
    {{8, 9, 70}, "wwwwpp", STG_LINEAR, 1, 2},
};

int main(int argc, char **argv)
{
    int provided;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    for (size_t i = 0; i < sizeof TRIALS / sizeof *TRIALS; i++)
        compare(&TRIALS[i], (stg_depth){0});
    for (int kind = 0; kind < 4; kind++) /* of sweep that holds a part of a stage */
        compare(&(trial){{12, 9, 10}, "pppppp", STG_EULER, 1, 0},
                (stg_depth){1, 1 + kind / 2, kind % 2});
    stg_grid *thin = closed_grid(&(trial){.cells = {8, 9}, .ends = "wwww"});
    EXPECT(stg_grid_distribute(thin, MPI_COMM_WORLD, &error) == STG_INVALID);
    EXPECT(strstr(error.message, "the closure at a wall must stay on one") != NULL);
    stg_grid_free(thin);
    MPI_Finalize();
    return 0;
}
