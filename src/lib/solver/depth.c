#include "lib/solver/depth.h"

#include "lib/solver/jobs.h"
#include "lib/sweep/threads.h"

#include <math.h>
#include <omp.h>

#define SPARE_MEMORY 1.15       /* a deep sweep may take so many times what depth 1 does */
#define NEGLIGIBLE_BYTES 0x1p26 /* and below this, memory does not count */
#define CYCLES_PER_EXCHANGE 2e5 /* between processes, a sweep first waits for its messages */

typedef struct {
    stg_plan *plan; /* of the step; NULL if memory ran out */
    stg_layout layout;
    double cycles, bytes;
    int depth;
} candidate;

static void widen(int reach[3], const stg_plan *plan)
{
    for (int axis = 0; axis < 3; axis++)
        reach[axis] = plan->reach[axis] > reach[axis] ? plan->reach[axis] : reach[axis];
}

/* The farthest that any job but the step looks outside the block. */
static bool find_reach(const stg_solver *solver, int depth, int reach[3])
{
    for (int job = 0; job < STG_JOB_STEP; job++) {
        if (job == STG_TERM_STAGE ||
            (job < STG_TERM_COUNT && !stg_find_kernel(&solver->equations, (stg_term)job)))
            continue;
        stg_plan *plan = stg_job_outline(solver, job, depth);
        if (!plan)
            return false;
        widen(reach, plan);
        stg_plan_free(plan);
    }
    return true;
}

static candidate try_depth(const stg_solver *solver, int depth)
{
    int reach[3] = {0};
    candidate c = {.depth = depth};
    if (find_reach(solver, depth, reach))
        c.plan = stg_job_outline(solver, STG_JOB_STEP, depth);
    if (!c.plan)
        return c;
    widen(reach, c.plan);
    c.layout = stg_layout_make(&solver->grid->block, reach);
    stg_choose_tiles(c.plan, &c.layout, &solver->engine.tuning);
    c.cycles = stg_plan_cycles(c.plan, &c.layout, omp_get_max_threads());
    c.bytes = fmax(stg_plan_fields(c.plan) * stg_layout_bytes(&c.layout), NEGLIGIBLE_BYTES);
    return c;
}

static void keep_if(bool better, candidate trial, candidate *best)
{
    better &= trial.plan != NULL;
    stg_plan_free(better ? best->plan : trial.plan);
    if (better)
        *best = trial;
}

/* Depth 0 takes more memory and more messages, so it has to gain more in speed. */
static bool flat_pays(const stg_solver *solver, const candidate *flat, const candidate *best)
{
    if (!flat->plan)
        return false;
    const int exchanges = stg_solver_comm(solver) ? flat->plan->sweeps : 0;
    const double cycles = flat->cycles + exchanges * CYCLES_PER_EXCHANGE;
    return cycles < best->cycles && cycles * flat->bytes < best->cycles * best->bytes;
}

static candidate best_depth(const stg_solver *solver)
{
    const int stages = solver->pair->stages;
    candidate best = try_depth(solver, 1);
    const double allowed = SPARE_MEMORY * best.bytes;
    for (int depth = 2; best.plan && depth <= stages; depth++) {
        const int sweeps = (stages + depth - 1) / depth;
        if (depth != (stages + sweeps - 1) / sweeps)
            continue;
        const candidate deep = try_depth(solver, depth);
        keep_if(deep.cycles < best.cycles && deep.bytes <= allowed, deep, &best);
    }
    if (best.plan) {
        const candidate flat = try_depth(solver, 0);
        keep_if(flat_pays(solver, &flat, &best), flat, &best);
    }
    return best;
}

/* Blocks and caches differ between processes, but their sweeps must not: the first one decides. */
static candidate common_depth(const stg_solver *solver)
{
    const stg_comm *comm = stg_solver_comm(solver);
    int depth = (int)solver->config.value[STG_TILE_STAGES];
    const bool decides = !depth && stg_comm_rank(comm) == 0;
    const candidate best = decides ? best_depth(solver) : (candidate){.depth = depth};
    depth = best.depth;
    stg_comm_share(comm, 0, &depth, sizeof depth);
    return decides ? best : try_depth(solver, depth);
}

stg_status stg_choose_depth(stg_solver *solver, stg_error *error)
{
    const candidate chosen = common_depth(solver);
    solver->plan[STG_JOB_STEP] = stg_job_agreed(solver, chosen.plan);
    solver->depth = chosen.depth;
    solver->engine.pool.layout = chosen.layout;
    return solver->plan[STG_JOB_STEP] ? STG_OK : STG_OUT_OF_MEMORY(error);
}
