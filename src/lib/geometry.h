/* Derives the factors of a curvilinear grid. */
#ifndef STG_GEOMETRY_H
#define STG_GEOMETRY_H

#include "lib/mesh.h"

/* Whether a factor exists. Only `advective` models have the dual frames. */
bool stg_geometry_has(int dim, bool advective, int factor);

/* The fields that the derivation needs besides the factors and the mapping. */
int stg_geometry_work_fields(int dim, bool advective);

/* Fills in the factors. On a periodic grid it balances the frames: always in 2D, and in 3D if there
 * are dual frames. */
stg_mesh_status stg_geometry_derive(const stg_mesh *mesh, stg_geometry *geometry,
                                    size_t bad_cell[3]);

/* For callers with no room of their own for the factors. Free them also after a failure. */
bool stg_geometry_allocate(const stg_block *block, bool advective, stg_geometry *geometry);
void stg_geometry_free(stg_geometry *geometry);

#endif
