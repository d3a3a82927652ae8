#include "language/expressions.h"

#include "language/constants.h"
#include "language/neighbours.h"
#include "language/pointwise.h"
#include "language/spelling.h"
#include "weights/numbers.h"

#include <limits.h>
#include <stdio.h>

int axis_named(const scope *s, const char *at)
{
    if (*at < 'x' || *at > 'z')
        refuse(s->source, at, "the axes are x, y and z");
    if (*at - 'x' >= s->dim)
        refuse(s->source, at, "there is no axis %c with --dim %d", *at, s->dim);
    return *at - 'x';
}

static int axis_argument(const scope *s, const tree *t)
{
    if (t->kind != TREE_NAME || t->token->length != 1)
        refuse(s->source, start_of(t), "expected an axis: x, y or z");
    return axis_named(s, t->token->at);
}

static int whole_argument(scope *s, const tree *t, const char *what, int lowest, int highest)
{
    const value v = evaluate(s, t);
    if (!v.number || !is_integer(v.number) || mpq_cmp_si(v.number, lowest, 1) < 0 ||
        mpq_cmp_si(v.number, highest, 1) > 0)
        refuse(s->source, start_of(t), "%s must be a whole number from %d to %d", what, lowest,
               highest);
    return (int)mpz_get_si(mpq_numref(v.number));
}

static value value_of_number(scope *s, const token *t)
{
    char digits[MAX_NUMBER + 1];
    snprintf(digits, sizeof digits, "%.*s", SPELLING(t));
    mpq_ptr number = new_number(s);
    const char *fault = parse_rational(digits, number);
    if (fault)
        refuse(s->source, t->at, "this number %s", fault);
    return constant_value(number);
}

value value_of_name(scope *s, const token *name)
{
    if (token_is(name, "pi")) {
        mpq_ptr pi = new_number(s);
        compute_constant(CONSTANT_PI, pi, NULL, NULL);
        return constant_value(pi);
    }
    if (token_is_among(name, FUNCTIONS))
        refuse(s->source, name->at, "'%.*s' is a function, and needs its arguments",
               SPELLING(name));
    const symbol *found = symbol_of(s, name);
    member *m = found->member;
    if (!m)
        return found->value;
    if (m->kind == MEMBER_SOURCE)
        refuse(s->source, name->at,
               "a source stands alone, as in 'FIELD += %s'; scale its values before the run",
               m->name);
    if (m->kind == MEMBER_RECEIVER)
        refuse(s->source, name->at, "a receiver is only written, as in '%s = FIELD'", m->name);
    m->is_used = true;
    if (m->kind == MEMBER_PARAMETER)
        return (value){.node = parameter(s->program->graph, m->number), .place = ANY_PLACE};
    expr node = s->program->step->array[found->array].value;
    if (m->along >= 0)
        return (value){.node = node, .place = ANY_PLACE, .along = 1U << m->along};
    return (value){.node = node, .place = (int)m->faces};
}

static void require_arguments(const scope *s, const tree *call, int count, int least, int most,
                              const char *arguments)
{
    if (count < least || count > most)
        refuse(s->source, call->token->at, "write %.*s(%s)", SPELLING(call->token), arguments);
}

static value call_where(scope *s, const tree *call)
{
    require_arguments(s, call, call->operands, 3, 3, "a < b, THEN, OTHERWISE");
    const tree *test = call->operand[0];
    if (test->kind != TREE_OPERATION || !token_is_among(test->token, "< > <= >= "))
        refuse(s->source, test->token->at, "the condition must compare with <, >, <= or >=");
    const value a = evaluate(s, test->operand[0]), b = evaluate(s, test->operand[1]);
    const value then = evaluate(s, call->operand[1]), otherwise = evaluate(s, call->operand[2]);
    const token *at = call->token;
    const value low = *test->token->at == '<' ? a : b, high = *test->token->at == '<' ? b : a;
    if (test->token->length == 1)
        return selection(s, at, low, high, then, otherwise);
    const value ordered = unless_nan(s, at, a, unless_nan(s, at, b, then, otherwise), otherwise);
    return selection(s, at, high, low, otherwise, ordered);
}

/* A NaN among the arguments is the result, as in NumPy. */
static value call_extreme(scope *s, const tree *call)
{
    require_arguments(s, call, call->operands, 2, INT_MAX, "a, b, ...");
    value best = evaluate(s, call->operand[0]);
    for (int i = 1; i < call->operands; i++) {
        const value other = evaluate(s, call->operand[i]);
        const value kept = unless_nan(s, call->token, other, best, other);
        best = token_is(call->token, "max") ? selection(s, call->token, best, other, other, kept)
                                            : selection(s, call->token, other, best, other, kept);
    }
    return best;
}

