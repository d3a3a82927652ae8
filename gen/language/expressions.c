#include "language/expressions.h"

#include "graph/mirrors.h"
#include "language/builtins.h"
#include "language/conditions.h"
#include "language/constants.h"
#include "language/functions.h"
#include "language/neighbours.h"
#include "language/operands.h"
#include "language/pointwise.h"
#include "weights/numbers.h"

#include <stdio.h>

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

static value value_of_member(scope *s, const symbol *found, const token *name)
{
    member *m = found->member;
    step *whole = s->program->step;
    if (m->kind == MEMBER_RECEIVER)
        refuse(s->source, name->at, "a receiver is only written, as in '%s = VALUE'", m->name);
    if (m->kind == MEMBER_TOTAL)
        refuse(s->source, name->at, "the step cannot read a total; '%s' is for the caller",
               m->name);
    if (m->kind == MEMBER_REGION)
        refuse(s->source, name->at, "a region is no value; end a statement with 'in %s'", m->name);
    m->is_used = true;
    if (m->kind == MEMBER_SOURCE)
        return (value){.number = whole_value(s, 1).number, .place = ANY_PLACE, .source = m};
    whole->is_timed |= m->kind == MEMBER_SERIES;
    if (m->kind == MEMBER_PARAMETER || m->kind == MEMBER_SERIES)
        return (value){.node = parameter(whole->graph, m->number), .place = ANY_PLACE};
    if (whole->array[found->array].is_unpinned)
        pin_arrays(whole);
    expr node = whole->array[found->array].value;
    if (m->along >= 0)
        return (value){.node = node, .place = ANY_PLACE, .along = 1U << m->along};
    return (value){.node = node, .place = (int)m->faces};
}

static value value_of_step(program *p)
{
    p->step->is_timed = true;
    p->step_input = p->step_input < 0 ? p->step->parameters++ : p->step_input;
    return (value){.node = named(parameter(p->graph, p->step_input), "step"), .place = ANY_PLACE};
}

value value_of_name(scope *s, const token *name)
{
    if (token_is(name, "pi")) {
        mpq_ptr pi = new_number(s);
        compute_constant(CONSTANT_PI, pi, NULL, NULL);
        return constant_value(pi);
    }
    const symbol *found = find_symbol(s, name);
    if (!found && token_is(name, "step"))
        return value_of_step(s->program);
    if (!found && token_is_among(name, "x y z "))
        return (value){.is_axis = true, .axis = 1 + *name->at - 'x', .place = ANY_PLACE};
    if (found ? found->function != NULL : token_is_among(name, BUILT_IN_FUNCTIONS))
        refuse(s->source, name->at, "'%.*s' is a function, and needs its arguments",
               SPELLING(name));
    found = symbol_of(s, name);
    return found->member ? value_of_member(s, found, name) : found->value;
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

static value evaluate_condition(scope *s, const tree *t)
{
    const value v = evaluate_any(s, t);
    if (!v.test)
        refuse(s->source, start_of(t), "expected a condition, which compares with %s", COMPARISONS);
    return v;
}

static value evaluate_comparison(scope *s, const tree *t)
{
    const value a = evaluate_any(s, t->operand[0]), b = evaluate_any(s, t->operand[1]);
    const int axis[] = {axis_of_tree(s, t->operand[0]), axis_of_tree(s, t->operand[1])};
    if ((a.is_axis || b.is_axis) && axis[0] && axis[1] && token_is_among(t->token, "== != "))
        return condition_value(s, t->token, whole_value(s, axis[0]), whole_value(s, axis[1]));
    if (a.test)
        refuse(s->source, t->token->at, "comparisons do not chain; join two with 'and'");
    require_plain(s, a, t->operand[0]);
    require_plain(s, b, t->operand[1]);
    return condition_value(s, t->token, a, b);
}

/* A source may be multiplied or divided by a value. */
static value evaluate_arithmetic(scope *s, const tree *t)
{
    value a = evaluate_any(s, t->operand[0]), b = evaluate_any(s, t->operand[1]);
    member *added = NULL;
    value *scaled = a.source && token_is_among(t->token, "* / ") ? &a
                    : token_is(t->token, "*")                    ? &b
                                                                 : NULL;
    if (scaled) {
        added = scaled->source;
        scaled->source = NULL;
    }
    require_plain(s, a, t->operand[0]);
    require_plain(s, b, t->operand[1]);
    value result = arithmetic(s, t->token, a, b);
    result.source = added;
    return result;
}

static value evaluate_negation(scope *s, const tree *t)
{
    if (token_is(t->token, "not"))
        return condition_value(s, t->token, evaluate_condition(s, t->operand[0]), (value){0});
    value v = evaluate_any(s, t->operand[0]);
    member *added = v.source;
    v.source = NULL;
    require_plain(s, v, t->operand[0]);
    v = negation(s, t->token, v);
    v.source = added;
    return v;
}

static value evaluate_call(scope *s, const tree *t)
{
    const symbol *called = function_called(s, t->token);
    return called ? call_function(s, called->function, t) : call_built_in(s, t);
}

value evaluate_tree(scope *s, const tree *t)
{
    switch (t->kind) {
    case TREE_NUMBER:
        return value_of_number(s, t->token);
    case TREE_NAME:
        return value_of_name(s, t->token);
    case TREE_NEGATION:
        return evaluate_negation(s, t);
    case TREE_CALL:
        return evaluate_call(s, t);
    case TREE_NEIGHBOUR:
        return evaluate_neighbour(s, t);
    case TREE_OPTION:
        refuse(s->source, t->token->at, "'%.*s=' comes after the other arguments of a stencil",
               SPELLING(t->token));
    case TREE_OPERATION:
        break;
    }
    if (token_is_among(t->token, COMPARISONS))
        return evaluate_comparison(s, t);
    if (!token_is_among(t->token, "and or "))
        return evaluate_arithmetic(s, t);
    const value left = evaluate_condition(s, t->operand[0]);
    return condition_value(s, t->token, left, evaluate_condition(s, t->operand[1]));
}
