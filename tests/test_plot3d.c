/* Grids from Plot3D files, in every encoding, and the files that must be refused. */
#include "io/grid_file.h"
#include "reference/cases.h"
#include "support/plot3d_writer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char path[4096];

static int make_path(void **state)
{
    (void)state;
    const char *folder = getenv("TMPDIR");
    snprintf(path, sizeof path, "%s/stagger-XXXXXX", folder ? folder : "/tmp");
    return close(mkstemp(path));
}

static int remove_path(void **state)
{
    (void)state;
    return unlink(path);
}

static stg_status load(stg_grid **grid)
{
    stg_grid_file file;
    *grid = NULL;
    stg_status status = stg_grid_file_open(&file, path, NULL, &test_error);
    if (status == STG_OK)
        status = stg_grid_create(file.dim, file.cells, order_near(4), grid, &test_error);
    if (status == STG_OK)
        status = stg_grid_file_read(&file, *grid, &test_error);
    stg_grid_file_close(&file);
    return status;
}

static stg_status try_file(void)
{
    stg_grid *grid;
    const stg_status status = load(&grid);
    stg_grid_free(grid);
    return status;
}

static void write_bytes(const void *bytes, size_t count)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, count, file), count);
    assert_int_equal(fclose(file), 0);
}

static stg_status try_text(const char *text)
{
    write_bytes(text, strlen(text));
    return try_file();
}

/* The error of the case `wave` after a short run. */
static double wave_error(const stg_grid *grid, stg_model model)
{
    stg_config *config;
    stg_solver *solver;
    stg_case *wave;
    double error, tracer_error;
    assert_ok(stg_config_create(model, &config, &test_error));
    assert_ok(stg_config_set(config, STG_DT, 0.01, &test_error));
    assert_ok(stg_case_create(STG_WAVE, grid, config, &wave, &test_error));
    assert_ok(stg_solver_create(grid, config, &solver, &test_error));
    assert_ok(stg_solver_sample(solver, stg_case_flow, wave, &test_error));
    assert_ok(stg_solver_advance(solver, 0.03, &test_error));
    assert_ok(stg_case_errors(wave, grid, solver, &error, &tracer_error, &test_error));
    stg_solver_free(solver);
    stg_case_free(wave);
    stg_config_free(config);
    return error;
}

/* Returns the grid that the file gives, whose nodes and periods must be the original's. */
static stg_grid *round_trip(const stg_grid *original, plot3d_style style)
{
    closed_grid written = close_grid(original);
    write_plot3d(path, &written, style);
    stg_grid *grid;
    assert_ok(load(&grid));
    closed_grid read = close_grid(grid);
    assert_memory_equal(read.nodes, written.nodes, sizeof read.nodes);
    const double precision = style.real ? (style.real == 4 ? 1e-7 : 1e-16) : pow(10, -style.digits);
    assert_small(largest_difference(read.values, written.values, 3 * read.count),
                 (4 * precision + 1e-15) *
                     fmax(1, largest_magnitude(written.values, 3 * read.count)));
    free(read.values);
    free(written.values);
    return grid;
}

static void expect_same_error(const stg_grid *skew, stg_model model, plot3d_style style,
                              double tolerance)
{
    stg_grid *grid = round_trip(skew, style);
    assert_near(wave_error(grid, model), wave_error(skew, model), tolerance);
    stg_grid_free(grid);
}

static const shape SIZES[] = {{{9, 6}}, {{5, 7, 4}}};

