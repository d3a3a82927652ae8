/* The statements that give names their kinds and parities. */
#ifndef GEN_LANGUAGE_DECLARATIONS_H
#define GEN_LANGUAGE_DECLARATIONS_H

#include "language/values.h"

/* The caller's arrays come first in the step, wherever they are declared. */
void reserve_arrays(scope *s, const syntax *parsed);

void check_declaration(scope *s, const statement *declaration);
void check_mirror(scope *s, const statement *mirror);

/* The number of the region with that name, or 0 for NULL. */
int region_named(scope *s, const token *name);

#endif
