#include "io/netcdf/schema.h"

#include "io/ends.h"
#include "io/netcdf/attributes.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    FORMAT_VERSION = 2
};

static const struct {
    const char *suffix, *description;
} locations[] = {[STG_FACES_X] = {"_iface", "i-faces"},
                 [STG_FACES_Y] = {"_jface", "j-faces"},
                 [STG_FACES_Z] = {"_kface", "k-faces"},
                 [STG_CENTRES] = {"", "cell centres"},
                 [STG_NODES] = {"_node", "nodes"}};

int stg_schema_fields(const stg_record *record, stg_named_field fields[STG_SCHEMA_FIELDS])
{
    static const char *const names[] = {"velocity_x", "velocity_y", "velocity_z"};
    static const char *const descriptions[] = {"velocity along x", "velocity along y",
                                               "velocity along z"};
    if (!record->density)
        return 0;
    int count = 0;
    fields[count++] = (stg_named_field){"density", "density", record->density, {.density = 1}};
    for (int c = 0; c < stg_grid_dim(record->grid) && c < 3; c++)
        fields[count++] =
            (stg_named_field){names[c],
                              descriptions[c],
                              record->velocity + (size_t)c * stg_grid_size(record->grid),
                              {.velocity = 1}};
    if (record->tracer)
        fields[count++] =
            (stg_named_field){"tracer", "passive tracer", record->tracer, {.tracer = 1}};
    if (record->surface) {
        fields[count++] =
            (stg_named_field){"depth", "depth of the water", record->density, {.density = 1}};
        fields[count++] =
            (stg_named_field){"surface", "height of the surface", record->surface, {.density = 1}};
    }
    return count;
}

stg_text stg_schema_coordinate(stg_location where, int component)
{
    stg_text name;
    snprintf(name.text, sizeof name.text, "%c%s", "xyz"[component], locations[where].suffix);
    return name;
}

stg_text stg_schema_gauge(const char *quantity)
{
    stg_text name;
    snprintf(name.text, sizeof name.text, "gauge_%.60s", quantity);
    return name;
}

bool stg_schema_has_location(const stg_record *record, stg_location where)
{
    return where >= STG_CENTRES || (!record->density && (int)where < stg_grid_dim(record->grid));
}

static stg_status put_text(int file, int variable, const char *name, const char *text,
                           stg_error *error)
{
    STG_NC_WRITE(nc_put_att_text(file, variable, name, strlen(text), text), error);
    return STG_OK;
}

/* The dimensions of a field, the slowest first; and those of the nodes. */
typedef struct {
    int file, dim;
    int field[4], nodes[3]; /* field[0] is time */
    stg_units units;
} frame;

static const char *or_else(const stg_text *known, const char *otherwise)
{
    return *known->text ? known->text : otherwise;
}

static stg_text speed_units(const stg_units *units)
{
    stg_text speed = units->of[STG_UNITS_VELOCITY];
    const char *time = or_else(&units->of[STG_UNITS_TIME], "seconds");
    if (!*speed.text && *units->of[STG_UNITS_LENGTH].text)
        stg_append(speed.text, sizeof speed.text, "%s %s-1", units->of[STG_UNITS_LENGTH].text,
                   strcmp(time, "seconds") == 0 ? "s" : time);
    return speed;
}

/* Units that are not known count as "1", which is all that CF can call them. */
static stg_words product_units(const stg_units *units, stg_powers powers)
{
    const stg_text factor[] = {units->of[STG_UNITS_DENSITY], units->of[STG_UNITS_TRACER],
                               units->of[STG_UNITS_LENGTH], speed_units(units)};
    const int power[] = {powers.density, powers.tracer, powers.length, powers.velocity};
    const bool alone = power[0] + power[1] + power[2] + power[3] == 1;
    stg_words product = {""};
    for (int n = 0; n < 4; n++) {
        if (power[n] == 0 || !*factor[n].text)
            continue;
        const bool bare =
            alone || !factor[n].text[strspn(factor[n].text, "abcdefghijklmnopqrstuvwxyz")];
        stg_append(product.text, sizeof product.text, bare ? "%s%s" : "%s(%s)",
                   *product.text ? " " : "", factor[n].text);
        if (power[n] > 1)
            stg_append(product.text, sizeof product.text, "^%d", power[n]);
    }
    return *product.text ? product : (stg_words){"1"};
}