/* Takes `order=` off the end of the arguments. */
static int order_of(scope *s, const tree *call, int *count)
{
    const tree *last = call->operand[call->operands - 1];
    *count = call->operands - (last->kind == TREE_ORDER);
    if (last->kind != TREE_ORDER)
        return s->program->order;
    const int order = whole_argument(s, last->operand[0], "an order", 2, MAX_STENCIL_ORDER);
    if (order % 2)
        refuse(s->source, start_of(last->operand[0]), "an order must be even");
    return order;
}

static value call_laplacian(scope *s, const tree *call)
{
    int count;
    stencil_request wanted = {.derivative = 2, .order = order_of(s, call, &count)};
    require_arguments(s, call, count, 1, 1, "VALUE[, order=N]");
    return laplacian_value(s, call->token, evaluate(s, call->operand[0]), wanted);
}

static value call_stencil(scope *s, const tree *call)
{
    int count;
    stencil_request wanted = {.derivative = !token_is(call->token, "interp"),
                              .order = order_of(s, call, &count),
                              .staggered = !token_is(call->token, "derivative")};
    require_arguments(s, call, count, 2, wanted.staggered ? 2 : 3,
                      wanted.staggered ? "VALUE, AXIS[, order=N]" : "VALUE, AXIS[, D][, order=N]");
    const value operand = evaluate(s, call->operand[0]);
    wanted.axis = axis_argument(s, call->operand[1]);
    if (count == 3)
        wanted.derivative =
            whole_argument(s, call->operand[2], "the derivative", 1, MAX_STENCIL_DERIVATIVE);
    return stencil_value(s, call->token, operand, wanted);
}

static value call_function(scope *s, const tree *call)
{
    const token *name = call->token;
    if (token_is_among(name, "diff interp derivative "))
        return call_stencil(s, call);
    if (token_is(name, "laplacian"))
        return call_laplacian(s, call);
    if (token_is(name, "where"))
        return call_where(s, call);
    if (token_is_among(name, "min max "))
        return call_extreme(s, call);
    if (find_symbol(s, name))
        refuse(s->source, name->at,
               "'%.*s' is not a function; a product needs a '*', and a "
               "neighbour square brackets",
               SPELLING(name));
    if (!token_is_among(name, FUNCTIONS))
        refuse_unknown(s->source, name, "function", FUNCTIONS);
    const bool is_spacing = token_is(name, "spacing");
    require_arguments(s, call, call->operands, 1, 1, is_spacing ? "AXIS" : "VALUE");
    if (!is_spacing)
        return elementary_function(s, name, evaluate(s, call->operand[0]));
    return (value){.node = step_spacing(s->program->step, axis_argument(s, call->operand[0]), 1),
                   .place = ANY_PLACE};
}

static value evaluate_neighbour(scope *s, const tree *t)
{
    if (t->operands - 1 != s->dim)
        refuse(s->source, t->token->at, "with --dim %d, a neighbour has %d offset%s, along %s",
               s->dim, s->dim, s->dim > 1 ? "s" : "",
               (const char *[]){"x", "x and y", "x, y and z"}[s->dim - 1]);
    value v = evaluate(s, t->operand[0]);
    for (int axis = 0; axis < s->dim; axis++) {
        const int cells =
            whole_argument(s, t->operand[1 + axis], "an offset", -MAX_REACH, MAX_REACH);
        v = neighbour_value(s, t->token, v, axis, cells);
    }
    return v;
}

value evaluate(scope *s, const tree *t)
{
    switch (t->kind) {
    case TREE_NUMBER:
        return value_of_number(s, t->token);
    case TREE_NAME:
        return value_of_name(s, t->token);
    case TREE_NEGATION:
        return negation(s, t->token, evaluate(s, t->operand[0]));
    case TREE_CALL:
        return call_function(s, t);
    case TREE_NEIGHBOUR:
        return evaluate_neighbour(s, t);
    case TREE_ORDER:
        refuse(s->source, t->token->at, "'order=' is the last argument of a stencil");
    case TREE_OPERATION:
        break;
    }
    if (!token_is_among(t->token, "+ - * / ^ ** "))
        refuse(s->source, t->token->at, "a comparison can only be the first argument of where()");
    const value left = evaluate(s, t->operand[0]);
    return arithmetic(s, t->token, left, evaluate(s, t->operand[1]));
}
