#include "emit/statements.h"

#include "lib/terms.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BODY_INDENT = 16,
    ROW_INDENT = 12,
    LONGEST_NESTED = 92,
    LONGEST_FRACTION = 30
};

typedef struct {
    const schedule *plan;
    const pass *pass;
    style style;
    statements out;
    identifier **name; /* by node, once it is computed: one for each copy */
    addresser at;
    int values;
    int *uses; /* by node, with a task */
} writer;

/* A digit stands for that operand. */
static const struct {
    const char *pattern;
    int flops;
} forms[] = {
    [OP_ADD] = {"$0 + $1", 1},
    [OP_SUB] = {"$0 - $1", 1},
    [OP_MUL] = {"$0 * $1", 1},
    [OP_DIV] = {"$0 / $1", 1},
    [OP_FMA] = {"vec_fma($0, $1, $2)", 2},
    [OP_FMS] = {"vec_fms($0, $1, $2)", 2},
    [OP_FNMA] = {"vec_fnma($0, $1, $2)", 2},
    [OP_SELECT] = {"vec_select($0, $1, $2, $3)", 0},
    [OP_ABS] = {"vec_abs($0)", 0},
    [OP_SQRT] = {"vec_sqrt($0)", 1},
    [OP_FLOOR] = {"vec_floor($0)", 0},
    [OP_ROUND] = {"vec_round($0)", 0},
    [OP_POW2] = {"vec_pow2($0)", 0},
    [OP_EXPONENT] = {"vec_exponent($0)", 0},
};

style library_style(bool rows, int layers)
{
    return (style){.has_rows = rows, .layers = layers};
}

static void add_operation(text *out, operation op, const identifier *operands)
{
    for (const char *c = forms[op].pattern; *c; c++) {
        if (*c == '$')
            text_add(out, "%s", operands[*++c - '0'].text);
        else
            text_add(out, "%c", *c);
    }
}

static const char *label_of(expr value, const char *otherwise)
{
    return value->name[0] ? value->name : otherwise;
}

static void add_constant(text *out, double value)
{
    if (isnan(value))
        text_add(out, "CONSTANT((real)NAN)");
    else if (isinf(value))
        text_add(out, "CONSTANT(%s(real)INFINITY)", value < 0 ? "-" : "");
    else if (value == rint(value) && fabs(value) < 1e17)
        text_add(out, "CONSTANT(%.1f)", value);
    else
        text_add(out, "CONSTANT(%.17g)", value);
}

static identifier literal(expr n)
{
    text words = {0};
    if (n->fraction && strlen(n->fraction) <= LONGEST_FRACTION)
        text_add(&words, "/* %s */ ", n->fraction);
    add_constant(&words, n->value);
    identifier written;
    snprintf(written.text, sizeof written.text, "%s", words.data);
    text_free(&words);
    return written;
}

static identifier uniform(writer *w, expr n)
{
    if (w->name[n->id])
        return *w->name[n->id];
    const bool is_derived = w->style.task && n->op != OP_CONSTANT && n->op != OP_WEIGHT;
    identifier operands[MAX_OPERANDS];
    for (int i = 0; !is_derived && i < MAX_OPERANDS && n->operand[i]; i++)
        operands[i] = uniform(w, n->operand[i]);
    identifier *name = w->name[n->id] = allocate(1, sizeof *name);
    *name = numbered_name(&w->at.names, label_of(n, n->operand[0] ? "factor" : "number"));
    text *out = &w->out.constants;
    text_add(out, "    const vec %s = ", name->text);
    if (is_derived)
        text_add(out, "PARAMETER(%d)", derived_parameter(w->style.derived, n));
    else if (n->op == OP_PARAMETER || n->op == OP_COEFFICIENT)
        text_add(out, "%s(%d)", n->op == OP_PARAMETER ? "PARAMETER" : "COEFFICIENT", n->index);
    else if (n->operand[0])
        add_operation(out, n->op, operands);
    else
        text_add(out, "%s", literal(n).text);
    text_add(out, ";\n");
    return *name;
}

