#include "emit/statements.h"

#include "lib/kernel.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BODY_INDENT "                "
#define POINTER_INDENT "            "

typedef struct {
    char text[2 * NAME_SIZE];
} identifier;

/* A pointer to a row, or a vector loaded from one. */
typedef struct {
    int slot, offset[3];
    identifier name;
} access;

typedef struct {
    access *item;
    int count;
} access_list;

typedef struct {
    const schedule *plan;
    const pass *pass;
    bool rows;
    int layers;
    statements out;
    identifier (*name)[STG_MAX_LAYERS]; /* by node and layer, once it is computed */
    access_list pointers, loads;
    int constants, values;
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
    [OP_ROUND] = {"vec_round($0)", 0},
    [OP_POW2] = {"vec_pow2($0)", 0},
    [OP_EXPONENT] = {"vec_exponent($0)", 0},
};

static void add_operation(text *out, operation op, const identifier *operands)
{
    for (const char *c = forms[op].pattern; *c; c++) {
        if (*c == '$')
            text_add(out, "%s", operands[*++c - '0'].text);
        else
            text_add(out, "%c", *c);
    }
}

static void append(identifier *name, const char *label, int number)
{
    const size_t used = strlen(name->text);
    snprintf(name->text + used, sizeof name->text - used, "%s%d", label, number);
}

static void add_uniform_value(text *out, expr n, const identifier *operands)
{
    if (n->op == OP_PARAMETER || n->op == OP_COEFFICIENT)
        text_add(out, "%s(%d)", n->op == OP_PARAMETER ? "PARAMETER" : "COEFFICIENT", n->index);
    else if (n->op != OP_CONSTANT && n->op != OP_WEIGHT)
        add_operation(out, n->op, operands);
    else if (isnan(n->value))
        text_add(out, "CONSTANT((real)NAN)");
    else
        text_add(out, n->value == rint(n->value) ? "CONSTANT(%.1f)" : "CONSTANT(%.17g)", n->value);
}

static identifier uniform(writer *w, expr n)
{
    identifier *name = &w->name[n->id][0], operands[MAX_OPERANDS];
    if (name->text[0])
        return *name;
    for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++)
        operands[i] = uniform(w, n->operand[i]);
    if (n->name[0] && !n->operand[0])
        snprintf(name->text, sizeof name->text, "%s", n->name);
    else
        append(name, "k", w->constants++);
    text_add(&w->out.constants, "    const vec %s = ", name->text);
    add_uniform_value(&w->out.constants, n, operands);
    text_add(&w->out.constants, n->fraction ? "; /* %s */\n" : ";%s\n",
             n->fraction ? n->fraction : "");
    return *name;
}

static const char *label_of(expr value)
{
    return value->name[0] ? value->name : "stored";
}

/* The value's name, numbered if an earlier slot has the same. */
static identifier slot_name(const pass *p, int index)
{
    identifier name;
    snprintf(name.text, sizeof name.text, "%s", label_of(p->slot[index].value));
    int namesakes = 0;
    for (int i = 0; i < index; i++)
        namesakes += !strcmp(label_of(p->slot[i].value), name.text);
    if (namesakes)
        append(&name, "_", namesakes + 1);
    return name;
}

/* A new access has an empty name. */
static access *find_access(access_list *list, int index, int dx, int dy, int dz)
{
    const access wanted = {.slot = index, .offset = {dx, dy, dz}};
    for (access *a = list->item; a != list->item + list->count; a++)
        if (a->slot == index && !memcmp(a->offset, wanted.offset, sizeof a->offset))
            return a;
    list->item = reallocate(list->item, (size_t)list->count + 1, sizeof *list->item);
    list->item[list->count] = wanted;
    return &list->item[list->count++];
}

