/* How blocks are chosen, and how their sweeps are divided around an exchange. Neither needs MPI. */
#include "lib/comm/partition.h"
#include "lib/sweep/overlap.h"
#include "support/testing.h"

static bool choose(size_t nx, size_t ny, size_t nz, int processes, int parts[3])
{
    const size_t cells[3] = {nx, ny, nz};
    return stg_partition_choose(cells, cells, processes, parts);
}

static void expect_parts(size_t ny, size_t nz, int processes, int along_y, int along_z)
{
    int parts[3];
    assert_true(choose(64, ny, nz, processes, parts));
    assert_memory_equal(parts, ((int[]){1, along_y, along_z}), sizeof parts);
}

static void blocks_have_the_shortest_edges(void **state)
{
    (void)state;
    expect_parts(2048, 1, 7, 7, 1);
    expect_parts(128, 128, 2, 2, 1);
    expect_parts(128, 128, 4, 2, 2);
    expect_parts(16, 256, 4, 1, 4);
    expect_parts(4096, 1024, 1024, 64, 16);
    expect_parts(2, 3, 6, 2, 3);
}

static void every_process_needs_a_row(void **state)
{
    (void)state;
    int parts[3];
    assert_false(choose(64, 1, 1, 2, parts));
    assert_false(choose(64, 4, 1, 5, parts));
    assert_false(choose(64, 4, 4, 5, parts));
}

enum {
    NX = 64,
    NY = 61,
    NZ = 203,
    REACH = 6
};

static void visit(const stg_tile *tile, unsigned char *visits)
{
    assert_int_equal(tile->first[STG_Z] % STG_MAX_LAYERS, 0);
    for (ptrdiff_t z = tile->first[STG_Z]; z < tile->end[STG_Z]; z++)
        for (ptrdiff_t y = tile->first[STG_Y]; y < tile->end[STG_Y]; y++)
            for (ptrdiff_t x = tile->first[STG_X]; x < tile->end[STG_X]; x++)
                visits[(z * NY + y) * NX + x]++;
}

static void expect_clear_of_ghosts(const stg_tile *core, const stg_layout *layout)
{
    for (int axis = STG_Y; axis <= STG_Z; axis++)
        assert_true(!layout->split[axis] ||
                    (core->first[axis] >= REACH && core->end[axis] + REACH <= layout->count[axis]));
}

/* Checks the division of a sweep whose one pass has this margin. Returns its share of early tiles.
 */
static double divide(size_t parts_y, size_t parts_z, int margin, int threads)
{
    const stg_block block = {
        .dim = 3, .cells = {NX, parts_y * NY, parts_z * NZ}, .count = {NX, NY, NZ}};
    const stg_layout layout = stg_layout_make(&block, (int[]){REACH, REACH, REACH});
    stg_task task = {.pass = &(stg_pass){.cost = 100}, .extent = {margin, margin, margin}};
    const stg_sweep sweep = {
        .task = &task, .tasks = 1, .reach = {REACH, REACH, REACH}, .tile = {32, 8}};
    const stg_overlap overlap = stg_overlap_plan(&sweep, &layout, threads);
    unsigned char *visits = test_calloc((size_t)NX * NY * NZ, 1);
    for (ptrdiff_t n = 0; n < overlap.tiling.total; n++) {
        stg_tile pieces[STG_MAX_RIMS], core = stg_overlap_core(&overlap, n);
        if (n < overlap.early) {
            expect_clear_of_ghosts(&core, &layout);
            visit(&core, visits);
        }
        for (int i = stg_overlap_rest(&overlap, n, pieces) - 1; i >= 0; i--)
            visit(&pieces[i], visits);
    }
    for (size_t i = 0; i < (size_t)NX * NY * NZ; i++)
        assert_int_equal(visits[i], 1);
    test_free(visits);
    return (double)overlap.early / (double)overlap.tiling.total;
}

static void early_work_needs_no_ghosts_and_every_cell_is_done_once(void **state)
{
    (void)state;
    for (int threads = 1; threads <= 2; threads++) {
        assert_true(divide(2, 1, 3, threads) >= 0.5);
        assert_true(divide(1, 2, 3, threads) > 0);
        assert_true(divide(2, 2, 3, threads) > 0);
    }
    divide(2, 2, 0, 3);
}

static void only_cheap_cuts_are_made(void **state)
{
    (void)state;
    assert_true(divide(1, 2, 0, 1) == 1);
    assert_true(divide(1, 2, 6, 1) < 0.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_have_the_shortest_edges),
        cmocka_unit_test(every_process_needs_a_row),
        cmocka_unit_test(early_work_needs_no_ghosts_and_every_cell_is_done_once),
        cmocka_unit_test(only_cheap_cuts_are_made),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
