#include "io/netcdf/cell_nodes.h"

#include "io/lines.h"
#include "io/netcdf/bounds.h"
#include "io/netcdf/line_nodes.h"
#include "io/netcdf/survey.h"

#include <math.h>
#include <stdlib.h>

static stg_status allocate(stg_array *array, stg_error *error)
{
    array->values = calloc(stg_array_size(array), sizeof *array->values);
    return array->values ? STG_OK : STG_OUT_OF_MEMORY(error);
}

static void index_of(const stg_array *array, size_t n, size_t index[3])
{
    for (int a = 0; a < 3; a++) {
        index[a] = n % array->length[a];
        n /= array->length[a];
    }
}

/* ---- Coordinates that change along several axes ---- */

static bool is_curved(const stg_file_layout *layout, const stg_coordinate *c)
{
    return stg_survey_trusts(layout, c) && c->variable.dim > 1 &&
           (stg_bounds_vertices(c) > 2 || !stg_coordinate_is_straight(&layout->dataset, c));
}

/* Replaces values at the centres along one axis by those at its nodes. */
static stg_status move_to_nodes(stg_array *array, const stg_axis *axis, double *doubt,
                                stg_error *error)
{
    const int a = axis->index;
    stg_array moved = *array;
    moved.length[a] = stg_axis_cells(axis) + 1;
    STG_TRY(allocate(&moved, error));
    const size_t stride[3] = {1, array->length[0], array->length[0] * array->length[1]};
    for (size_t n = 0, index[3]; n < stg_array_size(&moved); n++) {
        index_of(&moved, n, index);
        const double at = (double)(index[a] + axis->margin) - 0.5;
        index[a] = 0;
        moved.values[n] = stg_line_at(
            (stg_line){stg_array_at(array, index), array->length[a], stride[a]}, at, doubt);
    }
    free(array->values);
    *array = moved;
    return STG_OK;
}

static stg_status interpolate(const stg_file_layout *layout, const stg_coordinate *c,
                              stg_array *array, double *doubt, stg_error *error)
{
    STG_TRY(stg_values_load(&layout->dataset, &c->variable, array, error));
    double change = stg_line_step((stg_line){array->values, stg_array_size(array), 1},
                                  stg_encoding_packing(&c->variable.encoding));
    for (int a = 0; a < layout->dim; a++)
        if (array->length[a] > 1)
            STG_TRY(move_to_nodes(array, &layout->axis[a], &change, error));
    *doubt = fmax(*doubt, 10 * change);
    return STG_OK;
}

/* The vertices of a cell may start at any corner, so each estimated node takes the nearest. */
typedef struct {
    int count;
    const stg_coordinate *coordinate[3];
    stg_array *estimate[3], vertex[3], nearest[3], distance;
} snapping;

static void offer_vertex(snapping *s, const stg_file_layout *layout, bool first)
{
    for (size_t n = 0, cell[3]; n < stg_array_size(&s->distance); n++) {
        index_of(&s->distance, n, cell);
        for (int a = 0; a < layout->dim && a < 3; a++)
            cell[a] += layout->axis[a].margin - (cell[a] == stg_axis_cells(&layout->axis[a]));
        double distance = 0;
        for (int c = 0; c < s->count; c++)
            distance =
                hypot(distance, *stg_array_at(&s->vertex[c], cell) - s->estimate[c]->values[n]);
        if (!first && distance >= s->distance.values[n])
            continue;
        s->distance.values[n] = distance;
        for (int c = 0; c < s->count; c++)
            s->nearest[c].values[n] = *stg_array_at(&s->vertex[c], cell);
    }
}

static stg_status snap(snapping *s, const stg_file_layout *layout, stg_error *error)
{
    s->distance = *s->estimate[0];
    STG_TRY(allocate(&s->distance, error));
    for (int c = 0; c < s->count; c++) {
        s->nearest[c] = s->distance;
        STG_TRY(allocate(&s->nearest[c], error));
    }
    for (size_t v = 0; v < stg_bounds_vertices(s->coordinate[0]); v++) {
        for (int c = 0; c < s->count; c++) {
            free(s->vertex[c].values);
            STG_TRY(stg_bounds_load(&layout->dataset, s->coordinate[c], v, &s->vertex[c], error));
        }
        offer_vertex(s, layout, v == 0);
    }
    for (int c = 0; c < s->count; c++)
        for (size_t n = 0; n < stg_array_size(&s->distance); n++)
            s->estimate[c]->values[n] = s->nearest[c].values[n];
    return STG_OK;
}

static stg_status use_bounds(stg_cell_nodes *nodes, const stg_file_layout *layout, stg_error *error)
{
    snapping s = {0};
    for (int a = 0; a < layout->dim; a++) {
        const stg_coordinate *c = &layout->axis[a].centres;
        if (stg_bounds_vertices(c) <= 2 || !is_curved(layout, c) ||
            (s.count > 0 &&
             (stg_array_size(&nodes->coordinate[a]) != stg_array_size(s.estimate[0]) ||
              stg_bounds_vertices(c) != stg_bounds_vertices(s.coordinate[0]))))
            continue;
        s.coordinate[s.count] = c;
        s.estimate[s.count++] = &nodes->coordinate[a];
    }
    const stg_status status = s.count > 1 ? snap(&s, layout, error) : STG_OK;
    nodes->doubt = s.count > 1 ? 0 : nodes->doubt;
    free(s.distance.values);
    for (int c = 0; c < 3; c++) {
        free(s.vertex[c].values);
        free(s.nearest[c].values);
    }
    return status;
}

