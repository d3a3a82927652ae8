/* What is the same in every cell is worked out once in a step, in double. Kernels read the results
 * as parameters. */
#ifndef GEN_EMIT_DERIVED_H
#define GEN_EMIT_DERIVED_H

#include "graph/graph.h"
#include "text.h"

/* Zero-initialise it. */
typedef struct {
    int count;
    expr *value; /* free it */
} derived_list;

/* The number of the parameter that holds a uniform value. */
int derived_parameter(derived_list *derived, expr value);

/* Defines NAME_derived(), for a `routine` of templates/sweep/tables.h. */
void add_derivation(text *out, const char *name, const derived_list *derived);

#endif
