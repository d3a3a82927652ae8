/* Conditions, which only where() turns into values. */
#ifndef GEN_LANGUAGE_CONDITIONS_H
#define GEN_LANGUAGE_CONDITIONS_H

#include "language/values.h"

#define COMPARISONS "< > <= >= == != "

/* Of a comparison, `and` or `or`; `not` ignores b. */
value condition_value(scope *s, const token *sign, value a, value b);

value choice(scope *s, const token *at, const condition *test, value then, value otherwise);

#endif
