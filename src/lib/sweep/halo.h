/* Fills in what lies beyond the block's edges: a periodic image, or another process's cells.
 * Nothing lies beyond a wall; see walls.h. */
#ifndef STG_HALO_H
#define STG_HALO_H

#include "lib/sweep/field.h"

#include <string.h>

/* A field whose ghost cells are to be filled. Corners need the axes in turn, so those after x are
 * always done. */
typedef struct {
    stg_field *field;
    bool along_x;
} stg_halo;

/* Working outwards makes a row that is narrower than its ghosts wrap as often as it must. */
static inline void stg_wrap_row(double *row, ptrdiff_t width, ptrdiff_t ghost)
{
    if (width < STG_GHOST_UNIT) {
        for (ptrdiff_t i = 0; i < ghost; i++) {
            row[-1 - i] = row[width - 1 - i];
            row[width + i] = row[i];
        }
        return;
    }
    for (ptrdiff_t i = 0; i < ghost; i += STG_GHOST_UNIT) {
        memcpy(row - i - STG_GHOST_UNIT, row + width - i - STG_GHOST_UNIT,
               STG_GHOST_UNIT * sizeof *row);
        memcpy(row + width + i, row + i, STG_GHOST_UNIT * sizeof *row);
    }
}

/* Adds to a list of halos if the field lacks some that reads this far outside would need. The field
 * counts as filled from then on. Returns the new length. */
int stg_halo_request(const stg_layout *layout, stg_halo *halos, int count, stg_field *field,
                     const int reach[3]);

/* Fills the ghost cells of these layers with their periodic images, along the axes that are not
 * split. */
void stg_halo_fill(const stg_layout *layout, const stg_halo *halos, int count, ptrdiff_t z_first,
                   ptrdiff_t z_end);

/* Once all layers are filled, starts to fetch the rest from the other processes. Until the exchange
 * is finished, the fields must not change, and those ghost cells are of no use. */
void stg_halo_start(const stg_layout *layout, const stg_halo *halos, int count);
void stg_halo_advance(const stg_layout *layout);
void stg_halo_finish(const stg_layout *layout);

#endif
