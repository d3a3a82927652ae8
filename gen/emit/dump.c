#include "emit/dump.h"

#include <stdlib.h>

static char axis_letter(const step *s, int axis)
{
    return (s->dim == 2 ? "xyy" : "xyz")[axis];
}

static void add_reference(text *out, const step *s, expr n)
{
    if (n->op == OP_SHIFT) {
        add_reference(out, s, n->operand[0]);
        for (int a = 0; a < s->dim; a++)
            text_add(out, "%s%d", a ? ", " : "[", n->offset[kernel_axis(s->dim, a)]);
        text_add(out, "]");
    } else if (n->op == OP_CONSTANT || n->op == OP_WEIGHT) {
        text_add(out, n->fraction ? "%s" : "%.0s%.17g", n->fraction ? n->fraction : "", n->value);
    } else if (!n->operand[0]) {
        text_add(out, "%s", n->name);
    } else {
        text_add(out, "%%%d", n->id);
    }
}

static void add_nodes(text *out, const step *s, expr n, bool *shown)
{
    static const char *const operations[] = {
        [OP_CLOSURE] = "closure", [OP_COPY] = "copy", [OP_ADD] = "add",
        [OP_SUB] = "sub",         [OP_MUL] = "mul",   [OP_DIV] = "div",
        [OP_FMA] = "fma",         [OP_FMS] = "fms",   [OP_FNMA] = "fnma",
        [OP_SELECT] = "select",   [OP_ABS] = "abs",   [OP_SQRT] = "sqrt",
        [OP_ROUND] = "round",     [OP_POW2] = "pow2", [OP_EXPONENT] = "exponent"};
    if (shown[n->id] || !n->operand[0])
        return;
    shown[n->id] = true;
    for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++)
        add_nodes(out, s, n->operand[i], shown);
    if (n->op == OP_SHIFT)
        return;
    text_add(out, "  %%%d = %s", n->id, operations[n->op]);
    for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++) {
        text_add(out, "%s", i ? ", " : " ");
        add_reference(out, s, n->operand[i]);
    }
    if (n->op == OP_CLOSURE)
        text_add(out, " along %c", axis_letter(s, n->index));
    text_add(out, "%s%s\n", n->name[0] ? "  # " : "", n->name);
}

void dump_graph(text *out, const char *name, const step *s)
{
    bool *shown = allocate((size_t)graph_size(s->graph), sizeof *shown);
    text_add(out, "%s:\n", name);
    for (const action *a = s->action; a < s->action + s->actions; a++) {
        if (a->kind != ASSIGN) {
            text_add(out, "  %s %s list %d\n", s->array[a->array].name,
                     a->kind == INJECT ? "takes in" : "goes to", a->list);
            continue;
        }
        add_nodes(out, s, a->value, shown);
        text_add(out, "  %s = ", s->array[a->array].name);
        add_reference(out, s, a->value);
        text_add(out, "\n");
    }
    free(shown);
}

static void add_span(text *out, const step *s, margin m)
{
    for (int a = 0; axes_of(m) && a < s->dim; a++)
        text_add(out, "%s%d..%d%s", a ? ", " : "[", -m.low[kernel_axis(s->dim, a)],
                 m.high[kernel_axis(s->dim, a)], a + 1 == s->dim ? "]" : "");
}

static void add_slots(text *out, const task_list *list, const task *t, int first, int end)
{
    for (int i = first; i < end; i++) {
        text_add(out, " %s", list->storage[t->array[i]].name);
        add_span(out, list->step, reach_of(t, i));
    }
}

void dump_tasks(text *out, const char *name, const task_list *list)
{
    text_add(out, "%s:\n", name);
    for (const task *t = list->task; t < list->task + list->tasks; t++) {
        text_add(out, "  task %d reads", (int)(t - list->task) + 1);
        add_slots(out, list, t, 0, t->inputs);
        text_add(out, "%s", t->outputs ? " and writes" : "");
        add_slots(out, list, t, t->inputs, t->inputs + t->outputs);
        text_add(out, "%s", axes_of(t->extent) ? ", also in the ghosts " : "");
        add_span(out, list->step, t->extent);
        if (t->pass)
            text_add(out, "; %d operations, %d row(s) at a time\n", t->pass->operations, t->layers);
        else
            text_add(out, " at the cells of list %d\n", t->list);
    }
}

array_use use_of_member(const member *m, const task_list *list)
{
    array_use use = list->use[m->number];
    if (m->along >= 0)
        use = (array_use){.read = use.read || list->use[m->number + 1].read};
    return use;
}

int fewest_cells_at_wall(const task_list *list, int axis)
{
    const int along = kernel_axis(list->step->dim, axis);
    int fewest = 1;
    for (const task *t = list->task; t < list->task + list->tasks; t++) {
        for (int i = 0; t->pass && i < t->pass->closures; i++) {
            const int cells = t->pass->closure[i].line->closure[BY_PARTS].shortest;
            fewest = t->pass->closure[i].axis == along && cells > fewest ? cells : fewest;
        }
    }
    return list->step->unclosed[BY_PARTS] >> along & 1 ? 0 : fewest;
}

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static void add_array_json(text *out, const member *m, const task_list *list)
{
    const int dim = list->step->dim;
    const array_use use = use_of_member(m, list);
    const bool on_faces = m->along >= 0 && list->use[m->number + 1].read;
    text_add(out, ", \"faces\": \"");
    for (int a = 0; a < dim; a++)
        if (m->faces >> a & 1 || (on_faces && a == m->along))
            text_add(out, "%c", "xyz"[a]);
    text_add(out, m->along < 0 ? "\", \"along\": null" : "\", \"along\": \"%c\"", 'x' + m->along);
    text_add(out, ", \"written\": %s, \"corners\": %s, \"ghosts\": [", truth(use.written),
             truth(use.corners));
    for (int a = 0; a < dim; a++)
        text_add(out, "%s[%d, %d]", a ? ", " : "", use.ghosts.low[kernel_axis(dim, a)],
                 use.ghosts.high[kernel_axis(dim, a)]);
    text_add(out, "]");
}

void dump_interface(text *out, const program *p, const task_list *list)
{
    static const char *const kinds[] = {"field", "coefficient", "parameter", "source", "receiver"};
    const int dim = p->step->dim;
    text_add(out, "{\n  \"format\": 1,\n  \"dim\": %d,\n  \"order\": %d,\n  \"type\": \"%s\",\n",
             dim, p->order, graph_type(p->graph) == TYPE_FLOAT ? "float" : "double");
    text_add(out, "  \"halo\": %s,\n  \"wall_cells\": [", truth(!list->rereads));
    for (int a = 0; a < dim; a++)
        text_add(out, fewest_cells_at_wall(list, a) ? "%s%d" : "%snull", a ? ", " : "",
                 fewest_cells_at_wall(list, a));
    text_add(out, "],\n  \"members\": [\n");
    for (const member *m = p->member; m < p->member + p->members; m++) {
        text_add(out, "    {\"name\": \"%s\", \"kind\": \"%s\"", m->name, kinds[m->kind]);
        if (m->kind <= MEMBER_COEFFICIENT)
            add_array_json(out, m, list);
        text_add(out, "}%s\n", m + 1 < p->member + p->members ? "," : "");
    }
    text_add(out, "  ]\n}\n");
}
