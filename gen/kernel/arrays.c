/* The interface of an operator on plain arrays, in C and in Fortran. */
#include "arrays.h"

#include <stdlib.h>

#include "emit/layout.h"

static const array *array_at(const array_function *f, int index)
{
    return index < f->input_count ? &f->inputs[index] : &f->outputs[index - f->input_count].target;
}

static int array_count(const array_function *f)
{
    return f->input_count + f->output_count;
}

static void add_signature(text *out, const request *r, const array_operator *op,
                          const array_function *f, const char *closing)
{
    text list = {0};
    text_add(&list, "const size_t n[%d], ", op->dim);
    if (op->takes_spacing)
        text_add(&list, "const %s h[%d], ", c_type(r->type), op->dim);
    text_add(&list, "const int ends[%d]", op->dim);
    for (int i = 0; i < array_count(f); i++) {
        const char *name = array_at(f, i)->name;
        text_add(&list, ", %s%s *%s", i < f->input_count ? "const " : "", c_type(r->type), name);
        if (op->dim > 1)
            text_add(&list, ", const ptrdiff_t %s_stride[%d]", name, op->dim - 1);
    }
    text_add(out, "int %s_%s(", r->prefix, f->name.data);
    add_list(out, list.data, closing, "");
    text_free(&list);
}

static void add_declaration(text *out, const request *r, const array_operator *op,
                            const array_function *f)
{
    const array_stencil *s = f->stencil;
    text comment = {0};
    text_add(&comment, "%s Along each axis it acts on, it reads %d ghost%s below and %d above",
             f->summary.data, s->first < 0 ? -s->first : 0, s->first == -1 ? "" : "s",
             s->last > 0 ? s->last : 0);
    if (shortest_closed(s))
        text_add(&comment, ", and a closed end needs an input of at least %d entries",
                 shortest_closed(s));
    text_add(&comment, ".");
    add_comment(out, comment.data);
    add_signature(out, r, op, f, ");\n\n");
    text_free(&comment);
}

static void add_array_arguments(text *out, const array_operator *op, const array *a)
{
    text_add(out, op->dim > 1 ? "%s, %s_stride, " : "%s, NULL, ", a->name, a->name);
    if (!a->faces)
        text_add(out, "CENTRES");
    for (int axis = 0; axis < 3; axis++)
        if (a->faces >> axis & 1)
            text_add(out, "%c_FACES%s", axis_constant(axis), a->faces >> (axis + 1) ? " | " : "");
    text_add(out, ");\n");
}

static void add_total(text *out, const array_operator *op, const array_function *f, int index)
{
    const array_output *output = &f->outputs[index];
    text_add(out, "    set_output(&sums[%d], ", index);
    add_array_arguments(out, op, &output->target);
    for (int axis = 0; axis < op->dim; axis++) {
        const array_term *term = &output->along[axis];
        if (!term->input)
            continue;
        text_add(out, "    set_term(&sums[%d], %c, %+d, &%s, ", index, axis_constant(axis),
                 term->sign, f->stencil->name);
        add_array_arguments(out, op, term->input);
    }
    text_add(out, "    set_kernels(&sums[%d], ", index);
    add_kernel_name(out, f->stencil, kernel_axes(output), 1);
    text_add(out, ", ");
    add_kernel_name(out, f->stencil, kernel_axes(output), rows_per_pass(op->dim));
    text_add(out, ");\n");
}

static void add_definition(text *out, const request *r, const array_operator *op,
                           const array_function *f)
{
    text_add(out, "\n");
    add_signature(out, r, op, f, ")\n{\n");
    if (!op->takes_spacing)
        text_add(out, "    const real h[] = {1, 1, 1};\n");
    text_add(out, "    total sums[%d];\n", f->output_count);
    for (int i = 0; i < f->output_count; i++)
        add_total(out, op, f, i);
    text_add(out, "    return evaluate(sums, %d, n, h, ends);\n}\n", f->output_count);
}

