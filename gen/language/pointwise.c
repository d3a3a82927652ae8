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

static expr function_of(constant_operation op, expr a)
{
    switch (op) {
    case CONSTANT_EXP:
        return any_exponential(a);
    case CONSTANT_LOG:
        return any_logarithm(a);
    case CONSTANT_SIN:
    case CONSTANT_COS:
        return sine(a, op == CONSTANT_COS);
    case CONSTANT_TANH:
        return hyperbolic_tangent(a);
    default:
        return apply(op == CONSTANT_SQRT ? OP_SQRT : OP_FLOOR, a);
    }
}

static value sign_of(scope *s, const token *at, value a)
{
    const value zero = whole_value(s, 0);
    return selection(s, at, zero, a, whole_value(s, 1),
                     selection(s, at, a, zero, whole_value(s, -1), a));
}

value elementary_function(scope *s, const token *name, value a)
{
    static const char *const names[] = {"sqrt", "exp", "log", "sin", "cos", "tanh", "floor"};
    if (token_is(name, "sign"))
        return sign_of(s, name, a);
    if (token_is(name, "abs") && a.number)
        return mpq_sgn(a.number) < 0 ? negation(s, name, a) : a;
    if (token_is(name, "abs"))
        return derived(s, apply(OP_ABS, a.node), a, a, name);
    int number = 0;
    while (number + 1 < COUNT(names) && !token_is(name, names[number]))
        number++;
    const constant_operation op = (constant_operation)(CONSTANT_SQRT + number);
    if (a.number)
        return folded(s, op, name, a, a);
    s->program->has_sines |= op == CONSTANT_SIN || op == CONSTANT_COS;
    return derived(s, function_of(op, a.node), a, a, name);
}

value remainder_of(scope *s, const token *at, value a, value b)
{
    if (b.number && mpq_sgn(b.number) == 0)
        refuse(s->source, at->at, "division by zero");
    if (a.number && b.number) {
        const value times = folded(s, CONSTANT_FLOOR, at, folded(s, CONSTANT_DIVIDE, at, a, b), a);
        return folded(s, CONSTANT_SUBTRACT, at, a, folded(s, CONSTANT_MULTIPLY, at, b, times));
    }
    meet(s, &a, &b, at);
    return derived(s, floored_remainder(node_of(s, a, at), node_of(s, b, at)), a, b, at);
}

/* A parameter has been rounded to the program's type, so a constant that it is compared with is. */
static expr compared_node(const scope *s, value v, value other, const token *at)
{
    expr n = node_of(s, v, at);
    const bool meets_given =
        other.node && other.node->op == OP_PARAMETER && other.node->index != s->program->step_input;
    return v.number && meets_given ? constant(n->owner, n->value) : n;
}

value selection(scope *s, const token *at, value a, value b, value then, value otherwise)
{
    if (a.number && b.number && then.place != ANY_PLACE && otherwise.place != ANY_PLACE)
        return mpq_cmp(a.number, b.number) < 0 ? then : otherwise;
    value *const all[] = {&a, &b, &then, &otherwise};
    for (int i = 0; i < COUNT(all); i++)
        for (int j = 0; j < i; j++)
            meet(s, all[j], all[i], at);
    if (a.number && b.number && then.place == ANY_PLACE)
        return mpq_cmp(a.number, b.number) < 0 ? then : otherwise;
    expr chosen = a.number && b.number
                      ? node_of(s, mpq_cmp(a.number, b.number) < 0 ? then : otherwise, at)
                      : if_less(compared_node(s, a, b, at), compared_node(s, b, a, at),
                                node_of(s, then, at), node_of(s, otherwise, at));
    return derived(s, chosen, derived(s, chosen, a, b, at), derived(s, chosen, then, otherwise, at),
                   at);
}

value unless_nan(scope *s, const token *at, value tested, value then, value otherwise)
{
    if (tested.number)
        return then;
    const value size = derived(s, apply(OP_ABS, tested.node), tested, tested, at);
    return selection(s, at, whole_value(s, -1), size, then, otherwise);
}
