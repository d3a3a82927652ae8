#include "cli/values.h"

#include "io/text.h"
#include "lib/orders.h"
#include "lib/status.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool same_shape(const shape *first, const shape *second)
{
    return first->dim == second->dim &&
           memcmp(first->cells, second->cells, sizeof first->cells) == 0;
}

static stg_status read_number(option_value *value, const char *expected, stg_error *error)
{
    char *end;
    errno = 0;
    value->number = strtod(value->text, &end);
    if (errno == ERANGE)
        return STG_FAIL(error, STG_INVALID, "out of the range of double precision");
    if (*end == ',' && isdigit((unsigned char)end[1]))
        return STG_FAIL(error, STG_INVALID,
                        "write a decimal point, not a decimal comma, and no thousands separator");
    if (*end || isspace((unsigned char)*value->text) || !isfinite(value->number) ||
        signbit(value->number))
        return STG_FAIL(error, STG_INVALID, "expected %s", expected);
    return STG_OK;
}

stg_status read_positive(option_value *value, stg_error *error)
{
    STG_TRY(read_number(value, "a positive number", error));
    return value->number > 0 ? STG_OK : STG_FAIL(error, STG_INVALID, "expected a positive number");
}

stg_status read_not_negative(option_value *value, stg_error *error)
{
    return read_number(value, "a number that is not negative", error);
}

stg_status read_rotation(option_value *value, stg_error *error)
{
    char *end;
    value->number = strtod(value->text, &end);
    const char *second = *end == ',' && end > value->text ? end + 1 : NULL;
    if (second)
        value->second = strtod(second, &end);
    if (*end || end == second || !isfinite(value->number) || !isfinite(value->second))
        return STG_FAIL(error, STG_INVALID, "expected F or F,BETA, as in 1e-4 or 1e-4,2e-11");
    return STG_OK;
}

stg_status read_ends(option_value *value, stg_error *error)
{
    return stg_ends_read(value->text, &value->ends, error);
}

stg_status read_lengths(option_value *value, stg_error *error)
{
    for (const char *text = value->text; value->count == 0 || *text++ == 'x';
         text += strcspn(text, "x")) {
        stg_text side = stg_text_of(text);
        side.text[strcspn(side.text, "x")] = '\0';
        option_value part = {.text = side.text};
        if (strchr(side.text, ','))
            return STG_FAIL(
                error, STG_INVALID,
                "join the sides with x, and write a decimal point, not a decimal comma: 6x2.5");
        if (value->count == 3 || read_positive(&part, error) != STG_OK)
            return STG_FAIL(error, STG_INVALID, "expected positive lengths, such as 6 or 6x2.5");
        for (int a = value->count++; a < 3; a++)
            value->lengths[a] = part.number;
    }
    return STG_OK;
}

stg_status read_end_time(option_value *value, stg_error *error)
{
    value->number = NAN;
    if (strcmp(value->text, "shock") == 0)
        return STG_OK;
    return read_number(value, "a time that is not negative, or `shock`", error);
}

/* Reads digits, and moves *text past them. */
static stg_status take_integer(const char **text, size_t least, const char *expected,
                               size_t *integer, stg_error *error)
{
    const char *const start = *text;
    for (*integer = 0; isdigit((unsigned char)**text); ++*text) {
        const size_t digit = (size_t)(**text - '0');
        if (*integer > (INT_MAX - digit) / 10)
            return STG_FAIL(error, STG_INVALID, "too large");
        *integer = *integer * 10 + digit;
    }
    if (*text == start || *integer < least)
        return STG_FAIL(error, STG_INVALID, "expected %s", expected);
    return STG_OK;
}

static bool take(const char **text, char separator)
{
    const bool found = **text == separator;
    *text += found;
    return found;
}

/* Integers joined by `x` into shapes, and those by commas into a list. */
typedef struct {
    size_t least;
    int most_axes, most_shapes;
    const char *expected;
} list_form;

static stg_status read_list(option_value *value, list_form form, stg_error *error)
{
    const char *text = value->text;
    do {
        shape *next = &value->list[value->count++];
        *next = (shape){.cells = {1, 1, 1}};
        do
            STG_TRY(take_integer(&text, form.least, form.expected, &next->cells[next->dim], error));
        while (++next->dim < form.most_axes && take(&text, 'x'));
    } while (value->count < form.most_shapes && take(&text, ','));

    if (*text == ',' && value->count == MAX_LIST)
        return STG_FAIL(error, STG_INVALID, "a list holds at most %d values", MAX_LIST);
    if (*text)
        return STG_FAIL(error, STG_INVALID, "expected %s", form.expected);
    value->number = (double)value->list[0].cells[0];
    return STG_OK;
}

stg_status read_whole(option_value *value, stg_error *error)
{
    return read_list(value, (list_form){0, 1, 1, "a whole number"}, error);
}

stg_status read_count(option_value *value, stg_error *error)
{
    return read_list(value, (list_form){1, 1, 1, "a positive whole number"}, error);
}

stg_status read_shape(option_value *value, stg_error *error)
{
    return read_list(value, (list_form){1, 3, 1, "positive cell counts, such as 64 or 64x48"},
                     error);
}

stg_status read_shapes(option_value *value, stg_error *error)
{
    const list_form form = {1, 3, MAX_LIST, "positive cell counts, such as 20x20,40x40"};
    STG_TRY(read_list(value, form, error));
    for (int i = 1; i < value->count; i++)
        if (value->list[i].dim != value->list[0].dim)
            return STG_FAIL(error, STG_INVALID, "the grids must have the same dimension");
    return STG_OK;
}

static stg_status read_order_list(option_value *value, int most, stg_error *error)
{
    const list_form form = {0, 1, most, most > 1 ? "even orders, such as 4,8" : "an even order"};
    STG_TRY(read_list(value, form, error));
    for (int i = 0; i < value->count; i++) {
        const stg_order *built;
        STG_TRY(stg_order_find((int)value->list[i].cells[0], &built, error));
    }
    return STG_OK;
}

stg_status read_order(option_value *value, stg_error *error)
{
    return read_order_list(value, 1, error);
}

stg_status read_orders(option_value *value, stg_error *error)
{
    return read_order_list(value, MAX_LIST, error);
}

stg_status read_choice(const char *const *choices, option_value *value, stg_error *error)
{
    for (int i = 0; choices[i]; i++)
        if (strcmp(choices[i], value->text) == 0) {
            value->number = i;
            return STG_OK;
        }
    return STG_FAIL(error, STG_INVALID, "expected %s", choices_in_words(choices).text);
}

phrase choices_in_words(const char *const *choices)
{
    phrase words = {""};
    for (int i = 0; choices[i]; i++) {
        const size_t used = strlen(words.text);
        const char *joint = choices[i + 1] ? ", " : " or ";
        snprintf(words.text + used, sizeof words.text - used, "%s%s", i ? joint : "", choices[i]);
    }
    return words;
}

phrase shape_in_words(const shape *cells)
{
    phrase words;
    snprintf(words.text, sizeof words.text, "%s", stg_shape_text(cells->dim, cells->cells).text);
    return words;
}
