#include "graph/step.h"

#include "graph/mirrors.h"
#include "graph/readings.h"
#include "graph/stencils.h"

#include <stdio.h>
#include <stdlib.h>

step *step_new(graph *g, int dim, int parameters)
{
    step *s = allocate(1, sizeof *s);
    *s = (step){.graph = g, .dim = dim, .parameters = parameters};
    /* Never NULL, so that an empty list can be walked by pointer. */
    s->array = allocate(1, sizeof *s->array);
    s->gap = allocate(1, sizeof *s->gap);
    return s;
}

void step_free(step *s)
{
    free(s->array);
    free(s->action);
    free(s->power);
    free(s->laplacian);
    free(s->parity);
    free(s->gap);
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
    value->parity = a->parity;
    return value;
}

int step_reserve_array(step *s)
{
    s->array = reallocate(s->array, (size_t)s->arrays + 1, sizeof *s->array);
    s->array[s->arrays] = (step_array){0};
    return s->arrays++;
}

void step_define_array(step *s, int number, step_array defined)
{
    defined.next = number;
    defined.value = defined.value ? defined.value : new_input(s, &defined);
    s->array[number] = defined;
}

static int add_array(step *s, const char *name, step_array added)
{
    const int number = step_reserve_array(s);
    snprintf(added.name, sizeof added.name, "%s", name);
    step_define_array(s, number, added);
    return number;
}

int step_add_array(step *s, const char *name, unsigned faces, unsigned absent, expr value)
{
    return add_array(s, name, (step_array){.faces = faces, .absent = absent, .value = value});
}

expr step_coordinate(step *s, int axis, array_content content)
{
    const unsigned own = 1U << kernel_axis(s->dim, axis), absent = 7 & ~own;
    for (const step_array *a = s->array; a < s->array + s->arrays; a++)
        if (a->content == content && a->absent == absent)
            return a->value;
    const char *name = content == HOLDS_POSITIONS ? "position" : "index";
    const int centres = add_array(s, name, (step_array){.absent = absent, .content = content});
    add_array(s, name, (step_array){.faces = own, .absent = absent, .content = content});
    s->hidden += 2;
    return s->array[centres].value;
}

static void append(step *s, action added)
{
    if (added.array >= 0) {
        step_array *a = &s->array[added.array];
        added.faces = a->faces;
        added.parity = a->parity;
        added.before = a->value;
        added.after = a->value = new_input(s, a);
        a->is_unpinned = added.kind != MIRROR && has_pins(s, a->parity);
    }
    note_gaps(s, &added);
    s->action = reallocate(s->action, (size_t)s->actions + 1, sizeof *s->action);
    s->action[s->actions++] = added;
}

/* A twin would lack the cells outside, so the new values wait in an array as large as the region.
 */
static action by_way_of_scratch(step *s, action assignment)
{
    const int region = assignment.within[!assignment.within[0]];
    action first = assignment;
    first.array =
        add_array(s, "new", (step_array){.faces = s->array[first.array].faces, .region = region});
    s->hidden++;
    append(s, first);
    assignment.value = s->array[first.array].value;
    return assignment;
}

void step_act(step *s, action added)
{
    added.within[1] = added.array >= 0 ? s->array[added.array].region : 0;
    if (added.kind == ASSIGN && (added.within[0] || added.within[1]) &&
        reads_neighbours_of(added.value, s->array[added.array].value))
        added = by_way_of_scratch(s, added);
    append(s, added);
}

void step_assign(step *s, int array, expr value)
{
    step_act(s, (action){.kind = ASSIGN, .array = array, .value = value});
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