static identifier pointer(writer *w, int index, int dy, int dz)
{
    identifier *name = &find_access(&w->pointers, index, 0, dy, dz)->name;
    if (name->text[0])
        return *name;
    *name = slot_name(w->pass, index);
    if (dy)
        append(name, dy < 0 ? "_ym" : "_yp", abs(dy));
    if (dz)
        append(name, dz < 0 ? "_zm" : "_zp", abs(dz));
    text *out = &w->out.pointers;
    text_add(out, POINTER_INDENT "%sreal *const %s = ", index < w->pass->inputs ? "const " : "",
             name->text);
    if (w->rows)
        text_add(out, "ROW(%d, %d, %d);\n", index, dy, dz);
    else
        text_add(out, "LAYER(%d, %d);\n", index, dz);
    return *name;
}

static void begin_value(writer *w, identifier *name)
{
    append(name, "t", w->values++);
    text_add(&w->out.body, BODY_INDENT "const vec %s = ", name->text);
}

static identifier load(writer *w, expr n, int layer)
{
    int index = 0;
    while (w->pass->slot[index].value != load_source(n))
        index++;
    const int dx = n->offset[STG_X], dy = n->offset[STG_Y], dz = n->offset[STG_Z] + layer;
    identifier *name = &find_access(&w->loads, index, dx, dy, dz)->name;
    if (name->text[0])
        return *name;
    const identifier row = pointer(w, index, dy, dz);
    begin_value(w, name);
    if (dx)
        text_add(&w->out.body, "vec_load_near(%s + x, %d);\n", row.text, dx);
    else
        text_add(&w->out.body, "vec_load(%s + x);\n", row.text);
    return *name;
}

static identifier operand_name(writer *w, expr n, int layer)
{
    if (n->uniform)
        return uniform(w, n);
    return is_loaded(w->plan, w->pass, n) ? load(w, n, layer) : w->name[n->id][layer];
}

static bool is_pending(const writer *w, expr n)
{
    return n && !n->uniform && !is_loaded(w->plan, w->pass, n) && !w->name[n->id][0].text[0];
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

/* Each operation is written for all layers together: they are independent, and share loads. */
static void compute(writer *w, expr n)
{
    if (w->name[n->id][0].text[0])
        return;
    for (expr operand; (operand = tallest_pending(w, n));)
        compute(w, operand);
    for (int layer = 0; layer < w->layers; layer++) {
        identifier operands[MAX_OPERANDS] = {0};
        for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++)
            operands[i] = operand_name(w, n->operand[i], layer);
        if (n->op == OP_RESULT) {
            w->name[n->id][layer] = operands[0];
            continue;
        }
        begin_value(w, &w->name[n->id][layer]);
        add_operation(&w->out.body, n->op, operands);
        text_add(&w->out.body, ";\n");
    }
    w->out.flops += forms[n->op].flops;
}

static void store(writer *w, int index)
{
    for (int layer = 0; layer < w->layers; layer++) {
        const identifier row = pointer(w, index, 0, layer);
        if (w->pass->streams)
            text_add(&w->out.body, BODY_INDENT "STORE_RESULT(%d, ", index - w->pass->inputs);
        else
            text_add(&w->out.body, BODY_INDENT "vec_store(");
        text_add(&w->out.body, "%s + x, %s);\n", row.text,
                 w->name[w->pass->slot[index].value->id][layer].text);
    }
}

statements write_statements(const schedule *plan, const pass *p, bool rows, int layers)
{
    writer w = {.plan = plan, .pass = p, .rows = rows, .layers = layers};
    const int slots = p->inputs + p->outputs;
    w.name = allocate((size_t)graph_size(p->slot[0].value->owner), sizeof *w.name);
    for (int i = p->inputs; i < slots; i++) {
        compute(&w, p->slot[i].value);
        store(&w, i);
    }
    w.out.cost = w.values / layers + p->outputs;
    free(w.name);
    free(w.pointers.item);
    free(w.loads.item);
    return w.out;
}

void statements_free(statements *written)
{
    text_free(&written->constants);
    text_free(&written->pointers);
    text_free(&written->body);
}
