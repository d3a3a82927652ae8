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

#include "emit/derived.h"
#include "schedule/task.h"
#include "text.h"

typedef struct {
    /* In the library: */
    bool has_rows;       /* else each layer is a single row */
    int layers;          /* that are done at once, and share their loads */
    bool given_stencils; /* those that have closures are worked out elsewhere; for a single row */
    /* In a standalone file, where the template repeats the statements for each row of a patch: */
    const task_list *list;
    const task *task;
    derived_list *derived;
} style;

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
