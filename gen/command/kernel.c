/* stagger-gen kernel */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "command/commands.h"
#include "command/options.h"
#include "emit/files.h"
#include "emit/m4.h"
#include "language/check.h"
#include "language/printing.h"
#include "weights/closure.h"

static const char usage[] =
    "usage: stagger-gen kernel --program FILE --order N --dim D --prefix NAME [OPTION]...\n"
    "       stagger-gen kernel --op OP --order N --dim D --prefix NAME [OPTION]...\n"
    "\n"
    "Writes DIR/NAME.h and DIR/NAME.c, which need only a C99 compiler.\n"
    "\n"
    "  --program FILE   your own time step, in the language of language.md; - is standard input\n"
    "  --op OP          on plain arrays: derivative, interpolate, stencil, laplacian, grad, div\n"
    "                   or curl; or a model: linear, compressible, shallow-water or euler\n"
    "  --order N        the order of accuracy, which is even\n"
    "  --band CELLS     fit the weights to all waves of at least CELLS cells, from 2.001 to 1000;\n"
    "                   not for stencil or a model\n"
    "  --dim D          1, 2 or 3\n"
    "  --prefix NAME    starts every public name (default stagger)\n"
    "  --out DIR        made if it is missing (default .)\n"
    "  --type T         double (default) or float\n"
    "  --fortran        also write the module DIR/NAME_mod.f90\n"
    "  --dump STAGE     print what a stage made, and write no files: graph or schedule, and for\n"
    "                   a program also language, or interface (JSON)\n"
    "\n"
    "  --derivative D   for derivative and stencil (default 1)\n"
    "  --staggered      for derivative: from centres to faces and back\n"
    "  --offsets LIST   for stencil, in place of --order; as in -2,0,1..3\n"
    "  --at X           for stencil: where the derivative is taken (default 0)\n"
    "\n"
    "  --grid G         for a model: uniform (default) or curvilinear\n"
    "  --equation E     isothermal (default for compressible) or polytropic (for euler)\n"
    "  --ends LIST      periodic (default) or wall, or one for each axis, as in wall,periodic\n"
    "  --tracer         add a passive tracer; not for linear\n";

enum {
    MAX_ORDER = 64,
    MAX_DERIVATIVE = 64,
    MAX_KERNEL_POINTS = MAX_ORDER + MAX_DERIVATIVE,
    MAX_PREFIX = 32 /* leaves room in Fortran's 63 characters for the longest function */
};

enum {
    PROGRAM,
    OP,
    ORDER,
    BAND,
    DERIVATIVE,
    IS_STAGGERED,
    OFFSETS,
    AT,
    GRID,
    EQUATION,
    ENDS,
    TRACER,
    DIM,
    TYPE,
    PREFIX,
    FORTRAN,
    OUT,
    DUMP
};

