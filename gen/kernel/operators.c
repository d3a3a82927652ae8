#include "operators.h"

#include "weights/line.h"
#include "weights/numbers.h"

static const char *const velocities[] = {"u", "v", "w"};
static const char *const components[] = {"out_x", "out_y", "out_z"};

/* Entry 0 of the input is the one at or just above the output, less `back` cells. */
static const array_stencil *add_stencil(array_operator *op, const char *name, stencil exact,
                                        int back)
{
    mpq_t origin;
    mpq_init(origin);
    mpq_set(origin, exact.offsets[0]);
    mpz_fdiv_r(mpq_numref(origin), mpq_numref(origin), mpq_denref(origin));
    mpz_submul_ui(mpq_numref(origin), mpq_denref(origin), (unsigned long)back);
    mpq_sub(exact.at, exact.at, origin);

    array_stencil *s = &op->stencils[op->stencil_count++];
    *s = (array_stencil){.name = name, .exact = exact, .first = MAX_OFFSET, .last = -MAX_OFFSET};
    for (int j = 0; j < exact.count; j++) {
        mpq_sub(exact.offsets[j], exact.offsets[j], origin);
        if (!is_integer(exact.offsets[j]))
            fail(EXIT_USAGE, "a kernel's offsets must be whole cells apart");
        if (mpz_cmpabs_ui(mpq_numref(exact.offsets[j]), MAX_OFFSET) > 0)
            fail(EXIT_USAGE, "a kernel's stencil may reach at most %d cells", MAX_OFFSET);
        int offset = (int)mpz_get_si(mpq_numref(exact.offsets[j]));
        s->first = offset < s->first ? offset : s->first;
        s->last = offset > s->last ? offset : s->last;
    }
    mpq_clear(origin);
    return s;
}

static const array_stencil *centred(array_operator *op, int order, int derivative)
{
    return add_stencil(op, "centred", stencil_of_order(derivative, order, CENTRED), 0);
}

static const array_stencil *staggered(array_operator *op, int order, int derivative, bool to_faces)
{
    stencil exact = stencil_of_order(derivative, order, STAGGERED);
    add_stencil(op, to_faces ? "to_faces" : "to_centres", exact, to_faces);
    array_stencil *s = &op->stencils[op->stencil_count - 1];
    s->wall_shift = to_faces ? -1 : 1;
    return s;
}

static array_function *add_function(array_operator *op, const char *name, const array_stencil *s)
{
    array_function *f = &op->functions[op->function_count++];
    text_add(&f->name, "%s", name);
    f->stencil = s;
    op->takes_spacing = true;
    return f;
}

static const array *add_input(array_function *f, const char *name, unsigned faces)
{
    f->inputs[f->input_count] = (array){name, faces};
    return &f->inputs[f->input_count++];
}

static array_output *add_output(array_function *f, const char *name, unsigned faces)
{
    f->outputs[f->output_count].target = (array){name, faces};
    return &f->outputs[f->output_count++];
}

/* One function for each axis. `what` completes "out = ...". */
static void along_each_axis(array_operator *op, const char *name, const array_stencil *s,
                            const char *what)
{
    for (int axis = 0; axis < op->dim; axis++) {
        array_function *f = add_function(op, name, s);
        if (s->wall_shift)
            text_add(&f->name, "_%s", s->name);
        text_add(&f->name, "_%c", AXIS_NAMES[axis]);
        text_add(&f->summary, "out = %s along %c%s.", what, AXIS_NAMES[axis],
                 s->wall_shift < 0   ? ", from centres to faces"
                 : s->wall_shift > 0 ? ", from faces to centres"
                                     : "");
        const array *in = add_input(f, "in", s->wall_shift > 0 ? 1U << axis : 0);
        add_output(f, "out", s->wall_shift < 0 ? 1U << axis : 0)->along[axis] = (array_term){in, 1};
    }
}

void describe_derivative(array_operator *op, int order, int derivative, bool is_staggered)
{
    text what = {0};
    text_add(&what, "derivative %d of `in`", derivative);
    text_add(&op->title, "%s derivative %d", is_staggered ? "Staggered" : "Centred", derivative);
    if (is_staggered) {
        along_each_axis(op, "derivative", staggered(op, order, derivative, true), what.data);
        along_each_axis(op, "derivative", staggered(op, order, derivative, false), what.data);
    } else {
        along_each_axis(op, "derivative", centred(op, order, derivative), what.data);
    }
    text_free(&what);
}

void describe_interpolate(array_operator *op, int order)
{
    text_add(&op->title, "Interpolation between centres and faces");
    along_each_axis(op, "interpolate", staggered(op, order, 0, true), "`in`, interpolated");
    along_each_axis(op, "interpolate", staggered(op, order, 0, false), "`in`, interpolated");
    op->takes_spacing = false;
}

