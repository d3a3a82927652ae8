/* A program as the parser has read it. */
#ifndef GEN_LANGUAGE_PRINTING_H
#define GEN_LANGUAGE_PRINTING_H

#include "language/syntax.h"

/* With every operation in brackets. */
void add_syntax(text *out, const syntax *parsed);

#endif
