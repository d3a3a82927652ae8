/* A grid from NetCDF: from variables that hold its nodes, or else from those of its cells. */
#include "io/netcdf/cell_nodes.h"
#include "io/netcdf/roles.h"
#include "io/netcdf/survey.h"
#include "io/netcdf_files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    stg_flow_request request;
    stg_file_layout layout;
    stg_cell_nodes derived; /* unless the layout has nodes */
} reader;

static stg_status read_piece(void *context, int coordinate, const stg_piece *piece,
                             stg_error *error)
{
    const reader *r = context;
    if (r->layout.nodes.count > 0)
        return stg_values_read(&r->layout.nodes.variable[coordinate], STG_FINITE_VALUE, piece,
                               error);
    for (size_t n = 0, index[3]; n < piece->size; n++) {
        stg_piece_index(piece, STG_GRID_AXES, n, index);
        piece->values[n] = *stg_array_at(&r->derived.coordinate[coordinate], index);
    }
    return STG_OK;
}

static stg_status finish(void *context, double largest, double *step, stg_error *error)
{
    (void)largest, (void)error;
    const reader *r = context;
    *step = r->derived.doubt;
    for (int c = 0; c < r->layout.nodes.count; c++)
        *step = fmax(*step, r->layout.nodes.variable[c].encoding.step);
    return STG_OK;
}

static void close_reader(void *context)
{
    reader *r = context;
    stg_dataset_close(&r->layout.dataset);
    stg_cell_nodes_free(&r->derived);
    free(r);
}

static stg_status describe_nodes(reader *r, stg_source_shape *shape, stg_error *error)
{
    stg_node_variables *found = &r->layout.nodes;
    shape->coordinates = found->count;
    memcpy(shape->nodes, found->nodes, sizeof shape->nodes);
    for (int c = 0; c < found->count; c++) {
        stg_variable *x = &found->variable[c];
        if (stg_coordinate_kind_of(x->file, x->id) == STG_NOT_LENGTHS)
            return stg_coordinate_refuse(x->file, x->id, error);
        const stg_unit unit = stg_length_unit(stg_variable_text(x, "units").text);
        shape->unit = shape->unit.size > 0 ? shape->unit : unit;
        x->factor = stg_unit_factor(unit, shape->unit);
        shape->component[c] = found->component[c];
        memcpy(shape->axes[c], x->axes, sizeof x->axes);
    }
    return stg_values_check_size(&r->layout.dataset, "nodes", found->variable[0].dim, shape->nodes,
                                 error);
}

static stg_status describe_cells(reader *r, stg_source_shape *shape, stg_error *error)
{
    STG_TRY(stg_cell_nodes_find(&r->derived, &r->layout, error));
    shape->coordinates = r->layout.dim;
    shape->unit = r->derived.unit;
    for (int a = 0; a < 3; a++) {
        shape->nodes[a] = a < r->layout.dim ? stg_axis_cells(&r->layout.axis[a]) + 1 : 1;
        shape->component[a] = r->layout.axis[a].component;
        memcpy(shape->axes[a], STG_GRID_AXES, sizeof shape->axes[a]);
    }
    return STG_OK;
}

static stg_status survey_bare_grid(stg_file_layout *layout, stg_error *error)
{
    for (stg_node_naming naming = 0; naming < STG_NODE_NAMINGS; naming++) {
        int ids[3], components[3];
        const int count = stg_node_ids(layout->dataset.id, naming, ids, components);
        if (count == 0)
            continue;
        STG_TRY(stg_node_variables_open(&layout->nodes, &layout->dataset, naming, error));
        return layout->nodes.count > 0 ? STG_OK
                                       : stg_survey_lines(layout, count, ids, components, error);
    }
    return STG_FAIL(error, STG_INVALID, "there is no variable x_node or x with the grid's nodes");
}

/* A file with a density has the grid of that density, if it has no nodes under our own names. */
static stg_status survey_grid_file(reader *r, stg_error *error)
{
    stg_file_layout *layout = &r->layout;
    layout->request = &r->request;
    STG_TRY(stg_dataset_open(&layout->dataset, r->request.path, NC_NOWRITE, error));
    if (stg_variable_id(layout->dataset.id, "x_node") >= 0 ||
        stg_role_candidates(layout->dataset.id, &r->request, STG_ROLE_DENSITY).count == 0)
        return survey_bare_grid(layout, error);
    stg_dataset_close(&layout->dataset);
    return stg_survey_flow(layout, &r->request, error);
}

/* Whatever is wrong with those fields is reported when they are read. */
static stg_unit unit_of_fields(const stg_flow_request *fields)
{
    stg_file_layout layout;
    stg_survey_flow(&layout, fields, NULL);
    stg_dataset_close(&layout.dataset);
    return layout.length;
}

stg_status stg_netcdf_open_grid(stg_source *source, const char *path,
                                const stg_flow_request *fields, stg_error *error)
{
    reader *r = calloc(1, sizeof *r);
    if (!r)
        return STG_OUT_OF_MEMORY(error);
    *source =
        (stg_source){.reader = r, .read = read_piece, .finish = finish, .close = close_reader};
    const bool own = fields && strcmp(fields->path, path) == 0;
    r->request =
        own ? *fields : (stg_flow_request){.path = path, .record = -1, .faces = STG_AT_UNKNOWN};
    STG_TRY(own ? stg_survey_flow(&r->layout, &r->request, error) : survey_grid_file(r, error));
    stg_source_shape *shape = &source->shape;
    STG_TRY(r->layout.nodes.count > 0 ? describe_nodes(r, shape, error)
                                      : describe_cells(r, shape, error));
    shape->ends = stg_text_of(stg_stated_ends(r->layout.dataset.id).text);
    shape->wanted = own                              ? r->layout.length
                    : fields && shape->unit.size > 0 ? unit_of_fields(fields)
                                                     : (stg_unit){0};
    return STG_OK;
}
