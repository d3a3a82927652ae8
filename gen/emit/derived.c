#include "emit/derived.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A digit stands for that operand, and # for the index. */
static const char *const patterns[] = {
    [OP_PARAMETER] = "given[#]",
    [OP_COPY] = "$0",
    [OP_ADD] = "$0 + $1",
    [OP_SUB] = "$0 - $1",
    [OP_MUL] = "$0 * $1",
    [OP_DIV] = "$0 / $1",
    [OP_SELECT] = "$0 < $1 ? $2 : $3",
    [OP_ABS] = "fabs($0)",
    [OP_SQRT] = "sqrt($0)",
    [OP_FLOOR] = "floor($0)",
    [OP_ROUND] = "rint($0)",
    [OP_POW2] = "(isnan($0) ? $0 : ldexp(1, (int)fmin(fmax($0, -9999), 9999)))",
    [OP_EXPONENT] = "logb($0 * 1.4142135623730951)"};

int derived_parameter(derived_list *derived, expr value)
{
    int i = 0;
    while (i < derived->count && derived->value[i] != value)
        i++;
    if (i == derived->count) {
        derived->value = reallocate(derived->value, (size_t)++derived->count, sizeof(expr));
        derived->value[i] = value;
    }
    return i;
}

static void add_number(text *out, double value)
{
    if (isfinite(value))
        text_add(out, value == rint(value) && fabs(value) < 1e17 ? "%.1f" : "%.17g", value);
    else
        text_add(out, "(double)%s", isnan(value) ? "NAN" : value < 0 ? "-INFINITY" : "INFINITY");
}

static void add_expression(text *out, expr n)
{
    if (n->op == OP_CONSTANT || n->op == OP_WEIGHT) {
        add_number(out, n->precise);
        return;
    }
    for (const char *c = patterns[n->op]; *c; c++) {
        expr operand = *c == '$' ? n->operand[*++c - '0'] : NULL;
        if (operand && operand->operand[0])
            text_add(out, "value%d", operand->id);
        else if (operand)
            add_expression(out, operand);
        else if (*c == '#')
            text_add(out, "%d", n->index);
        else
            text_add(out, "%c", *c);
    }
}

static void add_operands(text *out, expr n, bool *is_written)
{
    for (int i = 0; i < MAX_OPERANDS && n->operand[i]; i++) {
        expr operand = n->operand[i];
        if (!operand->operand[0] || is_written[operand->id])
            continue;
        is_written[operand->id] = true;
        add_operands(out, operand, is_written);
        text_add(out, "    const double value%d = ", operand->id);
        add_expression(out, operand);
        text_add(out, ";\n");
    }
}

void add_derivation(text *out, const char *name, const derived_list *derived)
{
    const int nodes = derived->count ? graph_size(derived->value[0]->owner) : 0;
    bool *is_written = allocate((size_t)nodes, sizeof *is_written);
    text_add(out, "static void %s_derived(const double *given, real *parameter)\n{\n", name);
    const size_t start = out->length;
    for (int i = 0; i < derived->count; i++) {
        add_operands(out, derived->value[i], is_written);
        text_add(out, "    parameter[%d] = (real)(", i);
        add_expression(out, derived->value[i]);
        text_add(out, ");\n");
    }
    text_add(out, "%s}\n",
             strstr(out->data + start, "given[") ? "" : "    (void)given, (void)parameter;\n");
    free(is_written);
}
