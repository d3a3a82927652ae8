/* Gives an expression its value, or refuses it. */
#ifndef GEN_LANGUAGE_EXPRESSIONS_H
#define GEN_LANGUAGE_EXPRESSIONS_H

#include "language/values.h"

/* A scope's `evaluator`. */
value evaluate_tree(scope *s, const tree *t);

value value_of_name(scope *s, const token *name);

#endif
