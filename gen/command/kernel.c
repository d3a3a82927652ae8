/* stagger-gen kernel */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "command/commands.h"
#include "command/options.h"
#include "kernel/arrays.h"
#include "kernel/models.h"

static const char usage[] =
    "usage: stagger-gen kernel --op OP --order N --dim D --prefix NAME [--out DIR] [OPTION]...\n"
    "\n"
    "Writes DIR/NAME.h and DIR/NAME.c, which need only a C99 compiler.\n"
    "\n"
    "  --op OP          on plain arrays: derivative, interpolate, stencil, laplacian, grad, div\n"
    "                   or curl; or a model: linear, compressible, shallow-water or euler\n"
    "  --order N        the order of accuracy, which is even\n"
    "  --dim D          1, 2 or 3\n"
    "  --prefix NAME    starts every public name (default stagger)\n"
    "  --out DIR        made if it is missing (default .)\n"
    "  --type T         double (default) or float\n"
    "  --fortran        also write the module DIR/NAME_mod.f90\n"
    "\n"
    "  --derivative D   for derivative and stencil (default 1)\n"
    "  --staggered      for derivative: from centres to faces and back\n"
    "  --offsets LIST   for stencil, in place of --order; as in -2,0,1..3\n"
    "  --at X           for stencil: where the derivative is taken (default 0)\n"
    "\n"
    "  --grid G         for a model: uniform (default) or curvilinear\n"
    "  --equation E     isothermal (default for compressible) or polytropic (for euler)\n"
    "  --tracer         add a passive tracer; not for linear\n";

enum {
    MAX_ORDER = 64,
    MAX_DERIVATIVE = 64,
    MAX_KERNEL_POINTS = MAX_ORDER + MAX_DERIVATIVE,
    MAX_PREFIX = 32 /* leaves room in Fortran's 63 characters for the longest function */
};

enum {
    OP,
    ORDER,
    DERIVATIVE,
    IS_STAGGERED,
    OFFSETS,
    AT,
    GRID,
    EQUATION,
    TRACER,
    DIM,
    TYPE,
    PREFIX,
    FORTRAN,
    OUT
};

typedef enum {
    KERNEL_DERIVATIVE,
    KERNEL_STENCIL,
    KERNEL_INTERPOLATE,
    KERNEL_LAPLACIAN,
    KERNEL_GRAD,
    KERNEL_DIV,
    KERNEL_CURL,
    KERNEL_MODEL /* plus an stg_model */
} kernel_op;

static const char *const op_names[] = {"derivative",   "stencil",       "interpolate", "laplacian",
                                       "grad",         "div",           "curl",        "linear",
                                       "compressible", "shallow-water", "euler"};
static const char *const type_names[] = {[TYPE_DOUBLE] = "double", [TYPE_FLOAT] = "float"};

/* An identifier in C and in Fortran alike, and so a plain file name too. */
static const char *checked_prefix(const char *prefix)
{
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
    size_t length = strspn(prefix, LETTERS "0123456789_");
    if (strspn(prefix, LETTERS) == 0 || prefix[length] || length > MAX_PREFIX)
        fail(EXIT_USAGE,
             "--prefix must be an identifier: a letter, then letters, digits or underscores, "
             "%d in all at most; not '%s'",
             MAX_PREFIX, prefix);
    return prefix;
}

static void refuse_foreign_options(const option *options, kernel_op op)
{
    if (op != KERNEL_DERIVATIVE && op != KERNEL_STENCIL)
        option_forbid(&options[DERIVATIVE], "is for --op derivative and --op stencil");
    if (op != KERNEL_DERIVATIVE && op != KERNEL_INTERPOLATE && op != KERNEL_GRAD &&
        op != KERNEL_DIV && op != KERNEL_CURL)
        option_forbid(&options[IS_STAGGERED], "is for --op derivative");
    for (int i = GRID; op < KERNEL_MODEL && i <= TRACER; i++)
        option_forbid(&options[i], "is for the models");
    if (op == KERNEL_STENCIL) {
        option_forbid(&options[ORDER], "is not for --op stencil, whose --offsets decide the order");
    } else {
        option_required(&options[ORDER]);
        option_forbid(&options[OFFSETS], "is for --op stencil");
        option_forbid(&options[AT], "is for --op stencil");
    }
}

/* The folder is left out, so that the files are the same wherever they are written. Values are
 * checked before the files are made, and spaces are all that they may hold besides. */
static text command_line(const option *options)
{
    text line = {0};
    text_add(&line, "stagger-gen kernel");
    for (const option *o = options; o < options + OUT; o++) {
        if (o->value)
            text_add(&line, " %s%s", o->name, o->is_flag ? "" : " ");
        for (const char *c = o->value; c && *c; c++)
            if (*c > ' ')
                text_add(&line, "%c", *c);
    }
    return line;
}

static request read_request(const option *options)
{
    option_required(&options[DIM]);
    return (request){
        .op = options[OP].value,
        .prefix = checked_prefix(options[PREFIX].value ? options[PREFIX].value : "stagger"),
        .dim = option_integer(&options[DIM], 0, 1, 3),
        .order = option_integer(&options[ORDER], 0, 1, MAX_ORDER),
        .type = (real_type)option_choice(&options[TYPE], type_names, COUNT(type_names)),
        .fortran = options[FORTRAN].value != NULL,
        .command = command_line(options),
    };
}

