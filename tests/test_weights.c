/* The weights that `stagger-gen weights` prints reproduce polynomials exactly, and are rounded
 * correctly. Everything is checked from its output, with none of its code. */
#include <gmp.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/testing.h"

enum {
    MOST = 1024,
    LINE = 8192,
    WAVES = 4000 /* that sample a band */
};

typedef struct {
    int derivative, count, order;
    double band_error;
    mpq_t at, error, offset[MOST], weight[MOST];
} table;

static FILE *weights(const char *options, const char *more)
{
    char command[512];
    snprintf(command, sizeof command, "\"$STAGGER_GEN\" weights %s %s", options, more);
    FILE *output = popen(command, "r");
    assert_non_null(output);
    return output;
}

static void next_line(FILE *output, char *line, const char *start)
{
    assert_non_null(fgets(line, LINE, output));
    assert_memory_equal(line, start, strlen(start));
}

static table *read_table(const char *options)
{
    table *t = calloc(1, sizeof *t);
    assert_non_null(t);
    char line[LINE];
    FILE *output = weights(options, "");
    mpq_inits(t->at, t->error, NULL);
    next_line(output, line, "derivative");
    assert_int_equal(
        gmp_sscanf(line, "derivative %d at %Qd, on %d", &t->derivative, t->at, &t->count), 3);
    next_line(output, line, "order of accuracy");
    assert_int_equal(gmp_sscanf(line, "order of accuracy: %d", &t->order), 1);
    next_line(output, line, "leading error");
    assert_int_equal(gmp_sscanf(strchr(line, ':'), ": %Qd", t->error), 1);
    next_line(output, line, "");
    if (strstr(options, "--band")) {
        t->band_error = strtod(strrchr(line, ':') + 1, NULL);
        next_line(output, line, "\n");
    }
    next_line(output, line, "");
    for (int j = 0; j < t->count; j++) {
        mpq_inits(t->offset[j], t->weight[j], NULL);
        next_line(output, line, "");
        assert_int_equal(gmp_sscanf(line, "%Qd %Qd", t->offset[j], t->weight[j]), 2);
    }
    assert_int_equal(pclose(output), 0);
    return t;
}

static void free_table(table *t)
{
    for (int j = 0; j < t->count; j++)
        mpq_clears(t->offset[j], t->weight[j], NULL);
    mpq_clears(t->at, t->error, NULL);
    free(t);
}

/* Applies the stencil to (x - at)^m / m! for m = 0, 1, ... up to the first that it gets wrong. */
static void check_polynomials(const char *options, int order)
{
    table *t = read_table(options);
    assert_int_equal(t->order, order);
    mpq_t sum, factor;
    mpq_inits(sum, factor, NULL);
    for (int m = 0; m <= t->derivative + order; m++) {
        mpq_set_ui(sum, 0, 1);
        for (int j = 0; j < t->count; j++) {
            mpq_add(sum, sum, t->weight[j]);
            mpq_sub(factor, t->offset[j], t->at);
            mpq_mul(t->weight[j], t->weight[j], factor);
            mpq_set_ui(factor, 1, (unsigned long)m + 1);
            mpq_mul(t->weight[j], t->weight[j], factor);
        }
        if (m < t->derivative + order)
            assert_int_equal(mpq_cmp_si(sum, m == t->derivative, 1), 0);
    }
    assert_true(mpq_equal(sum, t->error) && mpq_sgn(sum) != 0);
    mpq_clears(sum, factor, NULL);
    free_table(t);
}

static void test_each_shape_has_its_order(void **state)
{
    (void)state;
    static const char *const shapes[] = {"--staggered", "", "--one-sided", "--backward"};
    for (int derivative = 0; derivative <= 5; derivative++)
        for (int shape = 0; shape < (derivative ? 4 : 1); shape++)
            for (int order = shape < 2 ? 2 : 1; order <= 14; order += shape < 2 ? 4 : 5) {
                char options[80];
                snprintf(options, sizeof options, "--derivative %d --order %d %s", derivative,
                         order, shapes[shape]);
                check_polynomials(options, order);
            }
    check_polynomials("--derivative 2 --order 128", 128);
}

static void test_any_offsets_have_their_true_order(void **state)
{
    (void)state;
    check_polynomials("--derivative 2 --offsets -1,0,2 --at 1/2", 1);
    check_polynomials("--derivative 2 --offsets -1,0,2 --at 1/3", 2); /* their mean */
    check_polynomials("--derivative 0 --offsets 5,-7/3,0.125,1e-3,22/7 --at -1.5", 5);
    check_polynomials("--derivative 3 --offsets 1/2..9/2,-1/7,1e2", 4);
    check_polynomials("--derivative 0 --offsets 3", 1);
}

static long double neighbour(long double value, int type, int direction)
{
    if (type == 0)
        return nextafterf((float)value, (float)direction * INFINITY);
    return type == 1 ? nextafter((double)value, direction * HUGE_VAL)
                     : nextafterl(value, direction * HUGE_VALL);
}

/* A long double is a short sum of doubles, once it is scaled into their range. */
static void distance(mpq_t result, const mpq_t exact, long double value)
{
    int exponent;
    mpq_t part;
    mpq_init(part);
    mpq_set_ui(result, 0, 1);
    long double rest = frexpl(value, &exponent);
    while (rest != 0) {
        mpq_set_d(part, (double)rest);
        mpq_add(result, result, part);
        rest -= (double)rest;
    }
    (exponent < 0 ? mpq_div_2exp : mpq_mul_2exp)(result, result, (unsigned long)abs(exponent));
    mpq_sub(result, result, exact);
    mpq_abs(result, result);
    mpq_clear(part);
}

