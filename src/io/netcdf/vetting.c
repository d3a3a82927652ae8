#include "io/netcdf/vetting.h"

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
                               stg_array end[2], stg_error *error)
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
    if (fabs(high - low) <=
        1e-5 * speed + 1.5 * stg_encoding_packing(&face.encoding) * fabs(face.factor))
        return STG_OK;
    return STG_FAIL(error, STG_INVALID,
                    "%s is %g on a first face along %.80s and %g on the last, but the axis is "
                    "periodic, so that these are one face",
                    face.name.text, low, stg_dimension_name(face.file, along->dimension.id).text,
                    high);
}

stg_status stg_vet_ends(const stg_file_layout *layout, stg_error *error)
{
    stg_status status = STG_OK;
    for (int n = 0; n < 9 && status == STG_OK; n++) {
        const stg_file_field *field = &layout->velocity[n / 3][n % 3];
        stg_array end[2] = {0};
        if (field->present &&
            (field->position == STG_AT_ALL_FACES || field->position == STG_AT_INNER_FACES))
            status = compare_ends(layout, field, end, error);
        free(end[0].values);
        free(end[1].values);
    }
    return status;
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
