/* The solver's data, which the files of this folder share. create.c makes and frees it. */
#ifndef STG_SOLVER_H
#define STG_SOLVER_H

#include "lib/extension.h"
#include "lib/grid.h"
#include "lib/models.h"
#include "lib/solver/chain.h"
#include "lib/solver/config.h"
#include "lib/solver/history.h"
#include "lib/status.h"
#include "lib/sweep/engine.h"

/* Any term is a job too. */
enum {
    STG_JOB_RATE = STG_TERM_COUNT, /* of all fields of the state */
    STG_JOB_TOTALS,
    STG_JOB_RELAX,     /* a state between the given one and the arguments, and its energy */
    STG_JOB_FREQUENCY, /* the largest, and the largest speed */
    STG_JOB_LANCZOS,
    STG_JOB_RATE_ENERGY, /* of h times the rate */
    STG_JOB_STEP,        /* + stg_method; for STG_CHEBYSHEV, a batch of terms */
    STG_JOBS = STG_JOB_STEP + STG_AUTO
};

enum {
    STG_SUPPLIED = 3,
    STG_SUPPLIED_SLOTS = 20
};

/* The kernels that depend on where a cell lies, and so are not generated; see edges.h. */
typedef struct {
    stg_kernel kernel[STG_SUPPLIED + 1];
    stg_pass pass[STG_SUPPLIED];
    stg_slot slot[STG_SUPPLIED][STG_SUPPLIED_SLOTS];
} stg_supplied;

struct stg_solver {
    const stg_grid *grid;
    stg_config config;
    stg_equations equations;
    stg_supplied supplied;
    stg_engine engine;
    stg_plan *plan[STG_JOBS];
    stg_depth depth; /* of the first method, and of the jobs that are not steps */
    int batch;       /* terms in the plan of STG_CHEBYSHEV */
    stg_watcher *watcher;
    void *watcher_context;

    stg_field *geometry[STG_FACTORS];
    double uniform_volume; /* of a cell, where the kernels take it as 1; otherwise 1 */
    double frame_residual;
    /* The highest frequency is at most this multiple of the waves', plus the rotation's. */
    double sponge_gain, fastest_rotation;
    stg_wave_function *wave;
    void *wave_context;

    stg_field *state[STG_MAX_STATE]; /* NULL until there is one */
    stg_field *rate[STG_MAX_STATE];  /* at that state, or NULL */
    stg_history history;
    double totals[STG_MAX_SINKS];
    bool totals_are_current;

    stg_scheme scheme; /* with an `apply` only if another scheme stands in */
    stg_pass whole_rate;
    double *scheme_buffer;
};

static inline const stg_layout *stg_solver_layout(const stg_solver *solver)
{
    return &solver->engine.pool.layout;
}

static inline const stg_comm *stg_solver_comm(const stg_solver *solver)
{
    return stg_grid_comm(solver->grid);
}

static inline bool stg_solver_has_tracer(const stg_solver *solver)
{
    return solver->config.value[STG_TRACER] != 0;
}

static inline const stg_model_facts *stg_solver_model(const stg_solver *solver)
{
    return stg_facts_of(solver->config.model);
}

/* Open sides, sponges, drag and shock viscosity move the rate's eigenvalues off the imaginary axis.
 */
static inline bool stg_solver_has_losses(const stg_solver *solver)
{
    return stg_has_losses(&solver->equations);
}

static inline bool stg_solver_is_open(const stg_solver *solver)
{
    return solver->equations.has_source[STG_TERM_WITH_OUTFLOW];
}

/* Whether the rate depends on the time. */
static inline bool stg_solver_is_forced(const stg_solver *solver)
{
    return solver->wave != NULL;
}

/* Of the whole grid. */
static inline double stg_solver_cells(const stg_solver *solver)
{
    const stg_grid *grid = solver->grid;
    return (double)(stg_grid_cells(grid, 0) * stg_grid_cells(grid, 1) * stg_grid_cells(grid, 2));
}

stg_status stg_solver_take(stg_solver *solver, stg_field **fields, int count, stg_error *error);
void stg_solver_give(stg_solver *solver, stg_field **fields, int count);
stg_status stg_solver_require_state(const stg_solver *solver, stg_error *error);

/* Makes these fields the state, with this rate, which may be NULL. Leaves NULLs in their place. */
void stg_solver_replace_state(stg_solver *solver, stg_field **state, stg_field **rate);

#endif
