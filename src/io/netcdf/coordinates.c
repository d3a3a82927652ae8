#include "io/netcdf/coordinates.h"

#include "io/lines.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLED = 64
};

stg_coordinate_kind stg_coordinate_kind_of(int file, int variable)
{
    const stg_words units = stg_attribute_text(file, variable, "units");
    const stg_words standard = stg_attribute_text(file, variable, "standard_name");
    if (stg_length_unit(units.text).size > 0)
        return STG_LENGTHS;
    if (strstr(standard.text, "_index") || strstr(standard.text, "level_number") ||
        stg_is_among(units.text, "index indices level levels layer count"))
        return STG_INDICES;
    const bool transformed =
        *stg_attribute_text(file, variable, "formula_terms").text ||
        strncmp(standard.text, "ocean_s", 7) == 0 ||
        stg_is_among(stg_variable_name(file, variable).text, "s_rho s_w sigma");
    return !stg_is_unitless(units.text) || transformed || stg_is_geographic(file, variable)
               ? STG_NOT_LENGTHS
               : STG_NUMBERS;
}

stg_status stg_coordinate_refuse(int file, int variable, stg_error *error)
{
    const stg_words units = stg_attribute_text(file, variable, "units");
    const bool angle = stg_is_geographic(file, variable) || strncmp(units.text, "deg", 3) == 0;
    return STG_FAIL(error, STG_INVALID,
                    "%.80s (units '%.40s') is %s; for equal cells give the domain's size with "
                    "--length, or else give the nodes with --grid",
                    stg_variable_name(file, variable).text, units.text,
                    angle ? "a longitude or latitude, in degrees, and not a length"
                          : "not a length");
}

stg_unit stg_coordinate_unit(const stg_coordinate *coordinate)
{
    return stg_length_unit(coordinate->kind == STG_LENGTHS
                               ? stg_variable_text(&coordinate->variable, "units").text
                               : "");
}

stg_variable stg_coordinate_line(const stg_coordinate *coordinate)
{
    stg_variable line = coordinate->variable;
    for (int d = 0; d < line.dim; d++)
        if (line.axes[d] != coordinate->axis)
            line.extent[d].window.count = 1;
    return line;
}

typedef struct {
    const stg_coordinate *coordinate;
    const stg_array *line;
    double tolerance;
} comparison;

static stg_status compare_with_line(void *context, const stg_piece *piece, stg_error *error)
{
    (void)error;
    const comparison *c = context;
    for (size_t n = 0, index[3]; n < piece->size; n++) {
        stg_piece_index(piece, c->coordinate->variable.axes, n, index);
        if (fabs(piece->values[n] - *stg_array_at(c->line, index)) > c->tolerance)
            return STG_BAD_GRID;
    }
    return STG_OK;
}

/* Whether the values in the windows of `part` repeat the line. */
static bool repeats(const stg_coordinate *c, const stg_variable *part, const stg_array *values)
{
    const stg_line line = {values->values, stg_array_size(values), 1};
    comparison job = {c, values, fmin(2 * stg_line_step(line, 0), fabs(c->step) / 8)};
    return part->dim == 1 ||
           stg_values_visit(part, STG_FINITE_VALUE, compare_with_line, &job, NULL) == STG_OK;
}

bool stg_coordinate_is_straight(const stg_dataset *dataset, const stg_coordinate *coordinate)
{
    const stg_variable along = stg_coordinate_line(coordinate);
    stg_array line = {0};
    const bool straight = coordinate->straight &&
                          stg_values_load(dataset, &along, &line, NULL) == STG_OK &&
                          repeats(coordinate, &coordinate->variable, &line);
    free(line.values);
    return straight;
}

/* The start of one line, `thirds` of the way across the grid. */
static stg_variable start_of_line(const stg_coordinate *c, size_t thirds)
{
    stg_variable line = c->variable;
    for (int d = 0; d < line.dim; d++) {
        stg_window *window = &line.extent[d].window;
        if (line.axes[d] != c->axis)
            *window = (stg_window){.first = (window->count + 1) * thirds / 3, .count = 1};
        else if (window->count > SAMPLED)
            window->count = SAMPLED;
    }
    return line;
}

static bool counts(const stg_array *line)
{
    for (size_t n = 0; n < stg_array_size(line); n++)
        if (line->values[n] != line->values[0] + (double)n)
            return false;
    return true;
}

/* Values that are missing are refused later, if the grid turns out to need them. */
static void sample(const stg_dataset *dataset, stg_coordinate *c, bool indexed)
{
    const stg_variable along = start_of_line(c, 0), further = start_of_line(c, 1);
    stg_array line;
    if (stg_values_load(dataset, &along, &line, NULL) == STG_OK && stg_array_size(&line) > 1) {
        c->first = line.values[0];
        c->step = line.values[1] - line.values[0];
        c->straight = repeats(c, &further, &line);
        if (c->kind == STG_NUMBERS && c->variable.dim == 1 && counts(&line))
            c->kind = indexed ? STG_INDICES : fabs(c->first) <= 1.5 ? STG_COUNTS : STG_NUMBERS;
        /* Some models call their heights, which are negative, positive downwards. */
        if (stg_is_among(stg_variable_text(&along, "positive").text, "down") &&
            c->first + line.values[stg_array_size(&line) - 1] > 0) {
            c->variable.factor = -1;
            c->first = -c->first;
            c->step = -c->step;
        }
    }
    free(line.values);
}

/* Kinds come first. Among equals, a line that the field names is better than the dimension's own
 * variable, which is better than the rest unless the dimension is only an index. */
static int merit(const stg_dataset *dataset, const stg_coordinate *c, const stg_variable *field,
                 bool own, bool indexed)
{
    const char *name = c->variable.name.text;
    for (int a = 0; dataset->axis_names && a < 3; a++)
        if (strcmp(dataset->axis_names[a].text, name) == 0 && c->kind > STG_COUNTS)
            return 100;
    const bool named = stg_is_among(name, stg_variable_text(field, "coordinates").text);
    const bool centred = !name[1] || stg_is_among(name + 1, "c _c _rho");
    const int rank = own ? (indexed ? 0 : 4) : named ? (c->variable.dim == 1 ? 5 : 3) : 1 + centred;
    return 6 * (int)c->kind + rank;
}

stg_coordinate stg_coordinate_find(const stg_dataset *dataset, const stg_variable *field, int axis,
                                   int component)
{
    const stg_coordinate none = {.axis = axis, .first = NAN, .step = NAN};
    const int d = stg_variable_extent(field, axis);
    if (d < 0)
        return none;
    const stg_dimension *dimension = &field->extent[d].dimension;
    const int own = stg_coordinate_variable(dataset->id, dimension->id);
    const bool indexed = stg_is_index_name(stg_dimension_name(dataset->id, dimension->id).text);
    stg_coordinate best = none;
    for (int v = 0, count = stg_variable_count(dataset->id), most = 0; v < count; v++) {
        stg_coordinate c = none;
        if (!stg_variable_is_within(field, v) ||
            (v != own && stg_coordinate_axis(dataset, v) != component) ||
            stg_variable_open(&c.variable, dataset, v, -1, NULL) != STG_OK)
            continue;
        stg_variable_align(&c.variable, field);
        if (stg_variable_extent(&c.variable, axis) < 0)
            continue;
        c.kind = stg_coordinate_kind_of(dataset->id, v);
        sample(dataset, &c, v == own && indexed);
        const int score = merit(dataset, &c, field, v == own, indexed);
        best = score > most ? c : best;
        most = score > most ? score : most;
    }
    return best;
}
