#include "io/netcdf/survey.h"

#include "io/netcdf/roles.h"
#include "io/netcdf/velocities.h"
#include "io/netcdf/water.h"

#include <string.h>

/* ---- The density and its axes ---- */

/* The cells that the user, or our own nodes, insist on. Its dim is 0 if there are none. */
static stg_mould wanted_cells(const stg_file_layout *layout)
{
    stg_mould mould = {.dim = layout->request->dim, .length = {1, 1, 1}};
    const bool by_nodes = mould.dim == 0 && layout->nodes.count > 0;
    if (by_nodes)
        mould.dim = layout->nodes.variable[0].dim;
    for (int a = 0; a < mould.dim && a < 3; a++) {
        mould.length[a] = by_nodes ? layout->nodes.nodes[a] - 1 : layout->request->cells[a];
        mould.more[a] = 2; /* boundary points */
    }
    return mould;
}

static stg_status open_density(stg_file_layout *layout, const stg_mould *wanted, stg_error *error)
{
    const stg_flow_request *request = layout->request;
    stg_variable *density = &layout->density.variable;
    const int file = layout->dataset.id;
    layout->density = (stg_file_field){.present = true, .axis = -1, .position = STG_AT_CENTRES};
    layout->dataset.least_axes = wanted->dim;
    for (int c = 0; c < 3 && wanted->dim == 0; c++)
        layout->dataset.least_axes +=
            stg_role_candidates(file, request, (stg_role)(STG_ROLE_VELOCITY + c)).count > 0;
    layout->density_role = stg_density_role(file, request);
    STG_TRY(stg_variable_open(density, &layout->dataset,
                              stg_role_candidates(file, request, layout->density_role).id[0],
                              request->record, error));
    if (density->time < 0 && request->record > 0)
        return STG_FAIL(error, STG_INVALID, "%s has no time dimension, so there is no record %ld",
                        density->name.text, request->record);
    layout->dim = wanted->dim ? wanted->dim : density->dim;
    return wanted->dim ? stg_variable_fit(density, wanted, error)
                       : stg_variable_find_shape(density, (size_t[3]){0}, error);
}

/* A grid of fewer than three dimensions may lie along any of x, y and z. */
static void find_components(stg_file_layout *layout)
{
    const stg_grid_facts *facts = layout->request->grid;
    for (int a = 0, least = 0; a < layout->dim; a++) {
        stg_axis *axis = &layout->axis[a];
        int c = axis->dimension.evidence >= STG_BY_NAME ? axis->dimension.axis : STG_NO_AXIS;
        if (c == STG_NO_AXIS && facts)
            c = facts->component[a];
        axis->component = c >= least && c <= a + 3 - layout->dim ? c : least;
        least = axis->component + 1;
    }
}

static void find_centres(stg_file_layout *layout, stg_axis *axis)
{
    const stg_variable *density = &layout->density.variable;
    axis->centres = stg_coordinate_find(&layout->dataset, density, axis->index, axis->component);
    if (axis->centres.kind > STG_INDICES || axis->index != layout->dim - 1 ||
        axis->component == 2 || axis->dimension.evidence >= STG_BY_NAME)
        return;
    const stg_coordinate upright = stg_coordinate_find(&layout->dataset, density, axis->index, 2);
    if (upright.kind > STG_INDICES && layout->dim > 1 &&
        stg_is_among(upright.variable.name.text, "z zc z_c z_rho")) {
        axis->centres = upright;
        axis->component = 2;
    }
}

static void find_axes(stg_file_layout *layout)
{
    const stg_variable *density = &layout->density.variable;
    for (int a = 0; a < layout->dim; a++) {
        const int d = stg_variable_extent(density, a);
        const stg_dimension absent = {.id = -1, .length = 1, .axis = STG_NO_AXIS};
        layout->axis[a] = (stg_axis){.index = a,
                                     .dimension = d < 0 ? absent : density->extent[d].dimension,
                                     .position = STG_AT_UNKNOWN};
    }
    find_components(layout);
    for (int a = 0; a < layout->dim; a++)
        find_centres(layout, &layout->axis[a]);
}

