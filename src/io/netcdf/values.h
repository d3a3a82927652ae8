/* The values of a NetCDF variable, through its windows, unpacked and checked. Leader only. */
#ifndef STG_IO_NETCDF_VALUES_H
#define STG_IO_NETCDF_VALUES_H

#include "io/netcdf/variable.h"
#include "io/pieces.h"

typedef enum {
    STG_ANY_VALUE, /* a missing one becomes NaN */
    STG_FINITE_VALUE,
    STG_POSITIVE_VALUE,
    STG_WET_VALUE /* the same, for a depth */
} stg_demand;

stg_status stg_values_read(const stg_variable *variable, stg_demand demand, const stg_piece *piece,
                           stg_error *error);

/* Hands `take` all of them, a piece at a time. */
stg_status stg_values_visit(const stg_variable *variable, stg_demand demand,
                            stg_piece_handler *take, void *context, stg_error *error);

/* The file's indices of a piece's n-th value, in the order of the grid's axes. */
stg_text stg_values_place(const stg_variable *variable, const stg_piece *piece, size_t n);

/* Values in the order of the grid's axes. The array is the same all along an axis of length 1. */
typedef struct {
    size_t length[3];
    double *values;
} stg_array;

static inline size_t stg_array_size(const stg_array *array)
{
    return array->length[0] * array->length[1] * array->length[2];
}

static inline double *stg_array_at(const stg_array *array, const size_t index[3])
{
    size_t at = 0;
    for (int a = 2; a >= 0; a--)
        at = at * array->length[a] + (array->length[a] > 1 ? index[a] : 0);
    return array->values + at;
}

/* Refuses a size that the file cannot hold, however it is compressed. */
stg_status stg_values_check_size(const stg_dataset *dataset, const char *what, int dim,
                                 const size_t length[3], stg_error *error);

/* All of them at once. Free the values whatever the outcome. */
stg_status stg_values_load(const stg_dataset *dataset, const stg_variable *variable,
                           stg_array *array, stg_error *error);

#endif
