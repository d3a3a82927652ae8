/* Applies single operators, for users and for the benchmarks. */
#include "lib/solver/jobs.h"

typedef enum {
    SCALAR,
    FACES,
    STATE
} kind;

static const struct {
    const char *name;
    int job;
    kind input, output;
    bool needs_state;
} operators[] = {
    [STG_RATE] = {"rate", STG_JOB_RATE, STATE, STATE, false},
    [STG_DIV] = {"DIV", STG_TERM_DIV, FACES, SCALAR, false},
    [STG_GRAD] = {"GRAD", STG_TERM_GRAD, SCALAR, FACES, false},
    [STG_DIVR] = {"DIVr", STG_TERM_DIVR, FACES, SCALAR, true},
    [STG_RGRAD] = {"rGRAD", STG_TERM_RGRAD, SCALAR, FACES, true},
    [STG_ADVEC_SCALAR] = {"scalar advection", STG_TERM_ADVEC_SCALAR, FACES, SCALAR, true},
    [STG_INTERP] = {"Interp", STG_TERM_INTERP, SCALAR, FACES, false},
    [STG_ADVEC] = {"ADVEC", STG_TERM_ADVEC, FACES, FACES, true},
};

static int fields_of(const stg_solver *solver, kind k)
{
    return k == SCALAR ? 1 : k == FACES ? solver->equations.dim : solver->equations.fields;
}

static stg_status apply_kernels(stg_solver *solver, stg_operator op, const double *input,
                                double *output, stg_error *error)
{
    const stg_layout *layout = stg_solver_layout(solver);
    const int inputs = fields_of(solver, operators[op].input);
    stg_field *arguments[STG_MAX_STATE] = {0}, *results[STG_MAX_STATE] = {0};
    STG_TRY(stg_solver_take(solver, arguments, inputs, error));
    stg_fields_import(layout, arguments, inputs, input);
    const stg_status status =
        stg_job_run(solver, operators[op].job, op == STG_RATE ? arguments : solver->state,
                    arguments, results, NULL, error);
    if (status == STG_OK)
        stg_fields_export(layout, results, fields_of(solver, operators[op].output), output);
    stg_solver_give(solver, results, STG_MAX_STATE);
    stg_solver_give(solver, arguments, STG_MAX_STATE);
    return status;
}

static stg_status apply_scheme(stg_solver *solver, stg_operator op, const double *input,
                               double *output, stg_error *error)
{
    double *density = operators[op].needs_state ? solver->scheme_buffer : NULL;
    if (density)
        stg_fields_export(stg_solver_layout(solver), solver->state, 1, density);
    if (!solver->scheme.apply(solver->scheme.context, op, density, input, output))
        return STG_FAIL(error, STG_INVALID, "this scheme has no %s", operators[op].name);
    return STG_OK;
}

stg_status stg_solver_apply(stg_solver *solver, stg_operator op, const double *input,
                            double *output, stg_error *error)
{
    if ((unsigned)op > STG_ADVEC)
        return STG_FAIL(error, STG_INVALID, "there is no operator number %d", (int)op);
    if (!input || !output)
        return STG_FAIL(error, STG_INVALID, "an operator needs an input and an output");
    if (op != STG_RATE && !stg_find_kernel(&solver->equations, (stg_term)operators[op].job))
        return STG_FAIL(error, STG_INVALID, "the %s model has no %s",
                        stg_model_name(solver->config.model), operators[op].name);
    if (operators[op].needs_state)
        STG_TRY(stg_solver_require_state(solver, error));
    return solver->scheme.apply ? apply_scheme(solver, op, input, output, error)
                                : apply_kernels(solver, op, input, output, error);
}

stg_status stg_solver_try_rate(stg_solver *solver, stg_error *error)
{
    STG_TRY(stg_solver_require_state(solver, error));
    for (int i = 0; i < solver->equations.fields; i++)
        solver->state[i]->filled = 0;
    stg_solver_give(solver, solver->rate, STG_MAX_STATE);
    return stg_solver_require_rate(solver, error);
}

stg_work stg_solver_work(const stg_solver *solver)
{
    stg_work work = {.stages = stg_history_pair(&solver->history)->stages};
    stg_chain chain = {.equations = &solver->equations};
    int rate[STG_MAX_STATE];
    stg_chain_rate(&chain, rate);
    for (int o = 0; o < chain.program.ops; o++)
        work.flops += chain.program.op[o].pass->flops;
    int fields = solver->equations.fields;
    for (int v = 0; v < chain.program.values; v++)
        fields += chain.program.value[v].source != STG_NONE;
    work.bytes = fields * (double)sizeof(double);
    stg_program_free(&chain.program);
    return work;
}
