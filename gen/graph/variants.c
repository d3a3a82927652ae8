#include "graph/variants.h"

#include "graph/stencils.h"

#include <stdlib.h>
#include <string.h>

static void *copy_of_items(const void *items, int count, size_t size)
{
    void *copy = allocate((size_t)count, size);
    return count ? memcpy(copy, items, (size_t)count * size) : copy;
}

/* Frees `becomes`. */
static step *step_substituted(const step *s, expr *becomes)
{
    step *copy = copy_of_items(s, 1, sizeof *s);
    copy->array = copy_of_items(s->array, s->arrays, sizeof *s->array);
    copy->action = copy_of_items(s->action, s->actions, sizeof *s->action);
    copy->power = copy_of_items(s->power, s->powers, sizeof *s->power);
    copy->parity = copy_of_items(s->parity, s->parities, sizeof *s->parity);
    copy->gap = copy_of_items(s->gap, s->gaps, sizeof *s->gap);
    copy->laplacian = copy_of_items(s->laplacian, s->laplacians, sizeof *s->laplacian);
    for (action *a = copy->action; a < copy->action + copy->actions; a++)
        a->value = a->value ? substitute(a->value, becomes) : NULL;
    for (laplacian *l = copy->laplacian; l < copy->laplacian + copy->laplacians; l++)
        *l = (laplacian){substitute(l->sum, becomes), substitute(l->operand, becomes), l->line};
    free(becomes);
    return copy;
}

step *step_without_closures(const step *s)
{
    const int nodes = graph_size(s->graph);
    expr *becomes = allocate((size_t)nodes, sizeof(expr));
    for (int id = 0; id < nodes; id++) {
        expr n = graph_node(s->graph, id);
        if (n->op == OP_CLOSURE)
            becomes[id] = named(substitute(n->operand[0], becomes), "%s", n->name);
    }
    return step_substituted(s, becomes);
}

step *step_with_shared_lines(const step *s)
{
    expr *becomes = allocate((size_t)graph_size(s->graph), sizeof(expr));
    for (const step_array *a = s->array; a < s->array + s->arrays; a++)
        if (a->absent && a->faces && a->content == HOLDS_DATA && !s->allows_mirrors)
            becomes[a->value->id] = a[-1].value;
    return step_substituted(s, becomes);
}

/* A mean of two is a sum times 1/2 exactly; wider ones would lose that for nothing. */
static bool is_foldable(expr n)
{
    return n->op == OP_CLOSURE && !n->line->is_unit &&
           (n->line->exact.order > 2) == (n->line->exact.derivative > 0);
}

static expr folded_stencil(expr closure, expr *becomes)
{
    graph *g = closure->owner;
    expr stored = substitute(closure->operand[1]->operand[0], becomes);
    const line_stencil *line = graph_keep(g, line_with_unit_weight(closure->line));
    expr factor = weight(g, closure->line->weights[line_taps(line) / 2]);
    expr unit = named(along_line(line, stored, closure->index), "%s", closure->name);
    return mul(named(factor, "weight"), unit);
}

/* Whether it is made of weights and spacings, and so is not 0. */
static bool is_geometric(const step *s, expr n)
{
    for (int i = 0; n->op == OP_PARAMETER && i < s->powers; i++)
        if (s->power[i].parameter == n->index)
            return true;
    return n->op == OP_WEIGHT ||
           (n->op == OP_MUL && is_geometric(s, n->operand[0]) && is_geometric(s, n->operand[1]));
}

static bool multiplies(expr n)
{
    return !n->uniform && (n->op == OP_MUL || (n->op >= OP_FMA && n->op <= OP_FNMA));
}

static expr product_like(expr n, expr a, expr b, expr c)
{
    return intern(n->owner, &(struct node){.op = n->op, .operand = {a, b, c}});
}

/* Splits a sum of stencils into the factor of its first, and the rest. NULL if it is no such sum.
 */
static expr first_factor(const step *s, expr sum, expr *rest)
{
    if (!multiplies(sum) || !is_geometric(s, sum->operand[0]) || sum->operand[1]->op != OP_CLOSURE)
        return NULL;
    if (sum->op == OP_MUL) {
        *rest = sum->operand[1];
        return sum->operand[0];
    }
    expr factor = first_factor(s, sum->operand[2], rest);
    if (factor)
        *rest = product_like(sum, named(divide(sum->operand[0], factor), "ratio"), sum->operand[1],
                             *rest);
    return factor;
}

/* `n` multiplies by something uniform. NULL if no factor can join that. */
static expr folded_product(const step *s, expr n, expr *becomes)
{
    expr rest = NULL, factor = first_factor(s, substitute(n->operand[1], becomes), &rest);
    if (!factor)
        return NULL;
    expr added = n->operand[2] ? substitute(n->operand[2], becomes) : NULL;
    return named(product_like(n, mul(n->operand[0], factor), rest, added), "%s", n->name);
}

step *step_with_folded_weights(const step *s)
{
    const int nodes = graph_size(s->graph);
    expr *becomes = allocate((size_t)nodes, sizeof(expr));
    for (int id = 0; id < nodes; id++) {
        expr n = graph_node(s->graph, id);
        if (is_foldable(n))
            becomes[id] = folded_stencil(n, becomes);
        else if (multiplies(n) && n->operand[0]->uniform)
            becomes[id] = folded_product(s, n, becomes);
    }
    step *folded = step_substituted(s, becomes);
    folded->earlier_nodes = graph_size(s->graph);
    return folded;
}

/* An inner Laplacian has been noted before the outer one. */
step *step_with_equal_spacings(const step *s)
{
    expr *becomes = allocate((size_t)graph_size(s->graph), sizeof(expr));
    for (const laplacian *l = s->laplacian; l < s->laplacian + s->laplacians; l++) {
        expr operand = substitute(l->operand, becomes), scale = spacing_parameter(s, 0, -2);
        becomes[l->sum->id] = named(ring_by_ring(l->line, operand, s->dim, scale), "laplacian");
    }
    return step_substituted(s, becomes);
}
