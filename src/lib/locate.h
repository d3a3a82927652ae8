/* Interpolation at any point of a grid, to the full order. */
#ifndef STG_LOCATE_H
#define STG_LOCATE_H

#include "lib/grid.h"
#include "lib/orders.h"

/* A product of Lagrange polynomials, one-sided near a wall. */
typedef struct {
    const stg_block *block;
    ptrdiff_t first[3]; /* in the whole lattice; a periodic axis wraps */
    int count[3];
    double weight[3][STG_MAX_ORDER + 1];
} stg_interpolant;

/* For values at the centres or the nodes, and a point as from stg_grid_locate(). It differentiates
 * along the axis `slope`, unless that is negative. */
stg_interpolant stg_interpolant_at(const stg_grid *grid, stg_location where, const double index[3],
                                   int slope);

/* The value at these indices within the block. */
typedef double stg_lookup(const void *values, const size_t index[3]);

/* Every process calls it, and all get the same bits however the lattice is split. */
double stg_interpolate(const stg_interpolant *p, stg_lookup *lookup, const void *values);

#endif
