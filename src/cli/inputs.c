#include "cli/inputs.h"

#include "io/grid_file.h"
#include "io/text.h"
#include "lib/status.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool is_grid_file(const char *name)
{
    return strcmp(name, "uniform") != 0 && strcmp(name, "skew") != 0;
}

static shape shape_from(int dim, const size_t cells[3])
{
    return (shape){dim, {cells[0], cells[1], cells[2]}};
}

/* ---- What the files say about the options ---- */

static stg_status measure_grid_file(const char *path, shape *cells, stg_error *error)
{
    if (!is_grid_file(path))
        return STG_FAIL(error, STG_INVALID, "--grid '%s' cannot be mixed with grid files", path);
    if (stg_pieces_any(stg_pieces_leader() && access(path, F_OK) != 0 && errno == ENOENT))
        return STG_FAIL(error, STG_INVALID,
                        "--grid '%.300s': expected uniform or skew, or a file that exists", path);
    stg_grid_file file;
    const stg_status status = stg_grid_file_open(&file, path, error);
    *cells = shape_from(file.dim, file.cells);
    stg_grid_file_close(&file);
    return status;
}

static stg_status take_cells_from_grids(options *given, stg_error *error)
{
    const option_value *grid = &given->value[OPT_GRID];
    option_value *cells = &given->value[OPT_CELLS];
    const int count = given->command == COMMAND_CONVERGE ? grid->times : 1;
    for (int n = 0; n < count; n++) {
        const char *path = grid->texts[grid->times - count + n];
        shape found;
        STG_TRY(measure_grid_file(path, &found, error));
        if (cells->given && (cells->count != count || !same_shape(&found, &cells->list[n])))
            return STG_FAIL(error, STG_INVALID, "--cells is %.100s, but %.200s has %s cells",
                            cells->text, path, shape_in_words(&found).text);
        if (n > 0 && found.dim != cells->list[0].dim)
            return STG_FAIL(error, STG_INVALID, "the grids must have the same dimension");
        cells->list[n] = found;
    }
    cells->count = count;
    return STG_OK;
}

/* A file of fields brings its own grid if it holds one, and otherwise its cell counts. */
static stg_status take_grid_from_fields(options *given, stg_error *error)
{
    const char *path = given->value[OPT_INITIAL].text;
    stg_flow_shape found;
    STG_TRY(stg_netcdf_flow_shape(path, &found, error));
    if (found.has_nodes && !option_given(given, OPT_GRID))
        return options_add(given, OPT_GRID, path, error);
    if (!option_given(given, OPT_CELLS))
        given->value[OPT_CELLS].list[0] = shape_from(found.dim, found.cells);
    return STG_OK;
}

stg_status inputs_open(inputs *self, options *given, stg_error *error)
{
    self->checkpoint.input = (stg_input){0};
    if (option_given(given, OPT_RESTART)) {
        STG_TRY(stg_checkpoint_open(&self->checkpoint, given->value[OPT_RESTART].text, error));
        given->restart = &self->checkpoint;
        return restart_options(given, &self->outputs, error);
    }
    if (option_given(given, OPT_INITIAL))
        STG_TRY(take_grid_from_fields(given, error));
    else if (option_given(given, OPT_RECORD))
        return STG_FAIL(error, STG_INVALID, "--record needs --initial");
    return is_grid_file(given->value[OPT_GRID].text) ? take_cells_from_grids(given, error) : STG_OK;
}

void inputs_close(inputs *self)
{
    stg_checkpoint_close(&self->checkpoint);
}

/* ---- Their content ---- */

stg_status load_nodes(const options *given, const char *path, stg_grid *grid, stg_error *error)
{
    if (given->restart)
        return stg_checkpoint_read_grid(given->restart, grid, error);
    stg_grid_file file;
    stg_status status = stg_grid_file_open(&file, path, error);
    if (status == STG_OK)
        status = stg_grid_file_read(&file, grid, error);
    stg_grid_file_close(&file);
    return status;
}

static stg_status read_initial(const options *given, const stg_grid *grid, stg_solver *solver,
                               stg_flow_fields *flow, stg_error *error)
{
    const option_value *value = given->value;
    const stg_flow_request request = {
        .path = value[OPT_INITIAL].text,
        .record = value[OPT_RECORD].given ? (long)value[OPT_RECORD].number : -1,
        .positive = (stg_model)value[OPT_MODEL].number != STG_LINEAR,
        .tracer = value[OPT_TRACER].given,
    };
    STG_TRY(stg_netcdf_read_flow(&request, grid, flow, error));
    return stg_about_file(request.path,
                          stg_solver_set_flow(solver, flow->density, flow->placement,
                                              flow->velocity, flow->tracer, error),
                          error);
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
    return given->restart ? read_checkpoint(given->restart, grid, solver, flow, error)
                          : read_initial(given, grid, solver, flow, error);
}
