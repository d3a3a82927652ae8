/* stagger-gen weights */
#include <stdio.h>
#include <stdlib.h>

#include "command/commands.h"
#include "command/listing.h"
#include "command/options.h"
#include "weights/band.h"
#include "weights/closure.h"
#include "weights/numbers.h"
#include "weights/stencil.h"

static const char usage[] =
    "usage: stagger-gen weights [--derivative D] --order N [--staggered|--one-sided|--backward]\n"
    "       stagger-gen weights [--derivative D] --order N [--staggered] --band CELLS\n"
    "       stagger-gen weights [--derivative D] --offsets LIST [--at X]\n"
    "       stagger-gen weights --closure --order N\n"
    "\n"
    "Prints exact finite-difference weights for unit spacing, on up to 1024 points.\n"
    "\n"
    "  --derivative D   0 is interpolation (default 1)\n"
    "  --order N        the order of accuracy, on points centred about 0, or else:\n"
    "  --staggered        on ..., -1/2, 1/2, ...\n"
    "  --one-sided        on 0, 1, 2, ...\n"
    "  --backward         on ..., -2, -1, 0\n"
    "  --band CELLS     keep the points of --order, up to 64, and fit the weights to all waves\n"
    "                   of at least CELLS cells, from 2.001 to 1000\n"
    "  --offsets LIST   integers, fractions, decimals and ranges, as in -1/2,0.25,1..4\n"
    "  --at X           where the derivative is taken (default 0)\n"
    "  --closure        the staggered stencils next to a wall, which sum by parts; N is 2 to 12\n"
    "  --format F       table (default), fraction, decimal, hex, json, c or fortran\n"
    "  --type T         round to double (default), float or long-double\n";

enum {
    DERIVATIVE,
    ORDER,
    BAND,
    IS_STAGGERED,
    IS_ONE_SIDED,
    IS_BACKWARD,
    OFFSETS,
    AT,
    IS_CLOSURE,
    FORMAT,
    TYPE
};

typedef struct {
    mpq_srcptr cells; /* NULL for Taylor weights */
    double error;
} band_report;

static stencil from_order(const option *options, int derivative, band_report *band)
{
    option_forbid(&options[AT], "goes with --offsets, not with --order");
    stencil_shape shape = options[IS_BACKWARD].value    ? BACKWARD
                          : options[IS_ONE_SIDED].value ? FORWARD
                                                        : CENTRED;
    if (shape != CENTRED) {
        option_forbid(&options[IS_STAGGERED], "cannot be one-sided; use --offsets and --at");
        option_forbid(&options[BAND], "is for centred and staggered stencils, not one-sided ones");
    }
    shape = options[IS_STAGGERED].value ? STAGGERED : shape;
    const int order = option_integer(&options[ORDER], 0, 1, MAX_POINTS);
    if (!band->cells)
        return stencil_of_order(derivative, order, shape);
    const stencil fitted = stencil_for_band(derivative, order, shape, band->cells);
    band->error = band_error(derivative, order, shape, band->cells);
    return fitted;
}

static stencil from_offsets(const option *options, int derivative)
{
    for (int i = ORDER; i <= IS_BACKWARD; i++)
        option_forbid(&options[i], "cannot be combined with --offsets");
    return option_stencil(&options[OFFSETS], &options[AT], derivative, MAX_POINTS);
}