static void text_gives_the_error_of_skew(void **state)
{
    (void)state;
    static const plot3d_style styles[] = {
        {.digits = 16, .per_line = 1},
        {.digits = 16, .blocks = 1},
        {.digits = 15, .per_line = 3, .exponent = 'D', .iblank = true, .repeats = true},
        {.digits = 12, .per_line = 5, .separator = ", ", .newline = ",\r\n", .blocks = 1},
        {.digits = 8, .per_line = 4, .start = "\xef\xbb\xbf", .flat = FLAT_WITH_Z, .repeats = true},
        {.digits = 6, .per_line = 7, .exponent = 'f', .separator = "\t", .flat = FLAT_WITHOUT_Z},
        {.digits = 5, .exponent = 'd', .newline = "\r", .flat = FLAT_WITH_Z, .iblank = true},
        {.digits = 7, .exponent = 'E', .start = "# made by a script\n\n", .blocks = 1},
    };
    for (size_t s = 0; s < LENGTH(SIZES); s++) {
        stg_grid *skew = make_grid(GRID_SKEW, SIZES[s], order_near(4), 1);
        for (size_t n = 0; n < LENGTH(styles); n++) {
            describe_case("%dD, text style %zu", shape_dim(SIZES[s]), n);
            expect_same_error(skew, STG_LINEAR, styles[n], pow(10, -styles[n].digits) + 1e-14);
        }
        stg_grid_free(skew);
    }
}

static plot3d_style binary_style(int n)
{
    return (plot3d_style){.big_endian = n & 1,
                          .real = n & 2 ? 8 : 4,
                          .blocks = n >> 2 & 1,
                          .iblank = n & 8,
                          .integer = n & 16 ? 8 : 4,
                          .marker = 4 * (size_t)(n / 32 % 3),
                          .flat = (flat_style)(n / 96)};
}

static void binary_gives_the_error_of_skew(void **state)
{
    (void)state;
    for (size_t s = 0; s < LENGTH(SIZES); s++) {
        stg_grid *skew = make_grid(GRID_SKEW, SIZES[s], order_near(4), 1);
        for (int n = 0; n < (shape_dim(SIZES[s]) == 2 ? 3 * 96 : 96); n++) {
            const plot3d_style style = binary_style(n);
            describe_case("%dD, binary style %d", shape_dim(SIZES[s]), n);
            if (n < 4)
                expect_same_error(skew, STG_LINEAR, style, style.real == 4 ? 1e-7 : 1e-14);
            else
                stg_grid_free(round_trip(skew, style));
        }
        stg_grid_free(round_trip(
            skew, (plot3d_style){.real = 8, .integer = 4, .marker = 4, .longest_record = 99}));
        stg_grid_free(skew);
    }
}

static void euler_runs_on_a_single_precision_3d_file(void **state)
{
    (void)state;
    stg_grid *skew = make_grid(GRID_SKEW, (shape){{8, 8, 8}}, order_near(4), 1);
    expect_same_error(skew, STG_EULER, binary_style(32), 1e-7);
    stg_grid_free(skew);
}

static void any_parallelogram_and_handedness_will_do(void **state)
{
    (void)state;
    static const shape sizes[] = {{{9, 6}}, {{5, 7, 4}}, {{300, 250}}}; /* the last in 3 pieces */
    for (size_t s = 0; s < LENGTH(sizes); s++)
        for (grid_kind kind = GRID_OBLIQUE; kind <= GRID_LEFT_HANDED; kind++) {
            stg_grid *grid = make_grid(kind, sizes[s], order_near(4), 7 + s);
            stg_grid_free(round_trip(grid, binary_style(s == 2 ? 2 : 0)));
            if (s < 2)
                stg_grid_free(round_trip(grid, (plot3d_style){.digits = 6}));
            stg_grid_free(grid);
        }
}

static void rounding_leaves_a_uniform_grid_uniform(void **state)
{
    (void)state;
    const plot3d_style styles[] = {binary_style(0), {.digits = 6, .exponent = 'f'}};
    stg_grid *box = make_grid(GRID_BOX, SIZES[1], order_near(4), 3);
    for (size_t n = 0; n < LENGTH(styles); n++) {
        stg_grid *grid = round_trip(box, styles[n]);
        assert_true(stg_grid_is_uniform(grid));
        stg_grid_free(grid);
    }
    stg_grid_free(box);

    stg_grid *grid;
    assert_ok(try_text("4 2  0 10 20.1 30  0 10 20.1 30  4*0 4*5"));
    assert_ok(load(&grid));
    assert_false(stg_grid_is_uniform(grid));
    stg_grid_free(grid);
}

