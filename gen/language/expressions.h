/* Gives an expression its value, or refuses it. */
#ifndef GEN_LANGUAGE_EXPRESSIONS_H
#define GEN_LANGUAGE_EXPRESSIONS_H

#include "language/values.h"

#define FUNCTIONS "abs sqrt exp log min max where diff interp derivative laplacian spacing "

value evaluate(scope *s, const tree *t);
value value_of_name(scope *s, const token *name);

/* The axis with the letter at `at`, which the grid must have. */
int axis_named(const scope *s, const char *at);

#endif
