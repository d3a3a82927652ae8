/* A program's operators and functions that stay within a cell. */
#ifndef GEN_LANGUAGE_POINTWISE_H
#define GEN_LANGUAGE_POINTWISE_H

#include "language/values.h"

/* The first character of the sign decides, so that `+=` adds. */
value arithmetic(scope *s, const token *sign, value a, value b);
value negation(scope *s, const token *sign, value a);

#define ELEMENTARY_FUNCTIONS "sqrt exp log sin cos tanh floor abs sign "
value elementary_function(scope *s, const token *name, value a);
value remainder_of(scope *s, const token *at, value a, value b);

/* `then` where a < b. */
value selection(scope *s, const token *at, value a, value b, value then, value otherwise);

value unless_nan(scope *s, const token *at, value tested, value then, value otherwise);

#endif
