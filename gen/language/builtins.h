/* Calls of the functions that the language has. */
#ifndef GEN_LANGUAGE_BUILTINS_H
#define GEN_LANGUAGE_BUILTINS_H

#include "language/values.h"

#define TOTAL_FUNCTIONS "sum largest smallest "
#define BUILT_IN_FUNCTIONS                                                                         \
    RESERVED_FUNCTIONS "sin cos tanh floor sign mod shift position index " TOTAL_FUNCTIONS

value call_built_in(scope *s, const tree *call);

/* `arguments` shows how the call is written. */
void require_arguments(const scope *s, const tree *call, int count, int least, int most,
                       const char *arguments);

#endif
