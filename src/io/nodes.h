/* Nodes as files hold them: n + 1 along each axis. On a periodic one, the last is the first moved
 * by a period. */
#ifndef STG_IO_NODES_H
#define STG_IO_NODES_H

#include "io/pieces.h"

bool stg_grid_has_shape(const stg_grid *grid, int dim, const size_t cells[3]);

/* Hands `take` the coordinates from `first` to first + count - 1 of the nodes. A `cell_field`,
 * unless NULL, follows them; each node has the value of the cell that follows it along a periodic
 * axis, and that precedes it along a closed one. */
stg_status stg_nodes_collect(const stg_grid *grid, int first, int count, const double *cell_field,
                             stg_piece_handler *take, void *context, stg_error *error);

/* The length of an axis's period. */
double stg_nodes_span(const stg_grid *grid, int axis);

/* Multiplies each coordinate of the grid by its factor. */
stg_status stg_nodes_scale(stg_grid *grid, const double factor[3], stg_error *error);

/* Equal cells; rectangles along the coordinate axes, unless they lean. */
typedef struct {
    double origin[3], length[3];
    double lean[3][3]; /* the periods off the diagonal: [index axis][coordinate] */
} stg_lattice;

/* The lattice with the first of these nodes, and the diagonal of these periods. */
stg_lattice stg_lattice_from(const stg_grid *grid, const double *periods, const double *nodes);

/* The greatest distance along an axis between `nodes` and the lattice's own, on this process. */
double stg_lattice_distance(const stg_grid *grid, const stg_lattice *lattice, const double *nodes,
                            int axis);

/* Moves the grid's nodes to those of the lattice. `nodes` is room for them. */
stg_status stg_lattice_apply(stg_grid *grid, const stg_lattice *lattice, double *nodes,
                             stg_error *error);

#endif
