#include "io/ends.h"
#include "io/netcdf/account.h"
#include "io/netcdf/survey.h"
#include "io/netcdf/velocities.h"
#include "io/netcdf/vetting.h"
#include "io/netcdf/water.h"
#include "io/netcdf_files.h"

#include <stdlib.h>
#include <string.h>

enum {
    BOTTOM, /* and the other fields that follow those of the flow */
    SPARE_DEPTH,
    SPARE_SURFACE,
    HEIGHTS,
    MAX_FIELDS = 1 + 3 * 3 + 1 + HEIGHTS
};

/* What every process must know of a field. */
typedef struct {
    bool present;
    int axes[3];
    stg_location where;
    bool lacks_wall; /* the file has one face for each cell, of a closed axis */
} field_plan;

typedef struct {
    stg_file_layout layout;
    stg_file_field *field[MAX_FIELDS]; /* in the order of stg_flow_fields */
    int current;
    struct {
        field_plan of[MAX_FIELDS];
        bool from_surface;
    } plan;
} reader;

/* Returns the number of those of the flow. */
static int list_fields(reader *r)
{
    stg_file_layout *layout = &r->layout;
    const bool on_faces = layout->placement == STG_VELOCITY_AT_FACES;
    int count = 0;
    for (int n = 0; n < MAX_FIELDS; n++)
        r->plan.of[n].where = STG_CENTRES;
    r->field[count++] = &layout->density;
    for (int a = 0; a < layout->dim; a++)
        for (int c = 0; c < layout->dim; c++)
            if (a == c || on_faces) {
                r->plan.of[count].where = on_faces ? (stg_location)a : STG_CENTRES;
                r->field[count++] = &layout->velocity[a][c];
            }
    if (layout->tracer.present)
        r->field[count++] = &layout->tracer;
    r->field[count + BOTTOM] = &layout->bottom;
    r->field[count + SPARE_DEPTH] = &layout->spare_depth;
    r->field[count + SPARE_SURFACE] = &layout->spare_surface;
    return count;
}

/* Whether the file's coordinate runs against the grid's. */
static bool is_reversed(const stg_axis *axis, const stg_grid *grid)
{
    const stg_coordinate *c = axis->centres.kind > STG_COUNTS ? &axis->centres : &axis->faces;
    double periods[9];
    stg_grid_periods(grid, periods);
    return c->kind > STG_COUNTS && c->straight &&
           c->step * periods[axis->index * (stg_grid_dim(grid) + 1)] < 0;
}

static void plan_field(const stg_file_layout *layout, const stg_grid *grid, stg_file_field *field,
                       field_plan *plan)
{
    const bool closed = plan->where != STG_CENTRES && stg_axis_is_closed(grid, (int)plan->where);
    plan->present = field->present;
    plan->lacks_wall = closed && !stg_has_both_ends(field->position);
    memcpy(plan->axes, field->variable.axes, sizeof plan->axes);
    for (int d = 0; d < field->variable.dim; d++) {
        const stg_axis *axis = &layout->axis[field->variable.axes[d]];
        const bool own = axis->index == field->axis, reversed = is_reversed(axis, grid);
        field->variable.extent[d].window =
            own && closed && !plan->lacks_wall
                ? (stg_window){.count = stg_axis_cells(axis) + 1, .reversed = reversed}
                : stg_axis_window(axis, own ? field->position : STG_AT_CENTRES, reversed);
    }
}

static stg_status check_shape(const stg_file_layout *layout, const stg_grid *grid, stg_error *error)
{
    for (int a = 0; a < layout->dim; a++)
        if (layout->dim != stg_grid_dim(grid) ||
            stg_axis_cells(&layout->axis[a]) != stg_grid_cells(grid, a))
            return STG_FAIL(error, STG_INVALID, "%s(%s) does not fit the grid",
                            layout->density.variable.name.text,
                            layout->density.variable.dimensions);
    return STG_OK;
}

static stg_status make_plan(reader *r, const stg_flow_request *request, const stg_grid *grid,
                            stg_flow_fields *flow, stg_error *error)
{
    stg_file_layout *layout = &r->layout;
    STG_TRY(stg_survey_flow(layout, request, error));
    STG_TRY(check_shape(layout, grid, error));
    flow->fields = list_fields(r);
    for (int n = 0; n < flow->fields + HEIGHTS; n++)
        plan_field(layout, grid, r->field[n], &r->plan.of[n]);
    r->plan.from_surface = layout->density_role == STG_ROLE_SURFACE;
    STG_TRY(stg_vet_land(layout, error));
    STG_TRY(stg_vet_halos(layout, error));
    STG_TRY(stg_vet_units(layout, error));
    STG_TRY(stg_vet_ends(layout, grid, error));
    flow->placement = layout->placement;
    flow->one_component = layout->placement == STG_VELOCITY_AT_FACES && !layout->whole_vectors;
    flow->cartesian = stg_velocities_are_cartesian(layout);
    flow->may_follow_grid = !flow->cartesian && stg_velocities_name_grid_axes(layout);
    flow->units = stg_account_units(layout);
    stg_account_in_words(layout, grid, flow->account, sizeof flow->account);
    return STG_OK;
}

