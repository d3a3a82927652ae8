#include "lib/solver/recurrences.h"

#include "lib/sweep/reduce.h"

#include <string.h>

static void mark_row(stg_program *program, int first_op, int row)
{
    for (int o = first_op; o < program->ops; o++)
        program->op[o].row = row;
}

void stg_set_rows(stg_program *program, const double *rows, int width)
{
    for (stg_op *op = program->op; op < program->op + program->ops; op++)
        if (op->row != STG_NONE)
            memcpy(op->coefficient, rows + (ptrdiff_t)op->row * width,
                   (size_t)width * sizeof *rows);
}

/* `b` holds the newer term's fields and then the older one's. */
static void add_term(stg_chain *chain, const int *start, int *b, int row)
{
    const int fields = chain->equations->fields, first_op = chain->program.ops;
    int registers[STG_MAX_STATE * STG_REGISTERS] = {0};
    for (int i = 0; i < fields; i++) {
        registers[STG_REGISTERS * i + STG_REGISTER_START] = start[i];
        registers[STG_REGISTERS * i + STG_REGISTER_MEMORY] = b[fields + i];
        b[fields + i] = b[i];
    }
    stg_chain_replace_state(chain, b);
    stg_chain_supply(chain, STG_TERM_REGISTERS, registers, STG_REGISTERS * fields);
    memcpy(b, stg_chain_term(chain, STG_TERM_SERIES), (size_t)fields * sizeof *b);
    mark_row(&chain->program, first_op, row);
}

void stg_chain_series(stg_chain *chain, int terms)
{
    const int fields = chain->equations->fields;
    int start[STG_MAX_STATE] = {0}, b[2 * STG_MAX_STATE] = {0};
    stg_chain_given(chain, STG_TERM_STATE, fields, start);
    stg_chain_given(chain, STG_TERM_ARGUMENT, 2 * fields, b);
    for (int row = 0; row < terms; row++)
        add_term(chain, start, b, row);
    stg_program_return(&chain->program, b, 2 * fields, 0);
    chain->program.consumes_arguments = true;
}

/* An inner product is the mass of the pointwise product. */
static void add_inner_product(stg_chain *chain, int a, int b, int sink)
{
    const int product[STG_MAX_STATE] = {
        stg_chain_stepping(chain, STG_STEPPING_PRODUCT, (const int[]){a, b}, NULL, 0, NULL)};
    stg_chain_replace_state(chain, product);
    stg_program_reduce(&chain->program, &stg_sum_pass,
                       stg_chain_term(chain, STG_TERM_MASS_SHARE)[1], sink);
}

/* The cut keeps the sweeps within the reach of a single operator. */
void stg_chain_lanczos(stg_chain *chain)
{
    int given[STG_LANCZOS_FIELDS], next[2];
    stg_chain_given(chain, STG_TERM_ARGUMENT, STG_LANCZOS_FIELDS, given);
    next[STG_LANCZOS_VECTOR] =
        stg_chain_stepping(chain, STG_STEPPING_SUM + STG_LANCZOS_FIELDS - 1, given, NULL, 0, NULL);
    mark_row(&chain->program, 0, 0);
    stg_chain_supply(chain, STG_TERM_ARGUMENT, next, 1);
    const int *gradient = stg_chain_term(chain, STG_TERM_GRAD);
    stg_program_cut(&chain->program);
    stg_chain_supply(chain, STG_TERM_ARGUMENT, gradient, chain->equations->dim);
    next[STG_LANCZOS_IMAGE] = stg_chain_term(chain, STG_TERM_DIV)[0];
    for (int i = 0; i < 2; i++)
        add_inner_product(chain, next[STG_LANCZOS_VECTOR], next[i], i);
    stg_program_return(&chain->program, next, 2, 0);
}
