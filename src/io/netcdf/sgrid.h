/* The topology variable of the SGRID conventions. Leader only. */
#ifndef STG_IO_NETCDF_SGRID_H
#define STG_IO_NETCDF_SGRID_H

#include "io/flow_request.h"
#include "io/netcdf/attributes.h"

/* An attribute of the topology; empty if there is none. */
stg_words stg_sgrid_attribute(int file, const char *name);

/* The index axis of a dimension, or -1. */
int stg_sgrid_axis(int file, int dimension);

/* Where the points of `dimension` lie in the cells that `centres` counts. */
stg_position stg_sgrid_position(int file, int centres, int dimension);

/* Where the nodes lie in those cells, even if no variable is on them. */
stg_position stg_sgrid_nodes(int file, int centres);

#endif
