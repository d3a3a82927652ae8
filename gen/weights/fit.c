#include "weights/fit.h"

#include "support.h"

#include <math.h>
#include <stdlib.h>

/* Places in the band run from 0 to band_end, and so are exact as doubles. */
static const int64_t band_end = INT64_C(1) << 52;
/* An error is flat at its peak, so half the bits of the place give all those of the height. */
static const int64_t search_step = INT64_C(1) << 26, settled_move = INT64_C(1) << 32;

enum {
    MOST_EXCHANGES = 60,
    GUARD_BITS = 32
};

mpfr_t *reals_new(int count, mpfr_prec_t bits)
{
    mpfr_t *values = allocate((size_t)count, sizeof *values);
    for (int i = 0; i < count; i++) {
        mpfr_init2(values[i], bits);
        mpfr_set_zero(values[i], 1);
    }
    return values;
}

void reals_free(mpfr_t *values, int count)
{
    for (int i = 0; i < count; i++)
        mpfr_clear(values[i]);
    free(values);
}

void second_difference_of_wave(mpfr_t y, const mpfr_t k)
{
    mpfr_cos(y, k, MPFR_RNDN);
    mpfr_ui_sub(y, 1, y, MPFR_RNDN);
    mpfr_mul_2ui(y, y, 1, MPFR_RNDN);
}

/* Newton's divided differences, which are then multiplied out. */
void polynomial_through(int count, mpfr_t *nodes, mpfr_t *values)
{
    mpfr_t term;
    mpfr_init2(term, mpfr_get_prec(values[0]));
    for (int span = 1; span < count; span++)
        for (int i = count - 1; i >= span; i--) {
            mpfr_sub(term, nodes[i], nodes[i - span], MPFR_RNDN);
            mpfr_sub(values[i], values[i], values[i - 1], MPFR_RNDN);
            mpfr_div(values[i], values[i], term, MPFR_RNDN);
        }
    for (int node = count - 2; node >= 0; node--)
        for (int i = node; i < count - 1; i++) {
            mpfr_mul(term, nodes[node], values[i + 1], MPFR_RNDN);
            mpfr_sub(values[i], values[i], term, MPFR_RNDN);
        }
    mpfr_clear(term);
}

void round_to_multiple(mpfr_t value, long exponent)
{
    mpfr_div_2si(value, value, exponent, MPFR_RNDN);
    mpfr_round(value, value);
    mpfr_mul_2si(value, value, exponent, MPFR_RNDN);
}

static void wavenumber_at(mpfr_t k, const band_fit *fit, int64_t place)
{
    mpfr_mul_d(k, fit->highest, (double)place / (double)band_end, MPFR_RNDN);
}

/* A gain is what a stencil does to a wave, over what the derivative does. This is that of the
 * stencil of order 2, with the wave's y. */
static void narrow_gain(mpfr_t gain, mpfr_t y, const band_fit *fit, int64_t place)
{
    mpfr_t half, cosine;
    mpfr_inits2(fit->bits, half, cosine, (mpfr_ptr)NULL);
    wavenumber_at(half, fit, place);
    mpfr_div_2ui(half, half, 1, MPFR_RNDN);
    mpfr_sin_cos(y, cosine, half, MPFR_RNDN);
    mpfr_div(gain, y, half, MPFR_RNDN);
    mpfr_pow_si(gain, gain, fit->derivative, MPFR_RNDN);
    if (fit->has_mean)
        mpfr_mul(gain, gain, cosine, MPFR_RNDN);
    mpfr_sqr(y, y, MPFR_RNDN);
    mpfr_mul_2ui(y, y, 2, MPFR_RNDN);
    mpfr_clears(half, cosine, (mpfr_ptr)NULL);
}

static void fitted_gain(mpfr_t gain, const band_fit *fit, int64_t place)
{
    if (place == 0) {
        mpfr_set_ui(gain, 1, MPFR_RNDN);
        return;
    }
    mpfr_t y, sum;
    mpfr_inits2(fit->bits, y, sum, (mpfr_ptr)NULL);
    narrow_gain(gain, y, fit, place);
    mpfr_set_zero(sum, 1);
    for (int n = fit->degree; n >= 0; n--)
        mpfr_fma(sum, sum, y, fit->polynomial[n], MPFR_RNDN);
    mpfr_mul(gain, gain, sum, MPFR_RNDN);
    mpfr_clears(y, sum, (mpfr_ptr)NULL);
}

/* The speed is a root of the gain, so both have the same peaks, and are exact at the same places.
 * Returns whether the gain at `place` lies further than that at `other` in the way of a peak. */
