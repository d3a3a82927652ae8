/* The nodes of a grid whose file gives centres, faces or bounds. Leader only. */
#ifndef STG_IO_NETCDF_CELL_NODES_H
#define STG_IO_NETCDF_CELL_NODES_H

#include "io/netcdf/file_layout.h"

typedef struct {
    stg_array coordinate[3];
    double doubt; /* how far off a node may be that was not given */
    stg_unit unit;
} stg_cell_nodes;

/* If each coordinate follows one axis, all are made to ascend. Free the result either way. */
stg_status stg_cell_nodes_find(stg_cell_nodes *nodes, const stg_file_layout *layout,
                               stg_error *error);
void stg_cell_nodes_free(stg_cell_nodes *nodes);

#endif
