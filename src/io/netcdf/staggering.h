/* Where the points of a NetCDF variable lie in the cells of the density. Leader only. */
#ifndef STG_IO_NETCDF_STAGGERING_H
#define STG_IO_NETCDF_STAGGERING_H

#include "io/flow_request.h"
#include "io/netcdf/coordinates.h"

/* One of the grid's axes, as the file has it. */
typedef struct {
    int index, component;    /* in the grid; and which of the file's x, y and z it runs along */
    stg_dimension dimension; /* the density's; its id is -1 if it has none */
    size_t margin;           /* entries at each end of it that lie beyond the grid */
    stg_coordinate centres, faces;
    stg_position position; /* of those faces */
} stg_axis;

static inline size_t stg_axis_cells(const stg_axis *axis)
{
    return axis->dimension.length - 2 * axis->margin;
}

static inline bool stg_has_both_ends(stg_position position)
{
    return position == STG_AT_ALL_FACES || position == STG_AT_INNER_FACES;
}

/* For a variable that has been given its axes. STG_AT_UNKNOWN if the file does not say. */
stg_status stg_position_along(const stg_dataset *dataset, const stg_axis *axis,
                              const stg_variable *variable, stg_position *position,
                              stg_error *error);

/* Whether it shares the density's points, as far as anything says. */
bool stg_shares_points(const stg_dataset *dataset, const stg_axis *axis,
                       const stg_variable *variable);

/* Finds the faces and the margin of an axis whose faces no velocity has shown. */
void stg_axis_find_faces(const stg_dataset *dataset, stg_axis *axis);

/* The entries that give the centres, or the upper faces, of the grid's cells in the grid's order.
 */
stg_window stg_axis_window(const stg_axis *axis, stg_position position, bool reversed);

#endif