static bool is_further(const band_fit *fit, int peak, int64_t place, int64_t other)
{
    mpfr_t here, there;
    mpfr_inits2(fit->bits, here, there, (mpfr_ptr)NULL);
    fitted_gain(here, fit, place);
    fitted_gain(there, fit, other);
    const bool is_greater = mpfr_greater_p(here, there);
    mpfr_clears(here, there, (mpfr_ptr)NULL);
    return is_greater == ((mpfr_sgn(fit->error) > 0) == (peak % 2 == 0));
}

static int64_t zero_after(const band_fit *fit, int peak, int64_t step)
{
    int64_t low = fit->peaks[peak], high = fit->peaks[peak + 1];
    while (high - low > step) {
        const int64_t middle = (low + high) / 2;
        *(is_further(fit, peak, middle, 0) ? &low : &high) = middle;
    }
    return low;
}

static int64_t peak_between(const band_fit *fit, int peak, int64_t low, int64_t high)
{
    while (high - low > search_step) {
        const int64_t middle = (low + high) / 2;
        *(is_further(fit, peak, middle + 1, middle) ? &low : &high) = middle;
    }
    return high;
}

/* Moves to the true peaks of the present polynomial. Returns whether they were there already. */
static bool exchange_peaks(band_fit *fit)
{
    bool is_settled = true;
    int64_t low = 0;
    for (int i = 0; i <= fit->degree; i++) {
        const int64_t high = i < fit->degree ? zero_after(fit, i, search_step) : band_end;
        const int64_t peak = peak_between(fit, i, low, high);
        is_settled = is_settled && llabs(peak - fit->peaks[i]) < settled_move;
        fit->peaks[i] = peak;
        low = high;
    }
    return is_settled;
}

static void gain_at_peak(mpfr_t gain, const band_fit *fit, int peak)
{
    mpfr_mul_si(gain, fit->error, peak % 2 ? -1 : 1, MPFR_RNDN);
    mpfr_add_ui(gain, gain, 1, MPFR_RNDN);
    mpfr_pow_si(gain, gain, larger(fit->derivative, 1), MPFR_RNDN);
}

/* What the value at one node adds to the highest coefficient of the polynomial through them all. */
static void leading_share(mpfr_t share, int count, mpfr_t *nodes, int node, const mpfr_t value)
{
    mpfr_t distance;
    mpfr_init2(distance, mpfr_get_prec(share));
    mpfr_set(share, value, MPFR_RNDN);
    for (int i = 0; i < count; i++) {
        mpfr_sub(distance, nodes[node], nodes[i], MPFR_RNDN);
        if (i != node)
            mpfr_div(share, share, distance, MPFR_RNDN);
    }
    mpfr_clear(distance);
}

/* There is a node more than P can meet, so the highest coefficient has to vanish. It is a sum of
 * shares from the even peaks, the odd peaks and the node 0, and is monotonic in the error. */
static void bisect_error(band_fit *fit, mpfr_t shares[3])
{
    mpfr_t step, even, odd;
    mpfr_inits2(fit->bits, step, even, odd, (mpfr_ptr)NULL);
    mpfr_set_zero(fit->error, 1);
    for (long bit = 1; bit < fit->bits; bit++) {
        gain_at_peak(even, fit, 0);
        gain_at_peak(odd, fit, 1);
        mpfr_fma(odd, odd, shares[1], shares[2], MPFR_RNDN);
        mpfr_fma(even, even, shares[0], odd, MPFR_RNDN);
        mpfr_set_si_2exp(step, mpfr_signbit(even) == mpfr_signbit(shares[0]) ? -1 : 1, -bit,
                         MPFR_RNDN);
        mpfr_add(fit->error, fit->error, step, MPFR_RNDN);
    }
    mpfr_clears(step, even, odd, (mpfr_ptr)NULL);
}

/* `exact` holds the values of P that would leave no error at the nodes. */
static void find_level_error(band_fit *fit, int count, mpfr_t *nodes, mpfr_t *exact)
{
    mpfr_t *shares = reals_new(3, fit->bits), share;
    mpfr_init2(share, fit->bits);
    for (int i = 0; i < count; i++) {
        mpfr_ptr sum = shares[i ? (i - 1) % 2 : 2];
        leading_share(share, count, nodes, i, exact[i]);
        mpfr_add(sum, sum, share, MPFR_RNDN);
    }
    bisect_error(fit, shares);
    mpfr_clear(share);
    reals_free(shares, 3);
}

