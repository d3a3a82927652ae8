/* How a NetCDF variable packs its numbers, and marks those that are missing. Leader only. */
#ifndef STG_IO_NETCDF_ENCODING_H
#define STG_IO_NETCDF_ENCODING_H

#include "io/netcdf/attributes.h"

enum {
    STG_ENCODING_MARKS = 8
};

typedef struct {
    double scale, offset, wrap; /* `wrap` is added to negative values that are unsigned */
    double step;                /* between packed values; 0 for floating point */
    int marks;
    double mark[STG_ENCODING_MARKS]; /* stored values that mean "missing" */
    double valid[2];                 /* the least and the greatest stored value */
} stg_encoding;

stg_status stg_encoding_read(stg_encoding *e, int file, int variable, stg_error *error);

/* The step of scaled integers. Plain ones are taken to be exact. */
static inline double stg_encoding_packing(const stg_encoding *e)
{
    return e->scale == 1 ? 0 : e->step;
}

/* NaN for a value that is missing or not valid. */
double stg_encoding_unpack(const stg_encoding *e, double stored);

/* Whether a value is not marked as missing, and yet lies outside the valid range. */
bool stg_encoding_is_invalid(const stg_encoding *e, double stored);

#endif
