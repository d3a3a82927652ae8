/* Neither the number of threads nor the tiling may change a single bit of a run. */
#include "lib/solver/solver.h"
#include "support/fixture.h"

#include <omp.h>
#include <stdlib.h>

typedef struct {
    int threads, tile_x, tile_y, tile_stages;
} schedule;

typedef struct {
    double *state, *history, drift[2];
    size_t unknowns, history_size;
} outcome;

/* Adaptive steps, so that the error sums matter too. */
static outcome run_with(scenario wanted, schedule plan)
{
    omp_set_num_threads(plan.threads);
    wanted.tile_x = plan.tile_x;
    wanted.tile_y = plan.tile_y;
    wanted.tile_stages = plan.tile_stages;
    fixture run = fixture_create(wanted);
    start_random(&run, 1);
    take_steps(&run, 2);
    const outcome result = {state_of(&run),
                            history_of(&run),
                            {measure(&run, STG_MOMENTUM_DRIFT), measure(&run, STG_ENERGY_DRIFT)},
                            run.unknowns,
                            stg_solver_history_size(run.solver)};
    fixture_free(&run);
    return result;
}

static void compare_and_free(const outcome *first, outcome other)
{
    assert_same_bits(first->state, other.state, first->unknowns);
    assert_same_bits(first->history, other.history, first->history_size);
    assert_same_bits(first->drift, other.drift, LENGTH(first->drift));
    free(other.state);
    free(other.history);
}

static void compare_schedules(scenario wanted, const schedule *plans, size_t count)
{
    const outcome first = run_with(wanted, (schedule){1, 0, 0, 1});
    for (size_t i = 0; i < count; i++)
        compare_and_free(&first, run_with(wanted, plans[i]));
    free(first.state);
    free(first.history);
}

/* Every model on both kinds of grid, with the methods, the tracer and relaxation in turns. */
static void compare_models(shape size, int order, const schedule *plans, size_t count)
{
    unsigned turn = (unsigned)shape_dim(size);
    FOR_EACH_MODEL (model)
        for (int curved = 0; curved < 2; curved++, turn++)
            compare_schedules((scenario){.grid = curved ? GRID_SKEW : GRID_UNIFORM,
                                         .size = size,
                                         .order = order,
                                         .model = model,
                                         .method = turn % 3   ? STG_RDPK49
                                                   : turn % 2 ? STG_DOPRI5
                                                              : STG_DOP853,
                                         .tracer = turn % 3 == 1,
                                         .relax = turn % 5 == 0},
                              plans, count);
}

static void thread_counts_give_the_same_bits(void **state)
{
    (void)state;
    const schedule plans[] = {{.threads = 2}, {.threads = 7}};
    compare_models((shape){{5003}}, order_near(8), plans, LENGTH(plans));
    compare_models((shape){{53, 61}}, order_near(4), plans, LENGTH(plans));
    compare_models((shape){{13, 11, 14}}, order_near(2), plans, LENGTH(plans));
}

static void tiles_give_the_same_bits(void **state)
{
    (void)state;
    const schedule plans[] = {{1, 1, 1, 1}, {2, 32, 3, 3}, {7, 1000, 1000, 2}};
    compare_models((shape){{601}}, order_near(8), plans, LENGTH(plans));
    compare_models((shape){{100, 17}}, order_near(4), plans, LENGTH(plans));
    compare_models((shape){{41, 8, 3}}, order_near(2), plans, LENGTH(plans));
}

static void every_number_of_stages_in_a_tile_gives_the_same_bits(void **state)
{
    (void)state;
    schedule plans[12];
    for (int i = 0; i < 12; i++)
        plans[i] = (schedule){1 + i % 2, 64, 0, 2 + i};
    FOR_EACH_METHOD (method)
        compare_schedules((scenario){.grid = method == STG_DOPRI5 ? GRID_UNIFORM : GRID_SKEW,
                                     .size = {{150, 45}},
                                     .order = order_near(8),
                                     .method = method},
                          plans, LENGTH(plans));
}

/* Long enough to have the frequency measured, which must not depend on the schedule either. */
static void the_methods_for_waves_give_the_same_bits(void **state)
{
    (void)state;
    const schedule plans[] = {{.threads = 2}, {1, 32, 3, 2}, {3, 64, 0, 5}, {2, 0, 0, 64}};
    const shape shapes[] = {{{301}}, {{70, 19}}, {{35, 6, 7}}};
    for (size_t s = 0; s < LENGTH(shapes); s++) {
        scenario wanted = {.grid = GRID_SKEW,
                           .size = shapes[s],
                           .order = order_near(2),
                           .method = STG_CHEBYSHEV,
                           .dt = s ? 1 : 0.2};
        compare_schedules(wanted, plans, LENGTH(plans) - (s == 2));
        wanted.method = STG_AUTO;
        wanted.model = STG_SHALLOW_WATER;
        wanted.dt = 0;
        wanted.tolerance = 1;
        compare_schedules(wanted, plans, 3);
    }
}

