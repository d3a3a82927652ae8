#include "recipes/arrays.h"

#include "weights/numbers.h"

#include <math.h>

static const char *const velocities[] = {"u", "v", "w"};
static const char *const components[] = {"out_x", "out_y", "out_z"};

static const line_stencil *add_line(array_operator *op, line_stencil *line)
{
    for (int j = 0; j < line_taps(line); j++)
        if (isinf(round_to_type(line->weights[j], op->type)))
            fail(EXIT_USAGE, "a weight overflows the type; lower the order or the derivative");
    line_close_one_sided(line);
    line_close_by_parts(line);
    return op->lines[op->line_count++] = line;
}

/* The title is begun before this is called. */
static const line_stencil *of_order(array_operator *op, int order, int derivative, line_move move)
{
    line_stencil *line = line_of_order(derivative, order, move, op->band);
    if (line->is_fitted && op->line_count == 0) {
        text_add(&op->title, ", fitted to a band of ");
        add_decimal(&op->title, op->band, TYPE_DOUBLE);
        text_add(&op->title, " cells,");
    }
    return add_line(op, line);
}

static array_function *add_function(array_operator *op, const char *name, const line_stencil *line)
{
    array_function *f = &op->functions[op->function_count++];
    text_add(&f->name, "%s", name);
    f->line = line;
    f->step = step_new(graph_as_written(op->type), op->dim, 0);
    f->step->allows_mirrors = f->step->is_lone = true;
    op->takes_spacing = true;
    return f;
}

/* `faces` has a bit for each axis of the grid on whose faces the array lies. */
static expr add_input(array_function *f, const char *name, unsigned faces)
{
    step_add_array(f->step, name, kernel_axes(f->step->dim, faces), 0, NULL);
    return f->step->array[f->inputs++].value;
}

static void add_output(array_function *f, const char *name, unsigned faces, expr value)
{
    step *s = f->step;
    step_assign(s, step_add_array(s, name, kernel_axes(s->dim, faces), 0, NULL), value);
}

/* 0 along an axis that the grid lacks. */
static expr term(const array_function *f, expr input, int axis)
{
    return axis < f->step->dim ? step_stencil(f->step, f->line, input, axis)
                               : constant(f->step->graph, 0);
}

/* One function for each axis. `what` completes "out = ...". */
static void along_each_axis(array_operator *op, const char *name, const line_stencil *line,
                            const char *what)
{
    static const char *const endings[] = {"", "_to_faces", "_to_centres"};
    static const char *const ways[] = {"", ", from centres to faces", ", from faces to centres"};
    for (int axis = 0; axis < op->dim; axis++) {
        array_function *f = add_function(op, name, line);
        text_add(&f->name, "%s_%c", endings[line->move], "xyz"[axis]);
        text_add(&f->summary, "out = %s along %c%s.", what, "xyz"[axis], ways[line->move]);
        expr in = add_input(f, "in", line->move == TO_CENTRES_OF_CELLS ? 1U << axis : 0);
        add_output(f, "out", line->move == TO_FACES_OF_CELLS ? 1U << axis : 0, term(f, in, axis));
    }
}

void describe_derivative(array_operator *op, int order, int derivative, bool is_staggered)
{
    text what = {0};
    text_add(&what, "derivative %d of `in`", derivative);
    text_add(&op->title, "%s derivative %d", is_staggered ? "Staggered" : "Centred", derivative);
    for (line_move move = is_staggered; move <= 2U * is_staggered; move++)
        along_each_axis(op, "derivative", of_order(op, order, derivative, move), what.data);
    text_free(&what);
}

void describe_interpolate(array_operator *op, int order)
{
    text_add(&op->title, "Interpolation between centres and faces");
    for (line_move move = TO_FACES_OF_CELLS; move <= TO_CENTRES_OF_CELLS; move++)
        along_each_axis(op, "interpolate", of_order(op, order, 0, move), "`in`, interpolated");
    op->takes_spacing = false;
}

void describe_stencil(array_operator *op, stencil custom)
{
    const line_stencil *line = add_line(op, line_new("custom", custom, IN_PLACE));
    text what = {0};
    text_add(&op->title, "A stencil for derivative %d", custom.derivative);
    text_add(&what, "derivative %d of `in`", custom.derivative);
    if (mpq_sgn(line->exact.at)) {
        text_add(&what, ", taken at an offset of ");
        add_fraction(&what, line->exact.at);
        text_add(&what, " from the entry with the same index,");
    }
    along_each_axis(op, "stencil", line, what.data);
    text_free(&what);
}

