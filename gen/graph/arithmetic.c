/* Builds expressions, simplifying on the way. Uniform factors are moved outwards, where they end
 * up in the weights of the next stencil and cost nothing. Multiply-adds are fused here and never by
 * the compiler, so that a cell gets the same bits wherever it falls in an unrolled loop. */
#include "graph/graph.h"

#include <stddef.h>

static expr build(operation op, expr a, expr b, expr c)
{
    return intern(a->owner, &(struct node){.op = op, .operand = {a, b, c}});
}

bool is_constant(expr a, double value)
{
    return a->op == OP_CONSTANT && a->precise == value;
}

static bool both_constant(expr a, expr b)
{
    return a->op == OP_CONSTANT && b->op == OP_CONSTANT;
}

/* As it is written, 0 times a NaN stays one. */
static bool absorbs(expr a)
{
    return is_constant(a, 0) && regroups(a->owner);
}

static bool is_product(expr a)
{
    return a->op == OP_MUL && !a->uniform;
}

bool is_scaled(expr a)
{
    return regroups(a->owner) && is_product(a) && a->operand[0]->uniform;
}

static bool is_negated(expr a)
{
    return is_scaled(a) && is_constant(a->operand[0], -1);
}

static bool share_scale(expr a, expr b)
{
    return is_scaled(a) && is_scaled(b) && a->operand[0] == b->operand[0];
}

bool is_load(expr a)
{
    return a->op == OP_INPUT || a->op == OP_SHIFT;
}

bool is_in_float(expr a)
{
    return graph_type(a->owner) == TYPE_FLOAT && !a->uniform;
}

bool is_cheap(expr a)
{
    if (a->op != OP_ADD && a->op != OP_SUB && a->op != OP_MUL)
        return false;
    return (is_load(a->operand[0]) || a->operand[0]->uniform) &&
           (is_load(a->operand[1]) || a->operand[1]->uniform);
}

expr shift(expr value, int axis, int cells)
{
    if (value->uniform)
        return value;
    if (is_scaled(value))
        return mul(value->operand[0], shift(value->operand[1], axis, cells));
    /* Even a shift by nothing reads from memory: fusing one side of a difference with the product
     * that made it would leave a rounding error where the field is constant. */
    struct node moved = {.op = OP_SHIFT, .operand = {value}};
    if (value->op == OP_SHIFT) {
        moved.operand[0] = value->operand[0];
        for (int a = 0; a < 3; a++)
            moved.offset[a] = value->offset[a];
    }
    moved.offset[axis] += cells;
    return intern(value->owner, &moved);
}

expr shift_or_repeat(expr value, int axis, int cells)
{
    if (is_scaled(value))
        return mul(value->operand[0], shift_or_repeat(value->operand[1], axis, cells));
    if (!is_cheap(value))
        return shift(value, axis, cells);
    return build(value->op, shift(value->operand[0], axis, cells),
                 shift(value->operand[1], axis, cells), NULL);
}

expr add(expr a, expr b)
{
    if (both_constant(a, b))
        return constant(a->owner, a->value + b->value);
    if (is_constant(a, 0) || is_constant(b, 0))
        return is_constant(a, 0) ? b : a;
    if (share_scale(a, b))
        return mul(a->operand[0], add(a->operand[1], b->operand[1]));
    if (is_negated(a) || is_negated(b))
        return is_negated(b) ? sub(a, b->operand[1]) : sub(b, a->operand[1]);
    if (is_product(b))
        return build(OP_FMA, b->operand[0], b->operand[1], a);
    if (is_product(a))
        return build(OP_FMA, a->operand[0], a->operand[1], b);
    return build(OP_ADD, a, b, NULL);
}

expr sub(expr a, expr b)
{
    if (both_constant(a, b) || (a == b && regroups(a->owner)))
        return constant(a->owner, a == b ? 0 : a->value - b->value);
    if (is_constant(a, 0) || is_constant(b, 0))
        return is_constant(b, 0) ? a : times(-1, b);
    if (share_scale(a, b))
        return mul(a->operand[0], sub(a->operand[1], b->operand[1]));
    if (is_negated(b))
        return add(a, b->operand[1]);
    if (is_product(b))
        return build(OP_FNMA, b->operand[0], b->operand[1], a);
    if (is_product(a))
        return build(OP_FMS, a->operand[0], a->operand[1], b);
    return build(OP_SUB, a, b, NULL);
}

expr mul(expr a, expr b)
{
    if (both_constant(a, b))
        return constant(a->owner, a->value * b->value);
    if (absorbs(a) || is_constant(b, 1))
        return a;
    if (absorbs(b) || is_constant(a, 1))
        return b;
    if (b->uniform && !a->uniform)
        return mul(b, a);
    if (is_scaled(a))
        return mul(a->operand[0], mul(a->operand[1], b));
    if (is_scaled(b) && a->uniform)
        return mul(mul(a, b->operand[0]), b->operand[1]);
    if (is_scaled(b))
        return mul(b->operand[0], mul(a, b->operand[1]));
    return build(OP_MUL, a, b, NULL);
}

expr divide(expr a, expr b)
{
    if (both_constant(a, b))
        return constant(a->owner, a->value / b->value);
    if (absorbs(a) || is_constant(b, 1))
        return a;
    return build(OP_DIV, a, b, NULL);
}

expr times(double factor, expr a)
{
    return mul(constant(a->owner, factor), a);
}

expr plus(double summand, expr a)
{
    return add(a, constant(a->owner, summand));
}

expr if_less(expr a, expr b, expr then, expr otherwise)
{
    if (both_constant(a, b))
        return a->value < b->value ? then : otherwise;
    return intern(a->owner, &(struct node){.op = OP_SELECT, .operand = {a, b, then, otherwise}});
}

expr maximum(expr a, expr b)
{
    return if_less(a, b, b, a);
}

expr copy_of(expr a)
{
    return build(OP_COPY, a, NULL, NULL);
}

expr apply(operation function, expr a)
{
    return build(function, a, NULL, NULL);
}
