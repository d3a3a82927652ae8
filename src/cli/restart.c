#include "cli/restart.h"

#include "cli/configure.h"
#include "io/pieces.h"
#include "io/text.h"
#include "lib/status.h"

#include <math.h>
#include <string.h>

/* The options that decide the results, by where their values come from. */
static const option_id CHOICES[] = {OPT_MODEL, OPT_SCHEME, OPT_METHOD,
                                    OPT_CASE,  OPT_RECORD, OPT_FACES};
static const option_id NAMES[] = {OPT_GRID,     OPT_INITIAL,  OPT_EQUATION, OPT_LENGTH,
                                  OPT_VARIABLE, OPT_CORIOLIS, OPT_GAUGE};
static const option_id NUMBERS[] = {OPT_C,  OPT_RHO0,  OPT_G,    OPT_GAMMA,  OPT_TRACER, OPT_TOL,
                                    OPT_DT, OPT_RELAX, OPT_DRAG, OPT_SHOCKS, OPT_SPONGE};
static const option_id SIZES[] = {OPT_CELLS, OPT_ORDER};
/* Those that a restart inherits unless it is told otherwise. */
static const option_id HABITS[] = {OPT_EVERY, OPT_SAVE_AFTER, OPT_GAUGE_EVERY};

static const char *const UNITS[STG_UNITS] = {"length_units",  "time_units",   "velocity_units",
                                             "density_units", "tracer_units", "epoch",
                                             "calendar"};

#define COUNT(list) (sizeof(list) / sizeof *(list))

static phrase key_of(option_id id)
{
    phrase key;
    snprintf(key.text, sizeof key.text, "%s", option_name(id) + strlen("--"));
    for (char *dash; (dash = strchr(key.text, '-'));)
        *dash = '_';
    return key;
}

static phrase output_key(int n)
{
    phrase key;
    snprintf(key.text, sizeof key.text, "output_%d", n);
    return key;
}

/* Leader only. Ends in a slash. */
static stg_status folder_of(const char *path, char folder[PATH_MAX], stg_error *error)
{
    STG_TRY(stg_resolve_path(path, folder, error));
    char *slash = strrchr(folder, '/');
    if (slash)
        slash[1] = '\0';
    return STG_OK;
}

/* ---- Writing ---- */

static void note_text(const options *given, option_id id, stg_notes *notes)
{
    if (given->value[id].text && !(id == OPT_CASE && option_given(given, OPT_INITIAL)))
        stg_notes_add(notes, key_of(id).text, given->value[id].text);
}

void note_settings(const options *given, const stg_config *config, const stg_grid *grid,
                   stg_notes *notes)
{
    for (size_t n = 0; n < COUNT(CHOICES); n++)
        note_text(given, CHOICES[n], notes);
    for (size_t n = 0; n < COUNT(NAMES); n++)
        note_text(given, NAMES[n], notes);
    for (size_t n = 0; n < COUNT(NUMBERS); n++)
        if (configured(config, NUMBERS[n]) != 0)
            stg_notes_add_number(notes, key_of(NUMBERS[n]).text, configured(config, NUMBERS[n]));
    const size_t cells[3] = {stg_grid_cells(grid, 0), stg_grid_cells(grid, 1),
                             stg_grid_cells(grid, 2)};
    stg_notes_add(notes, key_of(OPT_CELLS).text, stg_shape_text(stg_grid_dim(grid), cells).text);
    stg_notes_add_number(notes, key_of(OPT_ORDER).text, stg_grid_order(grid));
    const stg_ends ends = stg_ends_of(grid);
    if (!stg_grid_is_periodic(grid))
        stg_notes_add(notes, key_of(OPT_ENDS).text, stg_ends_text(&ends, ends.axes).text);
}

/* Files in or below the checkpoint's folder are noted from there, so that it can be moved. */
static stg_status note_path(const char *folder, const char *key, const char *file, stg_notes *notes,
                            stg_error *error)
{
    char path[PATH_MAX];
    STG_TRY(stg_absolute_path(file, path, error));
    const bool below = strncmp(path, folder, strlen(folder)) == 0;
    stg_notes_add(notes, key, path + (below ? strlen(folder) : 0));
    return STG_OK;
}

