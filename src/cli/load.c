#include "cli/load.h"

#include "cli/components.h"
#include "cli/console.h"
#include "cli/inputs.h"
#include "io/grid_file.h"
#include "io/nodes.h"
#include "lib/status.h"

#include <math.h>
#include <string.h>

/* --length may repeat what a file says, but cannot overrule it. */
static stg_status check_length(const options *given, const stg_grid *grid, stg_error *error)
{
    const option_value *length = &given->value[OPT_LENGTH];
    for (int a = 0; a < stg_grid_dim(grid) && length->given; a++)
        if (fabs(stg_nodes_span(grid, a) / length->lengths[a] - 1) > 1e-6)
            return STG_FAIL(error, STG_INVALID,
                            "--length is %.100s, but the file's coordinates give %.9g along %c; "
                            "leave it out, or ignore them with --grid uniform",
                            length->text, stg_nodes_span(grid, a), "ijk"[a]);
    return STG_OK;
}

stg_status load_nodes(const options *given, const char *path, stg_grid *grid, provenance *known,
                      stg_error *error)
{
    if (given->restart)
        return stg_checkpoint_read_grid(given->restart, grid, error);
    stg_grid_file file;
    stg_flow_request request;
    const stg_flow_request *fields = initial_request(given, &request);
    stg_status status = stg_grid_file_open(&file, path, fields, error);
    if (status == STG_OK)
        status = stg_grid_file_read(&file, grid, error);
    stg_grid_file_close(&file);
    STG_TRY(status);
    *known = (provenance){.has_grid = true, .grid = file.facts};
    known->grid.from_fields = fields && strcmp(fields->path, path) == 0;
    known->units.of[STG_UNITS_LENGTH] = stg_text_of(file.facts.unit.symbol);
    return stg_about_file(path, check_length(given, grid, error), error);
}

stg_status load_fields(const options *given, stg_grid *grid, provenance *known,
                       stg_flow_fields *flow, stg_error *error)
{
    if (given->restart) {
        known->units = restart_units(given->restart);
        return STG_OK;
    }
    stg_flow_request request;
    initial_request(given, &request);
    request.grid = known->has_grid ? &known->grid : NULL;
    STG_TRY(stg_netcdf_read_flow(&request, grid, flow, error));
    known->units = flow->units;
    return flow->bottom ? stg_grid_set_bottom(grid, flow->bottom, error) : STG_OK;
}

static stg_status set_initial(const char *path, const stg_grid *grid, stg_solver *solver,
                              stg_flow_fields *flow, stg_error *error)
{
    stg_status status = orient_components(grid, solver, flow, error);
    if (status == STG_OK)
        status = stg_solver_set_flow(solver, flow->density, flow->placement, flow->velocity,
                                     flow->tracer, error);
    STG_TRY(stg_about_file(path, status, error));
    console_note(path, flow->account);
    return STG_OK;
}

static stg_status read_checkpoint(stg_checkpoint *checkpoint, const stg_grid *grid,
                                  stg_solver *solver, stg_flow_fields *flow, stg_error *error)
{
    const int dim = checkpoint->shape.dim;
    flow->fields = checkpoint->shape.extra_fields;
    flow->placement = restart_placement(checkpoint);
    if (flow->fields > 0) {
        if (flow->fields != 1 + (flow->placement == STG_VELOCITY_AT_FACES ? dim : 1) * dim)
            return STG_FAIL(error, STG_INVALID, "the checkpoint's fields do not suit its settings");
        STG_TRY(stg_pieces_allocate(grid, flow->fields, &flow->density, error));
        flow->velocity = flow->density + stg_grid_size(grid);
    }
    return stg_checkpoint_read_state(checkpoint, grid, solver, flow->density, error);
}

stg_status load_state(const options *given, const stg_grid *grid, stg_solver *solver,
                      stg_flow_fields *flow, stg_error *error)
{
    if (given->restart)
        return read_checkpoint(given->restart, grid, solver, flow, error);
    return set_initial(given->value[OPT_INITIAL].text, grid, solver, flow, error);
}

stg_status load_forcing(const options *given, const stg_grid *grid, stg_solver *solver,
                        const stg_units *units, double t_end, stg_forcing *forcing,
                        stg_error *error)
{
    const char *path = given->value[OPT_FORCING].text;
    if (!path)
        return STG_OK;
    const stg_ends ends = stg_ends_of(grid);
    if (stg_ends_count(&ends, ends.axes, STG_OPEN_SIDE) == 0)
        return STG_FAIL(error, STG_INVALID,
                        "--forcing needs an open side, as in --ends open:wall,wall");
    STG_TRY(stg_forcing_read(forcing, path, grid, units, error));
    STG_TRY(stg_about_file(path, restart_check_forcing(given, forcing->checksum, error), error));
    STG_TRY(stg_about_file(path, stg_forcing_covers(forcing, stg_solver_time(solver), t_end, error),
                           error));
    return stg_solver_set_wave(solver, stg_forcing_height, forcing, error);
}
