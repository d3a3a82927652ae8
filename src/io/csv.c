#include "io/csv.h"

#include "io/input.h"
#include "lib/status.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BYTES = 1 << 28
};

/* ---- The text ---- */

/* Only ASCII matters, but for two signs that word processors put into numbers. */
static char narrow(unsigned code)
{
    return (char)(code == 0x2212 ? '-' : code == 0xa0 ? ' ' : code < 0x80 ? code : '?');
}

static size_t narrow_utf16(char *text, size_t bytes, size_t start, bool big_endian)
{
    const unsigned char *in = (const unsigned char *)text;
    size_t length = 0;
    for (size_t n = start; n + 1 < bytes; n += 2)
        text[length++] = narrow((unsigned)in[n + !big_endian] << 8 | in[n + big_endian]);
    return length;
}

static size_t narrow_utf8(char *text, size_t bytes)
{
    size_t length = 0;
    for (size_t n = 0; n < bytes; n++)
        if (strncmp(text + n, "\xef\xbb\xbf", 3) == 0) {
            n += 2;
        } else if (strncmp(text + n, "\xe2\x88\x92", 3) == 0) {
            text[length++] = '-';
            n += 2;
        } else if (strncmp(text + n, "\xc2\xa0", 2) == 0) {
            text[length++] = ' ';
            n++;
        } else if (text[n] != '\x1a') {
            text[length++] = narrow((unsigned char)text[n]);
        }
    return length;
}

static stg_status load(stg_csv *csv, const stg_input *input, stg_error *error)
{
    if (input->bytes > MOST_BYTES)
        return STG_FAIL(error, STG_INVALID, "a table has at most %s",
                        stg_bytes_text(MOST_BYTES).text);
    const size_t bytes = (size_t)input->bytes;
    csv->next = csv->text = calloc(bytes + 1, 1);
    if (!csv->text)
        return STG_OUT_OF_MEMORY(error);
    STG_TRY(stg_input_read(input->file, csv->text, bytes, error));
    const unsigned char *head = input->head;
    const bool marked = head[0] + head[1] == 0xff + 0xfe,
               wide = marked || (bytes > 1 && !head[0] != !head[1]);
    const size_t length =
        wide ? narrow_utf16(csv->text, bytes, marked ? 2 : 0, head[0] == 0xfe || !head[0])
             : narrow_utf8(csv->text, bytes);
    csv->text[length] = '\0';
    if (strlen(csv->text) != length)
        return STG_FAIL(error, STG_INVALID, "this is not text; save the table as CSV");
    return STG_OK;
}

bool stg_csv_is_numeric(const char *text)
{
    text += strspn(text, " \t\"'");
    text += *text == '-' || *text == '+';
    return isdigit((unsigned char)text[*text == '.']);
}

/* A comma is tried last but for blanks, since it may be a decimal mark. */
static char separator_of(const char *row)
{
    const size_t length = strcspn(row, "#\r\n");
    for (const char *mark = ";|\t,"; *mark; mark++) {
        const char *found = memchr(row, *mark, length);
        if (found && strspn(found, " \t") < length - (size_t)(found - row) &&
            (*mark != '\t' || found[-1] != ','))
            return *mark;
    }
    return ' ';
}

/* Judged by the first row of numbers, since a title may hold anything. */
static char find_separator(const char *text)
{
    for (; *text; text += strcspn(text, "\r\n"), text += *text != '\0') {
        const char *row = text + strspn(text, " \t");
        if (stg_csv_is_numeric(row + strspn(row, ",;\"")))
            return separator_of(row);
    }
    return ',';
}

stg_status stg_csv_open(stg_csv *csv, const char *path, stg_error *error)
{
    stg_input input;
    *csv = (stg_csv){0};
    STG_TRY(stg_input_open(&input, path, error));
    const stg_status status = load(csv, &input, error);
    stg_input_close(&input);
    if (status == STG_OK)
        csv->separator = find_separator(csv->text);
    return status;
}

void stg_csv_close(stg_csv *csv)
{
    free(csv->text);
    *csv = (stg_csv){0};
}

/* ---- Rows ---- */

static char *cut_line(stg_csv *csv)
{
    char *line = csv->next, *end = line + strcspn(line, "\r\n");
    const size_t returns = strspn(end, "\r");
    csv->next = end + (end[returns] == '\n' ? returns + 1 : *end != '\0');
    csv->line++;
    *end = '\0';
    return line;
}

static char *trim(char *text)
{
    text += strspn(text, " \t\"'");
    for (size_t length = strlen(text); length > 0 && strchr(" \t\"'", text[length - 1]);)
        text[--length] = '\0';
    return text;
}

/* A spreadsheet's error value is no comment, or its row would be skipped in silence. */
static bool starts_comment(const char *text)
{
    if (*text != '#')
        return false;
    const size_t length = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    const bool error_value = length > 0 && (text[1 + length] == '!' || text[1 + length] == '?');
    return !error_value && strncmp(text, "#N/A", 4) != 0;
}

/* Leaves *rest NULL after the last cell. */
static char *cut_cell(char **rest, char separator)
{
    char *cell = *rest + (separator == ' ' ? strspn(*rest, " \t") : 0), *end = cell;
    for (bool quoted = false; *end && (quoted || (*end != separator && !starts_comment(end) &&
                                                  (separator != ' ' || *end != '\t')));
         end++)
        quoted ^= *end == '"';
    *rest = *end && *end != '#' ? end + 1 : NULL;
    *end = '\0';
    return trim(cell);
}

stg_status stg_csv_next(stg_csv *csv, stg_error *error)
{
    for (csv->cells = 0; csv->cells == 0 && *csv->next;) {
        char *rest = cut_line(csv);
        for (int n = 0; rest || n < STG_CSV_COLUMNS; n++) {
            const char *cell = rest ? cut_cell(&rest, csv->separator) : "";
            if (n >= STG_CSV_COLUMNS && *cell)
                return STG_FAIL(error, STG_INVALID, "line %zu has more than %d columns", csv->line,
                                STG_CSV_COLUMNS);
            if (n < STG_CSV_COLUMNS)
                csv->cell[n] = cell;
            csv->cells = *cell ? n + 1 : csv->cells;
        }
    }
    return STG_OK;
}

/* ---- Numbers ---- */

/* With both marks in one table, one of them may separate thousands. */
static stg_status unify_marks(stg_csv *csv, int column, char *digits, stg_error *error)
{
    for (char *mark = digits; (mark = strpbrk(mark, ".,")); *mark++ = '.') {
        if (csv->point && csv->point != *mark)
            return STG_FAIL(error, STG_INVALID,
                            "line %zu has '%.40s', but the table has had '%c' for its decimal "
                            "mark; use one mark, and no thousands separator",
                            csv->line, csv->cell[column], csv->point);
        csv->point = *mark;
    }
    return STG_OK;
}

stg_status stg_csv_number(stg_csv *csv, int column, double *value, stg_error *error)
{
    stg_text digits = stg_text_of(csv->cell[column]);
    STG_TRY(unify_marks(csv, column, digits.text, error));
    char *end = strpbrk(digits.text, "dD");
    if (end)
        *end = 'e';
    *value = strtod(digits.text, &end);
    if (!*digits.text)
        return STG_FAIL(error, STG_INVALID, "line %zu has no value in column %d", csv->line,
                        column + 1);
    if (*end || !isfinite(*value) || strlen(digits.text) != strlen(csv->cell[column]))
        return STG_FAIL(error, STG_INVALID,
                        "line %zu has '%.40s' in column %d, which is not a finite number",
                        csv->line, csv->cell[column], column + 1);
    return STG_OK;
}