static stg_status note_paths(const options *given, stg_notes *notes, stg_error *error)
{
    const option_value *value = given->value;
    char folder[PATH_MAX];
    STG_TRY(folder_of(value[OPT_CHECKPOINT].text, folder, error));
    for (int n = 0; n < value[OPT_OUTPUT].times; n++)
        STG_TRY(note_path(folder, output_key(n).text, value[OPT_OUTPUT].texts[n], notes, error));
    if (value[OPT_FORCING].text)
        STG_TRY(note_path(folder, key_of(OPT_FORCING).text, value[OPT_FORCING].text, notes, error));
    return STG_OK;
}

void note_forcing(uint32_t checksum, stg_notes *notes)
{
    stg_notes_add_number(notes, "forcing_checksum", checksum);
}

stg_status note_progress(const options *given, double t_end, stg_placement initial,
                         const bookmark *reached, stg_notes *notes, stg_error *error)
{
    stg_notes_add_number(notes, key_of(OPT_T_END).text, t_end);
    for (size_t n = 0; n < COUNT(HABITS); n++)
        note_text(given, HABITS[n], notes);
    stg_notes_add_number(notes, "t", reached->time);
    stg_notes_add_number(notes, "run", reached->run);
    stg_notes_add_number(notes, "records", (double)reached->records);
    stg_notes_add_number(notes, "last_record_t", reached->last_time);
    if (initial == STG_VELOCITY_AT_FACES)
        stg_notes_add(notes, "initial_velocity", "faces");
    return STG_ON_LEADER(note_paths(given, notes, error), error);
}

void note_units(const stg_units *units, stg_notes *notes)
{
    for (int n = 0; n < STG_UNITS; n++)
        if (*units->of[n].text)
            stg_notes_add(notes, UNITS[n], units->of[n].text);
}

/* ---- Reading ---- */

static const char *noted(const options *given, option_id id)
{
    return stg_notes_get(&given->restart->notes, key_of(id).text);
}

static stg_status contradiction(const options *given, option_id id, stg_error *error)
{
    const char *text = noted(given, id);
    return STG_FAIL(error, STG_INVALID, "a restart cannot change %s: the run %s%.200s",
                    option_name(id), text ? "has " : "was started without it", text ? text : "");
}

/* The option may be repeated, as in a job script, but only with the same value. */
static stg_status restore(options *given, option_id id, bool by_text, stg_error *error)
{
    const option_value asked = given->value[id], *now = &given->value[id];
    const char *text = noted(given, id);
    if (text)
        STG_TRY(options_add(given, id, text, error));
    if (!asked.given)
        return STG_OK;
    const bool same =
        text && (by_text ? strcmp(asked.text, text) == 0
                         : asked.number == now->number && same_shape(asked.list, now->list));
    return same ? STG_OK : contradiction(given, id, error);
}

static stg_status inherit(options *given, option_id id, stg_error *error)
{
    const char *text = noted(given, id);
    return text && !option_given(given, id) ? options_add(given, id, text, error) : STG_OK;
}

/* A run that has no such note is periodic. */
static stg_status restore_ends(options *given, stg_error *error)
{
    const option_value asked = given->value[OPT_ENDS];
    const char *text = noted(given, OPT_ENDS);
    STG_TRY(options_add(given, OPT_ENDS, text ? text : "periodic", error));
    const bool same =
        stg_ends_match(&asked.ends, &given->value[OPT_ENDS].ends, given->restart->shape.dim);
    return !asked.given || same ? STG_OK : contradiction(given, OPT_ENDS, error);
}

static stg_status find_path(const options *given, const char *folder, const char *key,
                            char found[PATH_MAX], stg_error *error)
{
    const char *path = stg_notes_get(&given->restart->notes, key);
    if (path && snprintf(found, PATH_MAX, "%s%s", *path == '/' ? "" : folder, path) >= PATH_MAX)
        return STG_FAIL(error, STG_INVALID, "the path of a file is too long");
    return STG_OK;
}

static stg_status find_paths(const options *given, output_paths *outputs, stg_error *error)
{
    char folder[PATH_MAX];
    STG_TRY(folder_of(given->restart->path, folder, error));
    for (int n = 0; n < MAX_OUTPUTS; n++)
        STG_TRY(find_path(given, folder, output_key(n).text, outputs->path[n], error));
    return find_path(given, folder, key_of(OPT_FORCING).text, outputs->forcing, error);
}

