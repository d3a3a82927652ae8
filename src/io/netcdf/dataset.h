/* Opening a NetCDF file, and libnetcdf's errors. Leader only. */
#ifndef STG_IO_NETCDF_DATASET_H
#define STG_IO_NETCDF_DATASET_H

#include "io/text.h"
#include "lib/status.h"

#include <netcdf.h>

/* Returns from the caller with `status` and libnetcdf's message, if the call fails. */
#define STG_NC_TRY(call, status, what, error)                                                      \
    do {                                                                                           \
        const int code = (call);                                                                   \
        if (code != NC_NOERR)                                                                      \
            return STG_FAIL(error, status, "cannot " what ": %s", nc_strerror(code));              \
    } while (0)
#define STG_NC_READ(call, error) STG_NC_TRY(call, STG_INVALID, "read", error)
#define STG_NC_WRITE(call, error) STG_NC_TRY(call, STG_IO_FAILED, "write", error)

enum {
    STG_NC_CLOSED = -1
};

typedef struct {
    int id;
    double bytes;
    const stg_text *axis_names; /* the user's for x, y, z and time; or NULL */
    int least_axes;             /* that its fields are known to have */
} stg_dataset;

/* `mode` is NC_NOWRITE or NC_WRITE. After a failure the id is STG_NC_CLOSED. */
stg_status stg_dataset_open(stg_dataset *dataset, const char *path, int mode, stg_error *error);
void stg_dataset_close(stg_dataset *dataset);

#endif
