#include "io/netcdf/account.h"
#include "io/netcdf/survey.h"
#include "io/netcdf/velocities.h"
#include "io/netcdf/vetting.h"
#include "io/netcdf_files.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_FIELDS = 1 + 3 * 3 + 1
};

typedef struct {
    stg_file_layout layout;
    stg_file_field *field[MAX_FIELDS]; /* in the order of stg_flow_fields */
    int current;
    struct {
        bool present[MAX_FIELDS];
        int axes[MAX_FIELDS][3];
    } plan; /* what every process must know */
} reader;

static int list_fields(reader *r)
{
    stg_file_layout *layout = &r->layout;
    int count = 0;
    r->field[count++] = &layout->density;
    for (int a = 0; a < layout->dim; a++)
        for (int c = 0; c < layout->dim; c++)
            if (a == c || layout->placement == STG_VELOCITY_AT_FACES)
                r->field[count++] = &layout->velocity[a][c];
    if (layout->tracer.present)
        r->field[count++] = &layout->tracer;
    return count;
}

/* Whether the file's coordinate runs against the grid's. */
static bool is_reversed(const stg_axis *axis, const stg_grid *grid)
{
    const stg_coordinate *c = axis->centres.kind > STG_COUNTS ? &axis->centres : &axis->faces;
    double periods[9];
    stg_grid_periods(grid, periods);
    return c->kind > STG_COUNTS && c->straight && c->step * periods[axis->index * (stg_grid_dim(grid) + 1)] < 0;
}

static void set_windows(const stg_file_layout *layout, const stg_grid *grid, stg_file_field *field)
{
    for (int d = 0; d < field->variable.dim; d++) {
        const stg_axis *axis = &layout->axis[field->variable.axes[d]];
        field->variable.extent[d].window = stg_axis_window(axis, axis->index == field->axis ? field->position : STG_AT_CENTRES, is_reversed(axis, grid));
    }
}

static stg_status check_shape(const stg_file_layout *layout, const stg_grid *grid, stg_error *error)
{
    for (int a = 0; a < layout->dim; a++)
        if (layout->dim != stg_grid_dim(grid) || stg_axis_cells(&layout->axis[a]) != stg_grid_cells(grid, a))
            return STG_FAIL(error, STG_INVALID, "%s(%s) does not fit the grid", layout->density.variable.name.text, layout->density.variable.dimensions);
    return STG_OK;
}

static stg_status make_plan(reader *r, const stg_flow_request *request, const stg_grid *grid, stg_flow_fields *flow, stg_error *error)
{
    stg_file_layout *layout = &r->layout;
    STG_TRY(stg_survey_flow(layout, request, error));
    STG_TRY(check_shape(layout, grid, error));
    flow->fields = list_fields(r);
    for (int n = 0; n < flow->fields; n++) {
        r->plan.present[n] = r->field[n]->present;
        set_windows(layout, grid, r->field[n]);
        memcpy(r->plan.axes[n], r->field[n]->variable.axes, sizeof r->plan.axes[n]);
    }
    STG_TRY(stg_vet_land(layout, error));
    STG_TRY(stg_vet_units(layout, error));
    STG_TRY(stg_vet_ends(layout, error));
    flow->placement = layout->placement;
    flow->one_component = layout->placement == STG_VELOCITY_AT_FACES && !layout->whole_vectors;
    flow->cartesian = stg_velocities_are_cartesian(layout);
    flow->units = stg_account_units(layout);
    stg_account_in_words(layout, grid, flow->account, sizeof flow->account);
    return STG_OK;
}

static stg_status read_piece(void *context, const stg_piece *piece, stg_error *error)
{
    const reader *r = context;
    const bool positive = r->layout.request->positive && r->current == 0;
    return stg_values_read(&r->field[r->current]->variable, positive ? STG_POSITIVE_VALUE : STG_FINITE_VALUE, piece, error);
}

static stg_status read_fields(reader *r, const stg_flow_request *request, const stg_grid *grid, stg_flow_fields *flow, stg_error *error)
{
    const size_t size = stg_grid_size(grid);
    STG_TRY(STG_ON_LEADER(make_plan(r, request, grid, flow, error), error));
    stg_pieces_share(&r->plan, sizeof r->plan);
    stg_pieces_share(flow, sizeof *flow);
    STG_TRY(stg_pieces_allocate(grid, flow->fields, &flow->density, error));
    flow->velocity = flow->density + size;
    flow->tracer = request->tracer ? flow->density + (size_t)(flow->fields - 1) * size : NULL;
    for (r->current = 0; r->current < flow->fields; r->current++)
        if (r->plan.present[r->current])
            STG_TRY(stg_pieces_deal(grid, STG_OPEN, r->plan.axes[r->current], flow->density + (size_t)r->current * size, read_piece, r, error));
    return STG_OK;
}

stg_status stg_netcdf_read_flow(const stg_flow_request *request, const stg_grid *grid, stg_flow_fields *flow, stg_error *error)
{
    reader r = {.layout.dataset.id = STG_NC_CLOSED};
    *flow = (stg_flow_fields){0};
    const stg_status status = read_fields(&r, request, grid, flow, error);
    stg_dataset_close(&r.layout.dataset);
    if (status != STG_OK) {
        free(flow->density);
        *flow = (stg_flow_fields){0};
    }
    return stg_about_file(request->path, status, error);
}

static stg_status find_shape(const stg_flow_request *request, stg_flow_shape *shape, stg_error *error)
{
    stg_file_layout layout;
    const stg_status status = stg_survey_flow(&layout, request, error);
    stg_dataset_close(&layout.dataset);
    STG_TRY(status);
    *shape = (stg_flow_shape){stg_survey_has_grid(&layout), layout.dim, {1, 1, 1}};
    for (int a = 0; a < layout.dim; a++)
        shape->cells[a] = stg_axis_cells(&layout.axis[a]);
    return STG_OK;
}

stg_status stg_netcdf_flow_shape(const stg_flow_request *request, stg_flow_shape *shape, stg_error *error)
{
    *shape = (stg_flow_shape){0};
    const stg_status status = STG_ON_LEADER(find_shape(request, shape, error), error);
    stg_pieces_share(shape, sizeof *shape);
    return stg_about_file(request->path, status, error);
}