static void emit_arrays(kernel_files *files, const request *r, kernel_op op, const option *options)
{
    static void (*const describe[])(array_operator *, int) = {
        [KERNEL_INTERPOLATE] = describe_interpolate,
        [KERNEL_LAPLACIAN] = describe_laplacian,
        [KERNEL_GRAD] = describe_grad,
        [KERNEL_DIV] = describe_div,
        [KERNEL_CURL] = describe_curl,
    };
    array_operator description = {.dim = r->dim};
    int derivative = option_integer(&options[DERIVATIVE], 1, 0, MAX_DERIVATIVE);
    if (op == KERNEL_STENCIL)
        describe_stencil(&description, option_stencil(&options[OFFSETS], &options[AT], derivative,
                                                      MAX_KERNEL_POINTS));
    else if (op == KERNEL_DERIVATIVE)
        describe_derivative(&description, r->order, derivative, options[IS_STAGGERED].value);
    else
        describe[op](&description, r->order);
    emit_array_operator(files, r, &description);
    array_operator_free(&description);
}

static const state_equation *read_equation(const option *given, stg_model model)
{
    if (model != STG_COMPRESSIBLE && model != STG_EULER) {
        option_forbid(given, "is for compressible and euler");
        return NULL;
    }
    int count = 1;
    while (state_equations[count].name)
        count++;
    const char **names = allocate((size_t)count, sizeof *names);
    for (int i = 0; i < count; i++)
        names[i] = state_equations[i].name;
    option chosen = *given;
    if (!chosen.value)
        chosen.value = model == STG_EULER ? "polytropic" : "isothermal";
    int index = option_choice(&chosen, names, count);
    free(names);
    return &state_equations[index];
}

static setting read_setting(const request *r, stg_model model, const option *options)
{
    static const char *const grids[] = {"uniform", "curvilinear"};
    if (r->order % 2)
        fail(EXIT_USAGE, "order %d is odd, and a model has an even order", r->order);
    if (r->order > STG_MAX_ORDER)
        fail(EXIT_USAGE, "a model's order is at most %d", STG_MAX_ORDER);
    if (model == STG_LINEAR)
        option_forbid(&options[TRACER], "is not for linear");
    return (setting){.dim = r->dim,
                     .order = r->order,
                     .curvilinear = option_choice(&options[GRID], grids, COUNT(grids)),
                     .model = model,
                     .equation = read_equation(&options[EQUATION], model)};
}

static void make_folders(const char *folder)
{
    text path = {0};
    for (const char *c = folder; *c; c++) {
        text_add(&path, "%c", *c);
        if ((c[1] == '/' || !c[1]) && mkdir(path.data, 0777) != 0 && errno != EEXIST)
            fail(EXIT_FAILURE, "cannot make the folder %s: %s", path.data, strerror(errno));
    }
    text_free(&path);
}

static void save(kernel_files *files, const char *folder, const request *r)
{
    static const char *const endings[] = {".h", ".c", "_mod.f90"};
    text *const contents[] = {&files->header, &files->source, &files->module};
    text paths[COUNT(endings)] = {0};
    int count = r->fortran ? 3 : 2;
    for (int i = 0; i < count; i++) {
        text_add(&paths[i], "%s/%s%s", folder, r->prefix, endings[i]);
        refuse_foreign_file(paths[i].data);
    }
    make_folders(folder);
    for (int i = 0; i < count; i++) {
        write_file(paths[i].data, contents[i]);
        text_free(contents[i]);
        text_free(&paths[i]);
    }
}

int kernel_command(int argc, char **argv)
{
    option options[] = {[OP] = {.name = "--op"},
                        [ORDER] = {.name = "--order"},
                        [DERIVATIVE] = {.name = "--derivative"},
                        [IS_STAGGERED] = {.name = "--staggered", .is_flag = true},
                        [OFFSETS] = {.name = "--offsets"},
                        [AT] = {.name = "--at"},
                        [GRID] = {.name = "--grid"},
                        [EQUATION] = {.name = "--equation"},
                        [TRACER] = {.name = "--tracer", .is_flag = true},
                        [DIM] = {.name = "--dim"},
                        [TYPE] = {.name = "--type"},
                        [PREFIX] = {.name = "--prefix"},
                        [FORTRAN] = {.name = "--fortran", .is_flag = true},
                        [OUT] = {.name = "--out"}};
    options_read(argc, argv, options, COUNT(options), usage);
    option_required(&options[OP]);
    kernel_op op = (kernel_op)option_choice(&options[OP], op_names, COUNT(op_names));
    refuse_foreign_options(options, op);
    const char *folder = options[OUT].value ? options[OUT].value : ".";
    if (!*folder)
        fail(EXIT_USAGE, "--out needs the name of a folder");
    request r = read_request(options);

    kernel_files files = {0};
    if (op < KERNEL_MODEL)
        emit_arrays(&files, &r, op, options);
    else
        emit_model(&files, &r, read_setting(&r, (stg_model)(op - KERNEL_MODEL), options),
                   options[TRACER].value);
    save(&files, folder, &r);
    text_free(&r.command);
    return EXIT_SUCCESS;
}
