#include "cli/options.h"

#include "cli/console.h"
#include "lib/status.h"
#include "reference/shapes.h"

#include <string.h>

enum {
    RUN = COMMAND_RUN,
    CONVERGE = COMMAND_CONVERGE,
    CHECK = COMMAND_CHECK,
    BENCH = COMMAND_BENCH,
    GRID = COMMAND_GRID,
    STEPPING = RUN | CONVERGE,
    FLOWING = STEPPING | BENCH,
    SOLVING = FLOWING | CHECK,
    EVERY = ~0
};

/* In the order of stg_model, stg_case_kind, stg_method and stg_scheme_kind. */
static const char *const MODELS[] = {"linear", "compressible", "shallow-water", "euler", NULL};
static const char *const CASES[] = {"wave", "pulse", "vortex",    "seiche", "sloshing",
                                    "eddy", "bump",  "dam-break", NULL};
static const char *const METHODS[] = {"dop853",    "dopri5", "rdpk49", "kg48",
                                      "chebyshev", "auto",   NULL};
static const char *const PAIRS[] = {"dop853", "dopri5", "rdpk49", "kg48", NULL};
static const char *const SCHEMES[] = {"matrix-free", "published", "galerkin", NULL};
static const char *const FACES[] = {"none", "lower", "upper", NULL}; /* as stg_position */

/* An option has a row for each set of commands in which it reads or defaults differently. */
typedef struct {
    option_id id;
    int commands;
    const char *name;
    const char *argument; /* NULL for a flag */
    value_reader *read;   /* NULL for a flag, a choice or free text */
    const char *const *choices;
    const char *preset; /* the default, as one would type it */
    const char *help;
} option_row;

