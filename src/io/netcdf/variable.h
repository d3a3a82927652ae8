/* A NetCDF variable as a field: its dimensions matched to the grid's axes. Leader only. */
#ifndef STG_IO_NETCDF_VARIABLE_H
#define STG_IO_NETCDF_VARIABLE_H

#include "io/netcdf/dimensions.h"
#include "io/netcdf/encoding.h"

/* The entries of a dimension that are read: `count` from `first` on, perhaps backwards, and moved
 * round by `turn`. */
typedef struct {
    size_t first, count, turn;
    bool reversed;
} stg_window;

/* A dimension that is longer than 1, and is not time. */
typedef struct {
    stg_dimension dimension;
    int place; /* among the variable's dimensions */
    stg_window window;
} stg_extent;

typedef struct {
    int file, id, rank;
    stg_text name;
    char dimensions[200]; /* for messages */
    int time;             /* the dimension of its records, or -1 */
    size_t record, start[STG_VARIABLE_RANK];
    int dim;
    stg_extent extent[STG_VARIABLE_RANK]; /* the fastest first */
    int axes[3];                          /* the axis of each extent, then the others */
    stg_encoding encoding;
    double factor; /* on the unpacked values, for a change of unit */
} stg_variable;

/* `record` counts along the time dimension, if there is one; from -1 at its end. */
stg_status stg_variable_open(stg_variable *variable, const stg_dataset *dataset, int id,
                             long record, stg_error *error);

/* Chooses the axes from what the dimensions stand for, else takes the last as the first axis. */
stg_status stg_variable_find_shape(stg_variable *variable, size_t shape[3], stg_error *error);

/* The lengths that a variable must have along the grid's axes. */
typedef struct {
    int dim;
    size_t length[3];
    size_t fewer[3], more[3]; /* by how much each may differ */
    const stg_variable *like; /* unless NULL, dimensions keep the axes that their kin have there */
} stg_mould;

/* Chooses the one order of the axes that fits. */
stg_status stg_variable_fit(stg_variable *variable, const stg_mould *mould, stg_error *error);
stg_status stg_variable_misfit(const stg_variable *variable, int dim, const size_t length[3],
                               stg_error *error);

/* Whether each long dimension of the variable `id`, time aside, is one of `field`'s. */
bool stg_variable_is_within(const stg_variable *field, int id);

/* Gives such a variable the axes and the windows of the field. */
void stg_variable_align(stg_variable *variable, const stg_variable *field);

/* The index of the extent along an axis, or -1. */
int stg_variable_extent(const stg_variable *variable, int axis);

static inline stg_words stg_variable_text(const stg_variable *variable, const char *attribute)
{
    return stg_attribute_text(variable->file, variable->id, attribute);
}

#endif
