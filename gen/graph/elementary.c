#include "graph/elementary.h"

#include "weights/weights.h"

#include <math.h>
#include <mpfr.h>

/* Each series is cut where its next term falls below double rounding. */
enum {
    ATANH_TERMS = 10, /* for arguments up to (sqrt 2 - 1) / (sqrt 2 + 1) */
    EXP_TERMS = 14,   /* up to ln 2 / 2 */
    TANH_TERMS = 8    /* up to half of SERIES_LIMIT */
};

/* Beyond this logarithm of a ratio, cancellation costs a difference at most two digits. */
#define SERIES_LIMIT (1.0 / 3)

/* Consumes the coefficients. */
static expr polynomial(mpq_t *coefficients, int count, expr x)
{
    expr sum = weight(x->owner, coefficients[count - 1]);
    for (int k = count - 2; k >= 0; k--)
        sum = add(mul(sum, x), weight(x->owner, coefficients[k]));
    rationals_free(coefficients, count);
    return sum;
}

/* atanh(x) / x in powers of x^2. */
static mpq_t *atanh_series(void)
{
    mpq_t *c = rationals_new(ATANH_TERMS);
    for (int k = 0; k < ATANH_TERMS; k++)
        mpq_set_ui(c[k], 1, 2 * (unsigned)k + 1);
    return c;
}

static mpq_t *exp_series(void)
{
    mpq_t *c = rationals_new(EXP_TERMS);
    for (int k = 0; k < EXP_TERMS; k++) {
        mpz_set_ui(mpq_numref(c[k]), 1);
        mpz_fac_ui(mpq_denref(c[k]), (unsigned)k);
    }
    return c;
}

/* f(x) / x in powers of x^2, for f = tanh(x / 2), from f' = (1 - f^2) / 2. */
static mpq_t *half_tanh_series(void)
{
    mpq_t *c = rationals_new(TANH_TERMS), term;
    mpq_init(term);
    mpq_set_ui(c[0], 1, 2);
    for (int k = 1; k < TANH_TERMS; k++) {
        for (int j = 0; j < k; j++) {
            mpq_mul(term, c[j], c[k - 1 - j]);
            mpq_sub(c[k], c[k], term);
        }
        mpq_set_ui(term, 4 * (unsigned)k + 2, 1);
        mpq_div(c[k], c[k], term);
    }
    mpq_clear(term);
    return c;
}

/* ln 2 as a part that small whole numbers multiply exactly, even in float, and the rest. */
static void split_ln2(double *head, double *tail)
{
    mpfr_t ln2;
    mpfr_init2(ln2, 128);
    mpfr_const_log2(ln2, MPFR_RNDN);
    *head = round(mpfr_get_d(ln2, MPFR_RNDN) * 4096) / 4096;
    mpfr_sub_d(ln2, ln2, *head, MPFR_RNDN);
    *tail = mpfr_get_d(ln2, MPFR_RNDN);
    mpfr_clear(ln2);
}

expr logarithm(expr x)
{
    if (is_constant(x, 1))
        return constant(x->owner, 0);
    double head, tail;
    split_ln2(&head, &tail);
    expr n = apply(OP_EXPONENT, x), power = apply(OP_POW2, n);
    expr s = divide(sub(x, power), add(x, power));
    expr rest = mul(times(2, s), polynomial(atanh_series(), ATANH_TERMS, mul(s, s)));
    return add(add(times(tail, n), rest), times(head, n));
}

expr exponential(expr x)
{
    if (is_constant(x, 0))
        return constant(x->owner, 1);
    double head, tail;
    split_ln2(&head, &tail);
    expr n = apply(OP_ROUND, times(1 / (head + tail), x));
    expr rest = sub(sub(x, times(head, n)), times(tail, n));
    return mul(apply(OP_POW2, n), polynomial(exp_series(), EXP_TERMS, rest));
}

expr quotient_value(quotient q)
{
    return divide(q.numerator, q.denominator);
}

expr quotient_ratio(quotient a, quotient b)
{
    return divide(mul(a.numerator, b.denominator), mul(a.denominator, b.numerator));
}

/* right - left = (right + left) tanh(log_ratio / 2) has no cancellation. */
quotient logarithmic_mean(expr left, expr right, expr log_ratio)
{
    graph *g = log_ratio->owner;
    expr square = mul(log_ratio, log_ratio), limit = constant(g, SERIES_LIMIT * SERIES_LIMIT);
    expr series = mul(add(left, right), polynomial(half_tanh_series(), TANH_TERMS, square));
    return (quotient){if_less(square, limit, series, sub(right, left)),
                      if_less(square, limit, constant(g, 1), log_ratio)};
}

expr where_positive(expr x, expr value)
{
    return if_less(constant(x->owner, 0), x, value, constant(x->owner, NAN));
}
