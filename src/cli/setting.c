#include "cli/setting.h"

#include "cli/console.h"
#include "lib/status.h"
#include "reference/cases.h"

#include <string.h>

typedef struct {
    const char *grid, *other_grid, *ends;
    stg_model model;
    option_id extra; /* set to 1; or OPTION_COUNT */
} basin;

static const basin BASINS[] = {
    [STG_SEICHE] = {"skew-box", "uniform", "wall", STG_LINEAR, OPTION_COUNT},
    [STG_SLOSHING] = {"ring", NULL, "wall,periodic", STG_LINEAR, OPTION_COUNT},
    [STG_EDDY] = {"ring", NULL, "wall,periodic", STG_SHALLOW_WATER, OPT_CORIOLIS},
    [STG_BUMP] = {"skew-box", "uniform", "open,wall", STG_SHALLOW_WATER, OPTION_COUNT},
    [STG_DAM_BREAK] = {"uniform", "skew-box", "wall,periodic", STG_SHALLOW_WATER, OPT_SHOCKS},
};

/* The last axis that is named stands for any further ones. */
static stg_ends ends_in(const char *text, int dim)
{
    stg_ends ends;
    stg_ends_read(text, &ends, NULL);
    ends.axes = dim;
    return ends;
}

static stg_status suggest(options *given, option_id id, const char *text, stg_error *error)
{
    return option_given(given, id) ? STG_OK : options_add(given, id, text, error);
}

static stg_status insist(options *given, option_id id, const char *text, bool suits,
                         stg_error *error)
{
    if (option_given(given, id) && !suits)
        return STG_FAIL(error, STG_INVALID, "the case `%s` has %s %s, not %.100s",
                        given->value[OPT_CASE].text, option_name(id), text, given->value[id].text);
    return suggest(given, id, text, error);
}

stg_status setting_of_case(options *given, stg_text *ends, stg_error *error)
{
    const option_value *value = given->value;
    const stg_case_kind kind = (stg_case_kind)value[OPT_CASE].number;
    if (kind < STG_SEICHE)
        return STG_OK;
    const basin *own = &BASINS[kind];
    const char *grid = value[OPT_GRID].text;
    STG_TRY(insist(given, OPT_MODEL, model_name(own->model),
                   (stg_model)value[OPT_MODEL].number == own->model, error));
    STG_TRY(insist(given, OPT_GRID, own->grid,
                   strcmp(grid, own->grid) == 0 ||
                       (own->other_grid && strcmp(grid, own->other_grid) == 0),
                   error));
    if (option_given(given, OPT_LENGTH))
        return STG_FAIL(error, STG_INVALID,
                        "the case `%s` has a size of its own, so --length does not apply",
                        value[OPT_CASE].text);
    if (kind == STG_DAM_BREAK)
        STG_TRY(suggest(given, OPT_CELLS,
                        given->command == COMMAND_CONVERGE ? "100x2,200x2,400x2" : "200x2", error));
    const int dim = value[OPT_CELLS].list[0].dim;
    const stg_ends wanted = ends_in(
        kind == STG_DAM_BREAK && strcmp(value[OPT_GRID].text, own->grid) != 0 ? "wall" : own->ends,
        dim);
    *ends = stg_ends_text(&wanted, dim);
    STG_TRY(insist(given, OPT_ENDS, ends->text, stg_ends_match(&wanted, &value[OPT_ENDS].ends, dim),
                   error));
    return own->extra == OPTION_COUNT ? STG_OK : suggest(given, own->extra, "1", error);
}

void verdict_from_usual(ends_verdict *self, const char *usual, int dim)
{
    if (usual)
        self->ends = ends_in(usual, dim);
}

static stg_status take_stated(ends_verdict *self, const char *path, const char *text, int dim,
                              stg_error *error)
{
    stg_ends stated;
    if (stg_ends_read(text, &stated, NULL) != STG_OK || (stated.axes > 1 && stated.axes != dim))
        return STG_FAIL(
            error, STG_INVALID,
            "%.300s: its attribute `ends` is '%s', which does not suit the grid; say --ends", path,
            text);
    if (self->stated_in && stg_ends_match(&stated, &self->ends, dim))
        return STG_OK;
    if (self->stated_in)
        return STG_FAIL(error, STG_INVALID, "%.150s has the ends %s, but %.150s has %s; say --ends",
                        self->stated_in, stg_ends_text(&self->ends, dim).text, path, text);
    *self = (ends_verdict){path, stated};
    stg_error note;
    stg_describe(&note, "the ends are %s, as the file says", text);
    console_note(path, note.message);
    return STG_OK;
}

stg_status verdict_from_file(ends_verdict *self, const char *path, const stg_end_signs *signs,
                             int dim, stg_error *error)
{
    if (*signs->stated.text)
        return take_stated(self, path, signs->stated.text, dim, error);
    for (int a = 0; a < dim && a < 3 && !self->stated_in; a++) {
        stg_end *end = self->ends.of[a];
        stg_error note;
        if (end[0] != STG_PERIODIC || (!*signs->closed[a].message && !signs->has_both[a]))
            continue;
        if (*signs->closed[a].message) {
            end[0] = end[1] = STG_WALL;
            stg_describe(&note, "%c gets walls, since %.400s; --ends chooses otherwise", "ijk"[a],
                         signs -> closed[a].message);
        } else {
            stg_describe(&note,
                         "%c is periodic, since its nodes repeat and its end faces agree; for "
                         "walls, say --ends",
                         "ijk"[a]);
        }
        console_note(path, note.message);
    }
    return STG_OK;
}
