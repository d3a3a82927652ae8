/* A program's statements as trees, before any name has a meaning. */
#ifndef GEN_LANGUAGE_SYNTAX_H
#define GEN_LANGUAGE_SYNTAX_H

#include "language/tokens.h"

enum {
    MAX_STATEMENTS = 2000,
    MAX_NESTING = 64, /* of brackets, signs, powers and calls */
    MAX_DEPTH = 1000  /* of operations, each on the result of the last */
};

typedef enum {
    TREE_NUMBER,
    TREE_NAME,
    TREE_NEGATION,  /* by `-` or `not` */
    TREE_OPERATION, /* two operands; comparisons, `and` and `or` too */
    TREE_CALL,      /* its token is the function's name */
    TREE_OPTION,    /* `order=` or `band=` and its one operand, as an argument */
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
    STATEMENT_MIRROR,
    STATEMENT_DEF,
    STATEMENT_ASSIGNMENT
} statement_kind;

typedef struct statement {
    statement_kind kind;
    const token *verb; /* the keyword, or the sign of an assignment */
    const token *name; /* the first; the others follow at every second token */
    int names;
    const token *where;  /* `at` or `along`, followed by its axes or sides; or NULL */
    const token *region; /* the name after `in`, or NULL */
    const token *parity; /* of a mirror: `even`, `odd` or `=` */
    tree *value;
    tree *head; /* of a function: a call whose arguments are names */
    int lets;
    struct statement *let; /* its body */
} statement;

typedef struct {
    token *tokens;
    int statements;
    statement *statement;
} syntax;

#define DECLARATIONS "field coefficient parameter source receiver "
#define KEYWORDS DECLARATIONS "let swap at along "
/* These are keywords only at the start of a statement and before a name, and so are not reserved.
 */
#define UNRESERVED_DECLARATIONS "series region total "

syntax parse(const source *s);
void syntax_free(syntax *parsed);

/* Where the tree starts in the source. */
const char *start_of(const tree *t);

#endif
