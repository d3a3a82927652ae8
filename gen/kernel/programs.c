/* A program is the passes of one emitted function. They run over the whole grid in turn. */
#include <stdlib.h>
#include <string.h>

#include "emit/layout.h"
#include "emit/statements.h"
#include "models.h"

typedef struct {
    const char *name;
    scheme *scheme;
    schedule *plan;
} program;

/* These fill in density and face unknowns, and then the tracer if `out` has room for it. */
typedef void description(scheme *s, expr *out, bool tracer);

static void describe_rate(scheme *s, expr *out, bool tracer)
{
    for (int field = 0; field <= s->dim; field++)
        out[field] = fetch(s, STG_TERM_RATE, field);
    if (tracer)
        out[1 + s->dim] = fetch(s, STG_TERM_TRACER_RATE, 0);
}

static void describe_to_state(scheme *s, expr *out, bool tracer)
{
    out[0] = density(s);
    put_vector(s, fetch_vector(s, STG_TERM_UNKNOWNS, 0), out + 1);
    if (tracer)
        out[1 + s->dim] = mul(density(s), fetch(s, STG_TERM_STATE, 1 + s->dim));
}

static void describe_to_flow(scheme *s, expr *out, bool tracer)
{
    out[0] = density(s);
    put_vector(s, fetch_vector(s, STG_TERM_VELOCITY, 0), out + 1);
    if (tracer)
        out[1 + s->dim] = divide(fetch(s, STG_TERM_STATE, 1 + s->dim), density(s));
}

static program program_new(const char *name, description *describe, setting chosen, bool tracer)
{
    chosen.self_contained = true;
    scheme *s = scheme_new(chosen);
    expr values[MAX_RESULTS + 1] = {0};
    describe(s, values, tracer);
    return (program){name, s, schedule_new(values, false)};
}

static int factor_number(model_layout *layout, int factor)
{
    for (int k = 0; k < layout->factors; k++)
        if (layout->factor[k] == factor)
            return k;
    layout->factor[layout->factors] = factor;
    return layout->factors++;
}

static void raise_to(int *most, int value)
{
    *most = value > *most ? value : *most;
}

static void note_needs(model_layout *layout, const program *p)
{
    for (int i = 0; i < p->plan->passes; i++) {
        const pass *each = p->plan->pass[i];
        raise_to(&layout->slots, each->inputs + each->outputs);
        for (const slot *s = each->slot; s < each->slot + each->inputs; s++) {
            for (int axis = 0; axis < 3; axis++)
                raise_to(&layout->reach, s->reach[axis]);
            if (s->value->op == OP_INPUT && s->value->term == STG_TERM_GEOMETRY)
                factor_number(layout, s->value->index);
        }
    }
    for (int id = 0; id < graph_size(p->scheme->graph); id++) {
        expr n = graph_node(p->scheme->graph, id);
        if (n->op == OP_PARAMETER)
            layout->reads_parameter[n->index] = true;
    }
}

static bool is_read_from(const schedule *plan, int first_pass, expr value)
{
    for (int i = first_pass; i < plan->passes; i++)
        for (int s = 0; s < plan->pass[i]->inputs; s++)
            if (plan->pass[i]->slot[s].value == value)
                return true;
    return false;
}

/* A temporary takes the first place whose holder will not be read again. */
static int temporary_place(expr *holders, const schedule *plan, int pass_number, expr value)
{
    for (int place = 0; holders[place]; place++)
        if (holders[place] == value)
            return place;
    int place = 0;
    while (holders[place] && is_read_from(plan, pass_number, holders[place]))
        place++;
    holders[place] = value;
    return place;
}

/* The velocity in a flow, which the recipes call an argument, follows the density. */
static int input_array(model_layout *layout, expr value)
{
    if (value->term == STG_TERM_GEOMETRY)
        return layout->fields + factor_number(layout, value->index);
    return value->index + (value->term == STG_TERM_ARGUMENT);
}

static void add_arrays(model_layout *layout, const program *p, int number, expr *holders)
{
    const pass *each = p->plan->pass[number];
    text list = {0};
    for (int s = 0; s < each->inputs + each->outputs; s++) {
        expr value = each->slot[s].value;
        text_add(&list, "%s", s ? ", " : "");
        if (value->op == OP_RESULT) {
            text_add(&list, "OUTPUT(%d)", value->index);
            continue;
        }
        int array = value->op == OP_INPUT ? input_array(layout, value)
                                          : layout->fields + layout->factors +
                                                temporary_place(holders, p->plan, number, value);
        raise_to(&layout->arrays, array + 1);
        text_add(&list, "%d", array);
    }
    text_add(&layout->passes, "static const short %s_arrays%d[] = {", p->name, number);
    add_list(&layout->passes, text_string(&list), "};\n\n", "");
    text_free(&list);
}

static text indented(const text *lines, int indent)
{
    text out = {0};
    for (const char *line = text_string(lines); *line; line = strchr(line, '\n') + 1) {
        line += strspn(line, " ");
        text_add(&out, "%*s%.*s\n", indent, "", (int)strcspn(line, "\n"), line);
    }
    return out;
}

static void add_pass(text *out, const program *p, int number)
{
    statements written = write_statements(p->plan, p->plan->pass[number], library_style(true, 1));
    text name = {0}, pointers = indented(&written.pointers, 4), body = indented(&written.body, 8);
    text_add(&name, "%s_pass%d", p->name, number);
    text_add(out, "/* Pass %d of %d for %s: %d flops a cell. */\n", number + 1, p->plan->passes,
             p->name, written.flops);
    const placeholder values[] = {{"M4_NAME", name.data},
                                  {"M4_CONSTANTS", text_string(&written.constants)},
                                  {"M4_POINTERS", text_string(&pointers)},
                                  {"M4_STATEMENTS", text_string(&body)}};
    m4_expand(out, "kernel/model_pass.m4", values, COUNT(values));
    text_free(&name);
    text_free(&pointers);
    text_free(&body);
    statements_free(&written);
}

static void add_program(model_layout *layout, const program *p)
{
    text *out = &layout->passes;
    expr *holders = allocate((size_t)p->plan->temporaries + 1, sizeof(expr));
    for (int i = 0; i < p->plan->passes; i++) {
        add_pass(out, p, i);
        add_arrays(layout, p, i, holders);
    }
    free(holders);
    text_add(out, "static const model_pass %s_passes[] = {\n", p->name);
    for (int i = 0; i < p->plan->passes; i++)
        text_add(out, "    {%s_pass%d, %d, %d, %s_arrays%d},\n", p->name, i,
                 p->plan->pass[i]->inputs, p->plan->pass[i]->outputs, p->name, i);
    text_add(out, "    {NULL, 0, 0, NULL},\n};\n\n");
}

model_layout write_programs(setting chosen, bool tracer)
{
    const program programs[] = {program_new("rate", describe_rate, chosen, tracer),
                                program_new("to_state", describe_to_state, chosen, tracer),
                                program_new("to_flow", describe_to_flow, chosen, tracer)};
    model_layout layout = {.fields = 1 + chosen.dim + tracer};
    for (int i = 0; i < COUNT(programs); i++)
        note_needs(&layout, &programs[i]);
    for (int i = 0; i < COUNT(programs); i++) {
        add_program(&layout, &programs[i]);
        schedule_free(programs[i].plan);
        scheme_free(programs[i].scheme);
    }
    return layout;
}
