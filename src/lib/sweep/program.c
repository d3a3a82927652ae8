#include "lib/sweep/program.h"

#include <stdlib.h>

/* Returns the array with room for one more item. Capacities are powers of two. */
static void *with_room(stg_program *program, void *array, int count, size_t item_size)
{
    if (program->out_of_memory || count & (count - 1))
        return array;
    void *grown = realloc(array, (size_t)(count ? 2 * count : 1) * item_size);
    program->out_of_memory = !grown;
    return grown ? grown : array;
}

static int new_value(stg_program *program, int source, int index, int stencils)
{
    program->value = with_room(program, program->value, program->values, sizeof *program->value);
    if (program->out_of_memory)
        return 0;
    program->value[program->values] = (stg_value){source, index, STG_NONE, stencils};
    return program->values++;
}

int stg_program_given(stg_program *program, stg_term source, int index)
{
    for (int v = 0; v < program->values; v++)
        if (program->value[v].source == (int)source && program->value[v].index == index)
            return v;
    return new_value(program, (int)source, index, 0);
}

static bool is_new(const stg_program *program, int value)
{
    return value >= program->values_at_cut && program->value[value].source == STG_NONE;
}

static bool needs_cut(const stg_program *program, const stg_pass *pass, const int *slots)
{
    const int most = program->most_stencils;
    for (int i = 0; most && i < pass->inputs && !program->out_of_memory; i++)
        if (is_new(program, slots[i]) && !stg_is_zero(pass->slot[i].reach) &&
            (most == 1 || program->value[slots[i]].stencils >= most))
            return true;
    return false;
}

static int stencils_up_to(const stg_program *program, const stg_pass *pass, const int *slots)
{
    int most = 0;
    for (int i = 0; i < pass->inputs && !program->out_of_memory; i++) {
        const int before = is_new(program, slots[i]) ? program->value[slots[i]].stencils : 0;
        const int after = before + !stg_is_zero(pass->slot[i].reach);
        most = after > most ? after : most;
    }
    return most;
}

stg_op *stg_program_add(stg_program *program, const stg_pass *pass, int *slots)
{
    const int first_slot = program->slots;
    if (needs_cut(program, pass, slots))
        stg_program_cut(program);
    const int stencils = stencils_up_to(program, pass, slots);
    for (int i = 0; i < pass->inputs + pass->outputs; i++) {
        if (i >= pass->inputs)
            slots[i] = new_value(program, STG_NONE, 0, stencils);
        program->slot = with_room(program, program->slot, program->slots, sizeof *program->slot);
        if (!program->out_of_memory)
            program->slot[program->slots++] = slots[i];
    }
    program->op = with_room(program, program->op, program->ops, sizeof *program->op);
    if (program->out_of_memory)
        return NULL;
    program->op[program->ops] = (stg_op){.pass = pass,
                                         .first_slot = first_slot,
                                         .sweep = program->sweep,
                                         .sink = STG_NONE,
                                         .row = STG_NONE};
    return &program->op[program->ops++];
}

void stg_program_reduce(stg_program *program, const stg_pass *pass, int value, int sink)
{
    stg_op *op = stg_program_add(program, pass, &value);
    if (op)
        op->sink = sink;
}

void stg_program_return(stg_program *program, const int *values, int count, int first_result)
{
    for (int i = 0; i < count && !program->out_of_memory; i++)
        program->value[values[i]].result = first_result + i;
}

void stg_program_cut(stg_program *program)
{
    if (program->ops && program->op[program->ops - 1].sweep == program->sweep)
        program->sweep++;
    program->values_at_cut = program->values;
}

void stg_program_free(stg_program *program)
{
    free(program->op);
    free(program->value);
    free(program->slot);
    *program = (stg_program){0};
}