/* Equal lengths with nothing to tell them apart could be either way round, which matters unless a
 * coordinate is given for every cell. */
static stg_status check_order(stg_file_layout *layout, stg_error *error)
{
    stg_mould own = {.dim = layout->dim, .length = {1, 1, 1}};
    for (int a = 0; a < layout->dim; a++) {
        if (layout->axis[a].centres.kind > STG_INDICES && layout->axis[a].centres.variable.dim > 1)
            return STG_OK;
        own.length[a] = layout->axis[a].dimension.length;
    }
    return stg_variable_fit(&layout->density.variable, &own, error);
}

/* Beside axes that are known, a dimension with no sign of being one may count records or members.
 */
static stg_status check_strangers(const stg_file_layout *layout, stg_error *error)
{
    const stg_axis *stranger = NULL, *known = NULL;
    for (int a = 0; a < layout->dim; a++) {
        const stg_axis *axis = &layout->axis[a];
        if (axis->dimension.axis != STG_NO_AXIS)
            known = axis;
        else if (axis->index > 0 && axis->centres.kind < STG_NUMBERS &&
                 !layout->velocity[a][a].present)
            stranger = axis;
    }
    if (!stranger || !known)
        return STG_OK;
    const stg_words name = stg_dimension_name(layout->dataset.id, stranger->dimension.id);
    return STG_FAIL(error, STG_INVALID,
                    "cannot tell whether %.80s is space or time; say --variable %c=%.80s or "
                    "--variable time=%.80s",
                    name.text, "xyz"[stranger->component], name.text, name.text);
}

/* ---- Faces and nodes ---- */

static stg_status find_faces(stg_file_layout *layout, stg_axis *axis, stg_error *error)
{
    const stg_file_field *own = &layout->velocity[axis->index][axis->index];
    if (own->present && own->position != STG_AT_CENTRES) {
        axis->position = own->position;
        axis->margin = own->position == STG_AT_INNER_FACES;
        const stg_coordinate faces =
            stg_coordinate_find(&layout->dataset, &own->variable, axis->index, axis->component);
        stg_position seen;
        STG_TRY(stg_position_along(&layout->dataset, axis, &own->variable, &seen, error));
        if (faces.variable.id != axis->centres.variable.id ||
            axis->centres.kind == STG_NO_COORDINATE)
            axis->faces = seen != STG_AT_CENTRES ? faces : axis->faces;
    } else {
        stg_axis_find_faces(&layout->dataset, axis);
    }
    return STG_OK;
}

static bool nodes_fit(const stg_file_layout *layout)
{
    const stg_node_variables *found = &layout->nodes;
    if (found->count == 0 || found->variable[0].dim != layout->dim)
        return false;
    for (int a = 0; a < layout->dim; a++)
        if (found->nodes[a] != stg_axis_cells(&layout->axis[a]) + 1)
            return false;
    return true;
}

static bool nodes_are_lengths(const stg_file_layout *layout)
{
    return stg_coordinate_kind_of(layout->dataset.id, layout->nodes.variable[0].id) >= STG_NUMBERS;
}

/* Nodes in degrees are kept only to be refused, for want of anything better. */
static void find_other_nodes(stg_file_layout *layout)
{
    const bool placed =
        layout->axis[0].centres.kind >= STG_NUMBERS || layout->request->length[0] > 0;
    for (stg_node_naming naming = STG_SGRID_NODES; naming < STG_NODE_NAMINGS && layout->dim > 1;
         naming++)
        if (stg_node_variables_open(&layout->nodes, &layout->dataset, naming, NULL) == STG_OK &&
            nodes_fit(layout) && (nodes_are_lengths(layout) || !placed))
            return;
    layout->nodes.count = 0;
}

