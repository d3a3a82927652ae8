/* Variables that hold a coordinate of every node of a grid. Leader only. */
#ifndef STG_IO_NETCDF_NODE_VARIABLES_H
#define STG_IO_NETCDF_NODE_VARIABLES_H

#include "io/netcdf/variable.h"

/* In the order in which they are looked for. */
typedef enum {
    STG_OUR_NODES,
    STG_SGRID_NODES,
    STG_ROMS_NODES,
    STG_MITGCM_NODES,
    STG_PLAIN_NODES,
    STG_NODE_NAMINGS
} stg_node_naming;

typedef struct {
    int count; /* 0 if there are none */
    int component[3];
    stg_variable variable[3];
    size_t nodes[3];
} stg_node_variables;

/* The ids of those of x, y and z that exist, with their components. Returns their number. */
int stg_node_ids(int file, stg_node_naming naming, int ids[3], int components[3]);

/* Finds none if the variables are lines along different dimensions. */
stg_status stg_node_variables_open(stg_node_variables *found, const stg_dataset *dataset,
                                   stg_node_naming naming, stg_error *error);

#endif