static void add_interface(text *out, const request *r, const array_operator *op,
                          const array_function *f)
{
    const char *type = c_type(r->type), *indent = "            ";
    text list = {0}, body = {0};
    text_add(&list, "n, %sends", op->takes_spacing ? "h, " : "");
    text_add(&body, "%sinteger(c_size_t), intent(in) :: n(%d)\n", indent, op->dim);
    if (op->takes_spacing)
        text_add(&body, "%sreal(c_%s), intent(in) :: h(%d)\n", indent, type, op->dim);
    text_add(&body, "%sinteger(c_int), intent(in) :: ends(%d)\n", indent, op->dim);
    for (int i = 0; i < array_count(f); i++) {
        const char *name = array_at(f, i)->name;
        text_add(&list, op->dim > 1 ? ", %s, %s_stride" : ", %s", name, name);
        text_add(&body, "%sreal(c_%s), intent(%s) :: %s(*)\n", indent, type,
                 i < f->input_count ? "in" : "inout", name);
        if (op->dim > 1)
            text_add(&body, "%sinteger(c_ptrdiff_t), intent(in) :: %s_stride(%d)\n", indent, name,
                     op->dim - 1);
    }
    text_add(out, "%s        function %s_%s(", out->length ? "\n" : "", r->prefix, f->name.data);
    add_list(out, list.data, ") &\n", " &");
    text_add(out, "%s    result(status) bind(c, name=\"%s_%s\")\n", indent, r->prefix,
             f->name.data);
    text_add(out, "%suse, intrinsic :: iso_c_binding\n%s", indent, body.data);
    text_add(out, "%sinteger(c_int) :: status\n        end function\n", indent);
    text_free(&list);
    text_free(&body);
}

static void add_title(text *out, const array_operator *op)
{
    int order = op->stencils[0].exact.order;
    text_add(out, "%s in %dD", op->title.data, op->dim);
    text_add(out, order ? ", to order %d." : ", without error.", order);
}

void emit_array_operator(kernel_files *files, const request *r, const array_operator *op)
{
    enum {
        TITLE,
        TABLES,
        KERNELS,
        DECLARATIONS,
        DEFINITIONS,
        INTERFACES,
        TAPS,
        REACH,
        ROWS,
        PIECES
    };
    static const char *const names[PIECES] = {"M4_TITLE",        "M4_TABLES",      "M4_KERNELS",
                                              "M4_DECLARATIONS", "M4_DEFINITIONS", "M4_INTERFACES",
                                              "M4_TAPS",         "M4_REACH",       "M4_ROWS"};
    text pieces[PIECES] = {0};
    add_title(&pieces[TITLE], op);
    for (int i = 0; i < op->stencil_count; i++)
        add_tables(&pieces[TABLES], &op->stencils[i], r->type);
    add_kernels(&pieces[KERNELS], op);
    for (const array_function *f = op->functions; f < op->functions + op->function_count; f++) {
        add_declaration(&pieces[DECLARATIONS], r, op, f);
        add_definition(&pieces[DEFINITIONS], r, op, f);
        add_interface(&pieces[INTERFACES], r, op, f);
    }
    /* An operator's two stencils are mirror images. */
    const array_stencil *s = &op->stencils[0];
    text_add(&pieces[TAPS], "%d", tap_count(s));
    text_add(&pieces[REACH], "%d", abs(s->first) > abs(s->last) ? abs(s->first) : abs(s->last));
    text_add(&pieces[ROWS], "%d", rows_per_pass(op->dim));

    placeholder values[PIECES];
    for (int i = 0; i < PIECES; i++)
        values[i] = (placeholder){names[i], text_string(&pieces[i])};
    expand_files(files, r, "array", pieces[TITLE].data, values, PIECES);
    for (int i = 0; i < PIECES; i++)
        text_free(&pieces[i]);
}
