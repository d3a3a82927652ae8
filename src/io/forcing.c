#include "io/forcing.h"

#include "io/csv.h"
#include "io/ends.h"
#include "io/pieces.h"
#include "lib/status.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    MOST_COLUMNS = 1 + 6
};

static const char *const SIDES[6] = {"x_low i_low",   "x_high i_high", "y_low j_low",
                                     "y_high j_high", "z_low k_low",   "z_high k_high"};

typedef struct {
    stg_csv csv;
    stg_forcing *forcing;
    const char *heading[STG_CSV_COLUMNS]; /* NULL if the table has none */
    int width;
    int source[MOST_COLUMNS]; /* the table's column for each of ours */
    double factor[MOST_COLUMNS];
} reader;

/* ---- The columns ---- */

static stg_text name_in(const char *heading)
{
    stg_text name = stg_text_of(heading ? heading : "");
    name.text[strcspn(name.text, " ([/")] = '\0';
    return name;
}

typedef stg_unit unit_parser(const char *text);

/* What stands in the brackets of "time (h)" or "t [s]", or after the stroke of "time/h". */
static stg_text marked_unit(const char *heading)
{
    const char *mark = strpbrk(heading, "([/");
    stg_text unit = stg_text_of(mark ? mark + 1 + strspn(mark + 1, " ") : "");
    unit.text[strcspn(unit.text, ")] ")] = '\0';
    return unit;
}

/* Otherwise any word may be one, as in "time_h" or "height in cm"; but not the k of k_low. */
static stg_unit unit_among_words(const char *heading, unit_parser *parse)
{
    stg_unit found = {0};
    for (const char *c = heading + (heading[0] == 'k' && heading[1] == '_'); *c;
         c += strspn(c, "_ ")) {
        stg_text word = stg_text_of(c);
        word.text[strcspn(word.text, "_ ")] = '\0';
        found = parse(word.text).size > 0 ? parse(word.text) : found;
        c += strcspn(c, "_ ");
    }
    return found;
}

static bool starts_numbers(const stg_csv *csv)
{
    for (int n = 0; n < csv->cells; n++)
        if (*csv->cell[n])
            return stg_csv_is_numeric(csv->cell[n]);
    return true;
}

/* The headings are the last row before the numbers that has more than a title. */
static stg_status read_headings(reader *r, stg_error *error)
{
    for (;;) {
        STG_TRY(stg_csv_next(&r->csv, error));
        if (starts_numbers(&r->csv))
            break;
        for (int n = 1; n < r->csv.cells; n++)
            if (stg_csv_is_numeric(r->csv.cell[n]))
                return stg_csv_number(&r->csv, 0, &(double){0}, error);
        if (r->csv.cells > 1) {
            memcpy(r->heading, r->csv.cell, sizeof r->heading);
            r->width = r->csv.cells;
        }
    }
    r->width = r->width > r->csv.cells ? r->width : r->csv.cells;
    if (r->csv.cells == 0 || r->width < 2)
        return STG_FAIL(error, STG_INVALID,
                        "expected rows with a time and a height, such as 0.5,0.01");
    return STG_OK;
}

/* A column without a heading, before those with one, is empty or numbers the rows. */
static stg_status choose_columns(reader *r, stg_error *error)
{
    int first = 0;
    while (first + 2 < r->width && !*(r->heading[0] ? r->heading : r->csv.cell)[first])
        first++;
    if (r->width - first > MOST_COLUMNS)
        return STG_FAIL(error, STG_INVALID,
                        "there are %d columns, but a grid has at most six sides", r->width);
    for (int n = first; n < r->width; n++) {
        stg_text name = name_in(r->heading[n]);
        name.text[strcspn(name.text, "_")] = '\0';
        const int last = r->forcing->columns++,
                  place = stg_is_among(name.text, "time t") ? 0 : last;
        r->source[last] = r->source[place];
        r->source[place] = n;
    }
    return STG_OK;
}

static stg_status refuse_heading(const reader *r, int column, const stg_ends *ends,
                                 stg_error *error)
{
    stg_describe(error,
                 "column %d must be named after the open side that its wave comes in at, and each "
                 "side only once; the open sides are",
                 r->source[column] + 1);
    for (int side = 0; side < 6 && error; side++)
        if (ends->of[side / 2][side % 2] == STG_OPEN_SIDE)
            stg_append(error->message, sizeof error->message, " %s", name_in(SIDES[side]).text);
    return STG_INVALID;
}

