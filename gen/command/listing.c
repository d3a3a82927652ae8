#include "command/listing.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "weights/numbers.h"

enum {
    FORTRAN_LINES = 250 /* a statement may have 255 continuation lines */
};

const char *const format_names[FORMATS] = {"table", "fraction", "decimal", "hex",
                                           "json",  "c",        "fortran"};
const char *const real_type_names[TYPE_LONG_DOUBLE + 1] = {
    [TYPE_DOUBLE] = "double", [TYPE_FLOAT] = "float", [TYPE_LONG_DOUBLE] = "long-double"};

static int count_of(listing list)
{
    return (list.rows ? list.rows : 1) * list.columns;
}

static bool overflows(const mpq_t value, listing_format form, real_type type)
{
    return form != AS_FRACTION && isinf(round_to_type(value, type));
}

void add_number(text *out, const mpq_t value, listing_format form, real_type type)
{
    if (overflows(value, form, type))
        fail(EXIT_USAGE, "a weight overflows %s; choose a wider --type or --format fraction",
             real_type_names[type]);
    if (form == AS_FRACTION)
        add_fraction(out, value);
    else
        (form == AS_HEX ? add_hex : form == AS_C ? add_literal : add_decimal)(out, value, type);
}

void add_lines(text *out, listing list, listing_format form, real_type type)
{
    for (int j = 0; j < count_of(list); j++) {
        add_number(out, list.values[j], form, type);
        text_add(out, "%s", list.rows && (j + 1) % list.columns ? " " : "\n");
    }
}

static void add_json_row(text *out, int count, mpq_t *values, listing_format form, real_type type)
{
    const char *quote = form == AS_DECIMAL ? "" : "\"";
    for (int j = 0; j < count; j++) {
        text_add(out, "%s", j ? ", " : "[");
        if (overflows(values[j], form, type)) {
            text_add(out, "null");
            continue;
        }
        text_add(out, "%s", quote);
        add_number(out, values[j], form, type);
        text_add(out, "%s", quote);
    }
    text_add(out, "]");
}

void add_json_member(text *out, listing list, listing_format form, real_type type)
{
    text_add(out, "\"%s\": %s", list.name, list.rows ? "[" : "");
    for (int j = 0; j < count_of(list); j += list.columns) {
        text_add(out, "%s", j ? ", " : "");
        add_json_row(out, list.columns, list.values + j, form, type);
    }
    text_add(out, "%s", list.rows ? "]" : "");
}

void add_c_array(text *out, listing list, real_type type)
{
    text_add(out, "static const %s %s",
             type == TYPE_LONG_DOUBLE ? "long double" : real_type_names[type], list.name);
    if (list.rows)
        text_add(out, "[%d]", list.rows);
    text_add(out, "[%d] = {\n", list.columns);
    for (int j = 0; j < count_of(list); j++) {
        bool opens = list.rows && j % list.columns == 0;
        bool closes = list.rows && (j + 1) % list.columns == 0;
        text_add(out, "    %s", opens ? "{" : list.rows ? " " : "");
        add_number(out, list.values[j], AS_C, type);
        text_add(out, "%s,\n", closes ? "}" : "");
    }
    text_add(out, "};\n");
}

/* An array constructor for entries first..end-1. */
static void add_fortran_values(text *out, listing list, int first, int end, real_type type)
{
    text_add(out, "[ &\n");
    for (int j = first; j < end; j++) {
        text_add(out, "    ");
        size_t start = out->length;
        add_number(out, list.values[j], AS_DECIMAL, type);
        bool looks_whole = !strpbrk(text_string(out) + start, ".e");
        text_add(out, "%s_%s_kind%s", looks_whole ? ".0" : "", list.name,
                 j + 1 < end ? ", &\n" : "]");
    }
}

/* Declares a list that is too long for one statement in parts, and returns how many. */
static int add_fortran_parts(text *out, listing list, real_type type)
{
    int count = count_of(list), parts = 0;
    for (int first = 0; count > FORTRAN_LINES && first < count; first += FORTRAN_LINES) {
        int end = first + FORTRAN_LINES < count ? first + FORTRAN_LINES : count;
        text_add(out, "real(%s_kind), parameter :: %s_%d(%d) = ", list.name, list.name, ++parts,
                 end - first);
        add_fortran_values(out, list, first, end, type);
        text_add(out, "\n");
    }
    return parts;
}

void add_fortran_array(text *out, listing list, real_type type)
{
    static const int digits[] = {
        [TYPE_DOUBLE] = DBL_DIG, [TYPE_FLOAT] = FLT_DIG, [TYPE_LONG_DOUBLE] = LDBL_DIG};
    text_add(out, "integer, parameter :: %s_kind = selected_real_kind(%d)\n", list.name,
             digits[type]);
    int parts = add_fortran_parts(out, list, type);
    text_add(out, "real(%s_kind), parameter :: %s(%d", list.name, list.name, list.columns);
    if (list.rows)
        text_add(out, ", %d", list.rows);
    text_add(out, ") = %s", list.rows ? "reshape(" : "");
    if (!parts)
        add_fortran_values(out, list, 0, count_of(list), type);
    for (int part = 1; part <= parts; part++)
        text_add(out, "%s &\n    %s_%d%s", part > 1 ? "," : "[", list.name, part,
                 part < parts ? "" : "]");
    if (list.rows)
        text_add(out, ", [%d, %d])", list.columns, list.rows);
    text_add(out, "\n");
}