static void begin_value(writer *w, const identifier *name)
{
    w->values++;
    text_add(&w->out.body, "%*sconst vec %s = ", w->style.task ? ROW_INDENT : BODY_INDENT, "",
             name->text);
}

static bool is_loaded_once(const pass *p, expr n)
{
    int uses = 0;
    for (int i = 0; i < p->loads; i++)
        uses += load_source(p->load[i]) == load_source(n) &&
                !memcmp(p->load[i]->offset, n->offset, sizeof n->offset);
    return uses == 1;
}

static identifier load(writer *w, expr n, int copy)
{
    const int index = slot_number(w->pass, load_source(n));
    const int offset[3] = {n->offset[STG_X], n->offset[STG_Y], n->offset[STG_Z] + copy};
    if (w->style.task && load_source(n)->flat)
        return load_flat(&w->at, index, offset);
    if (w->style.task && is_loaded_once(w->pass, n))
        return load_from_window(&w->at, index, offset);
    identifier *name = &find_access(&w->at.loads, index, offset)->name;
    if (name->text[0])
        return *name;
    *name = name_at(&w->at, index, "", offset);
    begin_value(w, name);
    if (w->style.task)
        text_add(&w->out.body, "%s", load_from_window(&w->at, index, offset).text);
    else
        load_from_row(&w->at, &w->out.body, index, offset);
    text_add(&w->out.body, ";\n");
    return *name;
}

static identifier operand_name(writer *w, expr n, int copy)
{
    if (n->uniform)
        return w->style.task && n->op == OP_CONSTANT ? literal(n) : uniform(w, n);
    return is_loaded(w->plan, w->pass, n) ? load(w, n, copy) : w->name[n->id][copy];
}

static bool is_pending(const writer *w, expr n)
{
    return n && !n->uniform && !is_loaded(w->plan, w->pass, n) && !w->name[n->id];
}

/* The tallest operand goes first, which keeps the fewest values alive. */
static expr tallest_pending(const writer *w, expr n)
{
    expr tallest = NULL;
    for (int i = 0; i < MAX_OPERANDS; i++)
        if (is_pending(w, n->operand[i]) && (!tallest || n->operand[i]->height > tallest->height))
            tallest = n->operand[i];
    return tallest;
}

static bool is_given(const writer *w, expr n)
{
    return n->op == OP_CLOSURE && w->style.given_stencils;
}

static identifier write_given(writer *w, expr n, const char *goal)
{
    const identifier name = numbered_name(&w->at.names, goal);
    begin_value(w, &name);
    text_add(&w->out.body, "GIVEN(%d);\n", closure_number(w->pass, n));
    return name;
}

/* A short value without a name, that is used once, stands in the expression that uses it. */
static identifier nested_or_named(writer *w, expr n, const text *value, const char *goal)
{
    identifier name;
    if (w->uses && w->uses[n->id] == 1 && !n->name[0] && value->length <= LONGEST_NESTED) {
        const bool is_infix = forms[n->op].pattern && forms[n->op].pattern[0] == '$';
        snprintf(name.text, sizeof name.text, is_infix ? "(%s)" : "%s", value->data);
        return name;
    }
    name = numbered_name(&w->at.names, goal);
    begin_value(w, &name);
    text_add(&w->out.body, "%s;\n", value->data);
    return name;
}

static identifier write_value(writer *w, expr n, int copy, const char *goal)
{
    const bool closes = n->op == OP_CLOSURE && w->style.task;
    identifier operands[MAX_OPERANDS] = {operand_name(w, n->operand[0], copy)};
    if (n->op < OP_ADD && !closes)
        return operands[0];
    for (int i = 1; !closes && i < MAX_OPERANDS && n->operand[i]; i++)
        operands[i] = operand_name(w, n->operand[i], copy);
    text value = {0};
    if (closes) {
        const int number = closure_number(w->pass, n);
        text_add(&value, "CLOSURE(%d, %c, %s, %s)", number, "XYZ"[n->index],
                 cursor(&w->at, w->pass->closure[number].slot).text, operands[0].text);
    } else {
        add_operation(&value, n->op, operands);
    }
    const identifier name = nested_or_named(w, n, &value, goal);
    text_free(&value);
    return name;
}

