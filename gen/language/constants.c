#include "language/constants.h"

#include "weights/numbers.h"

#include <mpfr.h>
#include <stdlib.h>

enum {
    PRECISION = 512,
    MOST_BITS = 16384 /* of an exact fraction, and in the exponent of any number */
};

static size_t bits_of(mpq_srcptr value)
{
    return mpz_sizeinbase(mpq_numref(value), 2) + mpz_sizeinbase(mpq_denref(value), 2);
}

/* Consumes the approximation. */
static const char *from_approximation(mpq_t result, mpfr_t x)
{
    const char *fault = NULL;
    if (mpfr_nan_p(x))
        fault = "this has no real value";
    else if (mpfr_inf_p(x))
        fault = "this is infinite";
    else if (mpfr_underflow_p() || (!mpfr_zero_p(x) && labs(mpfr_get_exp(x)) > MOST_BITS / 2))
        fault = "this constant is out of range";
    else
        mpfr_get_q(result, x);
    mpfr_clear(x);
    return fault;
}

/* The operations that are rational only round `a` here. */
static const char *approximate(constant_operation op, mpq_t result, mpq_srcptr a, mpq_srcptr b)
{
    static int (*const functions[])(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = {
        mpfr_sqrt, mpfr_exp, mpfr_log, mpfr_sin, mpfr_cos, mpfr_tanh};
    mpfr_t x, y;
    mpfr_inits2(PRECISION, x, y, (mpfr_ptr)NULL);
    mpfr_clear_flags();
    if (op == CONSTANT_PI)
        mpfr_const_pi(x, MPFR_RNDN);
    else
        mpfr_set_q(x, a, MPFR_RNDN);
    if (op == CONSTANT_POWER) {
        mpfr_set_q(y, b, MPFR_RNDN);
        mpfr_pow(x, x, y, MPFR_RNDN);
    } else if (op >= CONSTANT_SQRT && op <= CONSTANT_TANH) {
        const mpfr_exp_t size = mpfr_zero_p(x) ? 0 : mpfr_get_exp(x);
        functions[op - CONSTANT_SQRT](x, x, MPFR_RNDN);
        /* What is left of sin(pi) is the rounding of pi. */
        if ((op == CONSTANT_SIN || op == CONSTANT_COS) && !mpfr_zero_p(x) && size < PRECISION / 2 &&
            mpfr_get_exp(x) < size + 16 - PRECISION)
            mpfr_set_zero(x, 1);
    }
    mpfr_clear(y);
    return from_approximation(result, x);
}

static const char *power(mpq_t result, mpq_srcptr base, mpq_srcptr exponent)
{
    if (!is_integer(exponent) || mpq_sgn(base) == 0 ||
        mpz_cmpabs_ui(mpq_numref(exponent), MOST_BITS / bits_of(base)) > 0)
        return approximate(CONSTANT_POWER, result, base, exponent);
    mpz_pow_ui(mpq_numref(result), mpq_numref(base), mpz_get_ui(mpq_numref(exponent)));
    mpz_pow_ui(mpq_denref(result), mpq_denref(base), mpz_get_ui(mpq_numref(exponent)));
    if (mpq_sgn(exponent) < 0)
        mpq_inv(result, result);
    return NULL;
}

const char *compute_constant(constant_operation op, mpq_t result, mpq_srcptr a, mpq_srcptr b)
{
    static void (*const rational[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul,
                                                                        mpq_div};
    if (op == CONSTANT_POWER)
        return power(result, a, b);
    if (op == CONSTANT_FLOOR) {
        mpz_fdiv_q(mpq_numref(result), mpq_numref(a), mpq_denref(a));
        mpz_set_ui(mpq_denref(result), 1);
        return NULL;
    }
    if (op > CONSTANT_POWER)
        return approximate(op, result, a, b);
    if (op == CONSTANT_DIVIDE && mpq_sgn(b) == 0)
        return "division by zero";
    rational[op](result, a, b);
    return bits_of(result) > MOST_BITS ? approximate(op, result, result, NULL) : NULL;
}