static const option_row ROWS[] = {
    {OPT_MODEL, FLOWING, "--model", "NAME", NULL, MODELS, "linear", ""},
    {OPT_MODEL, CHECK, "--model", "NAME", NULL, MODELS, NULL, " (default: each)"},
    {OPT_GRID, EVERY & ~CONVERGE, "--grid", "GRID", NULL, NULL, "uniform",
     STG_BUILT_IN_GRIDS ", or a Plot3D or NetCDF file"},
    {OPT_GRID, CONVERGE, "--grid", "GRID", NULL, NULL, "uniform",
     STG_BUILT_IN_GRIDS ", or a grid file; repeat it for each file"},
    {OPT_CELLS, EVERY & ~(CONVERGE | BENCH), "--cells", "SHAPE", read_shape, NULL, "40x40",
     "cells along each axis, as in 64, 64x48 or 32x32x32"},
    {OPT_CELLS, BENCH, "--cells", "SHAPE", read_shape, NULL, "512x512",
     "cells along each axis, as in 64 or 32x32x32"},
    {OPT_CELLS, CONVERGE, "--cells", "LIST", read_shapes, NULL, "20x20,40x40,80x80",
     "cells along each axis of each grid"},
    {OPT_LENGTH, EVERY, "--length", "SIZE", read_lengths, NULL, NULL,
     "sides of a built-in grid or of a file without coordinates, as in 6x2 (default: 1)"},
    {OPT_ENDS, EVERY, "--ends", "ENDS", read_ends, NULL, NULL,
     "periodic, wall or open; or for each axis, as in open:wall,periodic (default: by the grid)"},
    {OPT_ORDER, EVERY & ~CONVERGE, "--order", "N", read_order, NULL, NULL,
     "even order of accuracy (default: 8, or the nearest that was built)"},
    {OPT_ORDER, CONVERGE, "--order", "LIST", read_orders, NULL, NULL,
     "orders of accuracy, as in 4,8 (default: all that were built)"},
    {OPT_SCHEME, SOLVING, "--scheme", "NAME", NULL, SCHEMES, "matrix-free", ""},
    {OPT_CASE, FLOWING, "--case", "NAME", NULL, CASES, "wave", ""},
    {OPT_INITIAL, RUN, "--initial", "FILE", NULL, NULL, NULL,
     "density and velocity from NetCDF, in place of --case"},
    {OPT_RECORD, RUN, "--record", "N", read_whole, NULL, NULL,
     "which time in that file, counted from 0 (default: the last)"},
    {OPT_VARIABLE, RUN, "--variable", "MAP", NULL, NULL, NULL,
     "other names in that file, as in density=eta or x=east; may be repeated"},
    {OPT_FACES, RUN, "--faces", "SIDE", NULL, FACES, NULL,
     ": the faces that its velocities lie on, if it does not say"},
    {OPT_C, SOLVING, "--c", "C", read_positive, NULL, NULL,
     "speed of sound at density 1; not for shallow-water (default: 1)"},
    {OPT_RHO0, SOLVING, "--rho0", "R", read_positive, NULL, NULL,
     "reference density of linear and compressible (default: 1)"},
    {OPT_G, SOLVING, "--g", "G", read_positive, NULL, NULL,
     "gravity of shallow-water (default: 1)"},
    {OPT_GAMMA, SOLVING, "--gamma", "GAMMA", read_positive, NULL, NULL,
     "p = c^2 rho^gamma / gamma (default: 1 for compressible, 1.4 for euler)"},
    {OPT_EQUATION, SOLVING, "--equation", "NAME", NULL, NULL, NULL,
     "a state equation added to the generator, for compressible and euler"},
    {OPT_TRACER, FLOWING, "--tracer", NULL, NULL, NULL, NULL,
     "carry a passive tracer; not for linear"},
    {OPT_CORIOLIS, FLOWING, "--coriolis", "F[,B]", read_rotation, NULL, NULL,
     "rotation with f = F + B y, for shallow-water in 2D"},
    {OPT_DRAG, FLOWING, "--drag", "CD", read_not_negative, NULL, NULL,
     "coefficient of quadratic drag on the bottom, for shallow-water"},
    {OPT_SHOCKS, FLOWING, "--shocks", NULL, NULL, NULL, NULL,
     "add the shock viscosity; not for linear"},
    {OPT_SPONGE, FLOWING, "--sponge", "CELLS", read_whole, NULL, NULL,
     "width of a damping layer at each open side"},
    {OPT_FORCING, RUN, "--forcing", "FILE", NULL, NULL, NULL,
     "CSV of the time and the height of the wave that comes in at an open side"},
    {OPT_T_END, STEPPING, "--t-end", "T|shock", read_end_time, NULL, NULL,
     "when to stop (default: the case's own end)"},
    {OPT_METHOD, STEPPING, "--method", "NAME", NULL, METHODS, "auto", ""},
    {OPT_METHOD, BENCH, "--method", "NAME", NULL, PAIRS, "rdpk49", ""},
    {OPT_TOL, RUN, "--tol", "TOL", read_positive, NULL, "1e-8",
     "error of a step, relative to the flow's amplitude"},
    {OPT_TOL, CONVERGE, "--tol", "TOL", read_positive, NULL, "1e-13",
     "error of a step, relative to the flow's amplitude"},
    {OPT_DT, STEPPING, "--dt", "DT", read_positive, NULL, NULL,
     "a fixed step, in place of --tol; of dop853, unless --method is given"},
    {OPT_RELAX, STEPPING, "--relax", NULL, NULL, NULL, NULL, "conserve energy to rounding"},
    {OPT_TILE, FLOWING, "--tile", "X[xY]", read_shape, NULL, NULL,
     "cells in a tile; Y only in 3D (default: from the cache sizes)"},
    {OPT_TILE_STAGES, FLOWING, "--tile-stages", "N", read_count, NULL, NULL,
     "stages carried through a tile at once (default: likewise)"},
    {OPT_SEED, CHECK, "--seed", "N", read_whole, NULL, "1", "seed of the random fields"},
    {OPT_SECONDS, BENCH, "--seconds", "S", read_positive, NULL, "1",
     "time spent on each of the two measurements"},
    {OPT_OUTPUT, RUN, "--output", "FILE", NULL, NULL, NULL,
     "write the flow as .nc, .vts, .vtk or .png, or the gauges as .csv; may be repeated"},
    {OPT_OUTPUT, GRID, "--output", "FILE", NULL, NULL, NULL,
     ".nc for nodes, centres and faces; .xyz (Plot3D), .vts or .vtk for nodes"},
    {OPT_EVERY, RUN, "--every", "DT", read_positive, NULL, NULL,
     "time between records and between checkpoints"},
    {OPT_GAUGE, RUN, "--gauge", "X,Y", NULL, NULL, NULL,
     "record the flow at a point, in .csv and .nc outputs; may be repeated"},
    {OPT_GAUGE_EVERY, RUN, "--gauge-every", "DT", read_positive, NULL, NULL,
     "time between the rows of a .csv output (default: each step)"},
    {OPT_CHECKPOINT, RUN, "--checkpoint", "FILE", NULL, NULL, NULL,
     "save the run periodically, at its end, and on SIGINT or SIGTERM"},
    {OPT_SAVE_AFTER, RUN, "--save-after", "S", read_positive, NULL, NULL,
     "seconds between checkpoints (default: 300, and at each record)"},
    {OPT_RESTART, RUN, "--restart", "FILE", NULL, NULL, NULL,
     "continue from a checkpoint, with its settings and outputs"},
    {OPT_PLOT, CONVERGE, "--plot", "FILE", NULL, NULL, NULL,
     "draw the errors as .svg, .png or .pdf"},
    {OPT_OVERWRITE, STEPPING | GRID, "--overwrite", NULL, NULL, NULL, NULL,
     "replace files that exist"},
    {OPT_JSON, EVERY, "--json", NULL, NULL, NULL, NULL, "print one JSON object"},
    {OPT_CSV, EVERY, "--csv", NULL, NULL, NULL, NULL, "print a CSV table"},
    {OPT_HELP, EVERY, "--help", NULL, NULL, NULL, NULL, "print this help"},
};
static const option_row *const ROWS_END = ROWS + sizeof ROWS / sizeof *ROWS;

static const option_id EXCLUSIVE[][2] = {
    {OPT_TOL, OPT_DT}, {OPT_JSON, OPT_CSV}, {OPT_CASE, OPT_INITIAL}};

