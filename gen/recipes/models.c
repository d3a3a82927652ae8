#include "recipes/models.h"

#include "recipes/recipes.h"
#include "text.h"

#include <stdlib.h>

/* These fill in density and face unknowns, and then the tracer if there is one. */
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

static void note_factor(emitted_model *m, int factor)
{
    for (int k = 0; k < m->factors; k++)
        if (m->factor[k] == factor)
            return;
    m->factor[m->factors++] = factor;
}

/* Recipes also build expressions that they do not use, so this goes back from the results. */
static void note_needs(emitted_model *m, const graph *g, const expr *results)
{
    bool *needed = allocate((size_t)graph_size(g), sizeof *needed);
    for (int field = 0; results[field]; field++)
        needed[results[field]->id] = true;
    for (int id = graph_size(g) - 1; id >= 0; id--) {
        expr n = graph_node(g, id);
        for (int i = 0; needed[id] && i < MAX_OPERANDS && n->operand[i]; i++)
            needed[n->operand[i]->id] = true;
        if (needed[id] && n->op == OP_INPUT && n->term == STG_TERM_GEOMETRY)
            note_factor(m, n->index);
        if (n->op == OP_PARAMETER)
            m->reads_parameter[n->index] = true;
    }
    free(needed);
}

static unsigned faces_of_field(int dim, int field)
{
    return kernel_axes(dim, stg_place_in(STG_AS_STATE, field, dim));
}

/* The recipes call the velocity in a flow an argument. */
static step *step_of(const emitted_model *m, int function, const expr *results)
{
    static const char *const outputs[MODEL_FUNCTIONS] = {"rate", "state", "flow"};
    scheme *s = m->scheme[function];
    step *made = step_new(s->graph, s->dim, STG_PARAMETER_STEP);
    for (int field = 0; field < m->fields; field++) {
        const bool is_argument = function == 1 && field >= 1 && field <= s->dim;
        expr in = fetch(s, is_argument ? STG_TERM_ARGUMENT : STG_TERM_STATE, field - is_argument);
        step_add_array(made, in->name, faces_of_field(s->dim, field), 0, in);
    }
    for (int field = 0; field < m->fields; field++) {
        text label = {0};
        text_add(&label, "%s%d", outputs[function], field);
        step_assign(made, step_add_array(made, label.data, faces_of_field(s->dim, field), 0, NULL),
                    results[field]);
        text_free(&label);
    }
    /* Each factor has an entry on the low walls, whether or not it lies on their faces. */
    for (int k = 0; k < m->factors; k++)
        step_add_array(made, "geometry", kernel_axes(s->dim, m->walls), 0,
                       input(s->graph, STG_TERM_GEOMETRY, m->factor[k]));
    return made;
}

emitted_model describe_model(setting chosen, bool tracer, unsigned walls)
{
    static description *const describe[] = {describe_rate, describe_to_state, describe_to_flow};
    chosen.describe = describe_term;
    chosen.basin = chosen.closures = walls != 0;
    emitted_model m = {chosen, tracer, walls, 1 + chosen.dim + tracer,
                       .name = {"rate", "to_state", "to_flow"}};
    expr results[MODEL_FUNCTIONS][MAX_RESULTS] = {0};
    for (int i = 0; i < MODEL_FUNCTIONS; i++) {
        m.scheme[i] = scheme_new(chosen);
        describe[i](m.scheme[i], results[i], tracer);
        note_needs(&m, m.scheme[i]->graph, results[i]);
    }
    for (int i = 0; i < MODEL_FUNCTIONS; i++)
        m.step[i] = step_of(&m, i, results[i]);
    return m;
}

void emitted_model_free(emitted_model *m)
{
    for (int i = 0; i < MODEL_FUNCTIONS; i++) {
        step_free(m->step[i]);
        scheme_free(m->scheme[i]);
    }
}
