#include "recipes/scheme.h"

#include "weights/weights.h"

#include <ctype.h>
#include <stdlib.h>

static void derive_weights(scheme *s, int derivative, const char *name, expr *weights)
{
    mpq_t *exact = rationals_new(s->pairs);
    weights_staggered(s->setting.order, derivative, exact);
    for (int k = 0; k < s->pairs; k++)
        weights[k] = named(weight(s->graph, exact[k]), "%s%d", name, k);
    rationals_free(exact, s->pairs);
}

/* An order that has no closures gets empty ones, so that its stencils too can be done apart. */
static const line_stencil *staggered_line(const scheme *s, int derivative, bool to_faces)
{
    line_stencil *line = line_of_order(derivative, s->setting.order,
                                       to_faces ? TO_FACES_OF_CELLS : TO_CENTRES_OF_CELLS, NULL);
    if (s->setting.closures) {
        line_close_by_parts(line);
        line->closure[BY_PARTS].exists = true;
    }
    return graph_keep(s->graph, line);
}

scheme *scheme_new(setting chosen)
{
    scheme *s = allocate(1, sizeof *s);
    s->setting = chosen;
    s->dim = chosen.dim;
    s->pairs = chosen.order / 2;
    s->graph = graph_new();
    s->zero = constant(s->graph, 0);
    derive_weights(s, 1, "alpha", s->alpha);
    derive_weights(s, 0, "beta", s->beta);
    for (int kind = 0; kind < 4; kind++)
        s->line[kind / 2][kind % 2] = staggered_line(s, kind / 2, kind % 2);
    return s;
}

void scheme_free(scheme *s)
{
    graph_free(s->graph);
    free(s);
}

int sweep_axis(const scheme *s, int axis)
{
    return axis > 0 && axis == s->dim - 1 ? STG_Z : axis;
}

const char *term_name(stg_term term)
{
#define NAME(name) #name,
    static const char *const names[] = {STG_TERMS(NAME)};
#undef NAME
    return names[term];
}

const char *term_label(stg_term term, char label[NAME_SIZE])
{
    const char *name = term_name(term);
    for (int i = 0; (label[i] = (char)tolower(name[i])); i++)
        continue;
    return label;
}

static expr input_field(const scheme *s, stg_term term, int index)
{
    expr field = input(s->graph, term, index);
    if (term == STG_TERM_STATE && index == 0)
        return named(field, "rho");
    char name[NAME_SIZE];
    return named(field, "%s%d", term_label(term, name), index);
}

expr fetch(scheme *s, stg_term term, int index)
{
    if (term <= STG_TERM_SPONGE || !s->setting.describe)
        return input_field(s, term, index);
    if (!s->known[term][0])
        s->setting.describe(s, term, s->known[term]);
    return s->known[term][index];
}

vector fetch_vector(scheme *s, stg_term term, int first)
{
    vector v = {0};
    FOR_AXES (s, b)
        v.at[b] = fetch(s, term, first + b);
    return v;
}

void put_vector(const scheme *s, vector v, expr *out)
{
    FOR_AXES (s, b)
        out[b] = v.at[b];
}

expr density(scheme *s)
{
    return fetch(s, STG_TERM_STATE, 0);
}

expr physical(const scheme *s, stg_parameter which)
{
    static const char *const names[] = {"c2", "rho0", "g", "gamma"};
    return named(parameter(s->graph, (int)which), "%s", names[which]);
}

static expr factor(const scheme *s, int index, double on_uniform_grid)
{
    return s->setting.curvilinear ? input(s->graph, STG_TERM_GEOMETRY, index)
                                  : constant(s->graph, on_uniform_grid);
}

expr cell_inverse(const scheme *s)
{
    return named(factor(s, STG_CELL_INVERSE, 1), "cell_inverse");
}

expr face_inverse(const scheme *s, int b)
{
    return named(factor(s, STG_FACE_INVERSE + b, 1), "face_inverse%d", b);
}

expr flux_factor(const scheme *s, int a, int b)
{
    if (!s->setting.curvilinear && a == b)
        return named(parameter(s->graph, STG_PARAMETER_INVERSE_SPACING + a), "h_inverse%d", a);
    return named(factor(s, STG_FLUX + 3 * a + b, 0), "m%d%d", a, b);
}

expr frame(const scheme *s, int b, int c)
{
    return named(factor(s, STG_FRAME + 3 * b + c, b == c), "frame%d%d", b, c);
}

expr frame_weight(const scheme *s, int b)
{
    return named(factor(s, STG_FRAME_WEIGHT + b, 1), "frame_weight%d", b);
}

expr mu_inverse(const scheme *s)
{
    return named(factor(s, STG_MU_INVERSE, 1), "mu_inverse");
}

expr dual_frame(const scheme *s, int a, int b, int c)
{
    return named(factor(s, STG_DUAL + 9 * a + 3 * b + c, b == c), "dual%d%d%d", a, b, c);
}

expr bottom(scheme *s)
{
    return s->setting.has_bottom
               ? named(input(s->graph, STG_TERM_GEOMETRY, STG_BOTTOM_HEIGHT), "bottom")
               : s->zero;
}