static stg_status read_piece(void *context, const stg_piece *piece, stg_error *error)
{
    const reader *r = context;
    const stg_flow_request *request = r->layout.request;
    const bool positive = request->positive && r->current == 0 && !r->plan.from_surface;
    const stg_demand demand = !positive        ? STG_FINITE_VALUE
                              : request->depth ? STG_WET_VALUE
                                               : STG_POSITIVE_VALUE;
    return stg_values_read(&r->field[r->current]->variable, demand, piece, error);
}

/* Spreads the values on each cell's upper face over all faces, with 0 on the two walls. */
static void add_walls(const stg_grid *grid, stg_location faces, double *field)
{
    for (size_t n = stg_field_size(grid, faces), from = stg_grid_size(grid); n-- > 0;) {
        size_t index[3];
        stg_field_index(grid, faces, n, index);
        const double value = index[faces] > 0 ? field[--from] : 0;
        field[n] = index[faces] < stg_grid_cells(grid, (int)faces) ? value : 0;
    }
}

static stg_status read_field(reader *r, const stg_grid *grid, double *field, stg_error *error)
{
    const field_plan *plan = &r->plan.of[r->current];
    if (!plan->present)
        return STG_OK;
    STG_TRY(stg_pieces_deal(grid, STG_SITES(plan->lacks_wall ? STG_CENTRES : plan->where),
                            plan->axes, field, read_piece, r, error));
    if (plan->lacks_wall)
        add_walls(grid, plan->where, field);
    return STG_OK;
}

static stg_status settle_water(const reader *r, const stg_grid *grid,
                               double *const heights[HEIGHTS], stg_flow_fields *flow,
                               stg_error *error)
{
    bool flat = true;
    for (size_t n = 0, size = stg_grid_size(grid); heights[BOTTOM] && n < size && flat; n++)
        flat = heights[BOTTOM][n] == 0;
    flow->bottom = stg_pieces_any(!flat) ? heights[BOTTOM] : NULL;
    const stg_water water = {flow->density, r->plan.from_surface, flow->bottom,
                             heights[SPARE_DEPTH], heights[SPARE_SURFACE]};
    return stg_water_settle(&water, grid, error);
}

static stg_status read_fields(reader *r, const stg_flow_request *request, const stg_grid *grid,
                              stg_flow_fields *flow, stg_error *error)
{
    STG_TRY(STG_ON_LEADER(make_plan(r, request, grid, flow, error), error));
    stg_pieces_share(&r->plan, sizeof r->plan);
    stg_pieces_share(flow, sizeof *flow);
    int count = flow->fields;
    for (int n = 0; n < HEIGHTS; n++)
        count += r->plan.of[flow->fields + n].present;
    STG_TRY(stg_pieces_allocate(grid, count, &flow->density, error));
    double *start[MAX_FIELDS] = {0}, *next = flow->density;
    for (r->current = 0; r->current < flow->fields + HEIGHTS; r->current++) {
        if (r->current >= flow->fields && !r->plan.of[r->current].present)
            continue;
        start[r->current] = next;
        STG_TRY(read_field(r, grid, next, error));
        next += stg_field_size(grid, r->plan.of[r->current].where);
    }
    flow->velocity = start[1];
    flow->tracer = request->tracer ? start[flow->fields - 1] : NULL;
    return request->depth ? settle_water(r, grid, start + flow->fields, flow, error) : STG_OK;
}

stg_status stg_netcdf_read_flow(const stg_flow_request *request, const stg_grid *grid,
                                stg_flow_fields *flow, stg_error *error)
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

static stg_status find_shape(const stg_flow_request *request, stg_flow_shape *shape,
                             stg_error *error)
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

stg_status stg_netcdf_flow_shape(const stg_flow_request *request, stg_flow_shape *shape,
                                 stg_error *error)
{
    *shape = (stg_flow_shape){0};
    const stg_status status = STG_ON_LEADER(find_shape(request, shape, error), error);
    stg_pieces_share(shape, sizeof *shape);
    return stg_about_file(request->path, status, error);
}

static stg_status find_ends(const stg_flow_request *request, stg_end_signs *signs, stg_error *error)
{
    stg_file_layout layout;
    const stg_status status = stg_survey_flow(&layout, request, error);
    if (status == STG_OK) /* bad values are reported when they are read, after any land */
        stg_find_end_signs(&layout, signs, NULL);
    stg_dataset_close(&layout.dataset);
    return status;
}

stg_status stg_netcdf_flow_ends(const stg_flow_request *request, stg_end_signs *signs,
                                stg_error *error)
{
    *signs = (stg_end_signs){0};
    const stg_status status = STG_ON_LEADER(find_ends(request, signs, error), error);
    stg_pieces_share(signs, sizeof *signs);
    return stg_about_file(request->path, status, error);
}