void describe_laplacian(array_operator *op, int order)
{
    text_add(&op->title, "The Laplacian");
    array_function *f = add_function(op, "laplacian", of_order(op, order, 2, IN_PLACE));
    text_add(&f->summary, "out = the Laplacian of `in`, at the same points.");
    expr in = add_input(f, "in", 0), sum = term(f, in, 0);
    for (int axis = 1; axis < op->dim; axis++)
        sum = add(sum, term(f, in, axis));
    add_output(f, "out", 0, sum);
}

void describe_grad(array_operator *op, int order)
{
    text_add(&op->title, "The staggered gradient");
    array_function *f = add_function(op, "grad", of_order(op, order, 1, TO_FACES_OF_CELLS));
    text_add(&f->summary, "The gradient of `in`, from the centres to the faces of each axis.");
    expr in = add_input(f, "in", 0);
    for (int axis = 0; axis < op->dim && axis < COUNT(components); axis++)
        add_output(f, components[axis], 1U << axis, term(f, in, axis));
}

void describe_div(array_operator *op, int order)
{
    text_add(&op->title, "The staggered divergence");
    array_function *f = add_function(op, "div", of_order(op, order, 1, TO_CENTRES_OF_CELLS));
    text_add(&f->summary, "The divergence of components on the faces of their own axes, at the "
                          "centres.");
    expr sum = constant(f->step->graph, 0);
    for (int axis = 0; axis < op->dim && axis < COUNT(velocities); axis++)
        sum = add(sum, term(f, add_input(f, velocities[axis], 1U << axis), axis));
    add_output(f, "out", 0, sum);
}

/* An edge along one axis lies on the faces of the other two. In 2D only edges along z and faces of
 * x and y remain. */
static void add_curl(const array_operator *op, array_function *f, bool to_edges)
{
    const unsigned all = (1U << op->dim) - 1;
    expr inputs[3] = {0};
    for (int c = 0; c < 3; c++)
        if (op->dim == 3 || (c < 2) == to_edges)
            inputs[c] = add_input(f, op->dim == 2 && c == 2 ? "in" : velocities[c],
                                  to_edges ? 1U << c : all & ~(1U << c));
    for (int c = 0; c < 3; c++) {
        if (op->dim == 2 && (c < 2) == to_edges)
            continue;
        const int next = (c + 1) % 3, previous = (c + 2) % 3;
        expr rise = term(f, inputs[previous], next);
        add_output(f, op->dim == 2 && c == 2 ? "out" : components[c],
                   to_edges ? all & ~(1U << c) : 1U << c,
                   sub(rise, term(f, inputs[next], previous)));
    }
}

void describe_curl(array_operator *op, int order)
{
    if (op->dim == 1)
        fail(EXIT_USAGE, "curl needs --dim 2 or 3");
    text_add(&op->title, "The staggered curl");
    array_function *f = add_function(op, "curl", of_order(op, order, 1, TO_FACES_OF_CELLS));
    text_add(&f->summary, "The curl of components on the faces of their own axes. %s",
             op->dim == 2 ? "The result, dv/dx - du/dy, lies on the faces of both axes: at nodes."
                          : "Each result lies on the faces of the other two axes: on edges.");
    add_curl(op, f, true);
    f = add_function(op, "curl_to_faces", of_order(op, order, 1, TO_CENTRES_OF_CELLS));
    text_add(&f->summary, "%s, on the faces of each axis.",
             op->dim == 2 ? "The curl (d/dy, -d/dx) of a stream function at the nodes"
                          : "The curl of components on the edges along their own axes");
    add_curl(op, f, false);
}

void array_operator_free(array_operator *op)
{
    for (array_function *f = op->functions; f < op->functions + op->function_count; f++) {
        text_free(&f->name);
        text_free(&f->summary);
        graph_free(f->step->graph);
        step_free(f->step);
    }
    for (int i = 0; i < op->line_count; i++)
        line_free(op->lines[i]);
    text_free(&op->title);
}
