#include "emit/statements.h"

#include "lib/terms.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BODY_INDENT = 16,
    LONGEST_FRACTION = 30
};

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
    style style;
    int copies;
    statements out;
    identifier **name; /* by node, once it is computed: one for each copy */
    name_set names;
    access_list pointers, loads;
    int values;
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

style library_style(bool rows, int layers)
{
    return (style){.rows = rows ? BY_ROW : BY_LAYER, .copies = {1, 1, layers}};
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

static identifier uniform(writer *w, expr n)
{
    if (w->name[n->id])
        return *w->name[n->id];
    identifier operands[MAX_OPERANDS];
    for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++)
        operands[i] = uniform(w, n->operand[i]);
    identifier *name = w->name[n->id] = allocate(1, sizeof *name);
    *name = numbered_name(&w->names, label_of(n, n->operand[0] ? "factor" : "number"));
    text *out = &w->out.constants;
    text_add(out, "    const vec %s = ", name->text);
    if (n->fraction && strlen(n->fraction) <= LONGEST_FRACTION)
        text_add(out, "/* %s */ ", n->fraction);
    if (n->op == OP_PARAMETER || n->op == OP_COEFFICIENT)
        text_add(out, "%s(%d)", n->op == OP_PARAMETER ? "PARAMETER" : "COEFFICIENT", n->index);
    else if (n->operand[0])
        add_operation(out, n->op, operands);
    else
        add_constant(out, n->value);
    text_add(out, ";\n");
    return *name;
}

/* A new access has an empty name. */
static access *find_access(access_list *list, int index, const int offset[3])
{
    for (int i = 0; i < list->count; i++)
        if (list->item[i].slot == index && !memcmp(list->item[i].offset, offset, 3 * sizeof(int)))
            return &list->item[i];
    list->item = reallocate(list->item, (size_t)list->count + 1, sizeof *list->item);
    list->item[list->count] = (access){.slot = index, .offset = {offset[0], offset[1], offset[2]}};
    return &list->item[list->count++];
}

/* As in u_xm1_yp2, or u_row_yp2 after a `kind`. */
static identifier name_at(writer *w, int index, const char *kind, const int offset[3])
{
    text suffix = {0};
    text_add(&suffix, "%s", kind);
    for (int axis = 0; axis < 3; axis++)
        if (offset[axis])
            text_add(&suffix, "%s%c%c%d", suffix.length ? "_" : "",
                     (w->style.planar ? "xyy" : "xyz")[axis], offset[axis] < 0 ? 'm' : 'p',
                     abs(offset[axis]));
    const char *label = label_of(w->pass->slot[index].value, "stored");
    const identifier name = suffixed_name(&w->names, label, suffix.length ? suffix.data : "here");
    text_free(&suffix);
    return name;
}

static identifier pointer(writer *w, int index, const int offset[3])
{
    listed_row row = {
        index, offset[STG_Y], offset[STG_Z], w->style.rows == BY_LIST && offset[STG_X], {""}};
    access *known = find_access(&w->pointers, index, (int[]){row.sideways, row.dy, row.dz});
    if (known->name.text[0])
        return known->name;
    row.name = known->name =
        name_at(w, index, row.sideways ? "side" : "row", (int[]){0, row.dy, row.dz});
    text *out = &w->out.pointers;
    text_add(out, "%*s%sreal *const %s = ", w->style.rows == BY_LIST ? 4 : 12, "",
             index < w->pass->inputs ? "const " : "", known->name.text);
    if (w->style.rows == BY_LIST)
        text_add(out, "LISTED_ROW(%d);\n", w->out.rows);
    else if (w->style.rows == BY_ROW)
        text_add(out, "ROW(%d, %d, %d);\n", index, row.dy, row.dz);
    else
        text_add(out, "LAYER(%d, %d);\n", index, row.dz);
    w->out.row = reallocate(w->out.row, (size_t)w->out.rows + 1, sizeof row);
    w->out.row[w->out.rows++] = row;
    return known->name;
}

static void offset_in_copy(const writer *w, expr n, int copy, int offset[3])
{
    offset[STG_X] = n->offset[STG_X];
    offset[STG_Y] = n->offset[STG_Y] + copy % w->style.copies[STG_Y];
    offset[STG_Z] = n->offset[STG_Z] + copy / w->style.copies[STG_Y];
}

static void begin_value(writer *w, const identifier *name)
{
    w->values++;
    text_add(&w->out.body, "%*sconst vec %s = ", BODY_INDENT, "", name->text);
}

