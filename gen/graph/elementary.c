#include "graph/elementary.h"

#include "weights/weights.h"

#include <math.h>
#include <mpfr.h>

/* Each series is cut where its next term falls below double rounding. */
enum {
    ATANH_TERMS = 10, /* for arguments up to (sqrt 2 - 1) / (sqrt 2 + 1) */
    EXP_TERMS = 14,   /* up to ln 2 / 2 */
    SINE_TERMS = 9,   /* up to pi / 4 */
    PI_PARTS = 4,
    TANH_TERMS = 8 /* up to half of SERIES_LIMIT */
};

/* Beyond this logarithm of a ratio, cancellation costs a difference at most two digits. */
#define SERIES_LIMIT (1.0 / 3)

/* Consumes the coefficients. Floats have half the digits, and so need little over half the terms.
 */
static expr polynomial(mpq_t *coefficients, int count, expr x)
{
    const int terms = is_in_float(x) ? count / 2 + 1 : count;
    expr sum = weight(x->owner, coefficients[terms - 1]);
    for (int k = terms - 2; k >= 0; k--)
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

/* exp(x) is the result times 2 to the power of *n. */
static expr reduced_exponential(expr x, expr *n)
{
    double head, tail;
    split_ln2(&head, &tail);
    *n = apply(OP_ROUND, times(1 / (head + tail), x));
    expr rest = sub(sub(x, times(head, *n)), times(tail, *n));
    return polynomial(exp_series(), EXP_TERMS, rest);
}

expr exponential(expr x)
{
    if (is_constant(x, 0))
        return constant(x->owner, 1);
    expr n, reduced = reduced_exponential(x, &n);
    return mul(apply(OP_POW2, n), reduced);
}

/* Very large and small arguments are scaled into the normal range first. */
expr any_logarithm(expr x)
{
    graph *g = x->owner;
    const int octaves = 60;
    expr zero = constant(g, 0), large = constant(g, 0x1p100), small = constant(g, 0x1p-100);
    expr n =
        if_less(x, small, constant(g, -octaves), if_less(large, x, constant(g, octaves), zero));
    expr ordinary = add(logarithm(mul(x, apply(OP_POW2, times(-1, n)))), times(M_LN2, n));
    expr at_most_zero = if_less(x, zero, constant(g, NAN), plus(-INFINITY, x));
    return if_less(zero, x, if_less(x, constant(g, INFINITY), ordinary, x), at_most_zero);
}

/* The power of two comes in halves, so that the last product may overflow or underflow. */
expr any_exponential(expr x)
{
    const double limit = is_in_float(x) ? 110 : 750;
    expr low = constant(x->owner, -limit), high = constant(x->owner, limit);
    expr n, reduced = reduced_exponential(if_less(x, low, low, if_less(high, x, high, x)), &n);
    expr half = apply(OP_ROUND, times(0.5, n));
    return mul(mul(reduced, apply(OP_POW2, half)), apply(OP_POW2, sub(n, half)));
}

/* In powers of x^2: the series of cos(x) if `odd` is 0, and that of sin(x) / x if it is 1. */
static mpq_t *circular_series(unsigned odd)
{
    mpq_t *c = rationals_new(SINE_TERMS);
    for (int k = 0; k < SINE_TERMS; k++) {
        mpz_set_si(mpq_numref(c[k]), k % 2 ? -1 : 1);
        mpz_fac_ui(mpq_denref(c[k]), 2 * (unsigned)k + odd);
    }
    return c;
}

/* x - n pi / 2. All parts of that constant but the last are so short that n multiplies them
 * exactly. Where n is too large for that, the result is still kept within the series' range. */
static expr less_quarter_turns(expr x, expr n)
{
    mpfr_t rest, part;
    mpfr_init2(rest, 256);
    mpfr_const_pi(rest, MPFR_RNDN);
    mpfr_div_2ui(rest, rest, 1, MPFR_RNDN);
    for (int k = 1; k <= PI_PARTS; k++) {
        mpfr_init2(part, k == PI_PARTS ? 53 : is_in_float(n) ? 8 : 23);
        mpfr_set(part, rest, MPFR_RNDN);
        mpfr_sub(rest, rest, part, MPFR_RNDN);
        x = sub(x, times(mpfr_get_d(part, MPFR_RNDN), n));
        mpfr_clear(part);
    }
    mpfr_clear(rest);
    expr low = constant(x->owner, -1), high = constant(x->owner, 1);
    return if_less(x, low, low, if_less(high, x, high, x));
}

static expr whole_remainder(expr n, double power_of_two)
{
    return sub(n, times(power_of_two, apply(OP_FLOOR, times(1 / power_of_two, n))));
}

expr sine(expr x, int quarter_turns)
{
    graph *g = x->owner;
    expr n = apply(OP_FLOOR, plus(0.5, times(M_2_PI, x))), rest = less_quarter_turns(x, n);
    expr square = mul(rest, rest), quadrant = whole_remainder(plus(quarter_turns, n), 4);
    expr odd = mul(rest, polynomial(circular_series(1), SINE_TERMS, square));
    expr even = polynomial(circular_series(0), SINE_TERMS, square);
    expr size = if_less(whole_remainder(quadrant, 2), constant(g, 0.5), odd, even);
    return if_less(quadrant, constant(g, 1.5), size, times(-1, size));
}

/* From 20 on it is 1 in any type. */
expr hyperbolic_tangent(expr x)
{
    graph *g = x->owner;
    expr twice = times(2, x), size = apply(OP_ABS, twice), limit = constant(g, 40);
    expr small = mul(twice, polynomial(half_tanh_series(), TANH_TERMS, mul(twice, twice)));
    expr grown = exponential(if_less(limit, size, limit, size));
    expr large = divide(plus(-1, grown), plus(1, grown));
    return if_less(size, constant(g, SERIES_LIMIT), small,
                   if_less(x, constant(g, 0), times(-1, large), large));
}

static expr less_multiples(expr a, expr b)
{
    return sub(a, mul(b, apply(OP_FLOOR, divide(a, b))));
}

/* The second round mends a quotient that was rounded to another whole number. */
expr floored_remainder(expr a, expr b)
{
    int exponent;
    if (b->op == OP_CONSTANT && frexp(b->precise, &exponent) == 0.5 && exponent >= 1 &&
        exponent < 100)
        return whole_remainder(a, b->precise);
    expr zero = constant(a->owner, 0), rest = less_multiples(less_multiples(a, b), b);
    expr low = if_less(b, zero, b, zero), high = if_less(b, zero, zero, b);
    return if_less(rest, low, low, if_less(high, rest, high, rest));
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
