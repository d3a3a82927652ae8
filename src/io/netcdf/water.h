/* The depth, the surface and the bottom in a file of fields. */
#ifndef STG_IO_NETCDF_WATER_H
#define STG_IO_NETCDF_WATER_H

#include "io/netcdf/file_layout.h"

/* Leader only. Opens those besides the layout's density, and puts all in one unit. */
stg_status stg_water_find(stg_file_layout *layout, stg_error *error);

typedef struct {
    double *depth; /* or, on entry, the surface */
    bool from_surface;
    const double *bottom, *spare_depth, *spare_surface; /* each may be NULL */
} stg_water;

/* Leaves the depth. Refuses a dry cell, and fields that contradict each other. */
stg_status stg_water_settle(const stg_water *water, const stg_grid *grid, stg_error *error);

#endif
