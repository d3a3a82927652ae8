/* Writes a pass as C statements, for a template to put its loops around. They use the vocabulary of
 * templates/vector.h, the loop variable x, the type `real`, and the macros CONSTANT, PARAMETER,
 * COEFFICIENT, and LAYER or ROW, as in templates/solver_pass.h. */
#ifndef GEN_EMIT_STATEMENTS_H
#define GEN_EMIT_STATEMENTS_H

#include "schedule/schedule.h"
#include "text.h"

typedef struct {
    text constants; /* before all loops */
    text pointers;  /* before the loop over x */
    text body;      /* inside it */
    int flops;      /* per cell */
    int cost;       /* instructions per cell */
} statements;

/* Without `rows`, a layer is a single row. Outputs are computed and stored one by one. */
statements write_statements(const schedule *plan, const pass *p, bool rows, int layers);
void statements_free(statements *written);

#endif
