#include "io/netcdf/staggering.h"

#include "io/netcdf/sgrid.h"

#include <math.h>
#include <string.h>

/* How far the first point lies beyond the first centre, in cells; NaN if that cannot be told. */
static double offset_of(const stg_coordinate *centres, const stg_coordinate *points)
{
    const stg_coordinate_kind low = centres->kind < points->kind ? centres->kind : points->kind;
    const stg_coordinate_kind high = centres->kind < points->kind ? points->kind : centres->kind;
    const bool alike =
        low == high || low == STG_NUMBERS || (low == STG_COUNTS && high == STG_NUMBERS);
    if (!alike || !centres->straight || !points->straight ||
        centres->variable.id == points->variable.id)
        return NAN;
    const double factor =
        stg_unit_factor(stg_coordinate_unit(points), stg_coordinate_unit(centres));
    const double offset = (factor * points->first - centres->first) / centres->step;
    if (points->step / centres->step < 0)
        return INFINITY;
    /* Faces and centres may be numbered alike. */
    return high <= STG_COUNTS && offset == floor(offset) ? NAN : offset;
}

static stg_position position_at(double offset)
{
    if (fabs(offset) < 0.1)
        return STG_AT_CENTRES;
    if (fabs(offset) > 0.2 && fabs(offset) < 0.8)
        return offset < 0 ? STG_AT_LOWER_FACES : STG_AT_UPPER_FACES;
    return STG_AT_UNKNOWN;
}

static double comodo_shift(int file, int dimension)
{
    double shift = 0;
    stg_attribute_numbers(file, stg_coordinate_variable(file, dimension), "c_grid_axis_shift", 1,
                          &shift);
    return shift;
}

/* SGRID calls the faces of a 2D grid edges. */
static bool is_located_on_faces(const stg_variable *variable, const stg_axis *axis)
{
    static const char *const locations[] = {"edge1 face1", "edge2 face2", "face3"};
    const int index = stg_sgrid_axis(variable->file, axis->dimension.id);
    return stg_is_among(stg_variable_text(variable, "location").text,
                        locations[index < 0 ? axis->index : index]);
}

static stg_position position_by_attributes(const stg_axis *axis, const stg_variable *variable,
                                           int dimension)
{
    const int file = variable->file, centres = axis->dimension.id;
    const double shift = comodo_shift(file, dimension) - comodo_shift(file, centres);
    stg_position position = STG_AT_UNKNOWN;
    if (shift != 0)
        position = position_at(shift);
    else if (is_located_on_faces(variable, axis))
        position = stg_sgrid_nodes(file, centres);
    else if (dimension != centres)
        position = stg_sgrid_position(file, centres, dimension);
    /* The lengths are equal, whatever the attributes say. */
    return position == STG_AT_ALL_FACES || position == STG_AT_INNER_FACES ? STG_AT_UNKNOWN
                                                                          : position;
}

stg_status stg_position_along(const stg_dataset *dataset, const stg_axis *axis,
                              const stg_variable *variable, stg_position *position,
                              stg_error *error)
{
    const int d = stg_variable_extent(variable, axis->index);
    const size_t length = d < 0 ? 1 : variable->extent[d].dimension.length;
    *position = length == axis->dimension.length + 1   ? STG_AT_ALL_FACES
                : length + 1 == axis->dimension.length ? STG_AT_INNER_FACES
                                                       : STG_AT_UNKNOWN;
    if (d < 0)
        return STG_OK;
    const stg_coordinate points =
        stg_coordinate_find(dataset, variable, axis->index, axis->component);
    const double offset = offset_of(&axis->centres, &points);
    const stg_position seen = position_at(offset);
    const stg_position expected =
        *position == STG_AT_ALL_FACES ? STG_AT_LOWER_FACES : STG_AT_UPPER_FACES;
    if (!isnan(offset) && (*position == STG_AT_UNKNOWN ? seen == STG_AT_UNKNOWN : seen != expected))
        return STG_FAIL(
            error, STG_INVALID,
            "%s lies at %s, which has neither the centres nor the faces of the cells at %s",
            variable->name.text, points.variable.name.text, axis->centres.variable.name.text);
    if (*position == STG_AT_UNKNOWN && (seen == STG_AT_UNKNOWN || seen == STG_AT_CENTRES))
        *position = position_by_attributes(axis, variable, variable->extent[d].dimension.id);
    if (*position == STG_AT_UNKNOWN)
        *position = seen;
    return STG_OK;
}

