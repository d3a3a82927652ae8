#include "cli/inputs.h"

#include "cli/setting.h"
#include "io/grid_file.h"
#include "io/netcdf_files.h"
#include "io/text.h"
#include "lib/status.h"
#include "reference/shapes.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

bool is_grid_file(const char *name)
{
    return !stg_built_in_grid_named(name);
}

static shape shape_from(int dim, const size_t cells[3])
{
    return (shape){dim, {cells[0], cells[1], cells[2]}};
}

static bool has_separate_grid(const options *given)
{
    const char *grid = given->value[OPT_GRID].text;
    return is_grid_file(grid) && strcmp(grid, given->value[OPT_INITIAL].text) != 0;
}

const stg_flow_request *initial_request(const options *given, stg_flow_request *request)
{
    const option_value *value = given->value;
    if (!value[OPT_INITIAL].given)
        return NULL;
    *request = (stg_flow_request){
        .path = value[OPT_INITIAL].text,
        .record = value[OPT_RECORD].given ? (long)value[OPT_RECORD].number : -1,
        .positive = (stg_model)value[OPT_MODEL].number != STG_LINEAR,
        .depth = (stg_model)value[OPT_MODEL].number == STG_SHALLOW_WATER,
        .tracer = value[OPT_TRACER].given,
        .faces = value[OPT_FACES].given ? (stg_position)value[OPT_FACES].number : STG_AT_UNKNOWN,
        .dim =
            value[OPT_CELLS].given || has_separate_grid(given) ? value[OPT_CELLS].list[0].dim : 0,
    };
    memcpy(request->cells, value[OPT_CELLS].list[0].cells, sizeof request->cells);
    memcpy(request->length, value[OPT_LENGTH].lengths, sizeof request->length);
    if (value[OPT_VARIABLE].given)
        stg_request_names(request, value[OPT_VARIABLE].text, NULL);
    return request;
}

static stg_status open_grid_file(const options *given, const char *path, stg_grid_file *file,
                                 stg_error *error)
{
    stg_flow_request request;
    const bool own = option_given(given, OPT_INITIAL) && !has_separate_grid(given);
    return stg_grid_file_open(file, path, own ? initial_request(given, &request) : NULL, error);
}

static stg_status measure_grid_file(const options *given, const char *path, shape *cells,
                                    stg_error *error)
{
    if (!is_grid_file(path))
        return STG_FAIL(error, STG_INVALID, "--grid '%s' cannot be mixed with grid files", path);
    if (stg_pieces_any(stg_pieces_leader() && access(path, F_OK) != 0 && errno == ENOENT))
        return STG_FAIL(error, STG_INVALID,
                        "--grid '%.300s': expected " STG_BUILT_IN_GRIDS ", or a file that exists",
                        path);
    stg_grid_file file;
    const stg_status status = open_grid_file(given, path, &file, error);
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
        STG_TRY(measure_grid_file(given, path, &found, error));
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
    stg_flow_request request;
    stg_flow_shape found;
    STG_TRY(stg_netcdf_flow_shape(initial_request(given, &request), &found, error));
    if (found.has_grid && !option_given(given, OPT_GRID))
        return options_add(given, OPT_GRID, path, error);
    if (!option_given(given, OPT_CELLS))
        given->value[OPT_CELLS].list[0] = shape_from(found.dim, found.cells);
    return STG_OK;
}

/* ---- The ends ---- */

static stg_status judge_grid_file(const options *given, const char *path, ends_verdict *verdict,
                                  stg_error *error)
{
    stg_grid_file file;
    stg_end_signs signs;
    stg_status status = open_grid_file(given, path, &file, error);
    if (status == STG_OK)
        status = stg_grid_file_find_ends(&file, &signs, error);
    stg_grid_file_close(&file);
    return status == STG_OK ? verdict_from_file(verdict, path, &signs, file.dim, error) : status;
}

static stg_status find_ends(inputs *self, options *given, stg_error *error)
{
    const option_value *grid = &given->value[OPT_GRID], *cells = &given->value[OPT_CELLS];
    const int dim = cells->list[0].dim;
    ends_verdict verdict = {0};
    if (!is_grid_file(grid->text))
        verdict_from_usual(&verdict, stg_built_in_grid_named(grid->text)->ends, dim);
    for (int n = grid->times - cells->count; n < grid->times && is_grid_file(grid->text); n++)
        STG_TRY(judge_grid_file(given, grid->texts[n], &verdict, error));
    stg_flow_request request;
    if (initial_request(given, &request)) {
        stg_end_signs signs;
        STG_TRY(stg_netcdf_flow_ends(&request, &signs, error));
        STG_TRY(verdict_from_file(&verdict, request.path, &signs, dim, error));
    }
    self->ends = stg_ends_text(&verdict.ends, dim);
    return options_add(given, OPT_ENDS, self->ends.text, error);
}

/* ---- The whole ---- */

/* One list in place of several, so that a checkpoint can note it. */
static stg_status join(options *given, option_id id, const char *joint, char *list, size_t room,
                       stg_error *error)
{
    option_value *value = &given->value[id];
    *list = '\0';
    for (int n = 0; n < value->times; n++) {
        if (strlen(list) + strlen(value->texts[n]) + 2 > room)
            return STG_FAIL(error, STG_INVALID, "%s is too long", option_name(id));
        stg_append(list, room, "%s%s", n ? joint : "", value->texts[n]);
        value->text = list;
    }
    return STG_OK;
}

static stg_status require_initial(const options *given, stg_error *error)
{
    static const option_id dependents[] = {OPT_RECORD, OPT_VARIABLE, OPT_FACES};
    for (size_t n = 0; n < sizeof dependents / sizeof *dependents; n++)
        if (option_given(given, dependents[n]) && !option_given(given, OPT_INITIAL))
            return STG_FAIL(error, STG_INVALID, "%s needs --initial", option_name(dependents[n]));
    return STG_OK;
}

stg_status inputs_open(inputs *self, options *given, stg_error *error)
{
    self->checkpoint.input = (stg_input){0};
    STG_TRY(join(given, OPT_GAUGE, ";", self->gauges, sizeof self->gauges, error));
    STG_TRY(join(given, OPT_VARIABLE, ",", self->variables, sizeof self->variables, error));
    STG_TRY(stg_request_names(&(stg_flow_request){0}, self->variables, error));
    if (option_given(given, OPT_RESTART)) {
        STG_TRY(stg_checkpoint_open(&self->checkpoint, given->value[OPT_RESTART].text, error));
        given->restart = &self->checkpoint;
        return restart_options(given, &self->outputs, error);
    }
    STG_TRY(require_initial(given, error));
    STG_TRY(setting_of_case(given, &self->ends, error));
    if (option_given(given, OPT_INITIAL) && !has_separate_grid(given))
        STG_TRY(take_grid_from_fields(given, error));
    if (is_grid_file(given->value[OPT_GRID].text))
        STG_TRY(take_cells_from_grids(given, error));
    return option_given(given, OPT_ENDS) ? STG_OK : find_ends(self, given, error);
}

void inputs_close(inputs *self)
{
    stg_checkpoint_close(&self->checkpoint);
}
