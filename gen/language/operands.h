/* Asks for the value of an operand, and refuses one of the wrong kind. */
#ifndef GEN_LANGUAGE_OPERANDS_H
#define GEN_LANGUAGE_OPERANDS_H

#include "language/values.h"

/* The first also gives conditions, axes and multiples of a source. */
value evaluate_any(scope *s, const tree *t);
value evaluate(scope *s, const tree *t);
void require_plain(const scope *s, value v, const tree *t);

value value_of_let(scope *s, const statement *let);
int whole_argument(scope *s, const tree *t, const char *what, int lowest, int highest);

/* The axis with the letter at `at`, which the grid must have. */
int axis_named(const scope *s, const char *at);

/* One more than the axis that a tree names, as a letter or as a function's argument; or 0. */
int axis_of_tree(scope *s, const tree *t);

#endif
