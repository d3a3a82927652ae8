/* The values of a program's expressions, and the rule that only those of one place may meet. */
#ifndef GEN_LANGUAGE_VALUES_H
#define GEN_LANGUAGE_VALUES_H

#include "language/program.h"
#include "language/syntax.h"

#define RESERVED_FUNCTIONS                                                                         \
    "abs sqrt exp log min max where diff interp derivative laplacian spacing "

enum {
    ANY_PLACE = -1,
    MAX_NODES = 20000,
    MAX_WORK = 20 * MAX_NODES, /* trees that are looked at, which need not make new nodes */
    MAX_REACH = 128
};

typedef struct {
    mpq_srcptr number; /* a constant has this, and anything else a node */
    expr node;
    int place;      /* a bit for each axis on whose faces it lies, or ANY_PLACE */
    unsigned along; /* a bit for each axis with a coefficient along it among the operands */
    unsigned lines; /* the same for positions and indices, until the value has a place */
    int reach[3], depth;
    /* What is no plain value: */
    member *source; /* the above is its factor */
    const struct condition *test;
    bool is_axis;
    int axis; /* one more than the axis that an argument also names, or 0 */
} value;

/* A comparison, or `and`, `or` or `not` on others. */
typedef struct condition {
    const token *sign;
    value operand[2];
    struct condition *next;
} condition;

typedef struct {
    const token *name;
    member *member; /* NULL for a `let`, an argument or a function */
    const statement *function;
    int array;         /* that a field stands for now, after any swaps */
    unsigned mirrored; /* a bit for each side that its `mirror` statements have named */
    value value;       /* of a `let` */
} symbol;

/* What is known while a program is being checked. */
typedef struct scope {
    value (*evaluator)(struct scope *s,
                       const tree *t); /* for functions, whose operands are trees */
    const source *source;
    program *program;
    int dim;
    const token *target; /* of the current statement */
    symbol symbol[MAX_MEMBERS + MAX_STATEMENTS];
    int symbols;
    symbol *local;                  /* of the function that is being called */
    int locals, calls, depth, work; /* the middle two count what is under way */
    int declared_arrays;
    struct condition *conditions; /* all that have been made */
    mpq_t **numbers;
    int number_count;
} scope;

bool is_same_name(const token *a, const token *b);

/* NULL if there is none. */
symbol *find_symbol(scope *s, const token *name);

/* Refuses an unknown name, and suggests a known one. */
symbol *symbol_of(scope *s, const token *name);

/* Refuses a name that is reserved, or already has a meaning. */
void require_new_name(scope *s, const token *name);

/* "field", "function" and so on. */
const char *kind_of(const symbol *named);

/* Refuses a program that takes too long to write out. */
void count_work(scope *s, const token *at);

/* The scope owns it. */
mpq_ptr new_number(scope *s);
void scope_free(scope *s);

value constant_value(mpq_srcptr number);
value whole_value(scope *s, int number);

/* Gives both values the place that they share. `at` is the operation that they meet in. */
void meet(scope *s, value *a, value *b, const token *at);

/* A constant is rounded here. */
expr node_of(const scope *s, value v, const token *at);

/* The result of a pointwise operation on values that have met. */
value derived(const scope *s, expr node, value a, value b, const token *at);

/* "the centres", or "the faces of x". */
void add_place(text *out, unsigned faces);

#endif
