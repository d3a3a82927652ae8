#include "language/builtins.h"

#include "language/conditions.h"
#include "language/neighbours.h"
#include "language/operands.h"
#include "language/pointwise.h"
#include "weights/band.h"

#include <limits.h>

void require_arguments(const scope *s, const tree *call, int count, int least, int most,
                       const char *arguments)
{
    if (count < least || count > most)
        refuse(s->source, call->token->at, "write %.*s(%s)", SPELLING(call->token), arguments);
}

static int axis_argument(scope *s, const tree *t)
{
    const int axis = axis_of_tree(s, t) - 1;
    if (axis < 0)
        refuse(s->source, start_of(t), "expected an axis: x, y or z");
    if (axis >= s->dim)
        refuse(s->source, start_of(t), "there is no axis %c with --dim %d", 'x' + axis, s->dim);
    return axis;
}

static value call_where(scope *s, const tree *call)
{
    require_arguments(s, call, call->operands, 3, 3, "a < b, THEN, OTHERWISE");
    const value test = evaluate_any(s, call->operand[0]);
    if (!test.test)
        refuse(s->source, call->operand[0]->token->at,
               "the condition must compare with <, >, <=, >=, == or !=");
    const value then = evaluate(s, call->operand[1]);
    return choice(s, call->token, test.test, then, evaluate(s, call->operand[2]));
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

static int read_order(scope *s, const tree *t)
{
    const int order = whole_argument(s, t, "an order", 2, MAX_STENCIL_ORDER);
    if (order % 2)
        refuse(s->source, start_of(t), "an order must be even");
    return order;
}

static mpq_srcptr read_band(scope *s, const tree *t)
{
    const value v = evaluate(s, t);
    const char *fault = v.number ? band_fault(v.number) : "a band must be a constant";
    if (fault)
        refuse(s->source, start_of(t), "%s", fault);
    return v.number;
}

/* Takes `order=` and `band=` off the end of the arguments, and returns how many are left. */
static int read_options(scope *s, const tree *call, stencil_request *wanted)
{
    int count = call->operands;
    for (; count > 0 && call->operand[count - 1]->kind == TREE_OPTION; count--) {
        const tree *option = call->operand[count - 1];
        const bool is_order = token_is(option->token, "order");
        if (is_order ? wanted->order != 0 : wanted->band != NULL)
            refuse(s->source, option->token->at, "'%.*s' is given twice", SPELLING(option->token));
        if (is_order)
            wanted->order = read_order(s, option->operand[0]);
        else
            wanted->band = read_band(s, option->operand[0]);
    }
    wanted->order = wanted->order ? wanted->order : s->program->order;
    wanted->band = wanted->band ? wanted->band : s->program->band;
    return count;
}

static value call_laplacian(scope *s, const tree *call)
{
    stencil_request wanted = {.derivative = 2};
    require_arguments(s, call, read_options(s, call, &wanted), 1, 1, "VALUE[, order=N]");
    return laplacian_value(s, call->token, evaluate(s, call->operand[0]), wanted);
}

static value call_stencil(scope *s, const tree *call)
{
    stencil_request wanted = {.derivative = !token_is(call->token, "interp"),
                              .staggered = !token_is(call->token, "derivative")};
    const int count = read_options(s, call, &wanted);
    require_arguments(s, call, count, 2, wanted.staggered ? 2 : 3,
                      wanted.staggered ? "VALUE, AXIS[, order=N]" : "VALUE, AXIS[, D][, order=N]");
    const value operand = evaluate(s, call->operand[0]);
    wanted.axis = axis_argument(s, call->operand[1]);
    if (count == 3)
        wanted.derivative =
            whole_argument(s, call->operand[2], "the derivative", 1, MAX_STENCIL_DERIVATIVE);
    return stencil_value(s, call->token, operand, wanted);
}

static value call_shift(scope *s, const tree *call)
{
    require_arguments(s, call, call->operands, 3, 3, "VALUE, AXIS, CELLS");
    const value v = evaluate(s, call->operand[0]);
    const int axis = axis_argument(s, call->operand[1]);
    return neighbour_value(s, call->token, v, axis,
                           whole_argument(s, call->operand[2], "an offset", -MAX_REACH, MAX_REACH));
}

static value call_mod(scope *s, const tree *call)
{
    require_arguments(s, call, call->operands, 2, 2, "a, b");
    const value a = evaluate(s, call->operand[0]);
    return remainder_of(s, call->token, a, evaluate(s, call->operand[1]));
}

/* A position asks for the spacing too, so that a forgotten one is refused. */
static value call_geometry(scope *s, const tree *call)
{
    require_arguments(s, call, call->operands, 1, 1, "AXIS");
    const int axis = axis_argument(s, call->operand[0]);
    const bool is_index = token_is(call->token, "index");
    expr spacing = is_index ? NULL : step_spacing(s->program->step, axis, 1);
    if (token_is(call->token, "spacing"))
        return (value){.node = spacing, .place = ANY_PLACE};
    expr node = step_coordinate(s->program->step, axis, is_index ? HOLDS_INDICES : HOLDS_POSITIONS);
    return (value){.node = node, .place = ANY_PLACE, .lines = 1U << axis};
}

value call_built_in(scope *s, const tree *call)
{
    static const struct {
        const char *names;
        value (*call)(scope *s, const tree *call);
    } known[] = {{"diff interp derivative ", call_stencil},
                 {"laplacian ", call_laplacian},
                 {"where ", call_where},
                 {"min max ", call_extreme},
                 {"shift ", call_shift},
                 {"mod ", call_mod},
                 {"spacing position index ", call_geometry}};
    const token *name = call->token;
    for (int i = 0; i < COUNT(known); i++)
        if (token_is_among(name, known[i].names))
            return known[i].call(s, call);
    if (!token_is_among(name, ELEMENTARY_FUNCTIONS))
        refuse(s->source, name->at,
               "%.*s() is the whole value of a total, as in 'TOTAL = %.*s(VALUE)'", SPELLING(name),
               SPELLING(name));
    require_arguments(s, call, call->operands, 1, 1, "VALUE");
    return elementary_function(s, name, evaluate(s, call->operand[0]));
}
