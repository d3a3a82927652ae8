/* The store of nodes, and its leaves. */
#include "graph/graph.h"

#include "graph/intern.h"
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
    expr bucket[BUCKETS];
};

graph *graph_new(void)
{
    return allocate(1, sizeof(graph));
}

void graph_free(graph *g)
{
    for (int id = 0; id < g->size; id++) {
        free(g->nodes[id]->fraction);
        free(g->nodes[id]);
    }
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
    return a->op == b->op && bits_of(a->value) == bits_of(b->value) && a->term == b->term &&
           a->index == b->index && !memcmp(a->operand, b->operand, sizeof a->operand) &&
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
    return intern(g, &(struct node){.op = OP_CONSTANT, .value = value == 0 ? 0 : value});
}

expr weight(graph *g, const mpq_t value)
{
    if (mpq_cmp_si(value, 1, 1) == 0)
        return constant(g, 1);
    expr n = intern(g, &(struct node){.op = OP_WEIGHT, .value = round_to_double(value)});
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
