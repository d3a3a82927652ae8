/* The store of nodes, and its leaves. */
#include "graph/graph.h"

#include "weights/weights.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BUCKETS = 1 << 13
};

struct graph {
    expr *nodes;
    int size;
    real_type type;
    bool regroups;
    line_stencil **lines;
    int line_count;
    expr bucket[BUCKETS];
};

graph *graph_as_written(real_type type)
{
    graph *g = allocate(1, sizeof *g);
    g->type = type;
    return g;
}

graph *graph_new(void)
{
    graph *g = graph_as_written(TYPE_DOUBLE);
    g->regroups = true;
    return g;
}

void graph_free(graph *g)
{
    for (int id = 0; id < g->size; id++) {
        free(g->nodes[id]->fraction);
        free(g->nodes[id]);
    }
    for (int i = 0; i < g->line_count; i++)
        line_free(g->lines[i]);
    free(g->lines);
    free(g->nodes);
    free(g);
}

int graph_size(const graph *g)
{
    return g->size;
}

expr graph_node(const graph *g, int id)
{
    return g->nodes[id];
}

real_type graph_type(const graph *g)
{
    return g->type;
}

bool regroups(const graph *g)
{
    return g->regroups;
}

const line_stencil *graph_line(const graph *g, const char *name)
{
    for (int i = 0; i < g->line_count; i++)
        if (strcmp(g->lines[i]->name, name) == 0)
            return g->lines[i];
    return NULL;
}

const line_stencil *graph_keep(graph *g, line_stencil *line)
{
    const line_stencil *known = graph_line(g, line->name);
    if (known) {
        line_free(line);
        return known;
    }
    g->lines = reallocate(g->lines, (size_t)g->line_count + 1, sizeof(line_stencil *));
    return g->lines[g->line_count++] = line;
}

static uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static size_t bucket_of(const struct node *n)
{
    uint64_t hash = bits_of(n->value) % 65521 + n->op + 64 * (unsigned)n->index;
    for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++)
        hash = hash * 8191 + (unsigned)n->operand[i]->id;
    for (int axis = 0; axis < 3; axis++)
        hash = hash * 131 + (unsigned)n->offset[axis];
    return hash % BUCKETS;
}

static bool same(const struct node *a, const struct node *b)
{
    return a->op == b->op && bits_of(a->value) == bits_of(b->value) &&
           bits_of(a->precise) == bits_of(b->precise) && a->term == b->term &&
           a->index == b->index && a->line == b->line &&
           !memcmp(a->operand, b->operand, sizeof a->operand) &&
           !memcmp(a->offset, b->offset, sizeof a->offset);
}

static void derive_properties(expr n)
{
    n->uniform = n->op != OP_INPUT && n->op != OP_RESULT;
    for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++) {
        n->uniform &= n->operand[i]->uniform;
        if (n->op != OP_SHIFT && n->height <= n->operand[i]->height)
            n->height = n->operand[i]->height + 1;
    }
    if (n->uniform)
        n->height = 0;
}

expr intern(graph *g, const struct node *pattern)
{
    expr *bucket = &g->bucket[bucket_of(pattern)];
    for (expr n = *bucket; n; n = n->next_in_bucket)
        if (same(n, pattern))
            return n;
    expr n = allocate(1, sizeof *n);
    *n = *pattern;
    n->owner = g;
    n->id = g->size++;
    n->next_in_bucket = *bucket;
    derive_properties(n);
    g->nodes = reallocate(g->nodes, (size_t)g->size, sizeof(expr));
    return g->nodes[n->id] = *bucket = n;
}

expr constant(graph *g, double value)
{
    value = value == 0 ? 0 : value;
    return intern(g, &(struct node){.op = OP_CONSTANT, .value = value, .precise = value});
}

static expr rounded(graph *g, operation op, const mpq_t value)
{
    const double in_type = (double)round_to_type(value, g->type);
    return intern(g, &(struct node){.op = op, .value = in_type, .precise = round_to_double(value)});
}

expr rounded_constant(graph *g, const mpq_t value)
{
    return rounded(g, OP_CONSTANT, value);
}

expr weight(graph *g, const mpq_t value)
{
    if (mpq_cmp_si(value, 1, 1) == 0)
        return constant(g, 1);
    expr n = rounded(g, OP_WEIGHT, value);
    if (!n->fraction)
        n->fraction = mpq_get_str(NULL, 10, value);
    return n;
}

expr parameter(graph *g, int index)
{
    return intern(g, &(struct node){.op = OP_PARAMETER, .index = index});
}

expr coefficient(graph *g, int index)
{
    return intern(g, &(struct node){.op = OP_COEFFICIENT, .index = index});
}

expr input(graph *g, stg_term term, int index)
{
    return intern(g, &(struct node){.op = OP_INPUT, .term = term, .index = index});
}

expr result(expr value, int index)
{
    return intern(value->owner,
                  &(struct node){.op = OP_RESULT, .operand = {value}, .index = index});
}

expr substitute(expr value, expr *becomes)
{
    if (becomes[value->id] || value->uniform || !value->operand[0])
        return becomes[value->id] ? becomes[value->id] : value;
    struct node copy = *value;
    copy.height = 0;
    for (int i = 0; i < MAX_OPERANDS && value->operand[i]; i++)
        copy.operand[i] = substitute(value->operand[i], becomes);
    return becomes[value->id] = intern(value->owner, &copy);
}

expr named(expr value, const char *format, ...)
{
    if (value->name[0] || value->op == OP_CONSTANT)
        return value;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value->name, sizeof value->name, format, arguments);
    va_end(arguments);
    return value;
}
