#include "language/conditions.h"

#include "language/pointwise.h"

value condition_value(scope *s, const token *sign, value a, value b)
{
    condition *made = allocate(1, sizeof *made);
    *made = (condition){sign, {a, b}, s->conditions};
    s->conditions = made;
    const int depth = 1 + larger(a.depth, b.depth);
    if (depth > MAX_DEPTH)
        refuse(s->source, sign->at, "more than %d operations in a row", MAX_DEPTH);
    return (value){.test = made, .place = ANY_PLACE, .depth = depth};
}

static value unless_above(scope *s, const token *at, value a, value b, value then, value otherwise)
{
    const value ordered = unless_nan(s, at, a, unless_nan(s, at, b, then, otherwise), otherwise);
    return selection(s, at, b, a, otherwise, ordered);
}

static value compare(scope *s, const token *at, const condition *test, value then, value otherwise)
{
    const bool is_reversed = *test->sign->at == '>';
    const value low = test->operand[is_reversed], high = test->operand[!is_reversed];
    if (test->sign->length == 1)
        return selection(s, at, low, high, then, otherwise);
    if (token_is_among(test->sign, "<= >= "))
        return unless_above(s, at, low, high, then, otherwise);
    const bool wants_equal = token_is(test->sign, "==");
    const value equal = wants_equal ? then : otherwise, unequal = wants_equal ? otherwise : then;
    return selection(s, at, low, high, unequal, unless_above(s, at, low, high, equal, unequal));
}

value choice(scope *s, const token *at, const condition *test, value then, value otherwise)
{
    const condition *first = test->operand[0].test, *second = test->operand[1].test;
    count_work(s, at);
    if (token_is(test->sign, "not"))
        return choice(s, at, first, otherwise, then);
    if (token_is(test->sign, "and"))
        return choice(s, at, first, choice(s, at, second, then, otherwise), otherwise);
    if (token_is(test->sign, "or"))
        return choice(s, at, first, then, choice(s, at, second, then, otherwise));
    return compare(s, at, test, then, otherwise);
}
