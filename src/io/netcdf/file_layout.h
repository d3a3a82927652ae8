/* All that a file of fields says about its flow, short of the values: which variables hold it, on
 * what axes and points, and in what units. */
#ifndef STG_IO_NETCDF_FILE_LAYOUT_H
#define STG_IO_NETCDF_FILE_LAYOUT_H

#include "io/netcdf/node_variables.h"
#include "io/netcdf/staggering.h"

typedef struct {
    bool present;
    stg_variable variable;
    int axis; /* that on whose faces it may lie, or -1 */
    stg_position position;
} stg_file_field;

typedef struct {
    const stg_flow_request *request;
    stg_dataset dataset;
    int dim;
    stg_axis axis[3];
    stg_node_variables nodes;
    stg_file_field density, tracer;
    stg_role density_role; /* that, the depth or the surface */
    stg_file_field bottom;
    stg_file_field spare_depth, spare_surface; /* which must agree with those that are taken */
    stg_file_field velocity[3][3]; /* [axis][component]; mostly only the diagonal is present */
    stg_placement placement;
    bool whole_vectors;    /* every component is on every face */
    stg_unit length, time; /* that the fields call for */
} stg_file_layout;

#endif
