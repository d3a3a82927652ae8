#include "io/netcdf/water.h"

#include "io/netcdf/roles.h"
#include "io/netcdf/velocities.h"

#include <math.h>
#include <string.h>

/* Of the sizes of the depth and the bottom. It leaves room for single precision. */
static const double MOST_MISMATCH = 1e-5;

/* What is called a density may have any unit. */
static stg_status convert(stg_file_layout *layout, stg_role role, stg_variable *height,
                          stg_error *error)
{
    const stg_words given = stg_variable_text(height, "units");
    const stg_unit unit = stg_length_unit(given.text);
    if (unit.size == 0 && role != STG_ROLE_DENSITY && !stg_is_unitless(given.text))
        return STG_FAIL(error, STG_INVALID, "%s is in '%.60s', which is no known unit of length",
                        height->name.text, given.text);
    if (layout->length.size == 0)
        layout->length = unit;
    height->factor = stg_unit_factor(unit, layout->length);
    return STG_OK;
}

static stg_status open_height(stg_file_layout *layout, stg_role role, stg_file_field *field,
                              stg_error *error)
{
    const stg_candidates found = stg_role_candidates(layout->dataset.id, layout->request, role);
    if (found.count == 0 || role == layout->density_role)
        return STG_OK;
    STG_TRY(stg_field_open(layout, found.id[0], -1, field, error));
    return convert(layout, role, &field->variable, error);
}

static bool points_down(const stg_file_layout *layout)
{
    const stg_variable *bottom = &layout->bottom.variable;
    return layout->request->bottom_is_down ||
           stg_is_among(stg_variable_text(bottom, "positive").text, "down") ||
           strncmp(stg_variable_text(bottom, "standard_name").text, "sea_floor_depth", 15) == 0;
}

static stg_status refuse_depth(const char *depth, stg_error *error)
{
    return STG_FAIL(
        error, STG_INVALID,
        "there is a surface but no bottom, so %s could be measured from either that or the level "
        "0; say --variable depth=%s to take it alone, over a flat bottom, or --variable bottom=-%s",
        depth, depth, depth);
}

/* A surface that was named still needs a bottom, if the file has a depth that could be one. */
static stg_status check_named_surface(const stg_file_layout *layout, stg_error *error)
{
    const int file = layout->dataset.id;
    const stg_candidates depths = stg_role_candidates(file, layout->request, STG_ROLE_DEPTH);
    if (layout->density_role != STG_ROLE_SURFACE || layout->bottom.present || depths.count == 0)
        return STG_OK;
    return refuse_depth(stg_variable_name(file, depths.id[0]).text, error);
}

stg_status stg_water_find(stg_file_layout *layout, stg_error *error)
{
    STG_TRY(convert(layout, layout->density_role, &layout->density.variable, error));
    STG_TRY(open_height(layout, STG_ROLE_BOTTOM, &layout->bottom, error));
    if (layout->bottom.present && points_down(layout))
        layout->bottom.variable.factor *= -1;
    if (*layout->request->name[layout->density_role].text)
        return check_named_surface(layout, error);
    STG_TRY(open_height(layout, STG_ROLE_DEPTH, &layout->spare_depth, error));
    if (!layout->bottom.present && layout->density_role == STG_ROLE_DENSITY)
        return STG_OK;
    STG_TRY(open_height(layout, STG_ROLE_SURFACE, &layout->spare_surface, error));
    if (layout->bottom.present || !layout->spare_surface.present)
        return STG_OK;
    return refuse_depth(layout->density.variable.name.text, error);
}

static bool differ(const double *spare, size_t n, double value, double scale)
{
    return spare && fabs(spare[n] - value) > MOST_MISMATCH * scale;
}

static stg_status settle_cell(const stg_water *water, const stg_grid *grid, size_t n,
                              stg_error *error)
{
    const double bottom = water->bottom ? water->bottom[n] : 0, given = water->depth[n];
    const double depth = water->depth[n] = water->from_surface ? given - bottom : given;
    const bool clash = differ(water->spare_depth, n, depth, depth);
    if (depth > 0 && !clash &&
        !differ(water->spare_surface, n, depth + bottom, depth + fabs(bottom)))
        return STG_OK;
    size_t index[3];
    stg_field_index(grid, STG_CENTRES, n, index);
    const stg_text cell = stg_index_text(stg_grid_dim(grid), index);
    if (depth <= 0)
        return STG_FAIL(error, STG_INVALID,
                        "cell %s is dry, with the surface at %g and the bottom at %g; dry cells "
                        "and land are not supported",
                        cell.text, given, bottom);
    return STG_FAIL(error, STG_INVALID,
                    "in cell %s, a depth of %.9g over a bottom at %.9g contradicts the file's %s "
                    "of %.9g; choose one with --variable depth=NAME or --variable surface=NAME",
                    cell.text, depth, bottom, clash ? "depth" : "surface",
                    (clash ? water->spare_depth : water->spare_surface)[n]);
}

stg_status stg_water_settle(const stg_water *water, const stg_grid *grid, stg_error *error)
{
    stg_status status = STG_OK;
    for (size_t n = 0, size = stg_grid_size(grid); n < size && status == STG_OK; n++)
        status = settle_cell(water, grid, n, error);
    return stg_pieces_agree(status, error);
}
