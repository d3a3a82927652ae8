/* The tables of templates/closure.h. */
#ifndef GEN_EMIT_CLOSURES_H
#define GEN_EMIT_CLOSURES_H

#include "text.h"
#include "weights/line.h"

/* Defines a `closed_stencil` with the stencil's name. */
void add_closure_tables(text *out, const line_stencil *line, real_type type);

/* The lines of an initialiser, with several numbers on each. */
void add_numbers(text *out, int count, mpq_t *numbers, real_type type);

#endif
