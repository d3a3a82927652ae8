/* The cost model's choices, where a wrong one costs several times the time. */
#include "lib/solver/jobs.h"
#include "lib/sweep/threads.h"
#include "support/fixture.h"

#include <math.h>

/* A pass in 3D reads `order` planes of two fields, and has to find them in the cache. */
static void tiles_of_a_large_3d_grid_fit_the_cache(void **state)
{
    (void)state;
    const stg_tuning server = {{1 << 20, 16 << 20, 1.8, 7, 13}, .threads = 1};
    for (int wanted = 4; wanted <= 16; wanted *= 2) {
        const int order = order_near(wanted);
        fixture run = fixture_create((scenario){
            .size = {{256, 256, 256}}, .order = order, .method = STG_RDPK49, .tile_stages = 1});
        stg_plan *rate;
        assert_int_equal(stg_job_plan(run.solver, STG_JOB_RATE, &rate, NULL), STG_OK);
        stg_choose_tiles(rate, stg_solver_layout(run.solver), &server);
        const double cells = (double)(rate->sweep->tile[STG_X] * rate->sweep->tile[STG_Y]);
        assert_true(2 * order * cells * sizeof(double) <= server.machine.cache);
        fixture_free(&run);
    }
}

static double cycles_on(stg_machine machine, stg_depth depth)
{
    fixture run = fixture_create((scenario){
        .size = {{1024, 1024}}, .order = order_near(8), .method = STG_RDPK49, .depth = depth});
    stg_plan *step = run.solver->plan[STG_JOB_STEP + STG_RDPK49];
    stg_choose_tiles(step, stg_solver_layout(run.solver), &(stg_tuning){machine, .threads = 1});
    const double cycles = stg_plan_cycles(step, stg_solver_layout(run.solver), 1);
    fixture_free(&run);
    return cycles;
}

/* Deep sweeps trade repeated work for less traffic. */
static void the_depth_follows_the_cost_of_memory(void **state)
{
    (void)state;
    const stg_machine slow = {1 << 20, 16 << 20, 1.8, 15, 39},
                      fast = {1 << 20, 16 << 20, 1.8, 0, 0};
    const stg_depth shallow = {.stages = 1}, deep = {.stages = 5};
    assert_true(cycles_on(slow, deep) < cycles_on(slow, shallow));
    assert_true(cycles_on(fast, deep) > cycles_on(fast, shallow));
}

/* The figures themselves depend on the machine and the moment. */
static void the_machine_is_measured_once(void **state)
{
    (void)state;
    const stg_machine first = stg_machine_for(1e12, 1), again = stg_machine_for(1e12, 1);
    assert_memory_equal(&first, &again, sizeof first);
    assert_true(first.cache > 0 && first.shared > 0 && first.near_line > 0);
    assert_true(first.shared_line > 0 && isfinite(first.memory_line));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiles_of_a_large_3d_grid_fit_the_cache),
        cmocka_unit_test(the_depth_follows_the_cost_of_memory),
        cmocka_unit_test(the_machine_is_measured_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