/* ---- Coordinates that follow one axis ---- */

static stg_status space_equally(const stg_file_layout *layout, const stg_axis *axis,
                                stg_array *line, stg_error *error)
{
    const size_t cells = stg_axis_cells(axis);
    const double length = layout->request->length[axis->index];
    const stg_coordinate *best =
        axis->centres.kind >= axis->faces.kind ? &axis->centres : &axis->faces;
    if (length == 0 && best->kind == STG_NOT_LENGTHS)
        return stg_coordinate_refuse(layout->dataset.id, best->variable.id, error);
    if (length == 0 && cells > 1)
        return STG_FAIL(
            error, STG_INVALID,
            "no coordinate gives the size of the cells along %.80s; give the domain's size with "
            "--length, or if that dimension counts records, say --variable time=NAME",
            stg_dimension_name(layout->dataset.id, axis->dimension.id).text);
    for (size_t n = 0; n <= cells; n++)
        line->values[n] = (length > 0 ? length : 1) * (double)n / (double)cells;
    return STG_OK;
}

/* The coordinate whose unit the nodes are in, or NULL. */
static const stg_coordinate *leading(const stg_file_layout *layout, const stg_axis *axis)
{
    const bool centres = stg_survey_trusts(layout, &axis->centres),
               faces = stg_survey_trusts(layout, &axis->faces) &&
                       (axis->faces.straight || axis->faces.variable.dim == 1);
    if (centres && !(faces && axis->centres.kind == STG_COUNTS && axis->faces.kind == STG_LENGTHS))
        return &axis->centres;
    return faces ? &axis->faces : NULL;
}

static stg_status follow_axis(const stg_file_layout *layout, const stg_axis *axis, stg_array *line,
                              stg_error *error)
{
    const stg_coordinate *first = leading(layout, axis), *faces = &axis->faces;
    *line = (stg_array){.length = {1, 1, 1}};
    line->length[axis->index] = stg_axis_cells(axis) + 1;
    STG_TRY(stg_values_check_size(&layout->dataset, "nodes", axis->index + 1, line->length, error));
    STG_TRY(allocate(line, error));
    if (!first)
        return space_equally(layout, axis, line, error);
    if (first == faces)
        return stg_line_nodes(&layout->dataset, axis, NULL, faces, line->values, error);
    /* Counts beside lengths only number the faces. */
    const bool placed =
        faces->kind >= STG_NUMBERS || (faces->kind == STG_COUNTS && first->kind != STG_LENGTHS &&
                                       fabs(first->step) == 1 && first->first != faces->first);
    return stg_line_nodes(&layout->dataset, axis, first,
                          placed && (faces->straight || faces->variable.dim == 1) ? faces : NULL,
                          line->values, error);
}

static void make_ascending(stg_array *line)
{
    double *low = line->values, *high = low + stg_array_size(line) - 1;
    for (const bool descends = *high < *low; descends && low < high; low++, high--) {
        const double kept = *low;
        *low = *high;
        *high = kept;
    }
}

/* ---- All of them ---- */

static void unify_units(stg_cell_nodes *nodes, const stg_file_layout *layout)
{
    for (int a = 0; a < layout->dim; a++) {
        const stg_coordinate *c = leading(layout, &layout->axis[a]);
        if (c && c->kind != STG_LENGTHS)
            c = &layout->axis[a].faces;
        const stg_unit unit = c ? stg_coordinate_unit(c) : layout->length;
        nodes->unit = nodes->unit.size > 0 ? nodes->unit : unit;
        for (size_t n = 0; n < stg_array_size(&nodes->coordinate[a]); n++)
            nodes->coordinate[a].values[n] *= stg_unit_factor(unit, nodes->unit);
    }
}

stg_status stg_cell_nodes_find(stg_cell_nodes *nodes, const stg_file_layout *layout,
                               stg_error *error)
{
    *nodes = (stg_cell_nodes){0};
    bool curved = false;
    for (int a = 0; a < layout->dim; a++) {
        const stg_axis *axis = &layout->axis[a];
        const bool bends = is_curved(layout, &axis->centres);
        curved |= bends;
        STG_TRY(
            bends ? interpolate(layout, &axis->centres, &nodes->coordinate[a], &nodes->doubt, error)
                  : follow_axis(layout, axis, &nodes->coordinate[a], error));
    }
    STG_TRY(use_bounds(nodes, layout, error));
    for (int a = 0; a < layout->dim && !curved; a++)
        make_ascending(&nodes->coordinate[a]);
    unify_units(nodes, layout);
    return STG_OK;
}

void stg_cell_nodes_free(stg_cell_nodes *nodes)
{
    for (int c = 0; c < 3; c++)
        free(nodes->coordinate[c].values);
}
