/* A random program, as trees that owe nothing to the generator's. */
#ifndef SAMPLE_H
#define SAMPLE_H

#include <stdbool.h>

/* Every sample declares the same names: f0 to f3, c0 and c1, a0 and a1, p0 and p1, s and r. */
enum {
    FIELDS = 4,
    WHOLE_ARRAYS = FIELDS + 2,
    ARRAYS = WHOLE_ARRAYS + 2,
    MOST_LINES = 10,
    MOST_NODES = 4096
};

typedef enum {
    NUMBER,
    PARAMETER,
    SPACING,
    ARRAY,
    LET, /* `index` is the line of the `let` */
    ADD,
    SUBTRACT,
    MULTIPLY,
    MINIMUM,
    MAXIMUM,
    SQUASH, /* a / (1 + |a|), and the next ones have one operand too */
    SQUARE,
    ROOT,     /* sqrt(1 + |a|) */
    BELL,     /* exp(-a^2) */
    SOFT_LOG, /* log(1 + |a|) */
    POWER,    /* (1 + |a|)^-0.3 */
    WHERE,    /* a if the coefficient `index` is below 0.25, else b */
    DIFF,
    INTERP,
    DERIVATIVE, /* number `index` */
    LAPLACIAN,
    NEIGHBOUR
} node_kind;

typedef struct node {
    node_kind kind;
    int index, axis, order, offset[3];
    unsigned place;
    double number;
    const struct node *a, *b;
} node;

typedef enum {
    SET,
    INCREASE,
    DECREASE,
    SCALE,
    NAME,
    SWAP,
    INJECT,
    RECORD
} line_kind;

typedef struct {
    line_kind kind;
    int field, other;
    const node *value;
    int depth; /* of the stencils in a `let` */
} line;

typedef struct {
    int dim, order;
    bool is_float, is_staggered; /* it has only diff and interp, and so allows walls */
    bool is_simple;              /* stencils read only arrays, and so need no scratch */
    unsigned place[WHOLE_ARRAYS];
    int along[2];
    int lines, nodes;
    line line[MOST_LINES];
    node node[MOST_NODES];
    unsigned random;
} sample;

int random_below(unsigned *state, int limit);

void make_sample(sample *s, unsigned seed);

/* Its first line is a comment with the generator's options. */
void print_sample(const sample *s);

#endif
