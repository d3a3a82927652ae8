/* Writes a pass as C statements, for a template to put its loops around. They use the vocabulary of
 * templates/vector.h, the loop variable x, the type `real`, and these macros:
 *
 *     CONSTANT(value), PARAMETER(index), COEFFICIENT(index)
 *     LAYER(slot, dz) or ROW(slot, dy, dz) in the library, as in templates/solver_pass.h
 *     GIVEN(number), in a style with given stencils
 *     those of templates/sweep/kernels.h, in a style with a task
 */
#ifndef GEN_EMIT_STATEMENTS_H
#define GEN_EMIT_STATEMENTS_H

#include "emit/addressing.h"

typedef struct {
    text constants; /* before all loops */
    text pointers;  /* before the loop over x */
    text body;      /* inside it */
    text stores;    /* with a task: after the bodies of all rows */
    int flops;      /* per cell */
    int cost;       /* instructions per cell */
} statements;

style library_style(bool rows, int layers);

statements write_statements(const schedule *plan, const pass *p, style how);
void statements_free(statements *written);

#endif
