#include "lib/solver/chain.h"

#include "lib/sweep/reduce.h"

#include <stdlib.h>
#include <string.h>

static const stg_kernel *find_in(const stg_kernel *table, const stg_equations *equations,
                                 stg_term term)
{
    for (const stg_kernel *k = table; k && k->pass; k++)
        if (k->term == term && k->models & 1U << equations->model &&
            k->forms & 1U << equations->form &&
            (!k->equation[0] || !strcmp(k->equation, equations->equation)))
            return k;
    return NULL;
}

const stg_kernel *stg_find_kernel(const stg_equations *equations, stg_term term)
{
    const stg_kernel *generated = find_in(equations->table, equations, term);
    return generated ? generated : find_in(equations->supplied, equations, term);
}

static int input_value(stg_chain *chain, const stg_slot *slot, const int *temporaries)
{
    if (slot->term == STG_TERM_TEMPORARY)
        return temporaries[slot->index];
    if ((int)slot->term < STG_SOURCES && !chain->known[slot->term])
        return stg_program_given(&chain->program, slot->term, slot->index);
    return stg_chain_term(chain, slot->term)[slot->index];
}

static void add_pass(stg_chain *chain, const stg_pass *pass, int *temporaries, int *results)
{
    const int count = pass->inputs + pass->outputs;
    int *slots = calloc((size_t)count, sizeof *slots);
    if (!slots) {
        chain->program.out_of_memory = true;
        return;
    }
    for (int i = 0; i < pass->inputs; i++)
        slots[i] = input_value(chain, &pass->slot[i], temporaries);
    stg_op *op = stg_program_add(&chain->program, pass, slots);
    if (op)
        op->time = chain->time;
    for (int i = pass->inputs; i < count; i++)
        (pass->slot[i].term == STG_TERM_RESULT ? results : temporaries)[pass->slot[i].index] =
            slots[i];
    free(slots);
}

const int *stg_chain_term(stg_chain *chain, stg_term term)
{
    if (chain->known[term])
        return chain->value[term];
    const stg_kernel *kernel = stg_find_kernel(chain->equations, term);
    int *temporaries = calloc((size_t)kernel->temporaries + 1, sizeof *temporaries);
    chain->program.out_of_memory |= !temporaries;
    for (int i = 0; temporaries && i < kernel->passes; i++)
        add_pass(chain, &kernel->pass[i], temporaries, chain->value[term]);
    free(temporaries);
    chain->known[term] = true;
    return chain->value[term];
}

void stg_chain_supply(stg_chain *chain, stg_term term, const int *values, int count)
{
    memcpy(chain->value[term], values, (size_t)count * sizeof *values);
    chain->known[term] = true;
}

void stg_chain_replace_state(stg_chain *chain, const int *state)
{
    memset(chain->known, 0, sizeof chain->known);
    stg_chain_supply(chain, STG_TERM_STATE, state, chain->equations->fields);
}

void stg_chain_given(stg_chain *chain, stg_term source, int count, int *values)
{
    for (int i = 0; i < count; i++)
        values[i] = stg_program_given(&chain->program, source, i);
}

static void add_whole_rate(stg_chain *chain, int *rate)
{
    const int fields = chain->equations->fields;
    int slots[2 * STG_MAX_STATE];
    for (int i = 0; i < fields; i++)
        slots[i] = input_value(chain, &(stg_slot){.term = STG_TERM_STATE, .index = i}, NULL);
    stg_program_cut(&chain->program);
    stg_program_add(&chain->program, chain->equations->whole_rate, slots);
    stg_program_cut(&chain->program);
    memcpy(rate, slots + fields, (size_t)fields * sizeof *rate);
}

bool stg_has_losses(const stg_equations *equations)
{
    bool any = false;
    for (int term = STG_TERM_WITH_DRAG; term <= STG_TERM_WITH_SPONGE; term++)
        any |= equations->has_source[term];
    return any;
}

bool stg_has_sources(const stg_equations *equations)
{
    return equations->has_source[STG_TERM_WITH_ROTATION] || stg_has_losses(equations);
}

