/* stagger-gen weights */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "command/commands.h"
#include "command/options.h"
#include "weights/numbers.h"
#include "weights/stencil.h"

static const char usage[] =
    "usage: stagger-gen weights [--derivative D] --order N [--staggered|--one-sided|--backward]\n"
    "       stagger-gen weights [--derivative D] --offsets LIST [--at X]\n"
    "\n"
    "Prints exact finite-difference weights for unit spacing, on up to 1024 points.\n"
    "\n"
    "  --derivative D   0 is interpolation (default 1)\n"
    "  --order N        the order of accuracy, on points centred about 0, or else:\n"
    "  --staggered        on ..., -1/2, 1/2, ...\n"
    "  --one-sided        on 0, 1, 2, ...\n"
    "  --backward         on ..., -2, -1, 0\n"
    "  --offsets LIST   integers, fractions, decimals and ranges, as in -1/2,0.25,1..4\n"
    "  --at X           where the derivative is taken (default 0)\n"
    "  --format F       table (default), fraction, decimal, hex or json\n"
    "  --type T         round to double (default), float or long-double\n";

enum {
    DERIVATIVE,
    ORDER,
    IS_STAGGERED,
    IS_ONE_SIDED,
    IS_BACKWARD,
    OFFSETS,
    AT,
    FORMAT,
    TYPE
};

typedef enum {
    TABLE,
    FRACTION,
    DECIMAL,
    HEX,
    JSON
} format;

static const char *const format_names[] = {"table", "fraction", "decimal", "hex", "json"};
static const char *const type_names[] = {
    [TYPE_DOUBLE] = "double", [TYPE_FLOAT] = "float", [TYPE_LONG_DOUBLE] = "long-double"};

static stencil from_order(const option *options, int derivative)
{
    option_forbid(&options[AT], "goes with --offsets, not with --order");
    stencil_shape shape = options[IS_BACKWARD].value    ? BACKWARD
                          : options[IS_ONE_SIDED].value ? FORWARD
                                                        : CENTRED;
    if (shape != CENTRED)
        option_forbid(&options[IS_STAGGERED], "cannot be one-sided; use --offsets and --at");
    return stencil_of_order(derivative, option_integer(&options[ORDER], 0, 1, MAX_POINTS),
                            options[IS_STAGGERED].value ? STAGGERED : shape);
}

static stencil from_offsets(const option *options, int derivative)
{
    for (int i = ORDER; i <= IS_BACKWARD; i++)
        option_forbid(&options[i], "cannot be combined with --offsets");
    return option_stencil(&options[OFFSETS], &options[AT], derivative, MAX_POINTS);
}

/* JSON has fractions and hex as strings, and null for a weight that overflows. */
static void add_number(text *out, const mpq_t value, format form, real_type type, bool in_json)
{
    if (form != FRACTION && isinf(round_to_type(value, type))) {
        if (!in_json)
            fail(EXIT_USAGE, "a weight overflows %s; choose a wider --type or --format fraction",
                 type_names[type]);
        text_add(out, "null");
        return;
    }
    const char *quote = in_json && form != DECIMAL ? "\"" : "";
    text_add(out, "%s", quote);
    if (form == FRACTION)
        add_fraction(out, value);
    else
        (form == HEX ? add_hex : add_decimal)(out, value, type);
    text_add(out, "%s", quote);
}

static void add_json_list(text *out, const char *key, int count, mpq_t *values, format form,
                          real_type type)
{
    text_add(out, ",\n  \"%s\": [", key);
    for (int j = 0; j < count; j++) {
        text_add(out, "%s", j ? ", " : "");
        add_number(out, values[j], form, type, true);
    }
    text_add(out, "]");
}

static void add_json(text *out, const stencil *s, real_type type)
{
    text_add(out, "{\n  \"derivative\": %d,\n  \"at\": ", s->derivative);
    add_number(out, s->at, FRACTION, type, true);
    text_add(out, ",\n  \"type\": \"%s\"", type_names[type]);
    add_json_list(out, "offsets", s->count, s->offsets, FRACTION, type);
    add_json_list(out, "weights", s->count, s->weights, FRACTION, type);
    add_json_list(out, "decimal", s->count, s->weights, DECIMAL, type);
    add_json_list(out, "hex", s->count, s->weights, HEX, type);
    if (s->order)
        text_add(out, ",\n  \"order\": %d", s->order);
    else
        text_add(out, ",\n  \"order\": null");
    text_add(out, ",\n  \"error_coefficient\": ");
    add_number(out, s->error, FRACTION, type, true);
    text_add(out, "\n}\n");
}

static int column_width(int count, mpq_t *values, int heading_width)
{
    int width = heading_width;
    for (int j = 0; j < count; j++) {
        int length = gmp_snprintf(NULL, 0, "%Qd", values[j]);
        width = length > width ? length : width;
    }
    return width;
}

static void print_table(const stencil *s, real_type type)
{
    gmp_printf("derivative %d at %Qd, on %d point%s\n", s->derivative, s->at, s->count,
               s->count == 1 ? "" : "s");
    if (s->order)
        gmp_printf("order of accuracy: %d\nleading error (stencil - exact): %Qd h^%d f^(%d)\n\n",
                   s->order, s->error, s->order, s->derivative + s->order);
    else
        puts("order of accuracy: exact\n");
    int left = column_width(s->count, s->offsets, 6), right = column_width(s->count, s->weights, 6);
    printf("%*s  %*s   %s\n", left, "offset", right, "weight", type_names[type]);
    for (int j = 0; j < s->count; j++) {
        text decimal = {0};
        text_add(&decimal, "%s", mpq_sgn(s->weights[j]) < 0 ? "" : " ");
        add_decimal(&decimal, s->weights[j], type);
        gmp_printf("%*Qd  %*Qd  %s\n", left, s->offsets[j], right, s->weights[j], decimal.data);
        text_free(&decimal);
    }
}

static void print_stencil(const stencil *s, format form, real_type type)
{
    text out = {0};
    if (form == TABLE)
        print_table(s, type);
    else if (form == JSON)
        add_json(&out, s, type);
    else
        for (int j = 0; j < s->count; j++) {
            add_number(&out, s->weights[j], form, type, false);
            text_add(&out, "\n");
        }
    fputs(text_string(&out), stdout);
    text_free(&out);
}

int weights_command(int argc, char **argv)
{
    option options[] = {[DERIVATIVE] = {.name = "--derivative"},
                        [ORDER] = {.name = "--order"},
                        [IS_STAGGERED] = {.name = "--staggered", .is_flag = true},
                        [IS_ONE_SIDED] = {.name = "--one-sided", .is_flag = true},
                        [IS_BACKWARD] = {.name = "--backward", .is_flag = true},
                        [OFFSETS] = {.name = "--offsets"},
                        [AT] = {.name = "--at"},
                        [FORMAT] = {.name = "--format"},
                        [TYPE] = {.name = "--type"}};
    options_read(argc, argv, options, COUNT(options), usage);
    format form = (format)option_choice(&options[FORMAT], format_names, COUNT(format_names));
    real_type type = (real_type)option_choice(&options[TYPE], type_names, COUNT(type_names));
    int derivative = option_integer(&options[DERIVATIVE], 1, 0, MAX_POINTS - 1);
    if (!options[OFFSETS].value && !options[ORDER].value)
        fail(EXIT_USAGE, "--order or --offsets is needed; see stagger-gen weights --help");

    stencil s = (options[OFFSETS].value ? from_offsets : from_order)(options, derivative);
    print_stencil(&s, form, type);
    stencil_free(&s);
    return EXIT_SUCCESS;
}