static identifier load(writer *w, expr n, int copy)
{
    const int index = slot_number(w->pass, load_source(n));
    int offset[3];
    offset_in_copy(w, n, copy, offset);
    identifier *name = &find_access(&w->loads, index, offset)->name;
    if (name->text[0])
        return *name;
    const identifier row = pointer(w, index, offset);
    *name = name_at(w, index, "", offset);
    begin_value(w, name);
    if (load_source(n)->flat)
        text_add(&w->out.body, "vec_set(*%s);\n", row.text);
    else if (offset[STG_X] && w->style.rows == BY_LIST)
        text_add(&w->out.body, "vec_load_within(%s + x, %d, %d, %d);\n", row.text, offset[STG_X],
                 w->pass->slot[index].low[STG_X], w->pass->slot[index].high[STG_X]);
    else if (offset[STG_X])
        text_add(&w->out.body, "vec_load_near(%s + x, %d);\n", row.text, offset[STG_X]);
    else
        text_add(&w->out.body, "vec_load(%s + x);\n", row.text);
    return *name;
}

static identifier operand_name(writer *w, expr n, int copy)
{
    if (n->uniform)
        return uniform(w, n);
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
    const identifier name = numbered_name(&w->names, goal);
    begin_value(w, &name);
    text_add(&w->out.body, "GIVEN(%d);\n", closure_number(w->pass, n));
    return name;
}

static identifier write_value(writer *w, expr n, int copy, const char *goal)
{
    const bool closes = n->op == OP_CLOSURE && w->style.closures;
    identifier operands[MAX_OPERANDS] = {operand_name(w, n->operand[0], copy)};
    if (n->op < OP_ADD && !closes)
        return operands[0];
    for (int i = 1; !closes && i < MAX_OPERANDS && n->operand[i]; i++)
        operands[i] = operand_name(w, n->operand[i], copy);
    const identifier name = numbered_name(&w->names, goal);
    begin_value(w, &name);
    if (closes) {
        const int number = closure_number(w->pass, n);
        text_add(&w->out.body, "CLOSURE(%d, %s, %d, %d, %s)", number, n->line->name, n->index,
                 w->pass->closure[number].slot, operands[0].text);
    } else {
        add_operation(&w->out.body, n->op, operands);
    }
    text_add(&w->out.body, ";\n");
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
    w->name[n->id] = allocate((size_t)w->copies, sizeof(identifier));
    for (int copy = 0; copy < w->copies; copy++)
        w->name[n->id][copy] =
            is_given(w, n) ? write_given(w, n, goal) : write_value(w, n, copy, goal);
    w->out.flops += forms[n->op].flops;
}

static void store(writer *w, int index)
{
    expr value = w->pass->slot[index].value;
    for (int copy = 0, offset[3]; copy < w->copies; copy++) {
        offset_in_copy(w, value, copy, offset);
        const identifier row = pointer(w, index, offset);
        text_add(&w->out.body, "%*s", BODY_INDENT, "");
        if (w->pass->streams && w->style.rows != BY_LIST)
            text_add(&w->out.body, "STORE_RESULT(%d, ", index - w->pass->inputs);
        else
            text_add(&w->out.body, "vec_store(");
        text_add(&w->out.body, "%s + x, %s);\n", row.text, w->name[value->id][copy].text);
    }
}

/* Each output is stored as soon as it is known, unless that could overwrite an input. */
static void write_outputs(writer *w)
{
    const pass *p = w->pass;
    for (int i = p->inputs; i < p->inputs + p->outputs; i++) {
        compute(w, p->slot[i].value, "stored");
        if (!w->style.in_place)
            store(w, i);
    }
    for (int i = p->inputs; w->style.in_place && i < p->inputs + p->outputs; i++)
        store(w, i);
}

statements write_statements(const schedule *plan, const pass *p, style how)
{
    const int nodes = graph_size(p->slot[0].value->owner);
    writer w = {.plan = plan, .pass = p, .style = how};
    w.copies = how.copies[STG_Y] * how.copies[STG_Z];
    w.name = allocate((size_t)nodes, sizeof(identifier *));
    write_outputs(&w);
    w.out.cost = w.values / w.copies + p->outputs;
    for (int id = 0; id < nodes; id++)
        free(w.name[id]);
    free(w.name);
    names_free(&w.names);
    free(w.pointers.item);
    free(w.loads.item);
    return w.out;
}

void statements_free(statements *written)
{
    text_free(&written->constants);
    text_free(&written->pointers);
    text_free(&written->body);
    free(written->row);
}