static void add_source(stg_chain *chain, stg_term source)
{
    if (!chain->equations->has_source[source])
        return;
    const bool open = chain->equations->has_source[STG_TERM_WITH_OUTFLOW];
    const stg_term term = open && source == STG_TERM_WITH_SHOCKS ? STG_TERM_OPEN_SHOCKS : source;
    const size_t results = (size_t)stg_find_kernel(chain->equations, term)->results;
    const int *values = stg_chain_term(chain, term);
    memcpy(chain->value[STG_TERM_RATE] + (source < STG_TERM_WITH_OUTFLOW), values,
           results * sizeof *values);
}

static void add_lossy_sources(stg_chain *chain)
{
    memcpy(chain->value[STG_TERM_IDEAL_RATE], chain->value[STG_TERM_RATE], sizeof *chain->value);
    chain->known[STG_TERM_IDEAL_RATE] = true;
    for (int term = STG_TERM_WITH_DRAG; term <= STG_TERM_WITH_SPONGE; term++)
        add_source(chain, (stg_term)term);
}

/* Losses depend only on how the sources change a rate, not on the rate that they start from. */
void stg_chain_losses(stg_chain *chain, const int *stand_in, double share, int first_sink)
{
    if (stand_in) {
        memcpy(chain->value[STG_TERM_RATE], stand_in,
               (size_t)chain->equations->fields * sizeof *stand_in);
        chain->known[STG_TERM_RATE] = true;
        add_lossy_sources(chain);
    }
    const int first_op = chain->program.ops;
    const int *shares = stg_chain_term(chain, STG_TERM_LOSS_SHARE);
    for (int o = first_op; o < chain->program.ops; o++)
        chain->program.op[o].coefficient[0] = share;
    for (int i = 0; i < stg_find_kernel(chain->equations, STG_TERM_LOSS_SHARE)->results; i++)
        stg_program_reduce(&chain->program, &stg_sum_pass, shares[i], first_sink + i);
}

void stg_chain_rate(stg_chain *chain, int *rate)
{
    const int flow_fields = 1 + chain->equations->dim;
    if (chain->equations->whole_rate) {
        add_whole_rate(chain, rate);
        return;
    }
    const int *flow_rate = stg_chain_term(chain, STG_TERM_RATE);
    add_source(chain, STG_TERM_WITH_ROTATION);
    add_lossy_sources(chain);
    memcpy(rate, flow_rate, (size_t)flow_fields * sizeof *rate);
    const bool open = chain->equations->has_source[STG_TERM_WITH_OUTFLOW];
    if (chain->equations->fields > flow_fields)
        rate[flow_fields] =
            *stg_chain_term(chain, open ? STG_TERM_OPEN_TRACER_RATE : STG_TERM_TRACER_RATE);
}

bool stg_chain_fused_stage(stg_chain *chain, int (*registers)[STG_REGISTERS],
                           const double *coefficients)
{
    const stg_equations *equations = chain->equations;
    const stg_kernel *kernel = stg_find_kernel(equations, STG_TERM_STAGE);
    if (!kernel || kernel->results != STG_REGISTERS * equations->fields || equations->whole_rate ||
        stg_has_sources(equations))
        return false;
    const size_t size = (size_t)equations->fields * sizeof *registers;
    const int first_op = chain->program.ops;
    memcpy(chain->value[STG_TERM_REGISTERS], registers, size);
    chain->known[STG_TERM_REGISTERS] = true;
    memcpy(registers, stg_chain_term(chain, STG_TERM_STAGE), size);
    for (int o = first_op; o < chain->program.ops; o++)
        memcpy(chain->program.op[o].coefficient, coefficients,
               STG_STAGE_COEFFICIENTS * sizeof *coefficients);
    return true;
}

int stg_chain_stepping(stg_chain *chain, int kernel, const int *arguments,
                       const double *coefficients, int coefficient_count, int *results)
{
    const stg_pass *pass = stg_stepping_kernels[kernel].pass;
    int slots[STG_MAX_SUMMANDS + 2] = {0};
    for (int i = 0; i < pass->inputs; i++)
        slots[i] = arguments[pass->slot[i].index];
    stg_op *op = stg_program_add(&chain->program, pass, slots);
    for (int j = 0; op && j < coefficient_count; j++)
        op->coefficient[j] = coefficients[j];
    for (int i = 0; results && i < pass->outputs; i++)
        results[i] = slots[pass->inputs + i];
    return slots[pass->inputs];
}