void describe_stencil(array_operator *op, stencil custom)
{
    const array_stencil *s = add_stencil(op, "custom", custom, 0);
    text what = {0};
    text_add(&op->title, "A stencil for derivative %d", custom.derivative);
    text_add(&what, "derivative %d of `in`", custom.derivative);
    if (mpq_sgn(s->exact.at)) {
        text_add(&what, ", taken at an offset of ");
        add_fraction(&what, s->exact.at);
        text_add(&what, " from the entry with the same index,");
    }
    along_each_axis(op, "stencil", s, what.data);
    text_free(&what);
}

void describe_laplacian(array_operator *op, int order)
{
    text_add(&op->title, "The Laplacian");
    array_function *f = add_function(op, "laplacian", centred(op, order, 2));
    text_add(&f->summary, "out = the Laplacian of `in`, at the same points.");
    const array *in = add_input(f, "in", 0);
    array_output *out = add_output(f, "out", 0);
    for (int axis = 0; axis < op->dim; axis++)
        out->along[axis] = (array_term){in, 1};
}

void describe_grad(array_operator *op, int order)
{
    text_add(&op->title, "The staggered gradient");
    array_function *f = add_function(op, "grad", staggered(op, order, 1, true));
    text_add(&f->summary, "The gradient of `in`, from the centres to the faces of each axis.");
    const array *in = add_input(f, "in", 0);
    for (int axis = 0; axis < op->dim && axis < COUNT(components); axis++)
        add_output(f, components[axis], 1U << axis)->along[axis] = (array_term){in, 1};
}

void describe_div(array_operator *op, int order)
{
    text_add(&op->title, "The staggered divergence");
    array_function *f = add_function(op, "div", staggered(op, order, 1, false));
    text_add(&f->summary, "The divergence of components on the faces of their own axes, at the "
                          "centres.");
    array_output *out = add_output(f, "out", 0);
    for (int axis = 0; axis < op->dim && axis < COUNT(velocities); axis++)
        out->along[axis] = (array_term){add_input(f, velocities[axis], 1U << axis), 1};
}

/* An edge along one axis lies on the faces of the other two. In 2D only edges along z and faces of
 * x and y remain. */
static void add_curl(array_operator *op, array_function *f, bool to_edges)
{
    const unsigned all = (1U << op->dim) - 1;
    const array *inputs[3] = {0};
    for (int c = 0; c < 3; c++)
        if (op->dim == 3 || (c < 2) == to_edges)
            inputs[c] = add_input(f, op->dim == 2 && c == 2 ? "in" : velocities[c],
                                  to_edges ? 1U << c : all & ~(1U << c));
    for (int c = 0; c < 3; c++) {
        if (op->dim == 2 && (c < 2) == to_edges)
            continue;
        array_output *out = add_output(f, op->dim == 2 && c == 2 ? "out" : components[c],
                                       to_edges ? all & ~(1U << c) : 1U << c);
        int next = (c + 1) % 3, previous = (c + 2) % 3;
        out->along[next] = (array_term){inputs[previous], 1};
        out->along[previous] = (array_term){inputs[next], -1};
    }
}

void describe_curl(array_operator *op, int order)
{
    if (op->dim == 1)
        fail(EXIT_USAGE, "curl needs --dim 2 or 3");
    text_add(&op->title, "The staggered curl");
    array_function *f = add_function(op, "curl", staggered(op, order, 1, true));
    text_add(&f->summary, "The curl of components on the faces of their own axes. %s",
             op->dim == 2 ? "The result, dv/dx - du/dy, lies on the faces of both axes: at nodes."
                          : "Each result lies on the faces of the other two axes: on edges.");
    add_curl(op, f, true);
    f = add_function(op, "curl_to_faces", staggered(op, order, 1, false));
    text_add(&f->summary, "%s, on the faces of each axis.",
             op->dim == 2 ? "The curl (d/dy, -d/dx) of a stream function at the nodes"
                          : "The curl of components on the edges along their own axes");
    add_curl(op, f, false);
}

void array_operator_free(array_operator *op)
{
    for (int i = 0; i < op->stencil_count; i++)
        stencil_free(&op->stencils[i].exact);
    for (int i = 0; i < op->function_count; i++) {
        text_free(&op->functions[i].name);
        text_free(&op->functions[i].summary);
    }
    text_free(&op->title);
}

unsigned term_axes(const array_output *output)
{
    unsigned axes = 0;
    for (int axis = 0; axis < 3; axis++)
        axes |= output->along[axis].input ? 1U << axis : 0;
    return axes;
}