static void add_json(text *out, const stencil *s, band_report band, real_type type)
{
    static const char *const keys[] = {
        [AS_FRACTION] = "weights", [AS_DECIMAL] = "decimal", [AS_HEX] = "hex"};
    text_add(out, "{\n  \"derivative\": %d,\n  \"at\": \"", s->derivative);
    add_fraction(out, s->at);
    text_add(out, "\",\n  \"type\": \"%s\",\n  ", real_type_names[type]);
    add_json_member(out, (listing){"offsets", 0, s->count, s->offsets}, AS_FRACTION, type);
    for (listing_format form = AS_FRACTION; form <= AS_HEX; form++) {
        text_add(out, ",\n  ");
        add_json_member(out, (listing){keys[form], 0, s->count, s->weights}, form, type);
    }
    if (s->order)
        text_add(out, ",\n  \"order\": %d", s->order);
    else
        text_add(out, ",\n  \"order\": null");
    text_add(out, ",\n  \"error_coefficient\": \"");
    add_fraction(out, s->error);
    text_add(out, "\"");
    if (band.cells) {
        text_add(out, ",\n  \"band\": \"");
        add_fraction(out, band.cells);
        text_add(out, "\",\n  \"band_error\": %.6g", band.error);
    }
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

static void print_table(const stencil *s, band_report band, real_type type)
{
    gmp_printf("derivative %d at %Qd, on %d point%s\n", s->derivative, s->at, s->count,
               s->count == 1 ? "" : "s");
    if (s->order)
        gmp_printf("order of accuracy: %d\nleading error (stencil - exact): %Qd h^%d f^(%d)\n",
                   s->order, s->error, s->order, s->derivative + s->order);
    else
        puts("order of accuracy: exact");
    if (band.cells)
        printf("largest relative error in a wave's %s, from %.15g cells up: %.2e\n",
               s->derivative ? "speed" : "height", round_to_double(band.cells), band.error);
    putchar('\n');
    int left = column_width(s->count, s->offsets, 6), right = column_width(s->count, s->weights, 6);
    printf("%*s  %*s   %s\n", left, "offset", right, "weight", real_type_names[type]);
    for (int j = 0; j < s->count; j++) {
        text decimal = {0};
        text_add(&decimal, "%s", mpq_sgn(s->weights[j]) < 0 ? "" : " ");
        add_decimal(&decimal, s->weights[j], type);
        gmp_printf("%*Qd  %*Qd  %s\n", left, s->offsets[j], right, s->weights[j], decimal.data);
        text_free(&decimal);
    }
}

static void add_array(text *out, listing list, listing_format form, real_type type)
{
    if (form == AS_C)
        add_c_array(out, list, type);
    else if (form == AS_FORTRAN)
        add_fortran_array(out, list, type);
    else
        add_lines(out, list, form, type);
}

static void add_heading(text *out, const char *heading, listing_format form)
{
    const char *start = form == AS_C ? "/* " : form == AS_FORTRAN ? "! " : "# ";
    text_add(out, "%s%s%s\n", start, heading, form == AS_C ? " */" : "");
}

static void add_stencil_heading(text *out, const stencil *s, listing_format form)
{
    text heading = {0};
    text_add(&heading, "Derivative %d at ", s->derivative);
    add_fraction(&heading, s->at);
    text_add(&heading, " for unit spacing, from the first offset, ");
    add_fraction(&heading, s->offsets[0]);
    text_add(&heading, ", to the last, ");
    add_fraction(&heading, s->offsets[s->count - 1]);
    add_heading(out, text_string(&heading), form);
    text_free(&heading);
}

static void add_stencil(text *out, const option *options, listing_format form, real_type type)
{
    int derivative = option_integer(&options[DERIVATIVE], 1, 0, MAX_POINTS - 1);
    if (!options[OFFSETS].value && !options[ORDER].value)
        fail(EXIT_USAGE, "--order or --offsets is needed; see stagger-gen weights --help");
    mpq_t cells;
    mpq_init(cells);
    band_report band = {.cells = option_band(&options[BAND], cells)};
    stencil s = options[OFFSETS].value ? from_offsets(options, derivative)
                                       : from_order(options, derivative, &band);
    if (form == AS_C || form == AS_FORTRAN)
        add_stencil_heading(out, &s, form);
    if (form == AS_TABLE)
        print_table(&s, band, type);
    else if (form == AS_JSON)
        add_json(out, &s, band, type);
    else
        add_array(out, (listing){"weights", 0, s.count, s.weights}, form, type);
    stencil_free(&s);
    mpq_clear(cells);
}

static const struct {
    const char *name, *meaning;
} closure_parts[] = {
    {"face_weights", "Wf, the quadrature weights of the first faces; face 0 is the wall"},
    {"centre_weights", "Wc, those of the first centres"},
    {"extrapolation", "e, from the first centres to the wall"},
    {"interpolate_to_centres", "I-, a row for each centre, on the first faces"},
    {"interpolate_to_faces", "I+, a row for each face, on the first centres"},
    {"derivative_to_centres", "D-, a row for each centre, on the first faces"},
    {"derivative_to_faces", "D+, a row for each face, on the first centres"}};

static listing closure_part(const wall_closure *c, int part)
{
    const char *name = closure_parts[part].name;
    if (part < 2)
        return (listing){name, 0, c->width, part ? c->centre_weights : c->face_weights};
    if (part == 2)
        return (listing){name, 0, c->points, c->extrapolation};
    return (listing){name, c->width, c->points, c->rows[(part - 3) / 2][(part - 3) % 2]};
}

static void add_closure_json(text *out, const wall_closure *c, real_type type)
{
    text_add(out, "{\n  \"order\": %d,\n  \"width\": %d,\n  \"points\": %d,\n  \"type\": \"%s\"",
             c->order, c->width, c->points, real_type_names[type]);
    for (listing_format form = AS_FRACTION; form <= AS_HEX; form++) {
        text_add(out, ",\n  \"%s\": {", form == AS_FRACTION ? "weights" : format_names[form]);
        for (int part = 0; part < COUNT(closure_parts); part++) {
            text_add(out, "%s\n    ", part ? "," : "");
            add_json_member(out, closure_part(c, part), form, type);
        }
        text_add(out, "\n  }");
    }
    text_add(out, "\n}\n");
}

static void add_closure_arrays(text *out, const wall_closure *c, listing_format form,
                               real_type type)
{
    for (int part = 0; part < COUNT(closure_parts); part++) {
        text heading = {0};
        text_add(&heading, "%s: %s", closure_parts[part].name, closure_parts[part].meaning);
        text_add(out, "%s", part ? "\n" : "");
        add_heading(out, text_string(&heading), form);
        add_array(out, closure_part(c, part), form, type);
        text_free(&heading);
    }
}

static void add_closure(text *out, const option *options, listing_format form, real_type type)
{
    for (int i = DERIVATIVE; i <= AT; i++)
        if (i != ORDER)
            option_forbid(&options[i], "cannot be combined with --closure");
    option_required(&options[ORDER]);
    const wall_closure *c = wall_closure_of(option_integer(&options[ORDER], 0, 2, MAX_WALL_ORDER));
    if (form == AS_TABLE)
        text_add(out, "closure of order %d: %d rows on %d points; an axis needs %d cells\n\n",
                 c->order, c->width, c->points, 2 * c->width);
    if (form == AS_JSON)
        add_closure_json(out, c, type);
    else
        add_closure_arrays(out, c, form, type);
}

int weights_command(int argc, char **argv)
{
    option options[] = {[DERIVATIVE] = {.name = "--derivative"},
                        [ORDER] = {.name = "--order"},
                        [BAND] = {.name = "--band"},
                        [IS_STAGGERED] = {.name = "--staggered", .is_flag = true},
                        [IS_ONE_SIDED] = {.name = "--one-sided", .is_flag = true},
                        [IS_BACKWARD] = {.name = "--backward", .is_flag = true},
                        [OFFSETS] = {.name = "--offsets"},
                        [AT] = {.name = "--at"},
                        [IS_CLOSURE] = {.name = "--closure", .is_flag = true},
                        [FORMAT] = {.name = "--format"},
                        [TYPE] = {.name = "--type"}};
    options_read(argc, argv, options, COUNT(options), usage);
    listing_format form = (listing_format)option_choice(&options[FORMAT], format_names, FORMATS);
    real_type type =
        (real_type)option_choice(&options[TYPE], real_type_names, COUNT(real_type_names));
    text out = {0};
    (options[IS_CLOSURE].value ? add_closure : add_stencil)(&out, options, form, type);
    fputs(text_string(&out), stdout);
    text_free(&out);
    return EXIT_SUCCESS;
}
