#include "graph/step.h"

#include "graph/stencils.h"

#include <stdio.h>
#include <stdlib.h>

step *step_new(graph *g, int dim, int parameters)
{
    step *s = allocate(1, sizeof *s);
    *s = (step){.graph = g, .dim = dim, .parameters = parameters};
    return s;
}

void step_free(step *s)
{
    free(s->array);
    free(s->action);
    free(s->power);
    free(s->laplacian);
    free(s);
}

expr spacing_parameter(const step *s, int axis, int power)
{
    for (int i = 0; i < s->powers; i++)
        if (s->power[i].axis == axis && s->power[i].power == power)
            return parameter(s->graph, s->power[i].parameter);
    return NULL;
}

int kernel_axis(int dim, int axis)
{
    return axis > 0 && axis == dim - 1 ? 2 : axis;
}

unsigned kernel_axes(int dim, unsigned axes)
{
    unsigned bits = 0;
    for (int axis = 0; axis < dim; axis++)
        bits |= (axes >> axis & 1) << kernel_axis(dim, axis);
    return bits;
}

static expr new_input(const step *s, const step_array *a)
{
    expr value = named(input(s->graph, STG_TERM_RESULT, graph_size(s->graph)), "%s", a->name);
    value->flat = a->absent & 1;
    return value;
}

int step_add_array(step *s, const char *name, unsigned faces, unsigned absent, expr value)
{
    s->array = reallocate(s->array, (size_t)s->arrays + 1, sizeof *s->array);
    step_array *a = &s->array[s->arrays];
    *a = (step_array){.faces = faces, .absent = absent, .next = s->arrays};
    snprintf(a->name, sizeof a->name, "%s", name);
    a->value = value ? value : new_input(s, a);
    return s->arrays++;
}

static void add_action(step *s, action added)
{
    step_array *a = &s->array[added.array];
    added.before = a->value;
    added.after = a->value = added.kind == RECORD ? a->value : new_input(s, a);
    s->action = reallocate(s->action, (size_t)s->actions + 1, sizeof *s->action);
    s->action[s->actions++] = added;
}

void step_assign(step *s, int array, expr value)
{
    add_action(s, (action){.kind = ASSIGN, .array = array, .value = value});
}

void step_inject(step *s, int array, int list)
{
    add_action(s, (action){.kind = INJECT, .array = array, .list = list});
}

void step_record(step *s, int array, int list)
{
    add_action(s, (action){.kind = RECORD, .array = array, .list = list});
}

int step_array_of(const step *s, expr value)
{
    for (int i = 0; i < s->actions; i++)
        if (s->action[i].before == value)
            return s->action[i].array;
    for (int a = 0; a < s->arrays; a++)
        if (s->array[a].value == value)
            return a;
    return -1;
}

expr step_spacing(step *s, int axis, int power)
{
    if (!spacing_parameter(s, axis, power)) {
        s->power = reallocate(s->power, (size_t)s->powers + 1, sizeof *s->power);
        s->power[s->powers++] = (spacing_power){s->parameters++, axis, power};
    }
    expr value = spacing_parameter(s, axis, power);
    if (power < -1)
        return named(value, "per_d%c%d", "xyz"[axis], -power);
    return named(value, power > 0 ? "d%c" : "per_d%c", "xyz"[axis]);
}

expr step_stencil(step *s, const line_stencil *line, expr f, int axis)
{
    const int along = kernel_axis(s->dim, axis), derivative = line->exact.derivative;
    for (int kind = 0; kind < CLOSURE_KINDS; kind++)
        s->unclosed[kind] |= (unsigned)!line->closure[kind].exists << along;
    expr unit = along_line(line, f, along);
    return derivative ? mul(step_spacing(s, axis, -derivative), unit) : unit;
}

expr step_neighbour(step *s, expr f, int axis, int cells)
{
    if (cells == 0)
        return f;
    for (int kind = 0; kind < CLOSURE_KINDS; kind++)
        s->unclosed[kind] |= 1U << kernel_axis(s->dim, axis);
    return shift(f, kernel_axis(s->dim, axis), cells);
}

void step_note_laplacian(step *s, laplacian noted)
{
    s->laplacian = reallocate(s->laplacian, (size_t)s->laplacians + 1, sizeof noted);
    s->laplacian[s->laplacians++] = noted;
}
