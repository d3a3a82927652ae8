#include "language/pointwise.h"

#include "graph/elementary.h"
#include "language/constants.h"
#include "weights/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SQUARED = 1024 /* the largest exponent that is reached by multiplying */
};

static value folded(scope *s, constant_operation op, const token *at, value a, value b)
{
    mpq_ptr number = new_number(s);
    const char *fault = compute_constant(op, number, a.number, b.number);
    if (fault)
        refuse(s->source, at->at, "%s", fault);
    return constant_value(number);
}

static expr whole_power(expr base, unsigned long exponent)
{
    if (exponent < 2)
        return exponent ? base : constant(base->owner, 1);
    expr half = whole_power(base, exponent / 2), square = mul(half, half);
    return exponent % 2 ? mul(square, base) : square;
}

static value raised(scope *s, const token *sign, value base, value exponent)
{
    if (!exponent.number)
        refuse(s->source, sign->at, "an exponent must be a constant; write exp(b * log(a))");
    if (base.number)
        return folded(s, CONSTANT_POWER, sign, base, exponent);
    mpz_srcptr above = mpq_numref(exponent.number), below = mpq_denref(exponent.number);
    if (mpz_cmp_ui(below, 2) > 0 ||
        (!is_integer(exponent.number) && mpz_cmpabs_ui(above, MOST_SQUARED) > 0)) {
        expr scaled = mul(node_of(s, exponent, sign), any_logarithm(base.node));
        return derived(s, any_exponential(scaled), base, base, sign);
    }
    if (mpz_cmpabs_ui(above, MOST_SQUARED) > 0)
        refuse(s->source, sign->at, "a whole exponent may be at most %d", MOST_SQUARED);
    expr power = whole_power(base.node, mpz_get_ui(above) / (is_integer(exponent.number) ? 1 : 2));
    if (!is_integer(exponent.number))
        power = mul(power, apply(OP_SQRT, base.node));
    if (mpz_sgn(above) < 0)
        power = divide(constant(power->owner, 1), power);
    return derived(s, power, base, base, sign);
}

/* Dividing by a power of two is multiplying by another, and much faster. */
static expr quotient_of(expr a, expr b)
{
    int exponent;
    if (b->op == OP_CONSTANT && fabs(frexp(b->value, &exponent)) == 0.5 && abs(exponent) < 100)
        return times(1 / b->value, a);
    return divide(a, b);
}

value arithmetic(scope *s, const token *sign, value a, value b)
{
    static expr (*const operations[])(expr, expr) = {add, sub, mul, quotient_of};
    static const char signs[] = "+-*/";
    if (token_is_among(sign, "^ ** "))
        return raised(s, sign, a, b);
    const constant_operation op = (constant_operation)(strchr(signs, *sign->at) - signs);
    if (a.number && b.number)
        return folded(s, op, sign, a, b);
    meet(s, &a, &b, sign);
    expr left = node_of(s, a, sign), right = node_of(s, b, sign);
    if (op == CONSTANT_DIVIDE && is_constant(right, 0))
        refuse(s->source, sign->at, "division by zero");
    return derived(s, operations[op](left, right), a, b, sign);
}

value negation(scope *s, const token *sign, value a)
{
    if (!a.number)
        return derived(s, times(-1, a.node), a, a, sign);
    mpq_ptr number = new_number(s);
    mpq_neg(number, a.number);
    return constant_value(number);
}

value elementary_function(scope *s, const token *name, value a)
{
    const bool is_abs = token_is(name, "abs"), is_sqrt = token_is(name, "sqrt");
    const bool is_exp = token_is(name, "exp");
    if (a.number && is_abs)
        return mpq_sgn(a.number) < 0 ? negation(s, name, a) : a;
    if (a.number)
        return folded(s,
                      is_sqrt  ? CONSTANT_SQRT
                      : is_exp ? CONSTANT_EXP
                               : CONSTANT_LOG,
                      name, a, a);
    if (is_abs || is_sqrt)
        return derived(s, apply(is_abs ? OP_ABS : OP_SQRT, a.node), a, a, name);
    return derived(s, is_exp ? any_exponential(a.node) : any_logarithm(a.node), a, a, name);
}

value selection(scope *s, const token *at, value a, value b, value then, value otherwise)
{
    value *const all[] = {&a, &b, &then, &otherwise};
    for (int i = 0; i < COUNT(all); i++)
        for (int j = 0; j < i; j++)
            meet(s, all[j], all[i], at);
    if (a.number && b.number && then.place == ANY_PLACE)
        return mpq_cmp(a.number, b.number) < 0 ? then : otherwise;
    expr chosen = a.number && b.number
                      ? node_of(s, mpq_cmp(a.number, b.number) < 0 ? then : otherwise, at)
                      : if_less(node_of(s, a, at), node_of(s, b, at), node_of(s, then, at),
                                node_of(s, otherwise, at));
    return derived(s, chosen, derived(s, chosen, a, b, at), derived(s, chosen, then, otherwise, at),
                   at);
}

value unless_nan(scope *s, const token *at, value tested, value then, value otherwise)
{
    if (tested.number)
        return then;
    mpq_ptr minus_one = new_number(s);
    mpq_set_si(minus_one, -1, 1);
    const value size = derived(s, apply(OP_ABS, tested.node), tested, tested, at);
    return selection(s, at, constant_value(minus_one), size, then, otherwise);
}
