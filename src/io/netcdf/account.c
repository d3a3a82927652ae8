#include "io/netcdf/account.h"

#include "io/netcdf/survey.h"
#include "io/nodes.h"

#include <string.h>

typedef struct {
    const stg_file_layout *layout;
    char *text;
    size_t room;
} account;

#define SAY(a, ...) stg_append((a)->text, (a)->room, __VA_ARGS__)

/* ---- The fields ---- */

static void say_field(const account *a, const stg_file_field *field)
{
    static const char *const places[] = {"at centres", "on lower faces", "on upper faces",
                                         "on all faces", "on all faces"};
    SAY(a, "%s", field->variable.name.text);
    if (field->axis >= 0)
        SAY(a, " %s", places[field->position]);
    if (field->variable.factor != 1)
        SAY(a, " times %g", field->variable.factor);
}

static void say_velocity(const account *a)
{
    const stg_file_layout *layout = a->layout;
    int present = 0;
    for (int b = 0; b < layout->dim; b++)
        present += layout->velocity[b][b].present;
    if (present == 0 || layout->whole_vectors) {
        SAY(a, "; %s",
            present ? "whole velocities on all faces" : "no velocity, so the flow starts at rest");
        return;
    }
    for (int b = 0; b < layout->dim; b++) {
        SAY(a, "%s", b ? ", " : "; velocity from ");
        if (layout->velocity[b][b].present)
            say_field(a, &layout->velocity[b][b]);
        else
            SAY(a, "at rest along %c", "xyz"[layout->axis[b].component]);
    }
}

static void say_fields(const account *a)
{
    const stg_variable *density = &a->layout->density.variable;
    const stg_role role = a->layout->request->depth && a->layout->density_role == STG_ROLE_DENSITY
                              ? STG_ROLE_DEPTH
                              : a->layout->density_role;
    SAY(a, "%s from ", stg_role_name(role).text);
    say_field(a, &a->layout->density);
    if (density->time >= 0)
        SAY(a, ", record %zu of %s", density->record,
            stg_dimension_name(density->file, density->time).text);
    if (a->layout->bottom.present) {
        SAY(a, "; bottom from ");
        say_field(a, &a->layout->bottom);
    }
    say_velocity(a);
    if (a->layout->tracer.present)
        SAY(a, "; tracer from %s", a->layout->tracer.variable.name.text);
}

/* ---- The grid ---- */

static void say_coordinates(const account *a, const char *before)
{
    const stg_file_layout *layout = a->layout;
    for (int c = 0; c < layout->nodes.count; c++, before = ", ")
        SAY(a, "%s%s", before, layout->nodes.variable[c].name.text);
    for (int n = 0; n < 2 * layout->dim && layout->nodes.count == 0; n++) {
        const stg_coordinate *c = n % 2 ? &layout->axis[n / 2].faces : &layout->axis[n / 2].centres;
        if (stg_survey_trusts(layout, c)) {
            SAY(a, "%s%s", before, c->variable.name.text);
            before = ", ";
        }
    }
}

static void say_grid(const account *a, const stg_grid *grid)
{
    const stg_file_layout *layout = a->layout;
    const stg_grid_facts *facts = layout->request->grid;
    const stg_variable *density = &layout->density.variable;
    for (int b = 0; b < layout->dim; b++)
        if (stg_nodes_span(grid, b) > 0)
            SAY(a, "%s%.7g", b ? " by " : "; a grid of ", stg_nodes_span(grid, b));
        else
            SAY(a, "%sone turn", b ? " by " : "; a grid of ");
    if (facts && facts->unit.size > 0)
        SAY(a, " %s", facts->unit.symbol);
    if (facts && facts->stored.size > 0 && facts->stored.size != facts->unit.size)
        SAY(a, " (converted from %s)", facts->stored.symbol);
    say_coordinates(a, facts && facts->from_fields ? " from " : ", not from ");
    for (int d = 0; d < density->dim; d++) {
        const stg_extent *extent = &density->extent[d];
        const stg_words name = stg_dimension_name(density->file, extent->dimension.id);
        if (extent->window.reversed)
            SAY(a, ", with %s reversed", name.text);
        if (extent->window.first > 0)
            SAY(a, ", without the boundary points of %s", name.text);
    }
}

/* ---- The rest ---- */

