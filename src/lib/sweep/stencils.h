/* Works out one stencil of a pass over a box, with its closures, for the pass's `run_edge`. */
#ifndef STG_SWEEP_STENCILS_H
#define STG_SWEEP_STENCILS_H

#include "lib/orders.h"
#include "lib/sweep/field.h"

/* Writes the rows of the span one after another, each `width` long, and may overrun the last by a
 * vector. Along x the span holds all of a wall's cells or none. */
void stg_apply_stencil(const stg_layout *layout, const stg_order *order, const stg_span *span,
                       const stg_stencil_use *use, ptrdiff_t width, double *out);

#endif
