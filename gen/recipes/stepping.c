/* The integrator's pointwise kernels, which run inside the same sweeps as the rates. */
#include "recipes/recipes.h"

static expr argument(graph *g, int index)
{
    return named(input(g, STG_TERM_ARGUMENT, index), "f%d", index);
}

static expr timed_coefficient(graph *g, int index)
{
    return mul(named(parameter(g, STG_PARAMETER_STEP), "h"), coefficient(g, index));
}

static expr weighted_sum(graph *g, int count)
{
    expr sum = constant(g, 0);
    for (int j = 0; j < count; j++)
        sum = add(sum, mul(timed_coefficient(g, j), argument(g, j)));
    return sum;
}

/* Only increments over the step's start are multiplied: the rounded coefficients do not quite add
 * up, and would leak the mass of anything larger. */
static void update(const expr *registers, expr state, expr rate, expr *out)
{
    graph *g = state->owner;
    expr start = registers[STG_REGISTER_START], increment = sub(state, start);
    expr memory = add(mul(coefficient(g, STG_STAGE_KEPT), registers[STG_REGISTER_MEMORY]),
                      mul(coefficient(g, STG_STAGE_DELTA), increment));
    expr next = add(mul(coefficient(g, STG_STAGE_GAMMA1), increment),
                    mul(coefficient(g, STG_STAGE_GAMMA2), memory));
    out[STG_REGISTER_ERROR] =
        add(registers[STG_REGISTER_ERROR], mul(coefficient(g, STG_STAGE_ERROR), rate));
    out[STG_REGISTER_MEMORY] = memory;
    out[STG_REGISTER_START] =
        add(start, add(next, mul(timed_coefficient(g, STG_STAGE_BETA), rate)));
}

static void recurrence(graph *g, expr *out)
{
    expr f[STG_REGISTERS + 2];
    for (int i = 0; i < COUNT(f); i++)
        f[i] = argument(g, i);
    update(f, f[STG_REGISTERS], f[STG_REGISTERS + 1], out);
}

void describe_stage(scheme *s, expr *out)
{
    expr rate[MAX_RESULTS], registers[STG_REGISTERS];
    describe_term(s, STG_TERM_RATE, rate);
    for (int field = 0; field <= s->dim; field++) {
        for (int i = 0; i < STG_REGISTERS; i++)
            registers[i] = fetch(s, STG_TERM_REGISTERS, STG_REGISTERS * field + i);
        update(registers, fetch(s, STG_TERM_STATE, field), rate[field],
               out + STG_REGISTERS * field);
    }
}

void describe_series(scheme *s, expr *out)
{
    expr rate[MAX_RESULTS];
    describe_term(s, STG_TERM_RATE, rate);
    for (int field = 0; field <= s->dim; field++) {
        expr start = fetch(s, STG_TERM_REGISTERS, STG_REGISTERS * field + STG_REGISTER_START);
        expr older = fetch(s, STG_TERM_REGISTERS, STG_REGISTERS * field + STG_REGISTER_MEMORY);
        expr sum = add(older, mul(coefficient(s->graph, STG_SERIES_START), start));
        out[field] = add(sum, mul(timed_coefficient(s->graph, STG_SERIES_RATE), rate[field]));
    }
}

static expr squared_error(graph *g, int kind)
{
    expr weight = named(parameter(g, STG_PARAMETER_ERROR_WEIGHT + kind), "weight");
    /* Without the magnitude, mul() would square the weight by itself, which may overflow. */
    expr error = apply(OP_ABS, mul(weight, argument(g, 0)));
    return mul(error, error);
}

static expr relaxed(graph *g)
{
    expr factor = named(parameter(g, STG_PARAMETER_RELAXATION), "relaxation");
    return add(argument(g, 0), mul(factor, sub(argument(g, 1), argument(g, 0))));
}

void describe_stepping(graph *g, int kernel, expr *out)
{
    if (kernel == STG_STEPPING_COPY) {
        out[0] = argument(g, 0);
    } else if (kernel == STG_STEPPING_RECURRENCE) {
        recurrence(g, out);
    } else if (kernel == STG_STEPPING_RELAX) {
        out[0] = relaxed(g);
    } else if (kernel == STG_STEPPING_PRODUCT) {
        out[0] = mul(argument(g, 0), argument(g, 1));
    } else if (kernel < STG_STEPPING_SUM) {
        out[0] = squared_error(g, kernel - STG_STEPPING_ERROR);
    } else if (kernel < STG_STEPPING_STAGE) {
        out[0] = weighted_sum(g, kernel - STG_STEPPING_SUM + 1);
    } else {
        const int count = kernel - STG_STEPPING_STAGE + 1;
        out[0] = add(argument(g, count), weighted_sum(g, count));
    }
}
