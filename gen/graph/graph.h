/* Expressions over fields. Equal expressions are one node, and trivial arithmetic is folded as it
 * is built, so that a description for curvilinear grids reduces by itself on a uniform one. */
#ifndef GEN_GRAPH_GRAPH_H
#define GEN_GRAPH_GRAPH_H

#include "lib/terms.h"
#include "support.h"
#include "weights/line.h"

#include <gmp.h>
#include <stdbool.h>

typedef enum {
    OP_CONSTANT,
    OP_WEIGHT, /* a constant that keeps its name and its fraction, and is never folded */
    OP_PARAMETER,
    OP_COEFFICIENT,
    OP_INPUT,
    OP_SHIFT, /* its operand in a neighbouring cell, read from memory */
    OP_RESULT,
    OP_CLOSURE, /* operand 0, or near a closed end the closure of `line` on the load operand 1 */
    OP_COPY,
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_FMA,  /* a b + c */
    OP_FMS,  /* a b - c */
    OP_FNMA, /* c - a b */
    OP_SELECT,
    OP_ABS,
    OP_SQRT,
    OP_FLOOR,
    OP_ROUND,
    OP_POW2,
    OP_EXPONENT
} operation;

typedef struct graph graph;
typedef struct node *expr;

enum {
    MAX_OPERANDS = 4,
    NAME_SIZE = 32
};

struct node {
    operation op;
    expr operand[MAX_OPERANDS]; /* the unused ones are NULL */
    double value, precise;      /* of a constant or weight: in the graph's type, and as a double */
    stg_term term;              /* of an input */
    int index;                /* of an input, parameter, coefficient or result; a closure's axis */
    const line_stencil *line; /* of a closure */
    int offset[3];            /* of a shift, along x, y and z of src/lib/kernel.h */

    graph *owner;
    int id;       /* operands have smaller ones */
    int height;   /* of the expression, down to what is loaded */
    bool uniform; /* the same in every cell */
    bool flat;    /* of an input: the same along x, and stored once for each row */
    int parity;   /* of an input: which of the step's it has at mirrors */
    char name[NAME_SIZE];
    char *fraction; /* of a weight */
    expr next_in_bucket;
};

/* For doubles, with products regrouped so that their uniform factors join. */
graph *graph_new(void);

/* Arithmetic stays grouped as it is written, so that nothing overflows that would not have. */
graph *graph_as_written(real_type type);
void graph_free(graph *g);
int graph_size(const graph *g);
expr graph_node(const graph *g, int id);
real_type graph_type(const graph *g);
bool regroups(const graph *g);

/* Takes over a stencil, and returns the graph's one of that name. */
const line_stencil *graph_keep(graph *g, line_stencil *line);
const line_stencil *graph_line(const graph *g, const char *name); /* NULL if it has none */

expr constant(graph *g, double value);
expr rounded_constant(graph *g, const mpq_t value);
expr weight(graph *g, const mpq_t value);
expr parameter(graph *g, int index);
expr coefficient(graph *g, int index);
expr input(graph *g, stg_term term, int index);
expr result(expr value, int index);

/* Suggests a name for the emitted code. The first suggestion stands. */
expr named(expr value, const char *format, ...) PRINTF_LIKE(2);

expr shift(expr value, int axis, int cells);
expr add(expr a, expr b);
expr sub(expr a, expr b);
expr mul(expr a, expr b);
expr divide(expr a, expr b);
expr times(double factor, expr a);
expr plus(double summand, expr a);
expr if_less(expr a, expr b, expr then, expr otherwise);
expr maximum(expr a, expr b);
expr copy_of(expr a);
expr apply(operation function, expr a); /* OP_ABS and those after it */

bool is_constant(expr a, double value);
bool is_load(expr a);

/* What is uniform is computed in double, whatever the graph's type. */
bool is_in_float(expr a);

/* A uniform factor, operand 0, times a field; in a graph that regroups. */
bool is_scaled(expr a);

/* One operation on loads, which costs less to repeat than to store and load. */
bool is_cheap(expr a);

/* As shift(), but a cheap value is computed again in the other cell. */
expr shift_or_repeat(expr value, int axis, int cells);

/* For what builds nodes of its own: the one node that equals the pattern. */
expr intern(graph *g, const struct node *pattern);

/* Rebuilds an expression past the simplifications, which could fuse it differently. `becomes` has
 * an entry for each node of the value: what replaces it, or NULL. It is filled in on the way. */
expr substitute(expr value, expr *becomes);

#endif
