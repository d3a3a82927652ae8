/* A weight is a derivative of a Lagrange polynomial. With offsets p_j / q_j, all of these divide
 * the node polynomial, the product of (q_j x - p_j), so the work is quadratic and in integers. */
#include "weights/weights.h"

#include <float.h>
#include <mpfr.h>
#include <stdlib.h>

#include "support.h"

mpq_t *rationals_new(int count)
{
    mpq_t *values = allocate((size_t)count, sizeof *values);
    for (int j = 0; j < count; j++)
        mpq_init(values[j]);
    return values;
}

void rationals_free(mpq_t *values, int count)
{
    for (int j = 0; j < count; j++)
        mpq_clear(values[j]);
    free(values);
}

/* Its count + 1 integer coefficients, lowest first. */
static mpq_t *node_polynomial(int count, mpq_t *offsets)
{
    mpq_t *nodes = rationals_new(count + 1);
    mpq_set_ui(nodes[0], 1, 1);
    for (int j = 0; j < count; j++)
        for (int k = j + 1; k >= 0; k--) {
            mpz_ptr coefficient = mpq_numref(nodes[k]);
            mpz_mul(coefficient, coefficient, mpq_numref(offsets[j]));
            mpz_neg(coefficient, coefficient);
            if (k > 0)
                mpz_addmul(coefficient, mpq_numref(nodes[k - 1]), mpq_denref(offsets[j]));
        }
    return nodes;
}

/* The coefficient of x^power in the node polynomial without its factor for `root`. */
static void deflated_coefficient(mpz_t result, int count, mpq_t *nodes, const mpq_t root, int power)
{
    mpz_set_ui(result, 0);
    for (int k = count; k > power; k--) {
        mpz_mul(result, result, mpq_numref(root));
        mpz_add(result, result, mpq_numref(nodes[k]));
        mpz_divexact(result, result, mpq_denref(root));
    }
}

/* The value of that polynomial at its missing root j, times q_j^(count - 1). */
static void deflated_value(mpz_t result, int count, mpq_t *offsets, int j)
{
    mpz_t factor;
    mpz_init(factor);
    mpz_set_ui(result, 1);
    for (int k = 0; k < count; k++) {
        if (k == j)
            continue;
        mpz_mul(factor, mpq_denref(offsets[k]), mpq_numref(offsets[j]));
        mpz_submul(factor, mpq_numref(offsets[k]), mpq_denref(offsets[j]));
        mpz_mul(result, result, factor);
    }
    mpz_clear(factor);
}

void weights_exact(int derivative, int count, mpq_t *offsets, mpq_t *weights)
{
    mpq_t *nodes = node_polynomial(count, offsets);
    mpz_t factorial, power;
    mpz_inits(factorial, power, NULL);
    mpz_fac_ui(factorial, (unsigned long)derivative);
    for (int j = 0; j < count; j++) {
        mpz_ptr numerator = mpq_numref(weights[j]);
        deflated_coefficient(numerator, count, nodes, offsets[j], derivative);
        mpz_pow_ui(power, mpq_denref(offsets[j]), (unsigned long)count - 1);
        mpz_mul(numerator, numerator, power);
        mpz_mul(numerator, numerator, factorial);
        deflated_value(mpq_denref(weights[j]), count, offsets, j);
        mpq_canonicalize(weights[j]);
    }
    mpz_clears(factorial, power, NULL);
    rationals_free(nodes, count + 1);
}

/* Interpolating x^count misses by the monic node polynomial. If the derivative of that vanishes at
 * 0, the miss for the next power decides, since simple real roots allow no two zero coefficients
 * in a row. */
int weights_error(int derivative, int count, mpq_t *offsets, mpq_t coefficient)
{
    mpq_t *nodes = node_polynomial(count, offsets);
    int gain = mpq_sgn(nodes[derivative]) == 0 && derivative > 0;
    mpq_div(coefficient, nodes[derivative - gain], nodes[count]);
    mpq_neg(coefficient, coefficient);
    for (int k = derivative + 1; k <= count + gain; k++)
        mpz_mul_si(mpq_denref(coefficient), mpq_denref(coefficient), k);
    mpq_canonicalize(coefficient);
    rationals_free(nodes, count + 1);
    return mpq_sgn(coefficient) ? count + gain - derivative : 0;
}

void weights_staggered(int order, int derivative, mpq_t *half)
{
    mpq_t *offsets = rationals_new(order), *weights = rationals_new(order);
    for (int j = 0; j < order; j++)
        mpq_set_si(offsets[j], 2 * j + 1 - order, 2);
    weights_exact(derivative, order, offsets, weights);
    for (int k = 0; k < order / 2; k++)
        mpq_set(half[k], weights[order / 2 + k]);
    rationals_free(offsets, order);
    rationals_free(weights, order);
}

long double round_to_type(const mpq_t value, real_type type)
{
    static const struct {
        int digits, min_exponent, max_exponent;
    } formats[] = {[TYPE_DOUBLE] = {DBL_MANT_DIG, DBL_MIN_EXP, DBL_MAX_EXP},
                   [TYPE_FLOAT] = {FLT_MANT_DIG, FLT_MIN_EXP, FLT_MAX_EXP},
                   [TYPE_LONG_DOUBLE] = {LDBL_MANT_DIG, LDBL_MIN_EXP, LDBL_MAX_EXP}};
    mpfr_exp_t saved_min = mpfr_get_emin(), saved_max = mpfr_get_emax();
    mpfr_set_emin(formats[type].min_exponent - formats[type].digits + 1);
    mpfr_set_emax(formats[type].max_exponent);

    mpfr_t rounded;
    mpfr_init2(rounded, formats[type].digits);
    mpfr_subnormalize(rounded, mpfr_set_q(rounded, value, MPFR_RNDN), MPFR_RNDN);
    mpfr_set_emin(saved_min);
    mpfr_set_emax(saved_max);
    long double result = mpfr_get_ld(rounded, MPFR_RNDN);
    mpfr_clear(rounded);
    return result;
}

double round_to_double(const mpq_t value)
{
    return (double)round_to_type(value, TYPE_DOUBLE);
}
