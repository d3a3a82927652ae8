/* The cell bounds of the CF conventions. Leader only. */
#ifndef STG_IO_NETCDF_BOUNDS_H
#define STG_IO_NETCDF_BOUNDS_H

#include "io/netcdf/coordinates.h"

/* The vertices that a coordinate gives for each cell; 0 if it has no bounds. */
size_t stg_bounds_vertices(const stg_coordinate *coordinate);

/* One of them for every cell. Free the values whatever the outcome. */
stg_status stg_bounds_load(const stg_dataset *dataset, const stg_coordinate *coordinate,
                           size_t vertex, stg_array *array, stg_error *error);

#endif
