/* What the rest of the library sees of a grid. */
#ifndef STG_GRID_H
#define STG_GRID_H

#include "lib/comm/partition.h"
#include "lib/geometry.h"
#include "stagger.h"

struct stg_mapping;

struct stg_grid {
    stg_block block;
    int order;
    double periods[3][3]; /* [index axis][component] */
    double origin[3];     /* the first node of the whole grid */
    double *nodes;        /* as they were given; NULL on a uniform grid */
};

/* stg_grid_distribute() for the project's own communicators. */
stg_status stg_grid_split(stg_grid *grid, const stg_comm *comm, stg_error *error);

/* NULL on one process. */
static inline const stg_comm *stg_grid_comm(const stg_grid *grid)
{
    return stg_block_comm(&grid->block);
}

/* The position of a point of a uniform grid, by its index in the whole grid. */
void stg_grid_uniform_position(const stg_grid *grid, stg_location where, const size_t index[3],
                               double position[3]);

/* stg_mapping_create() for a grid that is not uniform. Start from zeros, and free it either way. */
stg_status stg_grid_mapping(const stg_grid *grid, struct stg_mapping *map, stg_error *error);

/* stg_grid_positions() at the centres or faces of such a grid. */
stg_status stg_grid_mapped_positions(const stg_grid *grid, struct stg_mapping *map,
                                     stg_location where, double *positions, stg_error *error);

/* stg_geometry_derive() for such a grid. The second form allocates the factors, and leaves nothing
 * to free after a failure. */
stg_status stg_grid_derive(const stg_grid *grid, stg_geometry *geometry, stg_error *error);
stg_status stg_grid_geometry(const stg_grid *grid, bool advective, stg_geometry *geometry,
                             stg_error *error);

#endif
