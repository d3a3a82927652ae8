#include "lib/solver/chain.h"

#include <stdlib.h>
#include <string.h>

const stg_kernel *stg_find_kernel(const stg_equations *equations, stg_term term)
{
    for (const stg_kernel *k = equations->table; k->pass; k++)
        if (k->term == term && k->models & 1U << equations->model &&
            (!k->equation[0] || !strcmp(k->equation, equations->equation)))
            return k;
    return NULL;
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
    stg_program_add(&chain->program, pass, slots);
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

void stg_chain_rate(stg_chain *chain, int *rate)
{
    const int flow_fields = 1 + chain->equations->dim;
    if (chain->equations->whole_rate) {
        add_whole_rate(chain, rate);
        return;
    }
    memcpy(rate, stg_chain_term(chain, STG_TERM_RATE), (size_t)flow_fields * sizeof *rate);
    if (chain->equations->fields > flow_fields)
        rate[flow_fields] = stg_chain_term(chain, STG_TERM_TRACER_RATE)[0];
}

bool stg_chain_fused_stage(stg_chain *chain, int (*registers)[STG_REGISTERS],
                           const double *coefficients)
{
    const stg_equations *equations = chain->equations;
    const stg_kernel *kernel = stg_find_kernel(equations, STG_TERM_STAGE);
    if (!kernel || kernel->results != STG_REGISTERS * equations->fields || equations->whole_rate)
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
