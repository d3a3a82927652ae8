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
    bool left_handed;
    stg_end ends[3][2];
    double *bottom; /* as it was given, or NULL */
};

/* As a place of block.h. Nodes count as highest corners. */
static inline unsigned stg_place_of(stg_location where)
{
    return where == STG_NODES ? 7 : where == STG_CENTRES ? 0 : 1U << where;
}

static inline bool stg_grid_is_open(const stg_grid *grid, int axis)
{
    return grid->ends[axis][0] == STG_OPEN_SIDE || grid->ends[axis][1] == STG_OPEN_SIDE;
}

/* Writes "(3, 7)". */
enum {
    STG_INDEX_SIZE = 80
};
void stg_format_index(int dim, const size_t index[3], char text[STG_INDEX_SIZE]);

/* stg_grid_distribute() for the project's own communicators. */
stg_status stg_grid_split(stg_grid *grid, const stg_comm *comm, stg_error *error);

/* NULL on one process. */
static inline const stg_comm *stg_grid_comm(const stg_grid *grid)
{
    return stg_block_comm(&grid->block);
}

/* The position of a point of a uniform grid, by its index in the whole lattice. */
void stg_grid_uniform_position(const stg_grid *grid, stg_location where, const size_t index[3],
                               double position[3]);

/* stg_mapping_create() for a grid that is not uniform. Start from zeros, and free it either way. */
stg_status stg_grid_mapping(const stg_grid *grid, struct stg_mapping *map, stg_error *error);

/* The positions of the centres or faces of such a grid, as dim fields of its block. */
stg_status stg_grid_mapped_positions(const stg_grid *grid, struct stg_mapping *map,
                                     stg_location where, double *positions, stg_error *error);

/* stg_geometry_derive() for such a grid. The second form allocates the factors, and leaves nothing
 * to free after a failure. */
stg_status stg_grid_derive(const stg_grid *grid, stg_geometry *geometry, stg_error *error);
stg_status stg_grid_geometry(const stg_grid *grid, bool advective, stg_geometry *geometry,
                             stg_error *error);

#endif
