#include "weights/band.h"

#include "support.h"
#include "weights/fit.h"
#include "weights/matrix.h"

#include <math.h>

enum {
    MAX_BAND_ORDER = 2 * MAX_FIT_DEGREE + 2,
    MAX_BAND_DERIVATIVE = 64,
    MOST_TERMS = 32, /* of a weight's series in s, which falls about as (pi s)^n / n! */
    SERIES_BITS = 80
};

const char *band_fault(mpq_srcptr band)
{
    if (mpq_cmp_ui(band, 2, 1) <= 0)
        return "a band must be more than 2 cells, which is the shortest wave that a grid holds";
    if (round_to_double(band) < 2.001)
        return "a band must be at least 2.001 cells";
    if (mpq_cmp_ui(band, 1000, 1) > 0)
        return "a band must be at most 1000 cells; Taylor weights serve longer waves";
    return NULL;
}

static bool is_copy(int derivative, stencil_shape shape)
{
    return derivative == 0 && shape == CENTRED;
}

bool band_matters(int derivative, int order, stencil_shape shape)
{
    return order > 2 && !is_copy(derivative, shape);
}

static void check_request(int derivative, int order, mpq_srcptr band)
{
    const char *fault = band_fault(band);
    if (fault)
        fail(EXIT_USAGE, "%s", fault);
    if (order > MAX_BAND_ORDER)
        fail(EXIT_USAGE, "weights are fitted to a band up to order %d, not at order %d",
             MAX_BAND_ORDER, order);
    if (derivative > MAX_BAND_DERIVATIVE)
        fail(EXIT_USAGE, "weights are fitted to a band up to derivative %d, not for derivative %d",
             MAX_BAND_DERIVATIVE, derivative);
}

static band_fit *fit_of(int derivative, int order, stencil_shape shape, mpq_srcptr band)
{
    const bool has_mean = derivative % 2 == (shape == CENTRED);
    return fit_new(derivative, order / 2 - 1, has_mean, round_to_double(band));
}

/* Minus the second difference, of `count` weights that are followed by two zeros. */
static void widen(int count, mpq_t *weights)
{
    for (int pass = 0; pass < 2; pass++)
        for (int j = count + pass; j > 0; j--)
            mpq_sub(weights[j], weights[j], weights[j - 1]);
    for (int j = 0; j < count + 2; j++)
        mpq_neg(weights[j], weights[j]);
}

/* The weights of the narrowest stencil of order 2 times a polynomial, by Horner's rule. */
static mpq_t *narrowest_times(int derivative, stencil_shape shape, int degree, mpfr_t *polynomial)
{
    stencil narrow = stencil_of_order(derivative, 2, shape);
    mpq_t *weights = rationals_new(narrow.count + 2 * degree), coefficient;
    mpq_init(coefficient);
    for (int done = 0; done <= degree; done++) {
        if (done)
            widen(narrow.count + 2 * (done - 1), weights);
        mpfr_get_q(coefficient, polynomial[degree - done]);
        add_multiple(narrow.count, weights + done, coefficient, narrow.weights);
    }
    mpq_clear(coefficient);
    stencil_free(&narrow);
    return weights;
}

/* Applies the stencil to x^m / m! until it gets one wrong. */
static void find_true_order(stencil *s)
{
    mpq_t *powers = rationals_new(s->count), factor;
    mpq_init(factor);
    for (int j = 0; j < s->count; j++)
        mpq_set_ui(powers[j], 1, 1);
    s->order = -s->derivative;
    for (unsigned long m = 1; s->order < 1 || mpq_sgn(s->error) == 0; m++, s->order++) {
        mpq_set_ui(factor, 1, m);
        for (int j = 0; j < s->count; j++) {
            mpq_mul(powers[j], powers[j], s->offsets[j]);
            mpq_mul(powers[j], powers[j], factor);
        }
        inner_product(s->error, s->count, s->weights, powers);
    }
    mpq_clear(factor);
    rationals_free(powers, s->count);
}