static bool is_used(const stg_file_layout *layout, int id)
{
    const stg_file_field *const centred[] = {&layout->density,       &layout->tracer,
                                             &layout->bottom,        &layout->spare_depth,
                                             &layout->spare_surface, NULL};
    bool used = false;
    for (int n = 0; centred[n]; n++)
        used |= centred[n]->present && centred[n]->variable.id == id;
    for (int n = 0; n < 9; n++)
        used |= layout->velocity[n / 3][n % 3].present &&
                layout->velocity[n / 3][n % 3].variable.id == id;
    for (int c = 0; c < layout->nodes.count; c++)
        used |= layout->nodes.variable[c].id == id;
    for (int b = 0; b < layout->dim; b++) {
        const stg_coordinate *c = &layout->axis[b].centres;
        used |= c->kind != STG_NO_COORDINATE &&
                (c->variable.id == id ||
                 stg_variable_id(layout->dataset.id,
                                 stg_variable_text(&c->variable, "bounds").text) == id);
    }
    return used;
}

/* Whether it spans the grid's cells, faces or nodes, in two directions if there are so many. */
static bool is_gridded(const stg_file_layout *layout, int id)
{
    const int file = layout->dataset.id;
    int ids[STG_VARIABLE_RANK], spanned = 0;
    for (int n = stg_variable_dimensions(file, id, ids) - 1; n >= 0; n--) {
        if (stg_coordinate_variable(file, ids[n]) == id)
            return false;
        const size_t length = stg_dimension_length(file, ids[n]);
        bool fits = false;
        for (int b = 0; b < layout->dim; b++)
            fits |= length + 1 - layout->axis[b].dimension.length <= 2;
        spanned += fits && length > 1 && ids[n] != layout->density.variable.time;
    }
    return spanned >= (layout->density.variable.dim > 1 ? 2 : 1);
}

static void say_unused(const account *a)
{
    const stg_dataset *dataset = &a->layout->dataset;
    const char *before = "; not used: ";
    for (int v = 0, count = stg_variable_count(dataset->id); v < count; v++) {
        const int axis = stg_coordinate_axis(dataset, v);
        /* A depth or a height may well be data. */
        const bool coordinate = axis == 0 || axis == 1 || (axis == 2 && a->layout->dim == 3);
        if (is_gridded(a->layout, v) && !is_used(a->layout, v) && !coordinate) {
            SAY(a, "%s%s", before, stg_variable_name(dataset->id, v).text);
            before = ", ";
        }
    }
}

void stg_account_in_words(const stg_file_layout *layout, const stg_grid *grid, char *text,
                          size_t room)
{
    const account a = {layout, text, room};
    *text = '\0';
    say_fields(&a);
    say_grid(&a, grid);
    say_unused(&a);
}

/* ---- Units ---- */

static stg_text units_of(const stg_file_field *field)
{
    const stg_words units =
        field->present ? stg_variable_text(&field->variable, "units") : (stg_words){""};
    return stg_text_of(stg_is_unitless(units.text) ? "" : units.text);
}

/* The run's t = 0 is the time of its record. */
static void find_epoch(const stg_variable *density, stg_units *units)
{
    const int file = density->file,
              time = density->time < 0 ? -1 : stg_coordinate_variable(file, density->time);
    stg_encoding encoding;
    double stored;
    if (time < 0 || stg_encoding_read(&encoding, file, time, NULL) != STG_OK ||
        nc_get_var1_double(file, time, &density->record, &stored) != NC_NOERR)
        return;
    stg_words calendar = stg_attribute_text(file, time, "calendar");
    if (stg_is_among(calendar.text, "thirty_day_months"))
        calendar = (stg_words){"360_day"};
    units->of[STG_UNITS_EPOCH] =
        stg_date_of(stg_encoding_unpack(&encoding, stored),
                    stg_attribute_text(file, time, "units").text, calendar.text);
    if (*units->of[STG_UNITS_EPOCH].text)
        units->of[STG_UNITS_CALENDAR] = stg_text_of(calendar.text);
}

stg_units stg_account_units(const stg_file_layout *layout)
{
    const stg_grid_facts *facts = layout->request->grid;
    stg_units units = {0};
    units.of[STG_UNITS_LENGTH] =
        stg_text_of(facts && facts->unit.size > 0 ? facts->unit.symbol : layout->length.symbol);
    units.of[STG_UNITS_TIME] = stg_text_of(layout->time.symbol);
    for (int b = layout->dim - 1; b >= 0; b--) {
        const stg_file_field *field = &layout->velocity[b][b];
        if (*units_of(field).text && field->variable.factor == 1)
            units.of[STG_UNITS_VELOCITY] = units_of(field);
    }
    units.of[STG_UNITS_DENSITY] = layout->density.variable.factor == 1 ? units_of(&layout->density)
                                                                       : units.of[STG_UNITS_LENGTH];
    if (layout->request->depth && !*units.of[STG_UNITS_DENSITY].text)
        units.of[STG_UNITS_DENSITY] = units.of[STG_UNITS_LENGTH];
    units.of[STG_UNITS_TRACER] = units_of(&layout->tracer);
    find_epoch(&layout->density.variable, &units);
    return units;
}