static stg_status assign_side(reader *r, int column, const stg_ends *ends, stg_error *error)
{
    const stg_text name = name_in(r->heading[r->source[column]]);
    int side = 0;
    while (side < 6 && !stg_is_among(name.text, SIDES[side]))
        side++;
    if (side == 6 && r->forcing->columns == 2 &&
        stg_ends_count(ends, ends->axes, STG_OPEN_SIDE) == 1)
        for (side = 0; ends->of[side / 2][side % 2] != STG_OPEN_SIDE;)
            side++;
    if (side == 6 || ends->of[side / 2][side % 2] != STG_OPEN_SIDE ||
        r->forcing->column[side / 2][side % 2])
        return refuse_heading(r, column, ends, error);
    r->forcing->column[side / 2][side % 2] = column;
    return STG_OK;
}

/* A run that has a unit of length counts seconds, unless it says otherwise. */
static stg_status find_factor(reader *r, int column, const stg_units *units, stg_error *error)
{
    unit_parser *const parse = column ? stg_length_unit : stg_time_unit;
    const char *heading = r->heading[r->source[column]] ? r->heading[r->source[column]] : "";
    const stg_text marked = marked_unit(heading);
    const stg_unit given = *marked.text ? parse(marked.text) : unit_among_words(heading, parse);
    stg_unit own = parse(units->of[column ? STG_UNITS_DENSITY : STG_UNITS_TIME].text);
    if (own.size == 0 && column == 0 && *units->of[STG_UNITS_LENGTH].text)
        own = stg_time_unit("s");
    if (own.size > 0 && given.size == 0 && !stg_is_unitless(marked.text))
        return STG_FAIL(error, STG_INVALID, "column %d is in '%s', which is no known unit of %s",
                        r->source[column] + 1, marked.text, column ? "length" : "time");
    if (own.size == 0 && given.size > 0 && given.size != 1)
        return STG_FAIL(error, STG_INVALID,
                        "column %d is in %s, but the run has no unit to convert that to; give the "
                        "run's own numbers, without a unit",
                        r->source[column] + 1, given.symbol);
    r->factor[column] = stg_unit_factor(given, own);
    return STG_OK;
}

/* ---- The rows ---- */

static stg_status read_row(reader *r, stg_error *error)
{
    stg_forcing *forcing = r->forcing;
    const size_t columns = (size_t)forcing->columns;
    if (r->csv.cells > r->width)
        return STG_FAIL(error, STG_INVALID, "line %zu has %d columns, but the table has %d",
                        r->csv.line, r->csv.cells, r->width);
    if ((forcing->rows & (forcing->rows + 1)) == 0) {
        double *more = realloc(forcing->values, 2 * (forcing->rows + 1) * columns * sizeof *more);
        if (!more)
            return STG_OUT_OF_MEMORY(error);
        forcing->values = more;
    }
    double *row = forcing->values + forcing->rows++ * columns;
    for (size_t n = 0; n < columns; n++) {
        STG_TRY(stg_csv_number(&r->csv, r->source[n], &row[n], error));
        row[n] *= r->factor[n];
    }
    if (forcing->rows > 1 && !(row[0] > *(row - columns)))
        return STG_FAIL(error, STG_INVALID, "line %zu has the time %.40s, but the times must rise",
                        r->csv.line, r->csv.cell[r->source[0]]);
    return stg_csv_next(&r->csv, error);
}

static size_t bytes_of(const stg_forcing *forcing)
{
    return forcing->rows * (size_t)forcing->columns * sizeof *forcing->values;
}

static stg_status read_table(reader *r, const char *path, const stg_ends *ends,
                             const stg_units *units, stg_error *error)
{
    stg_forcing *forcing = r->forcing;
    STG_TRY(stg_csv_open(&r->csv, path, error));
    STG_TRY(read_headings(r, error));
    STG_TRY(choose_columns(r, error));
    for (int column = 1; column < forcing->columns; column++)
        STG_TRY(assign_side(r, column, ends, error));
    for (int column = 0; column < forcing->columns; column++)
        STG_TRY(find_factor(r, column, units, error));
    while (r->csv.cells > 0)
        STG_TRY(read_row(r, error));
    if (forcing->rows < 2)
        return STG_FAIL(error, STG_INVALID, "there must be at least two times");
    const unsigned long sides = crc32_z(0, (const void *)forcing->column, sizeof forcing->column);
    forcing->checksum = (uint32_t)crc32_z(sides, (const void *)forcing->values, bytes_of(forcing));
    return STG_OK;
}

