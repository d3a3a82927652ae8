/* The nodes along an axis whose coordinate follows that axis alone. Leader only. */
#ifndef STG_IO_NETCDF_LINE_NODES_H
#define STG_IO_NETCDF_LINE_NODES_H

#include "io/netcdf/staggering.h"

/* Fills one more than the axis has cells, in the file's order, and in the unit of `centres` if that
 * is given. One of `centres` and `faces` may be NULL. */
stg_status stg_line_nodes(const stg_dataset *dataset, const stg_axis *axis,
                          const stg_coordinate *centres, const stg_coordinate *faces, double *nodes,
                          stg_error *error);

#endif