static stg_status define(const frame *f, const char *name, const char *description,
                         stg_powers powers, int rank, const int *dimensions, int *id,
                         stg_error *error)
{
    STG_NC_WRITE(nc_def_var(f->file, name, NC_DOUBLE, rank, dimensions, id), error);
    STG_TRY(put_text(f->file, *id, "long_name", description, error));
    return put_text(f->file, *id, "units", product_units(&f->units, powers).text, error);
}

/* CF knows no time without a date, so a run that has none starts in 1970. */
static stg_status define_time(frame *f, stg_error *error)
{
    int id;
    stg_words units = {""};
    stg_append(units.text, sizeof units.text, "%s since %s",
               or_else(&f->units.of[STG_UNITS_TIME], "seconds"),
               or_else(&f->units.of[STG_UNITS_EPOCH], "1970-01-01 00:00:00"));
    STG_NC_WRITE(nc_def_dim(f->file, "time", NC_UNLIMITED, &f->field[0]), error);
    STG_TRY(define(f, "time", "time", (stg_powers){0}, 1, f->field, &id, error));
    STG_TRY(put_text(f->file, id, "units", units.text, error));
    STG_TRY(put_text(f->file, id, "calendar", or_else(&f->units.of[STG_UNITS_CALENDAR], "standard"),
                     error));
    STG_TRY(put_text(f->file, id, "standard_name", "time", error));
    return put_text(f->file, id, "axis", "T", error);
}

/* The faces of a closed axis are as many as its nodes. */
static stg_status define_positions(const frame *f, const stg_grid *grid, stg_location where,
                                   stg_error *error)
{
    int dimensions[3], id;
    for (int place = 0, axis = f->dim - 1; place < f->dim; place++, axis--)
        dimensions[place] =
            where == STG_NODES || ((int)where == axis && stg_axis_is_closed(grid, axis))
                ? f->nodes[place]
                : f->field[1 + place];
    for (int c = 0; c < f->dim; c++) {
        char description[40];
        snprintf(description, sizeof description, "%c of the %s", "xyz"[c],
                 locations[where].description);
        STG_TRY(define(f, stg_schema_coordinate(where, c).text, description,
                       (stg_powers){.length = 1}, f->dim, dimensions, &id, error));
    }
    return STG_OK;
}

static stg_status define_grid(frame *f, const stg_record *record, stg_error *error)
{
    static const char *const cells[] = {"i", "j", "k"}, *const nodes[] = {"i_node", "j_node",
                                                                          "k_node"};
    for (int place = 0; place < f->dim; place++) {
        const int axis = f->dim - 1 - place;
        const size_t count = stg_grid_cells(record->grid, axis);
        STG_NC_WRITE(nc_def_dim(f->file, cells[axis], count, &f->field[1 + place]), error);
        STG_NC_WRITE(nc_def_dim(f->file, nodes[axis], count + 1, &f->nodes[place]), error);
    }
    for (stg_location where = STG_FACES_X; where <= STG_NODES; where++)
        if (stg_schema_has_location(record, where))
            STG_TRY(define_positions(f, record->grid, where, error));
    return STG_OK;
}

static stg_status define_field(const frame *f, const stg_named_field *field, bool changes,
                               stg_error *error)
{
    int id;
    STG_TRY(define(f, field->name, field->description, field->powers, changes + f->dim,
                   f->field + !changes, &id, error));
    STG_NC_WRITE(nc_put_att_text(f->file, id, "coordinates", 2 * (size_t)f->dim - 1, "x y z"),
                 error);
    return STG_OK;
}

static stg_status define_gauges(const frame *f, const stg_gauges *gauges, stg_error *error)
{
    static const char coordinates[] = "gauge_x gauge_y gauge_z";
    int dimensions[2] = {f->field[0]}, id;
    STG_NC_WRITE(nc_def_dim(f->file, "gauge", (size_t)gauges->count, &dimensions[1]), error);
    for (int c = 0; c < f->dim; c++)
        STG_TRY(define(f, stg_schema_gauge(stg_schema_coordinate(STG_CENTRES, c).text).text,
                       "position of the gauges", (stg_powers){.length = 1}, 1, dimensions + 1, &id,
                       error));
    for (const stg_gauge_series *s = gauges->series; s < gauges->series + gauges->quantities; s++) {
        STG_TRY(define(f, stg_schema_gauge(s->name).text, s->description, s->powers, 2, dimensions,
                       &id, error));
        STG_NC_WRITE(
            nc_put_att_text(f->file, id, "coordinates", 8 * (size_t)f->dim - 1, coordinates),
            error);
    }
    return STG_OK;
}

