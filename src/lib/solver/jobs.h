/* The plans that a solver runs, each made when it is first needed. */
#ifndef STG_JOBS_H
#define STG_JOBS_H

#include "lib/solver/solver.h"

/* The sinks of STG_JOB_TOTALS. A magnitude is the integral of a density's absolute value. */
enum {
    STG_TOTAL_ENERGY_MAGNITUDE, /* STG_JOB_RELAX has these first two as well */
    STG_TOTAL_ENERGY,
    STG_TOTAL_MASS_MAGNITUDE,
    STG_TOTAL_MASS,
    STG_TOTAL_MOMENTUM_MAGNITUDE,
    STG_TOTAL_MOMENTUM, /* + Cartesian component */
    STG_TOTAL_TRACER_MAGNITUDE = STG_TOTAL_MOMENTUM + 3,
    STG_TOTAL_TRACER,
    STG_TOTAL_VARIANCE,
    STG_TOTALS
};

/* Whether the model has the job, apart from its steps. */
bool stg_job_exists(const stg_solver *solver, int job);

/* The terms in a plan of STG_CHEBYSHEV at this depth. */
int stg_job_batch(stg_depth depth);

/* A new plan without tiles, at a depth of depth.h. NULL if memory ran out. */
stg_plan *stg_job_outline(const stg_solver *solver, int job, stg_depth depth);

/* Frees the plan, and returns NULL, unless every process has one. */
stg_plan *stg_job_agreed(const stg_solver *solver, stg_plan *plan);

/* Runs a job on a state: a term, whose fields are its results, or one of the jobs in solver.h. */
stg_status stg_job_run(stg_solver *solver, int job, stg_field **state, stg_field **arguments,
                       stg_field **results, stg_sink *sinks, stg_error *error);

/* The state of one stage of a step from the current state, whose rate must be known. */
stg_status stg_job_stage(stg_solver *solver, int stage, stg_field **results, stg_error *error);

/* Computes the rate at the current state, unless it is known. */
stg_status stg_solver_require_rate(stg_solver *solver, stg_error *error);

stg_status stg_job_plan(stg_solver *solver, int job, stg_plan **plan, stg_error *error);

#endif
