/* Stands in for the rest of this folder in a build without libnetcdf. */
#include "io/netcdf_files.h"
#include "lib/status.h"

stg_status stg_netcdf_available(stg_error *error)
{
    return STG_FAIL(error, STG_NOT_BUILT,
                    "this build lacks NetCDF; install libnetcdf-dev (`make deps` does) and run "
                    "`make` again");
}

stg_status stg_netcdf_open_grid(stg_source *source, const char *path,
                                const stg_flow_request *fields, stg_error *error)
{
    (void)source, (void)path, (void)fields;
    return stg_netcdf_available(error);
}

stg_status stg_netcdf_flow_shape(const stg_flow_request *request, stg_flow_shape *shape,
                                 stg_error *error)
{
    (void)request, (void)shape;
    return stg_netcdf_available(error);
}

stg_status stg_netcdf_flow_ends(const stg_flow_request *request, stg_end_signs *signs,
                                stg_error *error)
{
    (void)request, (void)signs;
    return stg_netcdf_available(error);
}

stg_status stg_netcdf_read_flow(const stg_flow_request *request, const stg_grid *grid,
                                stg_flow_fields *flow, stg_error *error)
{
    (void)request, (void)grid, (void)flow;
    return stg_netcdf_available(error);
}

stg_status stg_netcdf_create(stg_destination to, const char *mark, const stg_record *record,
                             stg_error *error)
{
    (void)to, (void)mark, (void)record;
    return stg_netcdf_available(error);
}

stg_status stg_netcdf_append(const char *path, const stg_record *record, stg_error *error)
{
    (void)path, (void)record;
    return stg_netcdf_available(error);
}
