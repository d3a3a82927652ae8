#include "io/netcdf/vetting.h"

#include "io/ends.h"
#include "io/netcdf/roles.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Land ---- */

/* Files differ on whether 0 or 1 is the sea, but a mask without land is the same all over. */
typedef struct {
    const stg_variable *mask;
    double value[2]; /* the least and the greatest, with 0 for a missing one */
    stg_text place[2];
} mask_range;

static stg_status widen(void *context, const stg_piece *piece, stg_error *error)
{
    (void)error;
    mask_range *range = context;
    for (size_t n = 0; n < piece->size; n++) {
        const double value = isnan(piece->values[n]) ? 0 : piece->values[n];
        for (int end = 0; end < 2; end++)
            if (end ? value > range->value[1] : value < range->value[0]) {
                range->value[end] = value;
                range->place[end] = stg_values_place(range->mask, piece, n);
            }
    }
    return STG_OK;
}

static bool marks_land(const stg_variable *mask)
{
    return strncmp(stg_variable_text(mask, "standard_name").text, "land", 4) == 0 ||
           strncmp(mask->name.text, "land", 4) == 0 || strstr(mask->name.text, "_ccc") ||
           stg_is_among(mask->name.text, "lsm landmask");
}

static stg_status vet_mask(const stg_file_layout *layout, int id, stg_error *error)
{
    stg_variable mask;
    STG_TRY(stg_variable_open(&mask, &layout->dataset, id, layout->request->record, error));
    stg_variable_align(&mask, &layout->density.variable); /* of any other levels, the first */
    mask_range range = {&mask, .value = {INFINITY, -INFINITY}};
    STG_TRY(stg_values_visit(&mask, STG_ANY_VALUE, widen, &range, error));
    if (range.value[0] == range.value[1])
        return STG_OK;
    return STG_FAIL(error, STG_INVALID,
                    "%s marks land at %s, but land cannot be masked; to take every cell as fluid, "
                    "say --variable mask=none",
                    mask.name.text, range.place[marks_land(&mask)].text);
}

stg_status stg_vet_land(const stg_file_layout *layout, stg_error *error)
{
    const stg_candidates masks =
        stg_role_candidates(layout->dataset.id, layout->request, STG_ROLE_MASK);
    for (int n = 0; n < masks.count; n++)
        STG_TRY(vet_mask(layout, masks.id[n], error));
    return STG_OK;
}

/* ---- Halos ---- */

enum {
    WIDEST_HALO = 7
};

/* Periodic halos make the first and the last 2 `width` layers the same. Even water does too. */
static bool repeats_layers(const stg_file_layout *layout, int axis, size_t width)
{
    stg_variable layers = layout->density.variable;
    stg_extent *along = &layers.extent[stg_variable_extent(&layers, axis)];
    stg_array part[4] = {0};
    bool loaded = true;
    for (size_t n = 0; n < 4 && loaded; n++) {
        const size_t first[] = {0, along->dimension.length - 2 * width, 0, 1};
        along->window = (stg_window){.first = first[n], .count = 2 * width - (n >= 2)};
        loaded = stg_values_load(&layout->dataset, &layers, &part[n], NULL) == STG_OK;
    }
    const bool repeats =
        loaded && width > 1 &&
        memcmp(part[0].values, part[1].values, stg_array_size(part) * sizeof(double)) == 0 &&
        memcmp(part[2].values, part[3].values, stg_array_size(part + 2) * sizeof(double)) != 0;
    for (int n = 0; n < 4; n++)
        free(part[n].values);
    return repeats;
}

/* Most domains start at 0, or in the vertical end there. */
static bool passes_zero(const stg_axis *axis, size_t width)
{
    const double below = 0.5 - axis->centres.first / axis->centres.step;
    const double beyond = axis->component == 2 ? (double)axis->dimension.length - below : below;
    return axis->centres.kind >= STG_NUMBERS && fabs(beyond - (double)width) < 1e-3;
}

stg_status stg_vet_halos(const stg_file_layout *layout, stg_error *error)
{
    for (const stg_axis *axis = layout->axis; axis < layout->axis + layout->dim; axis++) {
        const stg_words name = stg_dimension_name(layout->dataset.id, axis->dimension.id);
        if (axis->dimension.evidence == STG_BY_USER ||
            !(stg_is_among(name.text, "x_caa y_aca z_aac") ||
              strcmp(name.text + (*name.text != 0), "C") == 0))
            continue;
        for (size_t width = 1; width <= WIDEST_HALO && 3 * width <= axis->dimension.length; width++)
            if (passes_zero(axis, width) || repeats_layers(layout, axis->index, width))
                return STG_FAIL(error, STG_INVALID,
                                "%.20s seems to have a halo of %zu cells at each end; write the "
                                "file with with_halos=false, or say --variable %c=%.20s if all its "
                                "cells are the domain's",
                                name.text, width, "xyz"[axis->component], name.text);
    }
    return STG_OK;
}

/* ---- The ends of an axis ---- */

