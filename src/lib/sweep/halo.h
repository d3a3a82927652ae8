/* Fills in what lies beyond the block's edges: a periodic image, or another process's cells.
 * Nothing lies beyond a wall; see walls.h. */
#ifndef STG_HALO_H
#define STG_HALO_H

#include "lib/sweep/field.h"

/* A field, and a bit for each axis along which its ghost cells are to be filled. */
typedef struct {
    stg_field *field;
    unsigned axes;
} stg_halo;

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
