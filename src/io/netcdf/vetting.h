/* What a file of fields can hold that the solver cannot honour. Leader only. */
#ifndef STG_IO_NETCDF_VETTING_H
#define STG_IO_NETCDF_VETTING_H

#include "io/netcdf/file_layout.h"

/* Refuses a mask that has land among the density's cells. */
stg_status stg_vet_land(const stg_file_layout *layout, stg_error *error);

/* Refuses what looks like output of Oceananigans with its halos, which nothing in it marks. */
stg_status stg_vet_halos(const stg_file_layout *layout, stg_error *error);

/* An axis is closed if a velocity is given on both of its ends, and differs there by more than
 * rounding. */
stg_status stg_find_end_signs(const stg_file_layout *layout, stg_end_signs *signs,
                              stg_error *error);

/* Refuses such an axis if the grid has it periodic, and a closed one whose ends lack a velocity. */
stg_status stg_vet_ends(const stg_file_layout *layout, const stg_grid *grid, stg_error *error);

/* Refuses velocities whose units are no speed, beside a grid that has units. */
stg_status stg_vet_units(const stg_file_layout *layout, stg_error *error);

#endif
