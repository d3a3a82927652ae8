/* A program's statements as trees, before any name has a meaning. */
#ifndef GEN_LANGUAGE_SYNTAX_H
#define GEN_LANGUAGE_SYNTAX_H

#include "language/tokens.h"

enum {
    MAX_STATEMENTS = 500,
    MAX_NESTING = 64, /* of brackets, signs and powers */
    MAX_DEPTH = 1000  /* of operations, each on the result of the last */
};

typedef enum {
    TREE_NUMBER,
    TREE_NAME,
    TREE_NEGATION,
    TREE_OPERATION, /* two operands; comparisons too */
    TREE_CALL,      /* its token is the function's name */
    TREE_ORDER,     /* `order=` and its one operand, as an argument */
    TREE_NEIGHBOUR  /* the value, and then the offsets */
} tree_kind;

typedef struct tree {
    tree_kind kind;
    const token *token;
    int operands, depth;
    struct tree **operand;
} tree;

typedef enum {
    STATEMENT_DECLARATION,
    STATEMENT_LET,
    STATEMENT_SWAP,
    STATEMENT_ASSIGNMENT
} statement_kind;

typedef struct {
    statement_kind kind;
    const token *verb; /* the keyword, or the sign of an assignment */
    const token *name; /* the first; the others follow at every second token */
    int names;
    const token *where; /* `at` or `along`, followed by its axes; or NULL */
    tree *value;
} statement;

typedef struct {
    token *tokens;
    int statements;
    statement *statement;
} syntax;

#define DECLARATIONS "field coefficient parameter source receiver "
#define KEYWORDS DECLARATIONS "let swap at along "

syntax parse(const source *s);
void syntax_free(syntax *parsed);

/* With every operation in brackets. */
void add_syntax(text *out, const syntax *parsed);

/* Where the tree starts in the source. */
const char *start_of(const tree *t);

#endif