/* The forcing is left as not given, which tells it from one that the user has chosen anew. */
static stg_status inherit_paths(options *given, output_paths *outputs, stg_error *error)
{
    *outputs = (output_paths){0};
    STG_TRY(STG_ON_LEADER(find_paths(given, outputs, error), error));
    stg_pieces_share(outputs, sizeof *outputs);
    if (*outputs->forcing && !option_given(given, OPT_FORCING))
        given->value[OPT_FORCING].text = outputs->forcing;
    const bool has_own = option_given(given, OPT_OUTPUT);
    for (int n = 0; n < MAX_OUTPUTS && outputs->path[n][0] && !has_own; n++)
        STG_TRY(options_add(given, OPT_OUTPUT, outputs->path[n], error));
    return STG_OK;
}

stg_status restart_check_forcing(const options *given, uint32_t checksum, stg_error *error)
{
    if (option_given(given, OPT_FORCING) ||
        checksum == stg_notes_number(&given->restart->notes, "forcing_checksum"))
        return STG_OK;
    return STG_FAIL(error, STG_INVALID,
                    "it has changed since the checkpoint; to go on with it, give --forcing again");
}

/* A new output for a run that has ended is one state, and no series. */
static bool only_looks(const options *given)
{
    const stg_notes *notes = &given->restart->notes;
    return option_given(given, OPT_OUTPUT) && !option_given(given, OPT_T_END) &&
           stg_notes_number(notes, "t") == stg_notes_number(notes, key_of(OPT_T_END).text);
}

static stg_status restore_all(options *given, output_paths *outputs, stg_error *error)
{
    for (size_t n = 0; n < COUNT(CHOICES); n++)
        STG_TRY(restore(given, CHOICES[n], false, error));
    for (size_t n = 0; n < COUNT(NAMES); n++)
        STG_TRY(restore(given, NAMES[n], true, error));
    for (size_t n = 0; n < COUNT(NUMBERS); n++)
        STG_TRY(restore(given, NUMBERS[n], false, error));
    for (size_t n = 0; n < COUNT(SIZES); n++)
        STG_TRY(restore(given, SIZES[n], false, error));
    for (size_t n = 0; n < COUNT(HABITS) && !only_looks(given); n++)
        STG_TRY(inherit(given, HABITS[n], error));
    STG_TRY(inherit(given, OPT_T_END, error));
    if (!option_given(given, OPT_CHECKPOINT))
        STG_TRY(options_add(given, OPT_CHECKPOINT, given->restart->path, error));
    STG_TRY(restore_ends(given, error));
    return inherit_paths(given, outputs, error);
}

stg_status restart_options(options *given, output_paths *outputs, stg_error *error)
{
    return stg_about_file(given->restart->path, restore_all(given, outputs, error), error);
}

stg_status restart_bookmark(const stg_checkpoint *checkpoint, bookmark *reached, stg_error *error)
{
    const stg_notes *notes = &checkpoint->notes;
    const double run = stg_notes_number(notes, "run"), records = stg_notes_number(notes, "records");
    const double time = stg_notes_number(notes, "t"),
                 last = stg_notes_number(notes, "last_record_t");
    if (!(run >= 0 && run <= UINT32_MAX && records >= 0 && records <= 1e15 && last >= 0 &&
          last <= time))
        return STG_FAIL(error, STG_INVALID, "the checkpoint does not say how far the run has come");
    *reached = (bookmark){(uint32_t)run, (size_t)records, last, time};
    return STG_OK;
}

stg_placement restart_placement(const stg_checkpoint *checkpoint)
{
    return stg_notes_get(&checkpoint->notes, "initial_velocity") ? STG_VELOCITY_AT_FACES
                                                                 : STG_VELOCITY_AT_CENTRES;
}

stg_units restart_units(const stg_checkpoint *checkpoint)
{
    stg_units units;
    for (int n = 0; n < STG_UNITS; n++) {
        const char *text = stg_notes_get(&checkpoint->notes, UNITS[n]);
        units.of[n] = stg_text_of(text ? text : "");
    }
    return units;
}
