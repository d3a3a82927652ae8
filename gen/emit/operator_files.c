/* The interface of an operator on plain arrays, in C and in Fortran. */
#include "emit/files.h"

#include "emit/layout.h"

static void add_signature(text *out, const request *r, const array_operator *op,
                          const array_function *f, const char *closing)
{
    text list = {0};
    text_add(&list, "const size_t n[%d], ", op->dim);
    if (op->takes_spacing)
        text_add(&list, "const %s h[%d], ", c_type(r->type), op->dim);
    text_add(&list, "const int ends[%d]", op->dim);
    for (int i = 0; i < f->step->arrays; i++) {
        const char *name = f->step->array[i].name;
        text_add(&list, ", %s%s *%s", i < f->inputs ? "const " : "", c_type(r->type), name);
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
    const line_stencil *s = f->line;
    const int shortest = s->closure[ONE_SIDED].shortest;
    text comment = {0};
    text_add(&comment, "%s Along each axis it acts on, it reads %d ghost%s below and %d above",
             f->summary.data, s->first < 0 ? -s->first : 0, s->first == -1 ? "" : "s",
             s->last > 0 ? s->last : 0);
    if (shortest)
        text_add(&comment, ", and a closed end needs an input of at least %d entries", shortest);
    if (s->closure[BY_PARTS].exists)
        text_add(&comment, "; a wall needs %d cells", s->closure[BY_PARTS].shortest);
    text_add(&comment, ".");
    add_comment(out, comment.data);
    add_signature(out, r, op, f, ");\n\n");
    text_free(&comment);
}

static void add_definition(text *out, const request *r, const array_operator *op,
                           const array_function *f)
{
    text_add(out, "\n");
    add_signature(out, r, op, f, ")\n{\n");
    if (!op->takes_spacing)
        text_add(out, "    const real h[] = {1, 1, 1};\n");
    text_add(out, "    given_array given[%d];\n", f->step->arrays);
    for (int i = 0; i < f->step->arrays; i++) {
        const char *name = f->step->array[i].name;
        text_add(out, "    given[%d] = (given_array){%s, %s%s};\n", i, name,
                 op->dim > 1 ? name : "NULL", op->dim > 1 ? "_stride" : "");
    }
    text_add(out, "    return apply(&%s_routine, n, h, ends, given);\n}\n", f->name.data);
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
    for (int i = 0; i < f->step->arrays; i++) {
        const char *name = f->step->array[i].name;
        text_add(&list, op->dim > 1 ? ", %s, %s_stride" : ", %s", name, name);
        text_add(&body, "%sreal(c_%s), intent(%s) :: %s(*)\n", indent, type,
                 i < f->inputs ? "in" : "inout", name);
        if (op->dim > 1)
            text_add(&body, "%sinteger(c_intptr_t), intent(in) :: %s_stride(%d)\n", indent, name,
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

void emit_array_operator(kernel_files *files, const request *r, const array_operator *op)
{
    const line_stencil *line = op->lines[0];
    text_add(&files->title, "%s in %dD", op->title.data, op->dim);
    text_add(&files->title, line->exact.order ? ", to order %d." : ", without error.",
             line->exact.order);
    for (const array_function *f = op->functions; f < op->functions + op->function_count; f++) {
        add_step(files, r, f->name.data, f->step);
        add_declaration(piece(files, "M4_DECLARATIONS"), r, op, f);
        add_definition(piece(files, "M4_DEFINITIONS"), r, op, f);
        add_interface(piece(files, "M4_INTERFACES"), r, op, f);
    }
    add_quadrature(files, r, line->closure[BY_PARTS].exists ? r->order : 0);
    expand_files(files, r, "operator");
}