static stg_status raise_largest(void *context, const stg_piece *piece, stg_error *error)
{
    (void)error;
    double *largest = context;
    for (size_t n = 0; n < piece->size; n++)
        *largest = fmax(*largest, fabs(piece->values[n]));
    return STG_OK;
}

static stg_status find_top_speed(const stg_file_layout *layout, double *speed, stg_error *error)
{
    *speed = 0;
    for (int n = 0; n < 9; n++)
        if (layout->velocity[n / 3][n % 3].present)
            STG_TRY(stg_values_visit(&layout->velocity[n / 3][n % 3].variable, STG_FINITE_VALUE,
                                     raise_largest, speed, error));
    return STG_OK;
}

static stg_status compare_ends(const stg_file_layout *layout, const stg_file_field *field,
                               stg_array end[2], stg_error *difference, stg_error *error)
{
    stg_variable face = field->variable;
    stg_extent *along = &face.extent[stg_variable_extent(&face, field->axis)];
    for (size_t side = 0; side < 2; side++) {
        along->window = (stg_window){.first = side * (along->dimension.length - 1), .count = 1};
        STG_TRY(stg_values_load(&layout->dataset, &face, &end[side], error));
    }
    size_t worst = 0;
    for (size_t n = 0; n < stg_array_size(end); n++)
        if (fabs(end[1].values[n] - end[0].values[n]) >
            fabs(end[1].values[worst] - end[0].values[worst]))
            worst = n;
    const double low = end[0].values[worst], high = end[1].values[worst];
    double speed = 0;
    if (low != high)
        STG_TRY(find_top_speed(layout, &speed, error));
    if (fabs(high - low) >
        1e-5 * speed + 1.5 * stg_encoding_packing(&face.encoding) * fabs(face.factor))
        stg_describe(difference, "%s is %g on a first face along %.80s and %g on the last",
                     face.name.text, low, stg_dimension_name(face.file, along->dimension.id).text,
                     high);
    return STG_OK;
}

stg_status stg_find_end_signs(const stg_file_layout *layout, stg_end_signs *signs, stg_error *error)
{
    stg_status status = STG_OK;
    *signs = (stg_end_signs){.stated = stg_text_of(stg_stated_ends(layout->dataset.id).text)};
    for (int n = 0; n < 9 && status == STG_OK; n++) {
        const stg_file_field *field = &layout->velocity[n / 3][n % 3];
        stg_array end[2] = {0};
        if (field->present && stg_has_both_ends(field->position)) {
            signs->has_both[n / 3] = true;
            status = compare_ends(layout, field, end, &signs->closed[n / 3], error);
        }
        free(end[0].values);
        free(end[1].values);
    }
    return status;
}

/* Only the component across a wall is known without being given. */
static stg_status vet_closed_axis(const stg_file_layout *layout, const stg_grid *grid, int a,
                                  stg_error *error)
{
    const bool walls = stg_grid_end(grid, a, 0) == STG_WALL && stg_grid_end(grid, a, 1) == STG_WALL;
    for (int c = 0; c < layout->dim && layout->placement == STG_VELOCITY_AT_FACES; c++) {
        const stg_file_field *field = &layout->velocity[a][c];
        if (field->present && !stg_has_both_ends(field->position) &&
            (!walls || layout->whole_vectors))
            return STG_FAIL(
                error, STG_INVALID,
                "%s(%s) lacks the face at one end of %c, which is not periodic; give all %zu faces",
                field->variable.name.text, field->variable.dimensions, "ijk"[a],
                stg_grid_cells(grid, a) + 1);
    }
    return STG_OK;
}

stg_status stg_vet_ends(const stg_file_layout *layout, const stg_grid *grid, stg_error *error)
{
    stg_end_signs signs;
    STG_TRY(stg_find_end_signs(layout, &signs, error));
    for (int a = 0; a < layout->dim; a++)
        if (stg_axis_is_closed(grid, a))
            STG_TRY(vet_closed_axis(layout, grid, a, error));
        else if (*signs.closed[a].message)
            return STG_FAIL(error, STG_INVALID,
                            "%.300s, but the axis is periodic, so that these are one face",
                            signs.closed[a].message);
    return STG_OK;
}

/* ---- Units ---- */

stg_status stg_vet_units(const stg_file_layout *layout, stg_error *error)
{
    const stg_grid_facts *grid = layout->request->grid;
    for (int n = 0; n < 9 && grid && grid->stored.size > 0; n++) {
        const stg_file_field *field = &layout->velocity[n / 3][n % 3];
        const stg_words units =
            field->present ? stg_variable_text(&field->variable, "units") : (stg_words){""};
        stg_unit length, time;
        if (!stg_is_unitless(units.text) && !stg_speed_unit(units.text, &length, &time))
            return STG_FAIL(error, STG_INVALID,
                            "%s has the units '%.40s', which are no speed such as 'm s-1'; choose "
                            "another with --variable velocity_%c=NAME",
                            field->variable.name.text, units.text,
                            "xyz"[layout->axis[n % 3].component]);
    }
    return STG_OK;
}