/* Each operation is written for all copies together: they are independent, and share loads. A value
 * without a name is called after the `goal` that it leads to. */
static void compute(writer *w, expr n, const char *goal)
{
    if (w->name[n->id])
        return;
    goal = label_of(n, goal);
    for (expr operand; !is_given(w, n) && (operand = tallest_pending(w, n));)
        compute(w, operand, goal);
    w->name[n->id] = allocate((size_t)w->style.layers, sizeof(identifier));
    for (int copy = 0; copy < w->style.layers; copy++)
        w->name[n->id][copy] =
            is_given(w, n) ? write_given(w, n, goal) : write_value(w, n, copy, goal);
    w->out.flops += forms[n->op].flops;
}

static void store_to_rows(writer *w, int index)
{
    expr value = w->pass->slot[index].value;
    for (int copy = 0; copy < w->style.layers; copy++) {
        const identifier row = row_pointer(&w->at, index, (int[]){0, 0, copy});
        text_add(&w->out.body, "%*s", BODY_INDENT, "");
        if (w->pass->streams)
            text_add(&w->out.body, "STORE_RESULT(%d, ", index - w->pass->inputs);
        else
            text_add(&w->out.body, "vec_store(");
        text_add(&w->out.body, "%s + x, %s);\n", row.text, w->name[value->id][copy].text);
    }
}

/* The stores wait for the whole patch, so that no row has to load again what another has. */
static void store_to_window(writer *w, int index)
{
    expr value = w->pass->slot[index].value;
    const int output = index - w->pass->inputs;
    text_add(&w->out.body, "%*sout[row][%d] = %s;\n", ROW_INDENT, "", output,
             w->name[value->id]->text);
    if (w->style.task->outputs)
        text_add(&w->out.stores, "%8sEACH_ROW STORE(%s, out[row][%d]);\n", "",
                 cursor(&w->at, index).text, output);
}

/* For the row that meets a slot's values first. */
static void prefetch(writer *w, int index)
{
    const slot *s = &w->pass->slot[index];
    text_add(&w->out.stores, "%8sEACH_ROW PREFETCH(%s, %d, %d);\n", "", cursor(&w->at, index).text,
             s->high[STG_Z] ? 0 : s->high[STG_Y], s->high[STG_Z]);
}

/* A copy is written as its operand, which is therefore never nested. */
static void count_uses(writer *w, expr n, int weight)
{
    const bool is_new = !w->uses[n->id];
    w->uses[n->id] += weight;
    for (int i = 0; is_new && i < MAX_OPERANDS && n->operand[i]; i++)
        if (is_pending(w, n->operand[i]))
            count_uses(w, n->operand[i], n->op == OP_COPY ? 2 : 1);
}

static void writer_free(writer *w, const graph *g)
{
    for (int id = 0; id < graph_size(g); id++)
        free(w->name[id]);
    free(w->name);
    free(w->uses);
    addresser_free(&w->at);
}

statements write_statements(const schedule *plan, const pass *p, style how)
{
    const graph *g = p->slot[0].value->owner;
    writer w = {.plan = plan, .pass = p, .style = how, .at = {.pass = p, .style = how}};
    w.name = allocate((size_t)graph_size(g), sizeof(identifier *));
    w.uses = how.task ? allocate((size_t)graph_size(g), sizeof *w.uses) : NULL;
    for (int i = p->inputs; how.task && i < p->inputs + p->outputs; i++)
        count_uses(&w, p->slot[i].value, 1);
    for (int i = p->inputs; i < p->inputs + p->outputs; i++) {
        compute(&w, p->slot[i].value, "stored");
        (how.task ? store_to_window : store_to_rows)(&w, i);
    }
    for (int i = 0; how.task && how.list->step->is_lone && i < p->inputs + p->outputs; i++)
        prefetch(&w, i);
    w.out.pointers = w.at.declarations;
    w.out.cost = w.values / how.layers + p->outputs;
    writer_free(&w, g);
    return w.out;
}

void statements_free(statements *written)
{
    text_free(&written->constants);
    text_free(&written->pointers);
    text_free(&written->body);
    text_free(&written->stores);
}