bool stg_shares_points(const stg_dataset *dataset, const stg_axis *axis,
                       const stg_variable *variable)
{
    const int d = stg_variable_extent(variable, axis->index);
    if (d < 0)
        return true;
    if (variable->extent[d].dimension.id != axis->dimension.id ||
        is_located_on_faces(variable, axis))
        return false;
    const stg_coordinate points =
        stg_coordinate_find(dataset, variable, axis->index, axis->component);
    return points.kind == STG_NO_COORDINATE || points.variable.id == axis->centres.variable.id;
}

/* ROMS keeps a ring of boundary points around its cells, and has no faces beyond them. */
static bool has_boundary_points(int file, const stg_axis *axis)
{
    const stg_words name = stg_dimension_name(file, axis->dimension.id);
    const bool along_xi = strcmp(name.text, "xi_rho") == 0;
    if (stg_sgrid_nodes(file, axis->dimension.id) == STG_AT_INNER_FACES)
        return true;
    int faces;
    return (along_xi || strcmp(name.text, "eta_rho") == 0) &&
           nc_inq_dimid(file, along_xi ? "xi_u" : "eta_v", &faces) == NC_NOERR &&
           stg_dimension_length(file, faces) + 1 == axis->dimension.length;
}

/* Takes a variable along a dimension of its own for the faces, if it fits around the centres. */
static void try_faces(const stg_dataset *dataset, stg_axis *axis, int id)
{
    int ids[STG_VARIABLE_RANK];
    stg_variable line;
    stg_position position;
    if (stg_variable_dimensions(dataset->id, id, ids) != 1 || ids[0] == axis->dimension.id ||
        stg_dimension_length(dataset->id, ids[0]) + 1 - axis->dimension.length > 2 ||
        stg_variable_open(&line, dataset, id, -1, NULL) != STG_OK || line.dim != 1)
        return;
    const stg_dimension *own = &line.extent[0].dimension;
    if (own->axis != (own->evidence >= STG_BY_NAME ? axis->component : axis->dimension.axis) ||
        own->axis == STG_NO_AXIS)
        return;
    for (int d = 0; d < 3; d++)
        line.axes[d] = (axis->index + d) % 3;
    if (stg_position_along(dataset, axis, &line, &position, NULL) != STG_OK ||
        position == STG_AT_CENTRES || position == STG_AT_UNKNOWN ||
        (position == STG_AT_INNER_FACES) != (axis->margin > 0))
        return;
    const stg_coordinate faces = stg_coordinate_find(dataset, &line, axis->index, axis->component);
    if (faces.kind > axis->faces.kind ||
        (faces.kind == axis->faces.kind && position == STG_AT_ALL_FACES &&
         axis->position != position)) {
        axis->faces = faces;
        axis->position = position;
    }
}

void stg_axis_find_faces(const stg_dataset *dataset, stg_axis *axis)
{
    axis->margin = axis->dimension.length > 2 && has_boundary_points(dataset->id, axis);
    for (int v = 0, count = stg_variable_count(dataset->id); v < count && axis->dimension.id >= 0;
         v++)
        try_faces(dataset, axis, v);
}

/* Read backwards, the file's lower faces are our upper ones. The face that is then missing at one
 * end is the same as that at the other. */
stg_window stg_axis_window(const stg_axis *axis, stg_position position, bool reversed)
{
    stg_window window = {.count = stg_axis_cells(axis), .reversed = reversed};
    if (position == STG_AT_CENTRES)
        window.first = axis->margin;
    else if (position == STG_AT_LOWER_FACES)
        window.turn = reversed ? 0 : 1 % window.count;
    else if (position == STG_AT_UPPER_FACES)
        window.turn = reversed ? window.count - 1 : 0;
    else
        window.first = !reversed;
    return window;
}
