/* An order's closures, as the library holds them. */
#ifndef GEN_EMIT_WALLS_H
#define GEN_EMIT_WALLS_H

#include "recipes/scheme.h"
#include "text.h"

/* Defines `wall_weights`, the stg_wall_weights of an order that has closures. */
void add_wall_weights(text *out, int order);

/* Defines WALLS as the members of an stg_order that hold them, if any. */
text wall_tables(const scheme *s);

#endif
