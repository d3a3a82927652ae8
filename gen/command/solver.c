#include "command/solver.h"

#include "emit/m4.h"
#include "emit/table.h"
#include "emit/walls.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LINE_SIZE = 96
};

static stg_model first_model(unsigned models)
{
    int model = 0;
    while (!(models & 1U << model))
        model++;
    return (stg_model)model;
}

/* A recipe may have nothing to say in some dimensions. */
static void add_kernel(kernel_table *table, const recipe *r, setting chosen)
{
    scheme *s = scheme_new(chosen);
    expr values[MAX_RESULTS + 1] = {0};
    r->describe(s, values);
    if (values[0])
        table_add(table, r, &chosen, values);
    scheme_free(s);
}

static void add_kernels(kernel_table *table, const recipe *r, setting chosen)
{
    chosen.model = first_model(r->models);
    chosen.describe = r->traits & SELF_CONTAINED ? describe_term : NULL;
    chosen.closures = chosen.basin || !(r->traits & PER_FORM);
    if (!(r->traits & PER_EQUATION)) {
        add_kernel(table, r, chosen);
        return;
    }
    for (chosen.equation = state_equations; chosen.equation->name; chosen.equation++)
        add_kernel(table, r, chosen);
}

static void write_kernels(setting chosen, const char *name, const char *command, text *out)
{
    kernel_table table = {.rows = chosen.dim == 3};
    const recipe *r;
    for (int i = 0; (r = recipe_at(i)); i++) {
        for (int form = 0; form < STG_FORMS; form++) {
            chosen.basin = chosen.has_bottom = form == STG_BASIN_FORM;
            if (chosen.basin ? r->traits & BASIN : serves_form(r, false))
                add_kernels(&table, r, chosen);
        }
    }
    table_finish(&table, name, command, out);
}

static void write_stepping(const char *command, text *out)
{
    kernel_table table = {.rows = true};
    for (int kernel = 0; kernel < STG_STEPPING_KERNELS; kernel++) {
        graph *g = graph_new();
        expr values[MAX_RESULTS + 1] = {0};
        describe_stepping(g, kernel, values);
        table_add(&table, &(recipe){.term = STG_TERM_STATE, .models = ALL_MODELS}, &(setting){0},
                  values);
        graph_free(g);
    }
    table_finish(&table, "stg_stepping_kernels", command, out);
}

static text weight_lines(const expr *weights, int count)
{
    text lines = {0};
    for (int k = 0; k < count; k++)
        text_add(&lines, "    %.17g, /* %s */\n", weights[k]->value,
                 weights[k]->fraction ? weights[k]->fraction : "1");
    return lines;
}

static void write_order(int order, const char *name, const char *command, text *out)
{
    scheme *s = scheme_new((setting){.dim = 1, .order = order, .closures = true});
    text alpha = weight_lines(s->alpha, s->pairs), beta = weight_lines(s->beta, s->pairs);
    text walls = wall_tables(s);
    char number[16];
    snprintf(number, sizeof number, "%d", order);
    const placeholder values[] = {{"M4_COMMAND", command},
                                  {"M4_NAME", name},
                                  {"M4_ORDER", number},
                                  {"M4_ALPHA", text_string(&alpha)},
                                  {"M4_BETA", text_string(&beta)},
                                  {"M4_WALLS", text_string(&walls)}};
    m4_expand(out, "solver_order.c.m4", values, COUNT(values));
    text_free(&alpha);
    text_free(&beta);
    text_free(&walls);
    scheme_free(s);
}

static int read_order(const char *digits, const char **rest)
{
    char *end;
    const long order = strtol(digits, &end, 10);
    if (order < 2 || order > STG_MAX_ORDER || order % 2)
        fail(EXIT_USAGE, "the solver's order must be even and from 2 to %d", STG_MAX_ORDER);
    *rest = end;
    return (int)order;
}

static void write_orders(int count, char **words, const char *command, text *out)
{
    bool wanted[STG_MAX_ORDER + 1] = {0};
    const char *rest;
    for (int i = 0; i < count; i++)
        wanted[read_order(words[i], &rest)] = true;
    text declarations = {0}, addresses = {0};
    for (int order = 2; order <= STG_MAX_ORDER; order += 2) {
        if (wanted[order]) {
            text_add(&declarations, "extern const stg_order stg_order%d;\n", order);
            text_add(&addresses, "&stg_order%d, ", order);
        }
    }
    const placeholder values[] = {{"M4_COMMAND", command},
                                  {"M4_DECLARATIONS", text_string(&declarations)},
                                  {"M4_ADDRESSES", text_string(&addresses)}};
    m4_expand(out, "solver_orders.c.m4", values, COUNT(values));
    text_free(&declarations);
    text_free(&addresses);
}

static void write_part_of_order(const char *what, const char *command, text *out)
{
    const char *rest;
    const int order = read_order(what + strlen("order"), &rest);
    char name[LINE_SIZE], suffix[LINE_SIZE];
    snprintf(name, sizeof name, "stg_%s", what);
    if (!*rest) {
        write_order(order, name, command, out);
        return;
    }
    for (int i = 0; i < 6; i++) {
        const setting chosen = {.dim = 1 + i / 2, .order = order, .curvilinear = i % 2};
        snprintf(suffix, sizeof suffix, "_%dd_%s", chosen.dim, i % 2 ? "curvilinear" : "uniform");
        if (!strcmp(rest, suffix))
            write_kernels(chosen, name, command, out);
    }
}

int solver_command(int argc, char **argv)
{
    if (argc < 3)
        fail(EXIT_USAGE, "`solver` is for Stagger's own build; to embed a model, use `kernel`");
    text command = {0}, out = {0};
    text_add(&command, "solver FILE");
    for (int i = 2; i < argc; i++)
        text_add(&command, " %s", argv[i]);
    if (!strcmp(argv[2], "stepping"))
        write_stepping(command.data, &out);
    else if (!strcmp(argv[2], "orders"))
        write_orders(argc - 3, argv + 3, command.data, &out);
    else if (!strncmp(argv[2], "order", strlen("order")))
        write_part_of_order(argv[2], command.data, &out);
    if (!out.length)
        fail(EXIT_USAGE, "the solver has no part '%s'", argv[2]);
    write_file(argv[1], &out);
    text_free(&command);
    text_free(&out);
    return EXIT_SUCCESS;
}
