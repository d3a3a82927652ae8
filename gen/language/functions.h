/* A program's own functions. Each call is written out. */
#ifndef GEN_LANGUAGE_FUNCTIONS_H
#define GEN_LANGUAGE_FUNCTIONS_H

#include "language/values.h"

void define_function(scope *s, const statement *function);

/* NULL for one that the language has. Any other name is refused. */
const symbol *function_called(scope *s, const token *name);

value call_function(scope *s, const statement *function, const tree *call);

#endif
