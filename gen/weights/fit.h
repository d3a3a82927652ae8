/* The best fit of a symmetric stencil to a band of waves, by Remez's exchange.
 *
 * The stencil is the narrowest one of order 2, times a polynomial P in y = 4 sin^2(k/2), which is
 * what minus the second difference does to the wave exp(ikx). P(0) = 1 keeps it consistent. All is
 * done in integers and in MPFR, which rounds correctly, so every machine gets the same bits. */
#ifndef GEN_WEIGHTS_FIT_H
#define GEN_WEIGHTS_FIT_H

#include <gmp.h>
#include <mpfr.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    MAX_FIT_DEGREE = 31
};

typedef struct {
    int derivative, degree;
    bool has_mean; /* the stencil of order 2 is a power of the difference, times a mean of two */
    mpfr_prec_t bits;
    mpfr_t highest;                    /* wavenumber of the band */
    mpfr_t error;                      /* the largest; it has the sign of the first peak */
    mpfr_t *polynomial;                /* P, lowest power first */
    int64_t peaks[MAX_FIT_DEGREE + 1]; /* of the error, in equal small steps of the wavenumber */
} band_fit;

/* To waves of `cells` cells or more. */
band_fit *fit_new(int derivative, int degree, bool has_mean, double cells);
void fit_free(band_fit *fit);

/* The `degree` wavenumbers above 0 that have no error, ascending; `index` counts from 0. */
void fit_exact_wavenumber(mpfr_t k, const band_fit *fit, int index);

/* Arrays that start as 0. */
mpfr_t *reals_new(int count, mpfr_prec_t bits);
void reals_free(mpfr_t *values, int count);

/* The polynomial's variable y for a wavenumber. */
void second_difference_of_wave(mpfr_t y, const mpfr_t k);

/* Replaces the values at the nodes by the coefficients of the polynomial through them. */
void polynomial_through(int count, mpfr_t *nodes, mpfr_t *values);

/* To the nearest multiple of 2^exponent. */
void round_to_multiple(mpfr_t value, long exponent);

#endif
