#include "models.h"

#include "emit/layout.h"

enum {
    TITLE,
    FIELDS,
    ARRAYS,
    SLOTS,
    REACH,
    PARAMETERS,
    FORTRAN_PARAMETERS,
    IS_PARAMETER,
    FACTORS,
    ALPHA,
    BETA,
    CARRIED,
    PIECES
};

static const char *const piece_names[PIECES] = {"M4_TITLE",
                                                "M4_FIELDS",
                                                "M4_ARRAYS",
                                                "M4_SLOTS",
                                                "M4_REACH",
                                                "M4_PARAMETERS",
                                                "M4_FORTRAN_PARAMETERS",
                                                "M4_IS_PARAMETER",
                                                "M4_FACTORS",
                                                "M4_ALPHA",
                                                "M4_BETA",
                                                "M4_CARRIED"};

/* An emitted parameter's number is its place in the passes' array, and may never change. */
_Static_assert(STG_PARAMETER_C2 == 0 && STG_PARAMETER_RHO0 == 1 && STG_PARAMETER_G == 2 &&
                   STG_PARAMETER_GAMMA == 3 && STG_PARAMETER_INVERSE_SPACING == 4,
               "templates/kernel/model_loops.m4 relies on these");

static void add_parameters(text *pieces, const request *r, const model_layout *layout)
{
    static const struct {
        const char *name, *meaning;
    } parameters[] = {{"C", "the speed of sound at density 1; 1 at first"},
                      {"RHO0", "the reference density; 1 at first"},
                      {"G", "gravity; 1 at first"},
                      {"GAMMA", "in p = c^2 rho^gamma / gamma; 1.4 at first"}};
    text upper = upper_case(r->prefix), lines = {0};
    int last = COUNT(parameters) - 1;
    while (last > 0 && !layout->reads_parameter[last])
        last--;
    for (int i = 0; i <= last; i++) {
        if (!layout->reads_parameter[i])
            continue;
        text_add(&lines, "    %s_%s = %d%s\t%s\n", upper.data, parameters[i].name, i,
                 i < last ? "," : "", parameters[i].meaning);
        text_add(&pieces[FORTRAN_PARAMETERS], "    integer(c_int), parameter :: %s_%s = %d\n",
                 upper.data, parameters[i].name, i);
        text_add(&pieces[IS_PARAMETER], "parameter == %s_%s%s", upper.data, parameters[i].name,
                 i < last ? " || " : "");
    }
    add_remarked(&pieces[PARAMETERS], text_string(&lines));
    text_free(&lines);
    text_free(&upper);
}

static void add_staggered_weights(text *out, int order, int derivative)
{
    mpq_t *weights = rationals_new(order / 2);
    weights_staggered(order, derivative, weights);
    add_weights(out, order / 2, weights, TYPE_DOUBLE);
    rationals_free(weights, order / 2);
}

static void add_geometry(text *pieces, int order, const model_layout *layout)
{
    text list = {0};
    for (int k = 0; k < layout->factors; k++)
        text_add(&list, "%s%d", k ? ", " : "", layout->factor[k]);
    text_add(&pieces[FACTORS], "static const int factors_read[] = {");
    add_list(&pieces[FACTORS], text_string(&list), "};", "");
    text_free(&list);
    add_staggered_weights(&pieces[ALPHA], order, 1);
    add_staggered_weights(&pieces[BETA], order, 0);
    add_geometry_source(&pieces[CARRIED]);
}

void emit_model(kernel_files *files, const request *r, setting chosen, bool tracer)
{
    const char *grid = chosen.curvilinear ? "curvilinear" : "uniform";
    const char *equation = chosen.equation ? chosen.equation->name : "";
    const bool advective = chosen.model == STG_SHALLOW_WATER || chosen.model == STG_EULER;
    model_layout layout = write_programs(chosen, tracer);
    text pieces[PIECES] = {0};
    text_add(&pieces[TITLE], "The right-hand side of the %s%s%s model on a %s grid in %dD, ",
             equation, *equation ? " " : "", r->op, grid, r->dim);
    text_add(&pieces[TITLE], "to order %d.", r->order);
    text_add(&pieces[FIELDS], "%d", layout.fields);
    text_add(&pieces[ARRAYS], "%d", layout.arrays);
    text_add(&pieces[SLOTS], "%d", layout.slots);
    text_add(&pieces[REACH], "%d", layout.reach);
    add_parameters(pieces, r, &layout);
    if (chosen.curvilinear)
        add_geometry(pieces, r->order, &layout);

    placeholder values[PIECES + 5] = {[PIECES] = {"M4_PASSES", layout.passes.data},
                                      {"M4_GRID", grid},
                                      {"M4_EQUATION", equation},
                                      {"M4_ADVECTIVE", advective ? "1" : "0"},
                                      {"M4_TRACER", tracer ? "1" : "0"}};
    for (int i = 0; i < PIECES; i++)
        values[i] = (placeholder){piece_names[i], text_string(&pieces[i])};
    expand_files(files, r, "model", pieces[TITLE].data, values, COUNT(values));
    for (int i = 0; i < PIECES; i++)
        text_free(&pieces[i]);
    text_free(&layout.passes);
}