/* Finds the polynomial whose errors at the peaks have one size and alternate in sign. */
static void level_peaks(band_fit *fit)
{
    const int count = fit->degree + 2;
    mpfr_t *nodes = reals_new(count, fit->bits), *values = reals_new(count, fit->bits), gain;
    mpfr_init2(gain, fit->bits);
    mpfr_set_ui(values[0], 1, MPFR_RNDN);
    for (int i = 1; i < count; i++) {
        narrow_gain(gain, nodes[i], fit, fit->peaks[i - 1]);
        mpfr_ui_div(values[i], 1, gain, MPFR_RNDN);
    }
    find_level_error(fit, count, nodes, values);
    for (int i = 1; i < count; i++) {
        gain_at_peak(gain, fit, i - 1);
        mpfr_mul(values[i], values[i], gain, MPFR_RNDN);
    }
    polynomial_through(count - 1, nodes, values);
    for (int n = 0; n <= fit->degree; n++)
        mpfr_set(fit->polynomial[n], values[n], MPFR_RNDN);
    mpfr_clear(gain);
    reals_free(nodes, count);
    reals_free(values, count);
}

/* Those of a Chebyshev polynomial in sin(k/2). */
static void guess_peaks(band_fit *fit)
{
    mpfr_t half, sine, x;
    mpfr_inits2(fit->bits, half, sine, x, (mpfr_ptr)NULL);
    mpfr_div_2ui(half, fit->highest, 1, MPFR_RNDN);
    mpfr_sin(sine, half, MPFR_RNDN);
    for (int i = 0; i <= fit->degree; i++) {
        mpfr_const_pi(x, MPFR_RNDN);
        mpfr_mul_si(x, x, i + 1, MPFR_RNDN);
        mpfr_div_si(x, x, 2 * fit->degree + 2, MPFR_RNDN);
        mpfr_sin(x, x, MPFR_RNDN);
        mpfr_mul(x, x, sine, MPFR_RNDN);
        mpfr_asin(x, x, MPFR_RNDN);
        mpfr_div(x, x, half, MPFR_RNDN);
        fit->peaks[i] = (int64_t)(mpfr_get_d(x, MPFR_RNDN) * (double)band_end);
    }
    mpfr_clears(half, sine, x, (mpfr_ptr)NULL);
}

/* The error falls as a power of the cells, and sums of powers cancel by some bits a degree. */
static mpfr_prec_t bits_needed(int derivative, int degree, double cells)
{
    return 192 + derivative + 2 * (degree + 1) * (ilogb(cells) + 3);
}

static bool find_best_fit(band_fit *fit)
{
    bool is_settled = false;
    guess_peaks(fit);
    level_peaks(fit);
    for (int exchanges = 0; exchanges < MOST_EXCHANGES && !is_settled; exchanges++) {
        is_settled = exchange_peaks(fit);
        level_peaks(fit);
    }
    return is_settled;
}

/* Drops the bits that do nothing for the fit, which keeps the weights' fractions short. A gain can
 * be as small as 2^-derivative, and its root then magnifies a change. */
static void shorten_coefficients(band_fit *fit)
{
    mpfr_t largest_y;
    mpfr_init2(largest_y, fit->bits);
    second_difference_of_wave(largest_y, fit->highest);
    const long harmless = mpfr_get_exp(fit->error) - GUARD_BITS - fit->derivative;
    for (int n = 1; n <= fit->degree; n++)
        round_to_multiple(fit->polynomial[n], harmless - n * mpfr_get_exp(largest_y));
    mpfr_clear(largest_y);
}

band_fit *fit_new(int derivative, int degree, bool has_mean, double cells)
{
    band_fit *fit = allocate(1, sizeof *fit);
    *fit = (band_fit){.derivative = derivative, .degree = degree, .has_mean = has_mean};
    fit->bits = bits_needed(derivative, degree, cells);
    fit->polynomial = reals_new(degree + 1, fit->bits);
    mpfr_inits2(fit->bits, fit->highest, fit->error, (mpfr_ptr)NULL);
    mpfr_const_pi(fit->highest, MPFR_RNDN);
    mpfr_div_d(fit->highest, fit->highest, cells / 2, MPFR_RNDN);
    if (!find_best_fit(fit))
        fail(EXIT_USAGE, "derivative %d at order %d cannot be fitted to a band of %g cells",
             derivative, 2 * degree + 2, cells);
    shorten_coefficients(fit);
    return fit;
}

void fit_free(band_fit *fit)
{
    reals_free(fit->polynomial, fit->degree + 1);
    mpfr_clears(fit->highest, fit->error, (mpfr_ptr)NULL);
    free(fit);
}

void fit_exact_wavenumber(mpfr_t k, const band_fit *fit, int index)
{
    wavenumber_at(k, fit, zero_after(fit, index, 1));
}
