/* Names that are misspelt, or that cannot be had. */
#ifndef GEN_LANGUAGE_SPELLING_H
#define GEN_LANGUAGE_SPELLING_H

#include "language/tokens.h"

/* "unknown WHAT 'name'", with the nearest of the known words if it is near. Each of those has a
 * space after it. */
_Noreturn void refuse_unknown(const source *s, const token *name, const char *what,
                              const char *known);

/* Short names of functions are too alike for a guess, unless the slip is a small one. */
_Noreturn void refuse_unknown_function(const source *s, const token *name, const char *known);

/* Refuses a name that could not be a member of the emitted structure in C, C++ and Fortran. */
void require_member_name(const source *s, const token *name);

bool differ_only_in_case(const token *a, const token *b);

#endif
