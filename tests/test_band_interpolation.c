/* Interpolation between cells with weights that are fitted to a band. */
#include <complex.h>
#include <math.h>

#include "support/testing.h"
#include "weights/band.h"

enum {
    MOST_POINTS = 64
};

static void weights_at(double s, int order, int terms, mpq_t *series, double *weights)
{
    for (int j = 0; j < order; j++) {
        weights[j] = 0;
        for (int n = terms - 1; n >= 0; n--)
            weights[j] = weights[j] * s + round_to_double(series[j * terms + n]);
    }
}

static double largest_error(double s, int order, const double *weights, double cells)
{
    double largest = 0;
    for (int wave = 0; wave <= 100; wave++) {
        const double k = 2 * M_PI / cells * wave / 100;
        double complex height = 0;
        for (int j = 0; j < order; j++)
            height += weights[j] * cexp(I * k * (j - (order - 1) / 2.0 - s));
        largest = fmax(largest, cabs(height - 1));
    }
    return largest;
}

static void check_places(int order, double cells)
{
    mpq_t band;
    mpq_init(band);
    mpq_set_d(band, cells);
    int terms;
    mpq_t *series = band_interpolation(order, band, &terms);
    stencil half_way = stencil_for_band(0, order, STAGGERED, band);
    const double allowed = 1.001 * band_error(0, order, STAGGERED, band) + 1e-14;
    for (int eighths = -4; eighths <= 4; eighths++) {
        double weights[MOST_POINTS];
        weights_at(eighths / 8.0, order, terms, series, weights);
        assert_true(largest_error(eighths / 8.0, order, weights, cells) < allowed);
        for (int j = 0; j < order && eighths % 4 == 0; j++) {
            const double expected =
                eighths ? j == order / 2 - (eighths < 0) : round_to_double(half_way.weights[j]);
            assert_true(fabs(weights[j] - expected) < 1e-15);
        }
    }
    stencil_free(&half_way);
    rationals_free(series, order * terms);
    mpq_clear(band);
}

static void test_no_place_is_worse_than_half_way(void **state)
{
    (void)state;
    for (int order = 2; order <= MOST_POINTS; order *= 2) {
        check_places(order, 2.2);
        check_places(order, 3.5);
    }
    check_places(16, 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_no_place_is_worse_than_half_way)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
