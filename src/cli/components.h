/* A C-grid gives one component of the velocity on each face. Which direction is that? */
#ifndef CLI_COMPONENTS_H
#define CLI_COMPONENTS_H

#include "io/netcdf_files.h"

/* Turns such components into Cartesian vectors. They point along x, y and z if the grid's lines do,
 * and else along those lines if they are orthogonal. On any other grid they are refused. */
stg_status orient_components(const stg_grid *grid, const stg_solver *solver, stg_flow_fields *flow,
                             stg_error *error);

#endif