/* Only fields that outgrow the caches are prefetched, and tiled by default. */
static void a_large_grid_gives_the_same_bits(void **state)
{
    (void)state;
    const schedule plans[] = {{.threads = 1}, {.threads = 7}};
    compare_schedules(
        (scenario){.size = {{1101, 500}}, .order = order_near(8), .method = STG_RDPK49}, plans,
        LENGTH(plans));
}

/* With its geometry a sweep has so many fields that it takes one layer at a time. */
static void a_large_curvilinear_grid_gives_the_same_bits(void **state)
{
    (void)state;
    const schedule plans[] = {{.threads = 2}, {1, 64, 0, 2}};
    compare_schedules((scenario){.grid = GRID_SKEW,
                                 .size = {{403, 251}},
                                 .order = order_near(2),
                                 .model = STG_SHALLOW_WATER,
                                 .method = STG_RDPK49},
                      plans, LENGTH(plans));
}

/* The first run has margins on all sides, and wraps no row. */
static void compare_depths(scenario wanted)
{
    const stg_depth depths[] = {{1, 0, true}, {3, 0, true},  {1, 1, false},
                                {1, 1, true}, {1, 2, false}, {1, 2, true}};
    wanted.depth = (stg_depth){1, 0, false};
    const outcome first = run_with(wanted, (schedule){.threads = 1});
    for (size_t i = 0; i < LENGTH(depths); i++) {
        wanted.depth = depths[i];
        compare_and_free(&first,
                         run_with(wanted, (schedule){1 + (int)i % 3, 0, 3 * ((int)i % 2), 0}));
    }
    free(first.state);
    free(first.history);
}

/* With rows that fill their lines or do not, and that are narrower than their ghost cells. */
static void every_kind_of_sweep_gives_the_same_bits(void **state)
{
    (void)state;
    const int low = order_near(4), high = order_near(8);
    const scenario runs[] = {
        {.size = {{19, 5}}, .order = high, .model = STG_EULER, .tracer = true},
        {.size = {{57, 21}}, .order = low, .model = STG_COMPRESSIBLE, .method = STG_RDPK49},
        {.size = {{32, 18}}, .order = high, .method = STG_CHEBYSHEV, .dt = 0.1},
        {.size = {{3, 9}}, .order = high, .model = STG_SHALLOW_WATER, .method = STG_KG48},
        {.size = {{6, 9}}, .order = order_near(16), .model = STG_SHALLOW_WATER},
        {.size = {{21, 7, 9}}, .order = low, .model = STG_SHALLOW_WATER, .method = STG_RDPK49},
        {.size = {{16, 9, 6}}, .order = high, .method = STG_CHEBYSHEV, .dt = 0.1},
        {.size = {{20, 30}},
         .order = low,
         .model = STG_SHALLOW_WATER,
         .ends = "ppwo",
         .shocks = true},
        {.size = {{30, 20}}, .order = low, .model = STG_EULER, .ends = "wwpp"},
        {.size = {{10, 24, 6}}, .order = low, .ends = "ppwwpp", .method = STG_KG48},
    };
    for (size_t i = 0; i < LENGTH(runs); i++) {
        scenario wanted = runs[i];
        for (int curved = 0; curved < 2; curved++) {
            wanted.grid = curved ? GRID_RANDOM : GRID_UNIFORM;
            compare_depths(wanted);
        }
    }
}

/* Single stages go up and down in turn, here through several blocks and an odd rest. */
static void sweeping_backwards_gives_the_same_bits(void **state)
{
    (void)state;
    const scenario tall = {
        .size = {{20, 101}}, .order = order_near(8), .method = STG_RDPK49, .tile_stages = 1};
    fixture run = fixture_create(tall);
    const stg_sweep *stage = &run.solver->plan[STG_JOB_STEP + STG_RDPK49]->sweep[1];
    assert_true(stage->reversible && 2 * stage->block < 101);
    fixture_free(&run);
    compare_schedules(tall, &(schedule){.threads = 1, .tile_stages = 9}, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(thread_counts_give_the_same_bits),
        cmocka_unit_test(tiles_give_the_same_bits),
        cmocka_unit_test(every_number_of_stages_in_a_tile_gives_the_same_bits),
        cmocka_unit_test(the_methods_for_waves_give_the_same_bits),
        cmocka_unit_test(a_large_grid_gives_the_same_bits),
        cmocka_unit_test(a_large_curvilinear_grid_gives_the_same_bits),
        cmocka_unit_test(every_kind_of_sweep_gives_the_same_bits),
        cmocka_unit_test(sweeping_backwards_gives_the_same_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
