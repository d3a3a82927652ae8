/* Which axis a dimension or a coordinate of a NetCDF file stands for. Leader only. */
#ifndef STG_IO_NETCDF_DIMENSIONS_H
#define STG_IO_NETCDF_DIMENSIONS_H

#include "io/netcdf/attributes.h"

enum {
    STG_NO_AXIS = -1,
    STG_TIME_AXIS = 3
};

/* From the weakest to the strongest. */
typedef enum {
    STG_BY_INDEX_NAME, /* i, eta: tells the order of the axes, but not their directions */
    STG_BY_TOPOLOGY,   /* the same, from SGRID */
    STG_BY_NAME,       /* x, lat */
    STG_BY_ATTRIBUTE,
    STG_BY_USER
} stg_evidence;

typedef struct {
    size_t length;
    int id, axis;
    stg_evidence evidence;
    bool open_ended; /* unlimited, and with nothing but perhaps its name to say that it is space */
} stg_dimension;

stg_dimension stg_dimension_of(const stg_dataset *dataset, int id);

/* The variable that has the dimension's name and lies along it, or -1. */
int stg_coordinate_variable(int file, int dimension);

/* The axis that a variable measures, by the user's word, its attributes or its name. */
int stg_coordinate_axis(const stg_dataset *dataset, int variable);

bool stg_is_index_name(const char *name);

/* Whether a variable's name or standard name is that of a longitude or a latitude. */
bool stg_is_geographic(int file, int variable);

#endif
