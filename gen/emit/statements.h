/* Writes a pass as C statements, for a template to put its loops around. They use the vocabulary of
 * templates/vector.h, the loop variable x, the type `real`, and these macros:
 *
 *     CONSTANT(value), PARAMETER(index), COEFFICIENT(index)
 *     LAYER(slot, dz), ROW(slot, dy, dz) or LISTED_ROW(number), as the style has it
 *     CLOSURE(number, stencil, axis, slot, interior), in a style with closures
 *     GIVEN(number), in a style with given stencils
 */
#ifndef GEN_EMIT_STATEMENTS_H
#define GEN_EMIT_STATEMENTS_H

#include "emit/names.h"
#include "schedule/schedule.h"
#include "text.h"

typedef enum {
    BY_LAYER, /* each layer is a single row */
    BY_ROW,
    BY_LIST /* any row may be anywhere */
} addressing;

typedef struct {
    addressing rows;
    int copies[3];       /* the rows that are done at once along y and z, and share their loads */
    bool closures;       /* for a single row */
    bool given_stencils; /* those that have closures are worked out elsewhere; for a single row */
    bool in_place;       /* an output may be one of the inputs */
    bool planar;         /* z is the grid's second axis, and is called y */
} style;

/* One for LISTED_ROW. Reads of neighbours along x have rows of their own. */
typedef struct {
    int slot, dy, dz;
    bool sideways;
    identifier name;
} listed_row;

typedef struct {
    text constants; /* before all loops */
    text pointers;  /* before the loop over x */
    text body;      /* inside it */
    int flops;      /* per cell */
    int cost;       /* instructions per cell */
    listed_row *row;
    int rows;
} statements;

style library_style(bool rows, int layers);

statements write_statements(const schedule *plan, const pass *p, style how);
void statements_free(statements *written);

#endif