stencil stencil_for_band(int derivative, int order, stencil_shape shape, mpq_srcptr band)
{
    check_request(derivative, order, band);
    stencil s = stencil_of_order(derivative, order, shape);
    if (!band_matters(derivative, order, shape))
        return s;
    band_fit *fit = fit_of(derivative, order, shape, band);
    rationals_free(s.weights, s.count);
    s.weights = narrowest_times(derivative, shape, fit->degree, fit->polynomial);
    find_true_order(&s);
    fit_free(fit);
    return s;
}

double band_error(int derivative, int order, stencil_shape shape, mpq_srcptr band)
{
    check_request(derivative, order, band);
    if (is_copy(derivative, shape))
        return 0;
    band_fit *fit = fit_of(derivative, order, shape, band);
    const double error = fabs(mpfr_get_d(fit->error, MPFR_RNDN));
    fit_free(fit);
    return error;
}

/* The coefficient of s^n in exp(iks), over what a mean of two does to that wave if n is even, or a
 * difference if n is odd. */
static void wanted_factor(mpfr_t factor, const mpfr_t k, int n)
{
    mpfr_div_2ui(factor, k, 1, MPFR_RNDN);
    (n % 2 ? mpfr_csc : mpfr_sec)(factor, factor, MPFR_RNDN);
    mpfr_div_si(factor, factor, (n % 2 ? 2 : 1) * (n / 2 % 2 ? -1 : 1), MPFR_RNDN);
    for (int m = 1; m <= n; m++) {
        mpfr_mul(factor, factor, k, MPFR_RNDN);
        mpfr_div_si(factor, factor, m, MPFR_RNDN);
    }
}

/* The weights' coefficients of s^n, if straight lines and the given waves are to have no error.
 * The first wavenumber is 0. */
static mpq_t *series_term(int count, mpfr_t *wavenumbers, int n)
{
    const mpfr_prec_t bits = mpfr_get_prec(wavenumbers[0]);
    mpfr_t *nodes = reals_new(count, bits), *values = reals_new(count, bits);
    mpfr_set_ui(values[0], n < 2, MPFR_RNDN);
    for (int i = 1; i < count; i++) {
        second_difference_of_wave(nodes[i], wavenumbers[i]);
        wanted_factor(values[i], wavenumbers[i], n);
    }
    polynomial_through(count, nodes, values);
    for (int i = 0; i < count; i++)
        round_to_multiple(values[i], -SERIES_BITS - 2 * i);
    mpq_t *weights = narrowest_times(n % 2, STAGGERED, count - 1, values);
    reals_free(nodes, count);
    reals_free(values, count);
    return weights;
}

static bool is_negligible(int order, mpq_t *term, int n)
{
    for (int j = 0; j < order; j++)
        if (fabs(round_to_double(term[j])) > ldexp(1, n - 58))
            return false;
    return true;
}

/* The waves that have no error half-way between two points are given none anywhere between them. */
mpq_t *band_interpolation(int order, mpq_srcptr band, int *terms)
{
    check_request(0, order, band);
    band_fit *fit = fit_of(0, order, STAGGERED, band);
    mpfr_t *wavenumbers = reals_new(order / 2, fit->bits);
    for (int i = 0; i < fit->degree; i++)
        fit_exact_wavenumber(wavenumbers[i + 1], fit, i);
    mpq_t *series[MOST_TERMS];
    *terms = 1;
    for (int n = 0; n < MOST_TERMS; n++) {
        series[n] = series_term(order / 2, wavenumbers, n);
        *terms = is_negligible(order, series[n], n) ? *terms : n + 1;
    }
    mpq_t *coefficients = rationals_new(order * *terms);
    for (int n = 0; n < MOST_TERMS; n++) {
        for (int j = 0; j < order && n < *terms; j++)
            mpq_set(coefficients[j * *terms + n], series[n][j]);
        rationals_free(series[n], order);
    }
    reals_free(wavenumbers, order / 2);
    fit_free(fit);
    return coefficients;
}