static stg_status find_grid(stg_file_layout *layout, const stg_mould *wanted, stg_error *error)
{
    for (int a = 0; a < layout->dim; a++) {
        STG_TRY(find_faces(layout, &layout->axis[a], error));
        if (wanted->dim && stg_axis_cells(&layout->axis[a]) != wanted->length[a])
            return stg_variable_misfit(&layout->density.variable, wanted->dim, wanted->length,
                                       error);
    }
    if (layout->nodes.count == 0)
        find_other_nodes(layout);
    else if (layout->request->length[0] > 0 && !nodes_are_lengths(layout))
        layout->nodes.count = 0;
    return STG_OK;
}

/* ---- The whole ---- */

stg_status stg_survey_flow(stg_file_layout *layout, const stg_flow_request *request,
                           stg_error *error)
{
    *layout = (stg_file_layout){.request = request};
    STG_TRY(stg_dataset_open(&layout->dataset, request->path, NC_NOWRITE, error));
    const int file = layout->dataset.id;
    layout->dataset.axis_names = request->name + STG_ROLE_AXIS;
    STG_TRY(stg_roles_check(file, request, error));
    STG_TRY(stg_node_variables_open(&layout->nodes, &layout->dataset, STG_OUR_NODES, error));
    const stg_mould wanted = wanted_cells(layout);
    STG_TRY(open_density(layout, &wanted, error));
    find_axes(layout);
    STG_TRY(check_order(layout, error));
    STG_TRY(stg_velocities_find(layout, error));
    if (wanted.dim == 0)
        STG_TRY(check_strangers(layout, error));
    if (request->depth)
        STG_TRY(stg_water_find(layout, error));
    if (request->tracer)
        STG_TRY(stg_field_open(layout, stg_role_candidates(file, request, STG_ROLE_TRACER).id[0],
                               -1, &layout->tracer, error));
    return find_grid(layout, &wanted, error);
}

/* Lines hold the nodes, unless they have bounds or the file has fields on them. */
static bool holds_centres(const stg_variable *line)
{
    int ids[STG_VARIABLE_RANK];
    for (int v = 0, count = stg_variable_count(line->file); v < count; v++)
        for (int n = v == line->id ? 0 : stg_variable_dimensions(line->file, v, ids); n > 0; n--)
            if (ids[n - 1] == line->extent[0].dimension.id)
                return true;
    return false;
}

stg_status stg_survey_lines(stg_file_layout *layout, int count, const int ids[3],
                            const int components[3], stg_error *error)
{
    for (int n = 0; n < count; n++) {
        stg_variable line;
        STG_TRY(stg_variable_open(&line, &layout->dataset, ids[n], -1, error));
        if (line.dim > 1)
            return STG_FAIL(error, STG_INVALID,
                            "%s(%s) must be a line, as the other coordinates are", line.name.text,
                            line.dimensions);
        if (line.dim == 0)
            continue;
        stg_axis *axis = &layout->axis[layout->dim];
        *axis = (stg_axis){.index = layout->dim++,
                           .component = components[n],
                           .dimension = line.extent[0].dimension,
                           .position = STG_AT_ALL_FACES};
        for (int d = 0; d < 3; d++)
            line.axes[d] = (axis->index + d) % 3;
        const bool centres = holds_centres(&line) && !strstr(line.name.text, "_node");
        *(centres ? &axis->centres : &axis->faces) =
            stg_coordinate_find(&layout->dataset, &line, axis->index, axis->component);
        axis->dimension.length -= !centres;
    }
    return STG_OK;
}

bool stg_survey_trusts(const stg_file_layout *layout, const stg_coordinate *coordinate)
{
    return coordinate->kind >= STG_NUMBERS ||
           (coordinate->kind == STG_COUNTS && layout->request->length[0] == 0);
}

bool stg_survey_has_grid(const stg_file_layout *layout)
{
    const stg_coordinate_kind least = layout->request->length[0] > 0 ? STG_NUMBERS : STG_COUNTS;
    for (int a = 0; a < layout->dim; a++)
        if (layout->axis[a].centres.kind >= least || layout->axis[a].faces.kind >= least)
            return true;
    return layout->nodes.count > 0;
}
