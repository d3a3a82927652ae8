/* The cost model's choices, where a wrong one costs several times the time. */
#include "lib/solver/jobs.h"
#include "support/fixture.h"

/* A pass in 3D reads `order` planes of two fields, and has to find them in the cache. */
static void tiles_of_a_large_3d_grid_fit_the_cache(void **state)
{
    (void)state;
    const stg_tuning server = {.cache = 1 << 20, .shared = 16 << 20};
    for (int wanted = 4; wanted <= 16; wanted *= 2) {
        const int order = order_near(wanted);
        fixture run = fixture_create((scenario){
            .size = {{256, 256, 256}}, .order = order, .method = STG_RDPK49, .tile_stages = 1});
        stg_plan *rate;
        assert_int_equal(stg_job_plan(run.solver, STG_JOB_RATE, &rate, NULL), STG_OK);
        stg_choose_tiles(rate, stg_solver_layout(run.solver), &server);
        const double cells = (double)(rate->sweep->tile[STG_X] * rate->sweep->tile[STG_Y]);
        assert_true(2 * order * cells * sizeof(double) <= server.cache);
        fixture_free(&run);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiles_of_a_large_3d_grid_fit_the_cache),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