const char *option_name(option_id id)
{
    const option_row *row = ROWS;
    while (row->id != id)
        row++;
    return row->name;
}

const char *model_name(stg_model model)
{
    return MODELS[model];
}

const char *method_name(stg_method method)
{
    return METHODS[method];
}

static bool applies(const option_row *row, command_id command)
{
    return (row->commands & (int)command) != 0;
}

static stg_status find_row(const options *self, const char *name, size_t length,
                           const option_row **found, stg_error *error)
{
    bool exists = false;
    for (const option_row *row = ROWS; row < ROWS_END; row++) {
        if (strlen(row->name) != length || strncmp(row->name, name, length) != 0)
            continue;
        exists = true;
        *found = row;
        if (applies(row, self->command))
            return STG_OK;
    }
    if (exists)
        return STG_FAIL(error, STG_INVALID, "%s does not apply to `%s`", (*found)->name,
                        self->command_name);
    return STG_FAIL(error, STG_INVALID, "%s '%.100s'; see `stagger %s --help`",
                    *name == '-' ? "unknown option" : "unexpected argument", name,
                    self->command_name);
}

static stg_status store(options *self, const option_row *row, const char *text, stg_error *error)
{
    option_value *value = &self->value[row->id];
    *value = (option_value){.text = text, .number = 1};
    stg_error cause = {"expected a value"};
    if (!*text || (row->choices && read_choice(row->choices, value, &cause) != STG_OK) ||
        (row->read && row->read(value, &cause) != STG_OK))
        return STG_FAIL(error, STG_INVALID, "%s '%.100s': %s", row->name, text, cause.message);
    return STG_OK;
}

static stg_status give(options *self, const option_row *row, const char *text, stg_error *error)
{
    option_value *value = &self->value[row->id];
    const option_value before = *value;
    if (before.times == MAX_LIST)
        return STG_FAIL(error, STG_INVALID, "%s is given more than %d times", row->name, MAX_LIST);
    STG_TRY(store(self, row, text, error));
    memcpy(value->texts, before.texts, sizeof value->texts);
    value->texts[before.times] = text;
    value->times = before.times + 1;
    value->given = true;
    return STG_OK;
}

stg_status options_add(options *self, option_id id, const char *text, stg_error *error)
{
    const option_row *row = NULL;
    STG_TRY(find_row(self, option_name(id), strlen(option_name(id)), &row, error));
    return give(self, row, text, error);
}

/* Reads `--flag`, `--name=value` or `--name value`, and moves *next past it. */
static stg_status take_option(options *self, char *const **next, char *const *end, stg_error *error)
{
    const char *word = *(*next)++;
    const size_t length = strcspn(word, "=");
    const option_row *row = NULL;
    STG_TRY(find_row(self, word, length, &row, error));

    const char *text = word[length] ? word + length + 1 : NULL;
    if (text && !row->argument)
        return STG_FAIL(error, STG_INVALID, "%s takes no value", row->name);
    if (!text && row->argument) {
        if (*next == end || strncmp(**next, "--", 2) == 0)
            return STG_FAIL(error, STG_INVALID, "%s needs a value", row->name);
        text = *(*next)++;
    }
    return give(self, row, text ? text : word, error);
}

static stg_status refuse_conflicts(const options *self, stg_error *error)
{
    for (size_t i = 0; i < sizeof EXCLUSIVE / sizeof *EXCLUSIVE; i++)
        if (option_given(self, EXCLUSIVE[i][0]) && option_given(self, EXCLUSIVE[i][1]))
            return STG_FAIL(error, STG_INVALID, "%s and %s exclude each other",
                            option_name(EXCLUSIVE[i][0]), option_name(EXCLUSIVE[i][1]));
    return STG_OK;
}

stg_status options_parse(options *self, command_id command, const char *command_name, int count,
                         char *const *arguments, stg_error *error)
{
    *self = (options){.command = command, .command_name = command_name};
    for (int i = 0; i < count; i++)
        if (strcmp(arguments[i], "--help") == 0 || strcmp(arguments[i], "-h") == 0) {
            self->value[OPT_HELP].given = true;
            return STG_OK;
        }
    for (const option_row *row = ROWS; row < ROWS_END; row++)
        if (row->preset && applies(row, command))
            STG_TRY(store(self, row, row->preset, error));
    for (char *const *next = arguments; next < arguments + count;)
        STG_TRY(take_option(self, &next, arguments + count, error));
    if (option_given(self, OPT_DT) && !option_given(self, OPT_METHOD))
        self->value[OPT_METHOD] = (option_value){.text = METHODS[STG_DOP853], .number = STG_DOP853};
    return refuse_conflicts(self, error);
}

void options_print_help(command_id command)
{
    for (const option_row *row = ROWS; row < ROWS_END; row++) {
        if (!applies(row, command))
            continue;
        console_print("  %s %-*s %s%s", row->name, 18 - (int)strlen(row->name),
                      row->argument ? row->argument : "",
                      row->choices ? choices_in_words(row->choices).text : "", row->help);
        if (row->preset)
            console_print(" (default: %s)", row->preset);
        console_print("\n");
    }
}