typedef enum {
    KERNEL_PROGRAM = -1,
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

static kernel_op read_op(const option *options)
{
    if (options[PROGRAM].value) {
        option_forbid(&options[OP], "cannot be given with --program");
        return KERNEL_PROGRAM;
    }
    if (!options[OP].value)
        fail(EXIT_USAGE, "--program or --op is needed");
    return (kernel_op)option_choice(&options[OP], op_names, COUNT(op_names));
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
    if (op == KERNEL_STENCIL || op >= KERNEL_MODEL)
        option_forbid(&options[BAND], "is not for --op stencil or the models");
    if (op == KERNEL_STENCIL) {
        option_forbid(&options[ORDER], "is not for --op stencil, whose --offsets decide the order");
    } else {
        option_required(&options[ORDER]);
        option_forbid(&options[OFFSETS], "is for --op stencil");
        option_forbid(&options[AT], "is for --op stencil");
    }
}

/* A file's name can hold anything, and must not end the comment that it goes into. */
static void add_file_name(text *out, const char *path)
{
    for (const char *c = strrchr(path, '/') ? strrchr(path, '/') + 1 : path; *c; c++)
        text_add(out, "%c", strchr(LETTERS "0123456789.-", *c) ? *c : '_');
}

/* Folders are left out, so that the files are the same wherever they are written. Other values are
 * checked before the files are made, and spaces are all that they may hold besides. */
static text command_line(const option *options)
{
    text line = {0};
    text_add(&line, "stagger-gen kernel");
    for (const option *o = options; o < options + OUT; o++) {
        if (o->value)
            text_add(&line, " %s%s", o->name, o->is_flag ? "" : " ");
        if (o == &options[PROGRAM] && o->value)
            add_file_name(&line, o->value);
        for (const char *c = o->value; o != &options[PROGRAM] && c && *c; c++)
            if (*c > ' ')
                text_add(&line, "%c", *c);
    }
    return line;
}

static dump_stage read_dump(const option *options)
{
    static const char *const stages[] = {"language", "graph", "schedule", "interface"};
    if (!options[DUMP].value)
        return DUMP_NOTHING;
    const dump_stage stage = (dump_stage)(1 + option_choice(&options[DUMP], stages, COUNT(stages)));
    if (!options[PROGRAM].value && (stage == DUMP_LANGUAGE || stage == DUMP_INTERFACE))
        fail(EXIT_USAGE, "--dump %s is for a --program", options[DUMP].value);
    return stage;
}

/* The request points to `band`, if it has one. */
static request read_request(const option *options, mpq_t band)
{
    option_required(&options[DIM]);
    return (request){
        .op = options[OP].value,
        .prefix = checked_prefix(options[PREFIX].value ? options[PREFIX].value : "stagger"),
        .dim = option_integer(&options[DIM], 0, 1, 3),
        .order = option_integer(&options[ORDER], 0, 1, MAX_ORDER),
        .band = option_band(&options[BAND], band),
        .type = (real_type)option_choice(&options[TYPE], type_names, COUNT(type_names)),
        .fortran = options[FORTRAN].value != NULL,
        .dump = read_dump(options),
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
    array_operator description = {.dim = r->dim, .type = r->type, .band = r->band};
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

/* A bit for each axis with walls. */
static unsigned read_walls(const request *r, const option *ends)
{
    unsigned walls = 0;
    int count = 0;
    for (const char *word = ends->value; word; count++) {
        const size_t length = strcspn(word, ",");
        const bool is_wall = length == 4 && !strncmp(word, "wall", length);
        if (!is_wall && (length != 8 || strncmp(word, "periodic", length) != 0))
            fail(EXIT_USAGE, "an emitted model's --ends are periodic or wall, not '%.*s'",
                 (int)length, word);
        walls |= count < r->dim ? (unsigned)is_wall << count : 0;
        word = word[length] ? word + length + 1 : NULL;
    }
    if (count > 1 && count != r->dim)
        fail(EXIT_USAGE, "--ends needs one word, or one for each of the %d axes, not %d", r->dim,
             count);
    if (walls && r->order > MAX_WALL_ORDER)
        fail(EXIT_USAGE, "walls exist up to order %d, not at order %d", MAX_WALL_ORDER, r->order);
    return count == 1 ? walls * ((1U << r->dim) - 1) : walls;
}

static void emit_whole_model(kernel_files *files, const request *r, stg_model model,
                             const option *options)
{
    emitted_model m = describe_model(read_setting(r, model, options), options[TRACER].value,
                                     read_walls(r, &options[ENDS]));
    emit_model(files, r, &m);
    emitted_model_free(&m);
}

static void emit_users_program(kernel_files *files, const request *r, const char *path)
{
    if (r->order % 2)
        fail(EXIT_USAGE, "order %d is odd, and a program's stencils have an even order", r->order);
    source written = source_read(path);
    syntax parsed = parse(&written);
    program *checked = check_program(&written, &parsed, r->dim, r->order, r->type, r->band);
    if (r->dump == DUMP_LANGUAGE)
        add_syntax(&files->dump, &parsed);
    emit_program(files, r, checked);
    program_free(checked);
    syntax_free(&parsed);
    source_free(&written);
}

static void warn_of_hidden_header(const char *prefix)
{
    const bool is_ours = strcmp(prefix, "stagger") == 0 || strcmp(prefix, "stagger_mpi") == 0;
    if (is_ours || hides_system_header(prefix))
        fprintf(stderr, "stagger-gen: warning: %s.h has the name of %s; choose another --prefix\n",
                prefix, is_ours ? "the library's header, and can hide it" : "a system header");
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
    warn_of_hidden_header(r->prefix);
    for (int i = 0; i < count; i++) {
        write_file(paths[i].data, contents[i]);
        text_free(&paths[i]);
    }
}

int kernel_command(int argc, char **argv)
{
    option options[] = {[PROGRAM] = {.name = "--program"},
                        [OP] = {.name = "--op"},
                        [ORDER] = {.name = "--order"},
                        [BAND] = {.name = "--band"},
                        [DERIVATIVE] = {.name = "--derivative"},
                        [IS_STAGGERED] = {.name = "--staggered", .is_flag = true},
                        [OFFSETS] = {.name = "--offsets"},
                        [AT] = {.name = "--at"},
                        [GRID] = {.name = "--grid"},
                        [EQUATION] = {.name = "--equation"},
                        [ENDS] = {.name = "--ends"},
                        [TRACER] = {.name = "--tracer", .is_flag = true},
                        [DIM] = {.name = "--dim"},
                        [TYPE] = {.name = "--type"},
                        [PREFIX] = {.name = "--prefix"},
                        [FORTRAN] = {.name = "--fortran", .is_flag = true},
                        [OUT] = {.name = "--out"},
                        [DUMP] = {.name = "--dump"}};
    options_read(argc, argv, options, COUNT(options), usage);
    const kernel_op op = read_op(options);
    refuse_foreign_options(options, op);
    const char *folder = options[OUT].value ? options[OUT].value : ".";
    if (!*folder)
        fail(EXIT_USAGE, "--out needs the name of a folder");
    mpq_t band;
    mpq_init(band);
    request r = read_request(options, band);

    kernel_files files = {0};
    if (op == KERNEL_PROGRAM)
        emit_users_program(&files, &r, options[PROGRAM].value);
    else if (op < KERNEL_MODEL)
        emit_arrays(&files, &r, op, options);
    else
        emit_whole_model(&files, &r, (stg_model)(op - KERNEL_MODEL), options);
    if (r.dump)
        fputs(text_string(&files.dump), stdout);
    else
        save(&files, folder, &r);
    kernel_files_free(&files);
    text_free(&r.command);
    mpq_clear(band);
    return EXIT_SUCCESS;
}
