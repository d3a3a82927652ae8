/* What a run took from a file of fields, for its user and for its own outputs. Leader only. */
#ifndef STG_IO_NETCDF_ACCOUNT_H
#define STG_IO_NETCDF_ACCOUNT_H

#include "io/netcdf/file_layout.h"

/* One line, which also names the variables on the grid that were not used. */
void stg_account_in_words(const stg_file_layout *layout, const stg_grid *grid, char *text,
                          size_t room);

stg_units stg_account_units(const stg_file_layout *layout);

#endif
