#include "io/netcdf/velocities.h"

#include "io/netcdf/roles.h"

#include <stdio.h>
#include <string.h>

/* ---- One field ---- */

static stg_status fit(const stg_file_layout *layout, int id, bool staggered, stg_variable *variable,
                      stg_error *error)
{
    stg_mould mould = {.dim = layout->dim, .length = {1, 1, 1}, .like = &layout->density.variable};
    for (int a = 0; a < layout->dim; a++) {
        mould.length[a] = layout->axis[a].dimension.length;
        mould.more[a] = staggered;
        mould.fewer[a] = staggered && mould.length[a] > 2;
    }
    STG_TRY(stg_variable_open(variable, &layout->dataset, id, layout->request->record, error));
    return stg_variable_fit(variable, &mould, error);
}

static stg_status place(const stg_file_layout *layout, stg_file_field *field, stg_error *error)
{
    for (int a = 0; a < layout->dim; a++) {
        stg_position position;
        STG_TRY(stg_position_along(&layout->dataset, &layout->axis[a], &field->variable, &position,
                                   error));
        if (a == field->axis)
            field->position = position;
        else if (position != STG_AT_CENTRES && position != STG_AT_UNKNOWN)
            return STG_FAIL(
                error, STG_INVALID,
                "%s(%s) is staggered along %s, but only a velocity may be, along its own axis (a "
                "C-grid)",
                field->variable.name.text, field->variable.dimensions,
                stg_dimension_name(layout->dataset.id, layout->axis[a].dimension.id).text);
    }
    return STG_OK;
}

stg_status stg_field_open(const stg_file_layout *layout, int id, int axis, stg_file_field *field,
                          stg_error *error)
{
    *field = (stg_file_field){.present = true, .axis = axis, .position = STG_AT_CENTRES};
    STG_TRY(fit(layout, id, axis >= 0, &field->variable, error));
    return place(layout, field, error);
}

/* ---- Components on the faces, under the names of `stagger grid` ---- */

static stg_text face_name(int axis, int component, bool usual)
{
    stg_text name;
    snprintf(name.text, sizeof name.text, "%s%c_%cface", usual ? "velocity_" : "",
             (usual ? "xyz" : "uvw")[component], "ijk"[axis]);
    return name;
}

static int id_on_faces(const stg_file_layout *layout, int axis, int component)
{
    const int id = stg_variable_id(layout->dataset.id, face_name(axis, component, true).text);
    return id >= 0 ? id
                   : stg_variable_id(layout->dataset.id, face_name(axis, component, false).text);
}

static bool has_named_faces(const stg_file_layout *layout)
{
    for (int c = 0; c < 3; c++)
        if (*layout->request->name[STG_ROLE_VELOCITY + c].text)
            return false;
    return id_on_faces(layout, 0, 0) >= 0;
}

static stg_status open_named_faces(stg_file_layout *layout, stg_error *error)
{
    const int dim = layout->dim;
    for (int n = 0; n < dim * dim; n++)
        layout->whole_vectors |= n / dim != n % dim && id_on_faces(layout, n / dim, n % dim) >= 0;
    for (int n = 0; n < dim * dim; n++) {
        const int a = n / dim, c = n % dim, id = id_on_faces(layout, a, c);
        stg_file_field *field = &layout->velocity[a][c];
        if (a != c && !layout->whole_vectors)
            continue;
        if (id < 0)
            return STG_FAIL(error, STG_INVALID, "there is no variable %s (or %s)",
                            face_name(a, c, true).text, face_name(a, c, false).text);
        STG_TRY(stg_field_open(layout, id, a, field, error));
        if (field->position == STG_AT_CENTRES || field->position == STG_AT_UNKNOWN)
            field->position = STG_AT_UPPER_FACES;
    }
    layout->placement = STG_VELOCITY_AT_FACES;
    return STG_OK;
}

/* ---- One component for each axis ---- */

static stg_candidates candidates_along(const stg_file_layout *layout, int component)
{
    return stg_role_candidates(layout->dataset.id, layout->request,
                               (stg_role)(STG_ROLE_VELOCITY + component));
}

/* The first that fits: beside a 2D density, ROMS's ubar comes before its u of many levels. */
static stg_status open_component(stg_file_layout *layout, int a, int component, stg_error *error)
{
    const stg_candidates all = candidates_along(layout, component);
    stg_variable trial;
    int chosen = -1;
    for (int n = 0; n < all.count && (chosen < 0 || chosen >= all.named); n++) {
        if (fit(layout, all.id[n], true, &trial, NULL) != STG_OK)
            continue;
        if (chosen >= 0)
            return STG_FAIL(
                error, STG_INVALID,
                "both %.80s and %s could be the velocity; choose with --variable velocity_%c=NAME",
                stg_variable_name(layout->dataset.id, all.id[chosen]).text, trial.name.text,
                "xyz"[component]);
        chosen = n;
    }
    return all.count ? stg_field_open(layout, all.id[chosen < 0 ? 0 : chosen], a,
                                      &layout->velocity[a][a], error)
                     : STG_OK;
}

static bool spans(const stg_file_layout *layout, int component)
{
    for (int a = 0; a < layout->dim; a++)
        if (layout->axis[a].component == component)
            return true;
    return false;
}

