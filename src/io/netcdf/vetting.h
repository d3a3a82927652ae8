/* What a file of fields can hold that the solver cannot honour. Leader only. */
#ifndef STG_IO_NETCDF_VETTING_H
#define STG_IO_NETCDF_VETTING_H

#include "io/netcdf/file_layout.h"

/* Refuses a mask that has land among the density's cells. */
stg_status stg_vet_land(const stg_file_layout *layout, stg_error *error);

/* Refuses velocities that are given on both ends of an axis, and differ there by more than rounding. */
stg_status stg_vet_ends(const stg_file_layout *layout, stg_error *error);

/* Refuses velocities whose units are no speed, beside a grid that has units. */
stg_status stg_vet_units(const stg_file_layout *layout, stg_error *error);

#endif
