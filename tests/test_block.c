#include "lib/block.h"
#include "support/testing.h"

#include <math.h>
#include <stdlib.h>

static stg_block block_of(size_t nx, size_t ny, size_t nz)
{
    describe_case("%zu %zu %zu", nx, ny, nz);
    return (stg_block){
        .dim = 3, .cells = {nx, ny, nz}, .count = {nx, ny, nz}, .size = nx * ny * nz};
}

static double stencil_at(const stg_block *block, int axis, const stg_stencil *stencil,
                         const double *in, size_t i)
{
    const size_t *n = block->cells;
    size_t index[3] = {i % n[0], i / n[0] % n[1], i / n[0] / n[1]};
    const long own = (long)index[axis], count = (long)n[axis];
    double sum = 0;
    for (int k = 0; k < stencil->count; k++) {
        index[axis] = (size_t)(((own + stencil->first + k) % count + count) % count);
        sum += stencil->weight[k] * in[index[0] + n[0] * (index[1] + n[1] * index[2])];
    }
    return sum;
}

/* `symmetry` is 1 or -1 for equal or opposite weights at equal distances from the middle. */
static stg_stencil random_stencil(uint64_t *seed, int count, int symmetry)
{
    stg_stencil stencil = {.first = (int)random_between(seed, -count - 1, 2), .count = count};
    for (int k = 0; k < count; k++)
        stencil.weight[k] = symmetry && 2 * k >= count ? symmetry * stencil.weight[count - 1 - k]
                                                       : random_between(seed, -1, 1);
    return stencil;
}

static void check_stencil(const stg_block *block, int axis, const stg_stencil *stencil,
                          uint64_t *seed)
{
    double *in = random_values(seed, block->size, -1, 1);
    double *out = random_values(seed, block->size, -1, 1);
    assert_true(stg_block_stencil(block, axis, stencil, in, out));
    assert_true(stg_block_stencil_add(block, axis, stencil, in, out));
    for (size_t i = 0; i < block->size; i++)
        assert_small(out[i] - 2 * stencil_at(block, axis, stencil, in, i), 2e-14);
    free(in);
    free(out);
}

static void stencils_match_their_definition(void **state)
{
    (void)state;
    const size_t shapes[][3] = {{1, 1, 1}, {2, 3, 5}, {515, 2, 1}, {37, 15, 2}, {1, 40, 3}};
    const int counts[] = {1, 2, 3, 8, 9, 10, 31, 32};
    uint64_t seed = 1;
    for (size_t s = 0; s < LENGTH(shapes); s++)
        for (size_t c = 0; c < LENGTH(counts); c++)
            for (int variant = 0; variant < 9; variant++) {
                const stg_block block = block_of(shapes[s][0], shapes[s][1], shapes[s][2]);
                const stg_stencil stencil = random_stencil(&seed, counts[c], variant / 3 - 1);
                check_stencil(&block, variant % 3, &stencil, &seed);
            }
}

static void the_difference_of_a_constant_is_exactly_zero(void **state)
{
    (void)state;
    const stg_block block = block_of(3, 2, 2);
    uint64_t seed = 2;
    double in[12], out[12];
    for (size_t i = 0; i < block.size; i++)
        in[i] = 1e10 / 3;
    for (int axis = 0; axis < 3; axis++) {
        const stg_stencil difference = random_stencil(&seed, 12, -1);
        assert_true(stg_block_stencil(&block, axis, &difference, in, out));
        assert_small(largest_magnitude(out, block.size), 0);
    }
}

/* Splitting the other axes between processes only changes the order of the rows. */
static void the_dot_product_ignores_the_order_of_rows(void **state)
{
    (void)state;
    const size_t n = 1031, rows = 36;
    const stg_block block = block_of(n, 6, 3);
    uint64_t seed = 3;
    double *a = random_values(&seed, n * rows, -1, 1), *reversed = new_values(n * rows);
    long double expected = 0;
    for (size_t i = 0; i < n * rows; i++) {
        reversed[(rows - 1 - i / n) * n + i % n] = a[i];
        expected += (long double)a[i] * a[i];
    }
    assert_near(stg_block_dot(&block, 2, a, a) / (double)expected, 1, 1e-14);
    assert_near(stg_block_dot(&block, 2, a, a), stg_block_dot(&block, 2, reversed, reversed), 0);
    free(a);
    free(reversed);
}

static void searches_see_every_kind_of_bad_value(void **state)
{
    (void)state;
    const stg_block block = block_of(41, 37, 23);
    const double bad[] = {0, -7, INFINITY, NAN}, magnitude[] = {2, 7, INFINITY, INFINITY};
    uint64_t seed = 4;
    size_t index[3];
    double *a = random_values(&seed, block.size, 0.5, 1);
    a[block.size - 2] = 2;
    assert_true(stg_block_all_positive(&block, a, index));
    for (size_t k = 0; k < LENGTH(bad); k++) {
        a[5 + 41 * (6 + 37 * 7)] = a[block.size - 1] = bad[k];
        assert_false(stg_block_all_positive(&block, a, index));
        assert_true(index[0] == 5 && index[1] == 6 && index[2] == 7);
        assert_true(stg_block_max_abs(&block, 1, a) == magnitude[k]);
    }
    free(a);
}

static void runs_cover_the_block_in_order(void **state)
{
    (void)state;
    const stg_block block = block_of(1030, 3, 2);
    size_t next = 0;
    for (size_t number = 0; number < stg_block_runs(&block); number++) {
        const stg_run run = stg_block_run(&block, number);
        assert_int_equal(run.start, next);
        assert_int_equal(run.index[0] + 1030 * (run.index[1] + 3 * run.index[2]), next);
        assert_in_range(run.index[0] + run.length, 1, 1030);
        next += run.length;
    }
    assert_int_equal(next, block.size);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stencils_match_their_definition),
        cmocka_unit_test(the_difference_of_a_constant_is_exactly_zero),
        cmocka_unit_test(the_dot_product_ignores_the_order_of_rows),
        cmocka_unit_test(searches_see_every_kind_of_bad_value),
        cmocka_unit_test(runs_cover_the_block_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