static void floats_that_are_stored_as_doubles_keep_their_precision(void **state)
{
    (void)state;
    stg_grid *skew = make_grid(GRID_SKEW, SIZES[0], order_near(4), 1);
    closed_grid grid = close_grid(skew);
    for (size_t n = 0; n < 2 * grid.count; n++)
        grid.values[n] = (float)grid.values[n];
    write_plot3d(path, &grid, binary_style(2));
    assert_ok(try_file());
    write_plot3d(path, &grid, (plot3d_style){.digits = 12});
    assert_ok(try_file());
    free(grid.values);
    stg_grid_free(skew);
}

static void expect_x(const void *bytes, size_t count, const double expected[2])
{
    write_bytes(bytes, count);
    stg_grid *grid;
    assert_ok(load(&grid));
    double *nodes = grid_positions(grid, STG_NODES);
    assert_same_bits(nodes, expected, 2);
    free(nodes);
    stg_grid_free(grid);
}

static void the_oddities_of_fortran_and_windows_are_read(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "3 2\n-1.00-0.25 1.00-1.00-0.25 1.00\n3*0 3*1\x1a",
        "3.0e0 2.0e0\n-.1+001 -25.-002 1q0 -1D0 -2.5d-1 +1. 3*0.0 3*1.0 # end",
    };
    const double expected[2] = {-1, -0.25};
    for (size_t n = 0; n < LENGTH(texts); n++) {
        const size_t length = strlen(texts[n]);
        expect_x(texts[n], length, expected);
        for (size_t big = 0; big < 2; big++) {
            unsigned char wide[200] = {big ? 0xfe : 0xff, big ? 0xff : 0xfe};
            for (size_t i = 0; i < length; i++)
                wide[2 + 2 * i + big] = (unsigned char)texts[n][i];
            expect_x(wide, 2 + 2 * length, expected);
        }
    }
}

static void a_plane_may_lie_along_any_two_axes(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "3 1 2  0 1 2 0 1 2  6*7  3*0 3*5", "3 2 1  0 1 2 0 1 2  6*7  3*0 3*5",
        "1\n1 3 2  6*7  0 1 2 0 1 2  3*0 3*5", "3 2 1  6*7  0 1 2 0 1 2  3*0 3*5"};
    for (size_t n = 0; n < LENGTH(texts); n++) {
        stg_grid *grid;
        double periods[9];
        write_bytes(texts[n], strlen(texts[n]));
        assert_ok(load(&grid));
        stg_grid_periods(grid, periods);
        assert_true(stg_grid_dim(grid) == 2 && stg_grid_cells(grid, 0) == 2);
        assert_same_bits(periods, ((const double[]){2, 0, 0, 5}), 4);
        stg_grid_free(grid);
    }
}

/* Moves one node of `skew` along x. */
static stg_status try_moved(shape size, size_t node, double distance, plot3d_style style)
{
    stg_grid *skew = make_grid(GRID_SKEW, size, order_near(4), 1);
    closed_grid grid = close_grid(skew);
    grid.values[node] += distance;
    write_plot3d(path, &grid, style);
    free(grid.values);
    stg_grid_free(skew);
    return try_file();
}

static void bad_grids_are_refused_with_the_cell(void **state)
{
    (void)state;
    const plot3d_style doubles = binary_style(2), floats = binary_style(0);
    assert_refused(try_moved(SIZES[0], 39, 1e-9, doubles), STG_BAD_GRID,
                   "not periodic along i, at cell (8, 3)");
    assert_refused(try_moved(SIZES[0], 64, 1e-5, floats), STG_BAD_GRID,
                   "not periodic along j, at cell (4, 5)");
    assert_refused(try_moved(SIZES[1], 14, -1e-5, (plot3d_style){.digits = 8}), STG_BAD_GRID,
                   "not periodic along k, at cell (2, 2, 3)");
    assert_refused(try_moved(SIZES[0], 34, 0.3, doubles), STG_BAD_GRID, "folded");
    assert_refused(try_moved(SIZES[0], 34, NAN, doubles), STG_INVALID, "not finite at node (4, 3)");
    assert_refused(try_text("3 2  0 0.5 1  0 0.5 1.1  3*0 3*1"), STG_BAD_GRID, "not periodic");
    assert_refused(try_text("2 2  0 1 0 1  0 0 1 1  1 1 0 1"), STG_BAD_GRID, "0 at node (0, 1)");
    assert_refused(try_text("2 2 1  0 1 0 1  0 0 1 1  0 0 0 9"), STG_BAD_GRID,
                   "constant x, y or z");
}