static void check_rounding(const table *t, const char *options, int type, const char *format)
{
    char more[64], line[LINE];
    snprintf(more, sizeof more, "--format %s --type %s", format,
             (const char *[]){"float", "double", "long-double"}[type]);
    FILE *output = weights(options, more);
    mpq_t own, other;
    mpq_inits(own, other, NULL);
    for (int j = 0; j < t->count; j++) {
        next_line(output, line, "");
        const long double value = type == 0   ? strtof(line, NULL)
                                  : type == 1 ? strtod(line, NULL)
                                              : strtold(line, NULL);
        distance(own, t->weight[j], value);
        for (int direction = -1; direction <= 1; direction += 2) {
            distance(other, t->weight[j], neighbour(value, type, direction));
            assert_true(mpq_cmp(own, other) <= 0);
        }
    }
    assert_null(fgets(line, LINE, output));
    assert_int_equal(pclose(output), 0);
    mpq_clears(own, other, NULL);
}

/* The outer weights at order 160 are subnormal floats, or round to zero. The last case has a weight
 * just above a tie between floats, which rounding by way of double gets wrong. */
static void test_no_neighbour_is_nearer(void **state)
{
    (void)state;
    static const char *const cases[] = {
        "--order 160", "--derivative 3 --order 21 --one-sided", "--offsets 0,1e310",
        "--derivative 0 --offsets 0,1 --at 1.000000059604644775390625000001"};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        table *t = read_table(cases[i]);
        for (int type = 0; type < 3; type++) {
            check_rounding(t, cases[i], type, "decimal");
            check_rounding(t, cases[i], type, "hex");
        }
        free_table(t);
    }
}

/* The relative error in the speed of the wave exp(ikx), or in its height for interpolation. */
static double wave_error(const table *t, double k)
{
    double symbol = 0;
    for (int j = 0; j < t->count; j++)
        symbol +=
            mpq_get_d(t->weight[j]) * cos(k * mpq_get_d(t->offset[j]) - t->derivative * M_PI / 2);
    return pow(symbol / pow(k, t->derivative), 1.0 / fmax(t->derivative, 1)) - 1;
}

/* The longest waves are left out, where a high derivative's sum is lost in rounding. */
static void sample_errors(const table *t, double cells, double errors[WAVES])
{
    for (int i = 0; i < WAVES; i++)
        errors[i] = wave_error(t, 2 * M_PI / cells * (0.02 + 0.98 * i / (WAVES - 1)));
}

static double largest_of(const double errors[WAVES])
{
    double largest = 0;
    for (int i = 0; i < WAVES; i++) {
        assert_true(isfinite(errors[i]));
        largest = fmax(largest, fabs(errors[i]));
    }
    return largest;
}

static double second_derivative_error(int order, double cells, bool is_fitted)
{
    char options[80];
    snprintf(options, sizeof options,
             is_fitted ? "--derivative 2 --order %d --band %g" : "--derivative 2 --order %d", order,
             cells);
    table *t = read_table(options);
    double errors[WAVES];
    sample_errors(t, cells, errors);
    free_table(t);
    return largest_of(errors);
}

/* The figures of docs/generator.md, to their last digit. */
static void test_cells_for_an_error_of_a_thousandth(void **state)
{
    (void)state;
    static const double cells[2][4] = {{9.55, 4.75, 3.75, 3.32}, {6.23, 2.93, 2.43, 2.25}};
    for (int is_fitted = 0; is_fitted < 2; is_fitted++)
        for (int i = 0; i < 4; i++) {
            const int order = 4 * (i + 1);
            assert_true(second_derivative_error(order, cells[is_fitted][i] + 0.005, is_fitted) <
                        1e-3);
            assert_true(second_derivative_error(order, cells[is_fitted][i] - 0.005, is_fitted) >
                        1e-3);
        }
    assert_true(fabs(second_derivative_error(8, 3.5, true) - 2.1e-4) < 0.05e-4);
    assert_true(fabs(second_derivative_error(8, 3.5, false) - 8.3e-3) < 0.05e-3);
}

static int alternating_peaks(const double errors[WAVES], double height)
{
    int peaks = 0;
    double last = 0;
    for (int i = 0; i < WAVES; i++)
        if (fabs(errors[i]) > 0.999 * height && errors[i] * last <= 0) {
            last = errors[i];
            peaks++;
        }
    return peaks;
}

/* By Chebyshev's theorem, a fit is the best if it has one such peak more than free weights. */
static void check_best_fit(int derivative, int order, const char *shape, double cells)
{
    char options[80];
    snprintf(options, sizeof options, "--derivative %d --order %d %s --band %g", derivative, order,
             shape, cells);
    check_polynomials(options, 2);
    table *t = read_table(options);
    double errors[WAVES];
    sample_errors(t, cells, errors);
    const double largest = largest_of(errors);
    assert_int_equal(alternating_peaks(errors, largest), order / 2);
    assert_true(fabs(t->band_error / largest - 1) < 0.006);
    free_table(t);
}

static void test_fitted_weights_are_consistent_and_the_best(void **state)
{
    (void)state;
    for (int derivative = 0; derivative <= 4; derivative++)
        for (int order = 2; order <= 14; order += 4) {
            check_best_fit(derivative, order, "--staggered", 2.5);
            if (derivative)
                check_best_fit(derivative, order, "", 3);
        }
    check_best_fit(1, 4, "--staggered", 30);
    check_best_fit(1, 8, "", 2.001);
    check_best_fit(2, 64, "", 2.05);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_shape_has_its_order),
        cmocka_unit_test(test_any_offsets_have_their_true_order),
        cmocka_unit_test(test_no_neighbour_is_nearer),
        cmocka_unit_test(test_cells_for_an_error_of_a_thousandth),
        cmocka_unit_test(test_fitted_weights_are_consistent_and_the_best),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
