/* Applies single operators, for users and for the benchmarks. */
#include "lib/solver/jobs.h"

static const struct {
    const char *name;
    int job;
    stg_arrangement input, output;
    bool needs_state;
} operators[] = {
    [STG_RATE] = {"rate", STG_JOB_RATE, STG_AS_STATE, STG_AS_STATE, false},
    [STG_DIV] = {"DIV", STG_TERM_DIV, STG_ON_FACES, STG_AT_CENTRES, false},
    [STG_GRAD] = {"GRAD", STG_TERM_GRAD, STG_AT_CENTRES, STG_ON_FACES, false},
    [STG_DIVR] = {"DIVr", STG_TERM_DIVR, STG_ON_FACES, STG_AT_CENTRES, true},
    [STG_RGRAD] = {"rGRAD", STG_TERM_RGRAD, STG_AT_CENTRES, STG_ON_FACES, true},
    [STG_ADVEC_SCALAR] = {"scalar advection", STG_TERM_ADVEC_SCALAR, STG_ON_FACES, STG_AT_CENTRES,
                          true},
    [STG_INTERP] = {"Interp", STG_TERM_INTERP, STG_AT_CENTRES, STG_ON_FACES, false},
    [STG_ADVEC] = {"ADVEC", STG_TERM_ADVEC, STG_ON_FACES, STG_ON_FACES, true},
};

static int fields_of(const stg_solver *solver, stg_arrangement k)
{
    return k == STG_AT_CENTRES ? 1
           : k == STG_ON_FACES ? solver->equations.dim
                               : solver->equations.fields;
}

static stg_status apply_kernels(stg_solver *solver, stg_operator op, const double *input,
                                double *output, stg_error *error)
{
    const stg_layout *layout = stg_solver_layout(solver);
    const int inputs = fields_of(solver, operators[op].input);
    stg_field *arguments[STG_MAX_STATE] = {0}, *results[STG_MAX_STATE] = {0};
    STG_TRY(stg_solver_take(solver, arguments, inputs, error));
    stg_fields_import(layout, arguments, inputs, operators[op].input, input);
    const stg_status status =
        stg_job_run(solver, operators[op].job, op == STG_RATE ? arguments : solver->state,
                    arguments, results, NULL, error);
    if (status == STG_OK)
        stg_fields_export(layout, results, fields_of(solver, operators[op].output),
                          operators[op].output, output);
    stg_solver_give(solver, results, STG_MAX_STATE);
    stg_solver_give(solver, arguments, STG_MAX_STATE);
    return status;
}

static stg_status apply_scheme(stg_solver *solver, stg_operator op, const double *input,
                               double *output, stg_error *error)
{
    double *density = operators[op].needs_state ? solver->scheme_buffer : NULL;
    if (density)
        stg_field_export(stg_solver_layout(solver), solver->state[0], 0, density);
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
    if (operators[op].needs_state || (op == STG_RATE && stg_solver_is_open(solver)))
        STG_TRY(stg_solver_require_state(solver, error));
    return solver->scheme.apply ? apply_scheme(solver, op, input, output, error)
                                : apply_kernels(solver, op, input, output, error);
}

stg_status stg_solver_try_rate(stg_solver *solver, stg_error *error)
{
    STG_TRY(stg_solver_require_state(solver, error));
    for (int i = 0; i < solver->equations.fields; i++)
        stg_field_forget_ghosts(solver->state[i]);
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
