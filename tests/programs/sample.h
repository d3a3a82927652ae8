/* A random program, as trees that owe nothing to the generator's. */
#ifndef SAMPLE_H
#define SAMPLE_H

#include <stdbool.h>

/* Every sample has the same members, of which a plain one declares only some. These are the ones
 * that point to memory. The others are the parameters p0 and p1, and the regions b0 and b1. */
enum {
    WHOLE_FIELDS = 4, /* f0 to f3 */
    BOXED_FIELD = 4,  /* g0 and g1, in b0 */
    FIELDS = 6,
    COEFFICIENT = 6,       /* c0 and c1 */
    BOXED_COEFFICIENT = 8, /* k, in b1 */
    GRID_ARRAYS = 9,
    ALONG = 9,       /* a0 and a1 */
    THE_SERIES = 11, /* q */
    SOURCE = 12,     /* s0 and s1 */
    RECEIVER = 14,   /* r0 and r1 */
    TOTAL = 16,      /* t0 and t1 */
    MEMBERS = 18
};

enum {
    NO_REGION = -1,
    MOST_LINES = 16,
    MOST_NODES = 8192
};

/* What a sample may use. A plain one has none of these. */
enum {
    WITH_MIRRORS = 1,
    WITH_REGIONS = 2,
    WITH_THE_REST = 4 /* time, position, totals, functions, and expressions at points */
};

typedef enum {
    NUMBER,
    PARAMETER,
    SPACING,
    SERIES,
    STEP,
    POSITION,
    INDEX,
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
    TANH,
    SINE, /* of 2.5 a, like the next */
    COSINE,
    FLOOR, /* of a times `number` */
    SIGN,
    MOD, /* a modulo `number` */
    LESS,
    AT_LEAST,
    EQUAL,
    UNEQUAL,
    AND,
    OR,
    NOT,
    WHERE,   /* a if the condition holds, else b */
    BY_AXIS, /* a if `axis` is x, else b */
    DIFF,
    INTERP,
    DERIVATIVE, /* number `index` */
    LAPLACIAN,
    NEIGHBOUR,
    SHIFT /* by offset[axis] */
} node_kind;

typedef enum {
    IN_PLACE,
    AS_SHORT_FUNCTION,
    AS_LONG_FUNCTION
} spelling;

typedef struct node {
    node_kind kind;
    int index, axis, order, offset[3];
    unsigned place;
    double number;
    const struct node *a, *b, *condition;
    spelling written;
} node;

typedef enum {
    SET,
    INCREASE,
    DECREASE,
    SCALE,
    NAME,
    SWAP,
    INJECT, /* times the value, if there is one */
    WITHDRAW,
    INJECT_OVER, /* divided by the value */
    RECORD,
    SUM,
    LARGEST,
    SMALLEST
} line_kind;

typedef struct {
    line_kind kind;
    int target, other; /* members; the other is a swap's second field, or a source */
    int region;
    const node *value;
    int depth; /* of the stencils in a `let` */
} line;

typedef enum {
    EVEN,
    ODD,
    ABOUT_A_HALF,
    ABOUT_P0,
    ABOUT_THE_SERIES,
    PARITIES
} parity;

typedef struct {
    int dim, order, features;
    bool is_float, is_staggered; /* it has only diff and interp, and so allows walls */
    bool is_simple;              /* stencils read only arrays, and so need no scratch */
    unsigned place[GRID_ARRAYS];
    parity parity[GRID_ARRAYS][3][2];
    int along[2];
    int order_to_centres[3]; /* of every diff, if walls are allowed; it decides the projection */
    int lines, nodes, functions;
    line line[MOST_LINES];
    node node[MOST_NODES];
    unsigned random;
} sample;

static inline int region_of(int member)
{
    if (member == BOXED_FIELD || member == BOXED_FIELD + 1)
        return 0;
    return member == BOXED_COEFFICIENT ? 1 : NO_REGION;
}

int random_below(unsigned *state, int limit);

void make_sample(sample *s, unsigned seed);

const char *name_of(int member);

/* Its first line is a comment with the generator's options. */
void print_sample(const sample *s);

#endif
