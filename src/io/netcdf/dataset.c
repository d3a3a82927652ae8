#include "io/netcdf/dataset.h"

#include "io/netcdf_files.h"

#include <math.h>
#include <string.h>

stg_status stg_netcdf_available(stg_error *error)
{
    (void)error;
    return STG_OK;
}

/* libnetcdf reads zeros past the end of a file in a classic format. So we add up the least length
 * that its header implies, by the grammar in the NetCDF User's Guide. */
typedef struct {
    int id, unlimited;
    double count, offset; /* the bytes of such words */
    double fixed, record, padded_record;
    int record_variables;
} ledger;

static double padded(double bytes)
{
    return 4 * ceil(bytes / 4);
}

static double name_bytes(const ledger *l, const char *name)
{
    return l->count + padded((double)strlen(name));
}

static stg_status add_attributes(ledger *l, int variable, int attributes, stg_error *error)
{
    l->fixed += 4 + l->count;
    for (int n = 0; n < attributes; n++) {
        char name[NC_MAX_NAME + 1];
        nc_type type;
        size_t length, size;
        STG_NC_READ(nc_inq_attname(l->id, variable, n, name), error);
        STG_NC_READ(nc_inq_att(l->id, variable, name, &type, &length), error);
        STG_NC_READ(nc_inq_type(l->id, type, NULL, &size), error);
        l->fixed += name_bytes(l, name) + 4 + l->count + padded((double)length * (double)size);
    }
    return STG_OK;
}

static stg_status add_variable(ledger *l, int variable, stg_error *error)
{
    char name[NC_MAX_NAME + 1];
    nc_type type;
    int rank, dimensions[NC_MAX_VAR_DIMS], attributes;
    size_t size;
    STG_NC_READ(nc_inq_varndims(l->id, variable, &rank), error);
    STG_NC_READ(rank > NC_MAX_VAR_DIMS ? NC_EMAXDIMS : NC_NOERR, error);
    STG_NC_READ(nc_inq_var(l->id, variable, name, &type, NULL, dimensions, &attributes), error);
    STG_NC_READ(nc_inq_type(l->id, type, NULL, &size), error);
    const bool per_record = rank > 0 && dimensions[0] == l->unlimited;
    double bytes = (double)size;
    for (int d = per_record; d < rank; d++) {
        STG_NC_READ(nc_inq_dimlen(l->id, dimensions[d], &size), error);
        bytes *= (double)size;
    }
    l->fixed += name_bytes(l, name) + (rank + 2) * l->count + 4 + l->offset;
    if (per_record) {
        l->record += bytes;
        l->padded_record += padded(bytes);
        l->record_variables++;
    } else {
        l->fixed += padded(bytes);
    }
    return add_attributes(l, variable, attributes, error);
}

static stg_status least_length(ledger *l, double *bytes, stg_error *error)
{
    int dimensions, variables, attributes;
    size_t records = 0;
    STG_NC_READ(nc_inq(l->id, &dimensions, &variables, &attributes, &l->unlimited), error);
    l->fixed = 4 + l->count + 2 * (4 + l->count);
    for (int d = 0; d < dimensions; d++) {
        char name[NC_MAX_NAME + 1];
        STG_NC_READ(nc_inq_dim(l->id, d, name, d == l->unlimited ? &records : NULL), error);
        l->fixed += name_bytes(l, name) + l->count;
    }
    STG_TRY(add_attributes(l, NC_GLOBAL, attributes, error));
    for (int v = 0; v < variables; v++)
        STG_TRY(add_variable(l, v, error));
    *bytes = l->fixed + (double)records * (l->record_variables == 1 ? l->record : l->padded_record);
    return STG_OK;
}

static stg_status check_length(const stg_dataset *dataset, stg_error *error)
{
    int format;
    STG_NC_READ(nc_inq_format(dataset->id, &format), error);
    if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC)
        return STG_OK; /* HDF5 checks for itself */
    ledger l = {.id = dataset->id,
                .count = format == NC_FORMAT_CDF5 ? 8 : 4,
                .offset = format == NC_FORMAT_CLASSIC ? 4 : 8};
    double needed;
    STG_TRY(least_length(&l, &needed, error));
    if (!(needed <= dataset->bytes))
        return STG_FAIL(error, STG_INVALID,
                        "the header claims %.0f bytes, but the file holds %.0f: it is truncated",
                        needed, dataset->bytes);
    return STG_OK;
}

stg_status stg_dataset_open(stg_dataset *dataset, const char *path, int mode, stg_error *error)
{
    *dataset = (stg_dataset){.id = STG_NC_CLOSED};
    stg_input input;
    STG_TRY(stg_input_open(&input, path, error));
    stg_input_close(&input);
    if (!input.netcdf)
        return STG_FAIL(error, STG_INVALID, "not a NetCDF file");
    /* libnetcdf would fetch a name that looks like a URL, which an absolute path never does. */
    char absolute[PATH_MAX];
    STG_TRY(stg_resolve_path(path, absolute, error));
    int id;
    STG_NC_READ(nc_open(absolute, mode, &id), error);
    *dataset = (stg_dataset){.id = id, .bytes = (double)input.bytes};
    const stg_status status = check_length(dataset, error);
    if (status != STG_OK)
        stg_dataset_close(dataset);
    return status;
}

void stg_dataset_close(stg_dataset *dataset)
{
    if (dataset->id != STG_NC_CLOSED)
        nc_close(dataset->id);
    dataset->id = STG_NC_CLOSED;
}