static stg_status define_records(frame *f, const stg_record *record, stg_error *error)
{
    int id;
    STG_TRY(define_time(f, error));
    for (const stg_total *total = record->total; total < record->total + record->totals; total++)
        STG_TRY(define(f, total->name, total->description, total->powers, 1, f->field, &id, error));
    stg_named_field fields[STG_SCHEMA_FIELDS];
    for (int n = 0, count = stg_schema_fields(record, fields); n < count; n++)
        STG_TRY(define_field(f, &fields[n], true, error));
    if (record->bottom)
        STG_TRY(define_field(
            f, &(stg_named_field){"bottom", "height of the bottom", NULL, {.density = 1}}, false,
            error));
    return record->gauges ? define_gauges(f, record->gauges, error) : STG_OK;
}

static stg_status put_settings(int file, const stg_notes *notes, stg_error *error)
{
    for (const char *name = stg_notes_next(notes, NULL); name; name = stg_notes_next(notes, name)) {
        const double number = stg_notes_number(notes, name);
        const char *text = stg_notes_get(notes, name);
        if (isfinite(number))
            STG_NC_WRITE(nc_put_att_double(file, NC_GLOBAL, name, NC_DOUBLE, 1, &number), error);
        else if (*text)
            STG_TRY(put_text(file, NC_GLOBAL, name, text, error));
    }
    return STG_OK;
}

/* It has no date, so that the same run gives the same bytes. */
static stg_status put_history(int file, const stg_notes *notes, stg_error *error)
{
    char history[2000] = "";
    stg_append(history, sizeof history, "written by stagger %s%s", notes ? "run" : "grid",
               notes ? " with" : "");
    for (const char *name = notes ? stg_notes_next(notes, NULL) : NULL; name;
         name = stg_notes_next(notes, name))
        stg_append(history, sizeof history, " %s=%s", name, stg_notes_get(notes, name));
    return put_text(file, NC_GLOBAL, "history", history, error);
}

static stg_status put_globals(const frame *f, const char *mark, const stg_record *record,
                              stg_error *error)
{
    const int version = FORMAT_VERSION, order = stg_grid_order(record->grid);
    double periods[9];
    stg_grid_periods(record->grid, periods);
    STG_TRY(put_text(f->file, NC_GLOBAL, "title", mark, error));
    STG_TRY(put_text(f->file, NC_GLOBAL, "Conventions", "CF-1.8", error));
    STG_TRY(put_text(f->file, NC_GLOBAL, "source", "Stagger " STG_VERSION, error));
    STG_NC_WRITE(nc_put_att_int(f->file, NC_GLOBAL, "stagger_format", NC_INT, 1, &version), error);
    STG_TRY(put_history(f->file, record->settings, error));
    if (record->settings)
        STG_TRY(put_settings(f->file, record->settings, error));
    const stg_ends ends = stg_ends_of(record->grid);
    if (!stg_grid_is_periodic(record->grid))
        STG_TRY(put_text(f->file, NC_GLOBAL, "ends", stg_ends_text(&ends, f->dim).text, error));
    STG_NC_WRITE(nc_put_att_int(f->file, NC_GLOBAL, "order", NC_INT, 1, &order), error);
    STG_NC_WRITE(nc_put_att_double(f->file, NC_GLOBAL, "periods", NC_DOUBLE,
                                   (size_t)f->dim * (size_t)f->dim, periods),
                 error);
    return STG_OK;
}

stg_status stg_schema_define(int file, const char *mark, const stg_record *record, stg_error *error)
{
    frame f = {.file = file, .dim = stg_grid_dim(record->grid)};
    if (record->units)
        f.units = *record->units;
    STG_TRY(put_globals(&f, mark, record, error));
    STG_TRY(define_grid(&f, record, error));
    if (record->density)
        STG_TRY(define_records(&f, record, error));
    STG_NC_WRITE(nc_enddef(file), error);
    return STG_OK;
}
