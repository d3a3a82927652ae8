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
        [OP_CLOSURE] = "closure",  [OP_COPY] = "copy",   [OP_ADD] = "add",
        [OP_SUB] = "sub",          [OP_MUL] = "mul",     [OP_DIV] = "div",
        [OP_FMA] = "fma",          [OP_FMS] = "fms",     [OP_FNMA] = "fnma",
        [OP_SELECT] = "select",    [OP_ABS] = "abs",     [OP_SQRT] = "sqrt",
        [OP_FLOOR] = "floor",      [OP_ROUND] = "round", [OP_POW2] = "pow2",
        [OP_EXPONENT] = "exponent"};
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

static const char *const deeds[] = {
    [INJECT] = "source",   [RECORD] = "receiver",   [SUM] = "sum",
    [LARGEST] = "largest", [SMALLEST] = "smallest", [MIRROR] = "mirror"};

static void add_regions(text *out, const int within[2])
{
    for (int i = 0; i < 2; i++)
        if (within[i])
            text_add(out, " in region %d", within[i]);
}

void dump_graph(text *out, const char *name, const step *s)
{
    bool *shown = allocate((size_t)graph_size(s->graph), sizeof *shown);
    text_add(out, "%s:\n", name);
    for (const action *a = s->action; a < s->action + s->actions; a++) {
        if (a->value)
            add_nodes(out, s, a->value, shown);
        text_add(out, "  %s", a->array >= 0 ? s->array[a->array].name : "");
        if (a->kind == MIRROR)
            text_add(out, " is mirrored as %s", s->parity[a->parity].name);
        else if (a->kind != ASSIGN)
            text_add(out, "%s%s %d", a->kind == INJECT ? " += " : "", deeds[a->kind], a->list);
        if (a->value) {
            text_add(out, a->kind == INJECT ? " * " : " = ");
            add_reference(out, s, a->value);
        }
        add_regions(out, a->within);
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
        add_regions(out, t->within);
        text_add(out, "%s", t->pass && t->action ? " for a total" : "");
        if (t->pass)
            text_add(out, "; %d operations, %d row(s) at a time\n", t->pass->operations, t->layers);
        else
            text_add(out, "; %s\n", t->action ? deeds[t->action->kind] : "zeros outside");
    }
}
