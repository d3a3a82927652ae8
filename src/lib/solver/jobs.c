#include "lib/solver/jobs.h"

#include "lib/solver/edges.h"
#include "lib/solver/recurrences.h"
#include "lib/solver/stages.h"

static void add_sums(stg_chain *chain, stg_term term, int first_sink)
{
    const int *shares = stg_chain_term(chain, term);
    for (int i = 0; i < stg_find_kernel(chain->equations, term)->results; i++)
        stg_program_reduce(&chain->program, &stg_sum_pass, shares[i], first_sink + i);
}

static void add_largest(stg_chain *chain, stg_term term, int sink)
{
    stg_program_reduce(&chain->program, &stg_largest_pass, *stg_chain_term(chain, term), sink);
}

static void add_totals(stg_chain *chain)
{
    add_sums(chain, STG_TERM_ENERGY_SHARE, STG_TOTAL_ENERGY_MAGNITUDE);
    add_sums(chain, STG_TERM_MASS_SHARE, STG_TOTAL_MASS_MAGNITUDE);
    add_sums(chain, STG_TERM_MOMENTUM_SHARE, STG_TOTAL_MOMENTUM_MAGNITUDE);
    if (chain->equations->fields > 1 + chain->equations->dim)
        add_sums(chain, STG_TERM_TRACER_SHARE, STG_TOTAL_TRACER_MAGNITUDE);
}

static void add_relaxation(stg_chain *chain)
{
    const int fields = chain->equations->fields;
    int start[STG_MAX_STATE], end[STG_MAX_STATE], relaxed[STG_MAX_STATE] = {0};
    stg_chain_given(chain, STG_TERM_STATE, fields, start);
    stg_chain_given(chain, STG_TERM_ARGUMENT, fields, end);
    for (int i = 0; i < fields; i++)
        relaxed[i] = stg_chain_stepping(chain, STG_STEPPING_RELAX, (const int[]){start[i], end[i]},
                                        NULL, 0, NULL);
    stg_program_return(&chain->program, relaxed, fields, 0);
    stg_chain_replace_state(chain, relaxed);
    add_sums(chain, STG_TERM_ENERGY_SHARE, STG_TOTAL_ENERGY_MAGNITUDE);
}

static void add_rate_energy(stg_chain *chain)
{
    int rate[STG_MAX_STATE];
    stg_chain_rate(chain, rate);
    for (int i = 0; i < chain->equations->fields; i++)
        rate[i] =
            stg_chain_stepping(chain, STG_STEPPING_SUM, &rate[i], (const double[]){1}, 1, NULL);
    stg_chain_replace_state(chain, rate);
    add_sums(chain, STG_TERM_ENERGY_SHARE, STG_TOTAL_ENERGY_MAGNITUDE);
}

static void add_job(stg_chain *chain, int job)
{
    stg_program *program = &chain->program;
    int rate[STG_MAX_STATE];
    if (job == STG_JOB_RATE) {
        stg_chain_rate(chain, rate);
        stg_program_return(program, rate, chain->equations->fields, 0);
    } else if (job == STG_JOB_TOTALS) {
        add_totals(chain);
    } else if (job == STG_JOB_RELAX) {
        add_relaxation(chain);
    } else if (job == STG_JOB_LANCZOS) {
        stg_chain_lanczos(chain);
    } else if (job == STG_JOB_RATE_ENERGY) {
        add_rate_energy(chain);
    } else if (job == STG_JOB_FREQUENCY) {
        add_largest(chain, STG_TERM_FREQUENCY, 0);
        add_largest(chain, STG_TERM_SPEED, 1);
    } else {
        const int results = stg_find_kernel(chain->equations, (stg_term)job)->results;
        stg_program_return(program, stg_chain_term(chain, (stg_term)job), results, 0);
    }
}

