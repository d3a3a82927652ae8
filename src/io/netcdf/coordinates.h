/* Finding the variable that says where a field's values lie along an axis. Leader only. */
#ifndef STG_IO_NETCDF_COORDINATES_H
#define STG_IO_NETCDF_COORDINATES_H

#include "io/netcdf/values.h"
#include "io/units.h"

/* From the least telling to the most. */
typedef enum {
    STG_NO_COORDINATE,
    STG_INDICES,
    STG_COUNTS,      /* 0, 1, 2 without a unit: lengths, if nothing else gives them */
    STG_NOT_LENGTHS, /* degrees, pressures, or the levels of a vertical transformation */
    STG_NUMBERS,     /* without a unit */
    STG_LENGTHS
} stg_coordinate_kind;

typedef struct {
    stg_coordinate_kind kind;
    stg_variable variable; /* with the field's axes; its factor is -1 for a depth */
    int axis;
    bool straight;      /* it changes along that axis alone, to judge by a sample */
    double first, step; /* its first value, and the change to the next; NaN if those are missing */
} stg_coordinate;

/* What its attributes make of a variable: lengths, numbers, indices, or not lengths. */
stg_coordinate_kind stg_coordinate_kind_of(int file, int variable);

/* The best variable for `component` (x, y or z) along one axis of a field. */
stg_coordinate stg_coordinate_find(const stg_dataset *dataset, const stg_variable *field, int axis,
                                   int component);

stg_unit stg_coordinate_unit(const stg_coordinate *coordinate);

/* Judged by all of its values. */
bool stg_coordinate_is_straight(const stg_dataset *dataset, const stg_coordinate *coordinate);

/* Reduces a coordinate to its first line along its axis. */
stg_variable stg_coordinate_line(const stg_coordinate *coordinate);

stg_status stg_coordinate_refuse(int file, int variable,
                                 stg_error *error); /* for not being lengths */

#endif