static stg_status share(stg_forcing *forcing, stg_error *error)
{
    stg_pieces_share(forcing, sizeof *forcing);
    if (!stg_pieces_leader())
        forcing->values = malloc(bytes_of(forcing));
    STG_TRY(stg_pieces_agree(forcing->values ? STG_OK : STG_OUT_OF_MEMORY(error), error));
    stg_pieces_share(forcing->values, bytes_of(forcing));
    return STG_OK;
}

stg_status stg_forcing_read(stg_forcing *forcing, const char *path, const stg_grid *grid,
                            const stg_units *units, stg_error *error)
{
    const stg_ends ends = stg_ends_of(grid);
    reader r = {.forcing = forcing};
    *forcing = (stg_forcing){0};
    const stg_status status = STG_ON_LEADER(read_table(&r, path, &ends, units, error), error);
    stg_csv_close(&r.csv);
    return stg_about_file(path, status == STG_OK ? share(forcing, error) : status, error);
}

void stg_forcing_free(stg_forcing *forcing)
{
    free(forcing->values);
    *forcing = (stg_forcing){0};
}

/* ---- Between the rows ---- */

typedef struct {
    const stg_forcing *forcing;
    int column;
} curve;

static double time_at(const stg_forcing *forcing, size_t row)
{
    return forcing->values[row * (size_t)forcing->columns];
}

static double height_at(curve c, size_t row)
{
    return c.forcing->values[row * (size_t)c.forcing->columns + (size_t)c.column];
}

stg_status stg_forcing_covers(const stg_forcing *forcing, double start, double end,
                              stg_error *error)
{
    const double first = time_at(forcing, 0), last = time_at(forcing, forcing->rows - 1);
    const double rounding = 1e-9 * (end - start);
    if (first > start + rounding || last < end - rounding)
        return STG_FAIL(error, STG_INVALID,
                        "the times go from %.9g to %.9g, but the run goes from %.9g to %.9g", first,
                        last, start, end);
    return STG_OK;
}

/* From a row to the next. */
static double chord(curve c, size_t row)
{
    return (height_at(c, row + 1) - height_at(c, row)) /
           (time_at(c.forcing, row + 1) - time_at(c.forcing, row));
}

/* Half the second derivative, at a row that has two neighbours. */
static double bend(curve c, size_t row)
{
    return (chord(c, row) - chord(c, row - 1)) /
           (time_at(c.forcing, row + 1) - time_at(c.forcing, row - 1));
}

static bool is_smooth(curve c, size_t row)
{
    if (row < 2 || row + 2 >= c.forcing->rows)
        return false;
    const double before = bend(c, row - 1) / bend(c, row), after = bend(c, row + 1) / bend(c, row);
    return before > 0.25 && before < 4 && after > 0.25 && after < 4;
}

/* That of the parabola through three rows. At a corner it is limited, so that the curve does not
 * overshoot. */
static double slope_at(curve c, size_t row)
{
    const size_t last = c.forcing->rows - 1;
    if (last == 1)
        return chord(c, 0);
    const size_t middle = row == 0 ? 1 : row == last ? last - 1 : row;
    const double time = time_at(c.forcing, row);
    const double slope =
        chord(c, middle) +
        bend(c, middle) * (2 * time - time_at(c.forcing, middle) - time_at(c.forcing, middle + 1));
    if (is_smooth(c, row))
        return slope;
    const double before = chord(c, row - (row > 0)), after = chord(c, row - (row == last));
    if (before * after <= 0 || slope * after <= 0)
        return 0;
    return copysign(fmin(fabs(slope), 3 * fmin(fabs(before), fabs(after))), slope);
}

double stg_forcing_height(void *context, int axis, int side, double time)
{
    const stg_forcing *forcing = context;
    const curve c = {forcing, forcing->column[axis][side]};
    size_t low = 0, high = forcing->rows - 1;
    if (c.column == 0)
        return 0;
    if (time <= time_at(forcing, low) || time >= time_at(forcing, high)) {
        const size_t end = time <= time_at(forcing, low) ? low : high;
        return height_at(c, end) + slope_at(c, end) * (time - time_at(forcing, end));
    }
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(time_at(forcing, middle) <= time ? &low : &high) = middle;
    }
    const double since = time - time_at(forcing, low), mean = chord(c, low);
    const double s = since / (time_at(forcing, high) - time_at(forcing, low));
    const double excess = (1 - s) * (slope_at(c, low) - mean) - s * (slope_at(c, high) - mean);
    return height_at(c, low) + since * (mean + (1 - s) * excess);
}
