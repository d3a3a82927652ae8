/* The interface of an emitted model. */
#include "emit/carried.h"
#include "emit/closures.h"
#include "emit/files.h"
#include "emit/layout.h"
#include "emit/walls.h"
#include "weights/closure.h"

/* An emitted parameter's number is its place in the passes' array, and may never change. */
_Static_assert(STG_PARAMETER_C2 == 0 && STG_PARAMETER_RHO0 == 1 && STG_PARAMETER_G == 2 &&
                   STG_PARAMETER_GAMMA == 3 && STG_PARAMETER_INVERSE_SPACING == 4,
               "templates/kernel/model.c.m4 relies on these");

static void add_parameters(kernel_files *files, const request *r, const emitted_model *m)
{
    static const struct {
        const char *name, *meaning;
    } parameters[] = {{"C", "the speed of sound at density 1; 1 at first"},
                      {"RHO0", "the reference density; 1 at first"},
                      {"G", "gravity; 1 at first"},
                      {"GAMMA", "in p = c^2 rho^gamma / gamma; 1.4 at first"}};
    text upper = upper_case(r->prefix), lines = {0};
    int last = COUNT(parameters) - 1;
    while (last > 0 && !m->reads_parameter[last])
        last--;
    for (int i = 0; i <= last; i++) {
        if (!m->reads_parameter[i])
            continue;
        text_add(&lines, "    %s_%s = %d%s\t%s\n", upper.data, parameters[i].name, i,
                 i < last ? "," : "", parameters[i].meaning);
        text_add(piece(files, "M4_FORTRAN_PARAMETERS"),
                 "    integer(c_int), parameter :: %s_%s = %d\n", upper.data, parameters[i].name,
                 i);
        text_add(piece(files, "M4_IS_PARAMETER"), "parameter == %s_%s%s", upper.data,
                 parameters[i].name, i < last ? " || " : "");
    }
    add_remarked(piece(files, "M4_PARAMETERS"), text_string(&lines));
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

static void add_geometry(kernel_files *files, int order, const emitted_model *m)
{
    text list = {0};
    for (int k = 0; k < m->factors; k++)
        text_add(&list, "%s%d", k ? ", " : "", m->factor[k]);
    text_add(piece(files, "M4_FACTORS_READ"), "static const int factors_read[] = {");
    add_list(piece(files, "M4_FACTORS_READ"), text_string(&list), "};", "");
    text_free(&list);
    add_staggered_weights(piece(files, "M4_ALPHA"), order, 1);
    add_staggered_weights(piece(files, "M4_BETA"), order, 0);
    add_carried_source(piece(files, "M4_CARRIED"), "src/");
    if (m->walls)
        add_wall_weights(piece(files, "M4_WALL_WEIGHTS"), order);
}

static void add_walls(kernel_files *files, const request *r, unsigned walls)
{
    text_add(piece(files, "M4_WALLS"), "%u", walls);
    if (!walls)
        return;
    const wall_closure *wall = wall_closure_of(r->order);
    for (int a = 0, listed = 0; a < r->dim; a++)
        if (walls >> a & 1)
            text_add(piece(files, "M4_WALLED_AXES"), listed++ ? " and %c" : "%c", "xyz"[a]);
    text_add(piece(files, "M4_FEWEST_CELLS"), "%d", 2 * wall->width);
    add_numbers(piece(files, "M4_AT_CENTRES"), wall->width, wall->centre_weights, TYPE_DOUBLE);
    add_numbers(piece(files, "M4_ON_FACES"), wall->width, wall->face_weights, TYPE_DOUBLE);
}

void emit_model(kernel_files *files, const request *r, const emitted_model *m)
{
    const setting *chosen = &m->setting;
    const char *grid = chosen->curvilinear ? "curvilinear" : "uniform";
    const char *equation = chosen->equation ? chosen->equation->name : "";
    text_add(&files->title, "The right-hand side of the %s%s%s model on a %s grid in %dD, ",
             equation, *equation ? " " : "", r->op, grid, r->dim);
    text_add(&files->title, "to order %d.", r->order);
    for (int i = 0; i < MODEL_FUNCTIONS; i++)
        add_step(files, r, m->name[i], m->step[i]);
    text_add(piece(files, "M4_FIELDS"), "%d", m->fields);
    text_add(piece(files, "M4_FACTORS"), "%d", m->factors);
    text_add(piece(files, "M4_GRID"), "%s", grid);
    text_add(piece(files, "M4_EQUATION"), "%s", equation);
    text_add(piece(files, "M4_ADVECTIVE"), "%d",
             chosen->model == STG_SHALLOW_WATER || chosen->model == STG_EULER);
    text_add(piece(files, "M4_TRACER"), "%d", m->tracer);
    add_parameters(files, r, m);
    add_walls(files, r, m->walls);
    if (chosen->curvilinear)
        add_geometry(files, r->order, m);
    expand_files(files, r, "model");
}
