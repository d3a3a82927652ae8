/* NetCDF, in and out. In a build without libnetcdf, each function says that it is missing. */
#ifndef STG_IO_NETCDF_FILES_H
#define STG_IO_NETCDF_FILES_H

#include "io/draft.h"
#include "io/flow_request.h"
#include "io/input.h"
#include "io/record.h"
#include "io/source.h"

stg_status stg_netcdf_available(stg_error *error);

/* Leader only. `fields` is the request for the run's initial fields, or NULL. If they are in this
 * file, the grid is theirs. */
stg_status stg_netcdf_open_grid(stg_source *source, const char *path,
                                const stg_flow_request *fields, stg_error *error);

/* What a file of fields says about their grid. */
typedef struct {
    bool has_grid; /* it has nodes or other coordinates */
    int dim;
    size_t cells[3];
} stg_flow_shape;

stg_status stg_netcdf_flow_shape(const stg_flow_request *request, stg_flow_shape *shape,
                                 stg_error *error);

stg_status stg_netcdf_flow_ends(const stg_flow_request *request, stg_end_signs *signs,
                                stg_error *error);

/* As stg_solver_set_flow() takes it. The fields are one allocation: free `density`. */
typedef struct {
    double *density, *velocity, *tracer;
    double *bottom; /* NULL if there is none, or it is 0 all over */
    stg_placement placement;
    int fields;           /* of density, velocity and tracer */
    bool one_component;   /* each face has only that of its own axis, and zeros for the others */
    bool may_follow_grid; /* centred components have standard names that can mean either */
    bool cartesian;       /* that one is known not to follow the grid lines */
    stg_units units;
    char account[1000]; /* of what was taken from the file */
} stg_flow_fields;

stg_status stg_netcdf_read_flow(const stg_flow_request *request, const stg_grid *grid,
                                stg_flow_fields *flow, stg_error *error);

/* A new file with one record, or with the grid alone. `mark` goes into its first bytes. */
stg_status stg_netcdf_create(stg_destination to, const char *mark, const stg_record *record,
                             stg_error *error);

/* Adds a record, unless the file reaches its time already. Earlier records survive any failure. */
stg_status stg_netcdf_append(const char *path, const stg_record *record, stg_error *error);

#endif