static void several_blocks_are_refused(void **state)
{
    (void)state;
    for (size_t s = 0; s < LENGTH(SIZES); s++)
        for (int n = 0; n <= 64; n++) {
            plot3d_style style = n < 64 ? binary_style(n) : (plot3d_style){.digits = 6};
            style.blocks = 2 + n % 3;
            assert_refused(try_moved(SIZES[s], 0, 0, style), STG_BAD_GRID, "blocks");
        }
}

static void every_truncation_is_refused(void **state)
{
    (void)state;
    for (int markers = 0; markers <= 32; markers += 32) {
        assert_ok(try_moved((shape){{4, 3}}, 0, 0, binary_style(markers)));
        for (off_t length = 8 + 160 + (markers ? 16 : 0); length-- > 0;) {
            describe_case("%d bytes", (int)length);
            assert_int_equal(truncate(path, length), 0);
            assert_refused(try_file(), STG_INVALID, length >= 16 ? "truncated" : "");
        }
    }
}

static void headers_cannot_claim_more_than_the_file_holds(void **state)
{
    (void)state;
    assert_refused(try_text("2000000000 2000000000 2000000000\n0 1 2"), STG_INVALID, "claims");
    assert_refused(try_text("100000 100000\n20000000000*0.5"), STG_INVALID, "claims");
    assert_refused(try_text("3 3\n0 1 2\n"), STG_INVALID, "20 numbers, but the file holds 5");
    write_bytes("\0\0\1\0\0\0\1\0\0\0\0\0\0\0\0\0", 16);
    assert_refused(try_file(), STG_INVALID, "claims");
}

static void bad_text_is_refused_with_its_line(void **state)
{
    (void)state;
    assert_refused(try_text("2 2\r\n0 1\r\n0 1x\r\n"), STG_INVALID, "line 3: '1x'");
    assert_refused(try_text("2 2\n0;1;0;1"), STG_INVALID, "line 2: '0;1;0;1'");
    assert_refused(try_text("2 2\n0 NaN"), STG_INVALID, "'NaN'");
    assert_refused(try_text("2 2\n0 ******"), STG_INVALID, "'******'");
    assert_refused(try_text("2 2\n0*1"), STG_INVALID, "'0*1'");
    assert_refused(try_text("-2 2\n"), STG_INVALID, "does not start with");
    assert_refused(try_text(""), STG_INVALID, "empty");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_gives_the_error_of_skew),
        cmocka_unit_test(binary_gives_the_error_of_skew),
        cmocka_unit_test(euler_runs_on_a_single_precision_3d_file),
        cmocka_unit_test(any_parallelogram_and_handedness_will_do),
        cmocka_unit_test(rounding_leaves_a_uniform_grid_uniform),
        cmocka_unit_test(floats_that_are_stored_as_doubles_keep_their_precision),
        cmocka_unit_test(the_oddities_of_fortran_and_windows_are_read),
        cmocka_unit_test(a_plane_may_lie_along_any_two_axes),
        cmocka_unit_test(bad_grids_are_refused_with_the_cell),
        cmocka_unit_test(several_blocks_are_refused),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(headers_cannot_claim_more_than_the_file_holds),
        cmocka_unit_test(bad_text_is_refused_with_its_line),
    };
    return cmocka_run_group_tests(tests, make_path, remove_path);
}