bool stg_job_exists(const stg_solver *solver, int job)
{
    if (job == STG_TERM_STAGE || job == STG_TERM_SERIES ||
        (job >= STG_FIRST_SOURCE && job < STG_TERM_COUNT))
        return false;
    if (job == STG_JOB_RATE_ENERGY)
        return stg_find_kernel(&solver->equations, STG_TERM_SERIES) != NULL;
    return job >= STG_TERM_COUNT || stg_find_kernel(&solver->equations, (stg_term)job);
}

int stg_job_batch(stg_depth depth)
{
    return depth.stages < STG_MAX_BATCH ? depth.stages : STG_MAX_BATCH;
}

static void add_step(stg_chain *chain, stg_method method, stg_depth depth)
{
    const stg_pair *pair = stg_method_pair(method);
    if (pair)
        stg_chain_step(chain, pair, depth.most_stencils == 1 ? pair->stages : depth.stages);
    else
        stg_chain_series(chain, stg_job_batch(depth));
}

static stg_chain new_chain(const stg_solver *solver, stg_depth depth)
{
    return (stg_chain){
        .equations = &solver->equations,
        .program = {.most_stencils = depth.most_stencils, .wraps_rows = depth.wraps_rows}};
}

stg_plan *stg_job_outline(const stg_solver *solver, int job, stg_depth depth)
{
    stg_chain chain = new_chain(solver, depth);
    if (job >= STG_JOB_STEP)
        add_step(&chain, (stg_method)(job - STG_JOB_STEP), depth);
    else
        add_job(&chain, job);
    return stg_plan_new(&chain.program);
}

stg_plan *stg_job_agreed(const stg_solver *solver, stg_plan *plan)
{
    if (stg_comm_all(stg_solver_comm(solver), plan != NULL))
        return plan;
    stg_plan_free(plan);
    return NULL;
}

static stg_plan *with_tiles(const stg_solver *solver, stg_plan *plan)
{
    if (plan)
        stg_choose_tiles(plan, stg_solver_layout(solver), &solver->engine.tuning);
    return stg_job_agreed(solver, plan);
}

stg_status stg_job_plan(stg_solver *solver, int job, stg_plan **plan, stg_error *error)
{
    if (!solver->plan[job])
        solver->plan[job] = with_tiles(solver, stg_job_outline(solver, job, solver->depth));
    *plan = solver->plan[job];
    return *plan ? STG_OK : STG_OUT_OF_MEMORY(error);
}

stg_status stg_job_run(stg_solver *solver, int job, stg_field **state, stg_field **arguments,
                       stg_field **results, stg_sink *sinks, stg_error *error)
{
    stg_plan *plan;
    STG_TRY(stg_job_plan(solver, job, &plan, error));
    if (stg_solver_is_open(solver))
        STG_TRY(stg_set_waves(solver, plan, error));
    const stg_bindings bindings = {{solver->geometry, state, arguments}, results, sinks};
    return stg_engine_run(&solver->engine, plan, &bindings) ? STG_OK : STG_OUT_OF_MEMORY(error);
}

stg_status stg_job_stage(stg_solver *solver, int stage, stg_field **results, stg_error *error)
{
    stg_chain chain = new_chain(solver, solver->depth);
    stg_chain_stage(&chain, stg_history_pair(&solver->history), stage);
    stg_plan *plan = with_tiles(solver, stg_plan_new(&chain.program));
    const stg_bindings bindings = {{solver->geometry, solver->state, solver->rate}, results, NULL};
    if (!plan)
        return STG_OUT_OF_MEMORY(error);
    stg_status status = stg_set_waves(solver, plan, error);
    if (status == STG_OK && !stg_engine_run(&solver->engine, plan, &bindings))
        status = STG_OUT_OF_MEMORY(error);
    stg_plan_free(plan);
    return status;
}

stg_status stg_solver_require_rate(stg_solver *solver, stg_error *error)
{
    if (!solver->rate[0])
        STG_TRY(stg_job_run(solver, STG_JOB_RATE, solver->state, NULL, solver->rate, NULL, error));
    return STG_OK;
}