/* In an x-z plane without w, v may be across the plane or else mean the second component. */
static stg_status check_plane(const stg_file_layout *layout, stg_error *error)
{
    for (int n = 0; n < layout->dim * layout->dim; n++) {
        const int a = n / layout->dim, c = n % layout->dim, wanted = layout->axis[a].component;
        const stg_candidates across = candidates_along(layout, c);
        if (!layout->velocity[a][a].present &&
            !*layout->request->name[STG_ROLE_VELOCITY + wanted].text && !spans(layout, c) &&
            across.count > 0)
            return STG_FAIL(
                error, STG_INVALID,
                "the grid has an axis along %c, with no velocity, and none along %c, which %.80s "
                "is for; say --variable velocity_%c=NAME, or =none for rest",
                "xyz"[wanted], "xyz"[c], stg_variable_name(layout->dataset.id, across.id[0]).text,
                "xyz"[wanted]);
    }
    return STG_OK;
}

/* Our own names count the grid's axes, whichever plane those lie in. */
static bool has_our_names(const stg_file_layout *layout)
{
    for (int c = 0; c < 3; c++) {
        const stg_role role = (stg_role)(STG_ROLE_VELOCITY + c);
        if (*layout->request->name[role].text ||
            (stg_variable_id(layout->dataset.id, stg_role_name(role).text) >= 0) !=
                (c < layout->dim))
            return false;
    }
    return true;
}

static stg_status settle_position(const stg_file_layout *layout, stg_file_field *field,
                                  stg_error *error)
{
    const stg_position told = layout->request->faces;
    const stg_variable *v = &field->variable;
    if (field->position != STG_AT_UNKNOWN && told != STG_AT_UNKNOWN && told != field->position &&
        field->position < STG_AT_ALL_FACES)
        return STG_FAIL(error, STG_INVALID, "--faces contradicts what the file says of %s(%s)",
                        v->name.text, v->dimensions);
    if (field->position == STG_AT_UNKNOWN)
        field->position = told;
    if (field->position == STG_AT_UNKNOWN &&
        stg_shares_points(&layout->dataset, &layout->axis[field->axis], v))
        field->position = STG_AT_CENTRES;
    if (field->position == STG_AT_UNKNOWN)
        return STG_FAIL(error, STG_INVALID,
                        "%s(%s) has points of its own, but nothing says where in the cell; say "
                        "--faces lower, upper or none",
                        v->name.text, v->dimensions);
    return STG_OK;
}

/* Along an axis of one cell, the centre and the faces are all the same. */
static stg_status choose_placement(stg_file_layout *layout, stg_error *error)
{
    const stg_variable *centred = NULL, *staggered = NULL;
    for (int a = 0; a < layout->dim; a++) {
        const stg_file_field *field = &layout->velocity[a][a];
        if (field->present && layout->axis[a].dimension.length > 1)
            *(field->position == STG_AT_CENTRES ? &centred : &staggered) = &field->variable;
    }
    if (centred && staggered)
        return STG_FAIL(error, STG_INVALID,
                        "%s(%s) lies on faces, but %s(%.100s) at the centres; if both lie on "
                        "faces, say --faces lower or upper",
                        staggered->name.text, staggered->dimensions, centred->name.text,
                        centred->dimensions);
    layout->placement = staggered ? STG_VELOCITY_AT_FACES : STG_VELOCITY_AT_CENTRES;
    return STG_OK;
}

static stg_status open_components(stg_file_layout *layout, stg_error *error)
{
    const bool ours = has_our_names(layout);
    for (int a = 0; a < layout->dim; a++) {
        STG_TRY(open_component(layout, a, ours ? a : layout->axis[a].component, error));
        if (layout->velocity[a][a].present)
            STG_TRY(settle_position(layout, &layout->velocity[a][a], error));
    }
    STG_TRY(check_plane(layout, error));
    return choose_placement(layout, error);
}

/* ---- Units ---- */

/* The first velocity that has units gives them to the run. */
static void unify_units(stg_file_layout *layout, stg_variable *variable)
{
    stg_unit length, time;
    if (strncmp(stg_variable_text(variable, "standard_name").text, "downward", 8) == 0)
        variable->factor = -1;
    if (!stg_speed_unit(stg_variable_text(variable, "units").text, &length, &time))
        return;
    if (layout->length.size == 0) {
        layout->length = length;
        layout->time = time;
    }
    variable->factor *=
        stg_unit_factor(length, layout->length) / stg_unit_factor(time, layout->time);
}

stg_status stg_velocities_find(stg_file_layout *layout, stg_error *error)
{
    STG_TRY(has_named_faces(layout) ? open_named_faces(layout, error)
                                    : open_components(layout, error));
    for (int n = 0; n < 9; n++)
        if (layout->velocity[n / 3][n % 3].present)
            unify_units(layout, &layout->velocity[n / 3][n % 3].variable);
    return STG_OK;
}

bool stg_velocities_are_cartesian(const stg_file_layout *layout)
{
    for (int a = 0; a < layout->dim; a++) {
        const stg_file_field *field = &layout->velocity[a][a];
        if (!field->present)
            continue;
        const stg_words standard = stg_variable_text(&field->variable, "standard_name");
        if (strncmp(field->variable.name.text, "velocity_", 9) == 0 ||
            strstr(field->variable.name.text, "face") || strstr(standard.text, "eastward") ||
            strstr(standard.text, "northward"))
            return true;
    }
    return false;
}

bool stg_velocities_name_grid_axes(const stg_file_layout *layout)
{
    bool found = false;
    for (int a = 0; a < layout->dim; a++) {
        if (!layout->velocity[a][a].present)
            continue;
        const stg_words standard =
            stg_variable_text(&layout->velocity[a][a].variable, "standard_name");
        found |= strstr(standard.text, "_x_velocity") || strstr(standard.text, "_y_velocity");
    }
    return found;
}
