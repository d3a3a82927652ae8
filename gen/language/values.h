/* The values of a program's expressions, and the rule that only those of one place may meet. */
#ifndef GEN_LANGUAGE_VALUES_H
#define GEN_LANGUAGE_VALUES_H

#include "language/program.h"
#include "language/syntax.h"

enum {
    ANY_PLACE = -1,
    MAX_NODES = 10000,
    MAX_REACH = 128
};

typedef struct {
    mpq_srcptr number; /* a constant has this, and anything else a node */
    expr node;
    int place;      /* a bit for each axis on whose faces it lies, or ANY_PLACE */
    unsigned along; /* a bit for each axis with a coefficient along it among the operands */
    int reach[3], depth;
} value;

typedef struct {
    const token *name;
    member *member; /* NULL for a `let` */
    int array;      /* that a field stands for now, after any swaps */
    value value;    /* of a `let` */
} symbol;

/* What is known while a program is being checked. */
typedef struct {
    const source *source;
    program *program;
    int dim;
    const token *target; /* of the current statement */
    symbol symbol[MAX_MEMBERS + MAX_STATEMENTS];
    int symbols;
    mpq_t **numbers;
    int number_count;
} scope;

/* NULL if there is none. */
symbol *find_symbol(scope *s, const token *name);

/* Refuses an unknown name, and suggests a known one. */
symbol *symbol_of(scope *s, const token *name);

/* The scope owns it. */
mpq_ptr new_number(scope *s);
void scope_free(scope *s);

value constant_value(mpq_srcptr number);

/* Gives both values the place that they share. `at` is the operation that they meet in. */
void meet(scope *s, value *a, value *b, const token *at);

/* A constant is rounded here. */
expr node_of(const scope *s, value v, const token *at);

/* The result of a pointwise operation on values that have met. */
value derived(const scope *s, expr node, value a, value b, const token *at);

/* "the centres", or "the faces of x". */
void add_place(text *out, unsigned faces);

#endif
