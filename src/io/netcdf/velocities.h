/* The velocities in a file of fields. Leader only. */
#ifndef STG_IO_NETCDF_VELOCITIES_H
#define STG_IO_NETCDF_VELOCITIES_H

#include "io/netcdf/file_layout.h"

/* Opens a variable on the density's cells. It may lie on the faces of `axis`, unless that is -1. */
stg_status stg_field_open(const stg_file_layout *layout, int id, int axis, stg_file_field *field,
                          stg_error *error);

/* Finds the velocities, their placement and their units, once the density and the axes are known.
 */
stg_status stg_velocities_find(stg_file_layout *layout, stg_error *error);

/* Whether they are said to point along x, y or z, or east or north, rather than along the grid. */
bool stg_velocities_are_cartesian(const stg_file_layout *layout);

/* Whether a standard name says that a component is along "the grid's" x or y. */
bool stg_velocities_name_grid_axes(const stg_file_layout *layout);

#endif
