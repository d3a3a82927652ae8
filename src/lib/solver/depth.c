#include "lib/solver/depth.h"

#include "lib/solver/choice.h"
#include "lib/solver/jobs.h"
#include "lib/sweep/threads.h"
#include "lib/sweep/walls.h"

#include <math.h>
#include <omp.h>

#define SPARE_MEMORY 1.15       /* a deep sweep may take so many times what depth 1 does */
#define NEGLIGIBLE_BYTES 0x1p26 /* and below this, memory does not count */
#define CYCLES_PER_EXCHANGE 2e5 /* between processes, a sweep first waits for its messages */

enum {
    DEEPEST_SERIES = 6 /* more terms save little more traffic, and crowd the cache */
};

typedef struct {
    const stg_solver *solver;
    stg_method method;
    int reach[2][3];  /* of the other jobs: at depth 0, and at any other */
    bool margins_fit; /* whether theirs stay clear of the walls, between processes */
} search;

typedef struct {
    stg_plan *plan;       /* of the step; NULL if memory ran out */
    double cycles, bytes; /* the first for a step, or for one term of a series */
    int depth, reach[3];
    bool fits; /* likewise; depth 0 has no margins, so it always does */
} candidate;

static void widen(int reach[3], const int other[3])
{
    for (int axis = 0; axis < 3; axis++)
        reach[axis] = other[axis] > reach[axis] ? other[axis] : reach[axis];
}

static bool fits_between_walls(const stg_solver *solver, const stg_plan *plan)
{
    const stg_layout layout = stg_layout_make(&solver->grid->block, plan->reach);
    return stg_blocks_clear_walls(plan, &layout);
}

/* The farthest that any job but the steps looks outside the block. */
static bool find_reach(search *s, int depth)
{
    const stg_solver *solver = s->solver;
    for (int job = 0; job < STG_JOB_STEP; job++) {
        if (!stg_job_exists(solver, job))
            continue;
        stg_plan *plan = stg_job_outline(solver, job, depth);
        if (!plan)
            return false;
        widen(s->reach[depth], plan->reach);
        s->margins_fit &= fits_between_walls(solver, plan);
        stg_plan_free(plan);
    }
    return true;
}

static candidate try_depth(const search *s, int depth)
{
    const stg_solver *solver = s->solver;
    candidate c = {stg_job_outline(solver, STG_JOB_STEP + (int)s->method, depth), .depth = depth};
    if (!c.plan)
        return c;
    c.fits = depth == 0 || (s->margins_fit && fits_between_walls(solver, c.plan));
    widen(c.reach, s->reach[depth != 0]);
    widen(c.reach, c.plan->reach);
    const stg_layout layout = stg_layout_make(&solver->grid->block, c.reach);
    stg_choose_tiles(c.plan, &layout, &solver->engine.tuning);
    c.cycles = stg_plan_cycles(c.plan, &layout, omp_get_max_threads());
    c.cycles /= s->method == STG_CHEBYSHEV ? stg_job_batch(depth) : 1;
    c.bytes = fmax(stg_plan_fields(c.plan) * stg_layout_bytes(&layout), NEGLIGIBLE_BYTES);
    return c;
}

static void keep_if(bool better, candidate trial, candidate *best)
{
    better &= trial.fits;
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

/* Doing several layers at once shares loads, which the cost model does not see. That outweighs what
 * a series gains from depth on a curvilinear grid, where it would have too many streams for both.
 */
static bool loses_layers(const candidate *deep, const candidate *best)
{
    return deep->plan && deep->plan->sweep->block == 1 && best->plan->sweep->block > 1;
}

/* A series takes five registers at most, and so less than any pair. */
static candidate best_depth(const search *s)
{
    const stg_pair *pair = stg_method_pair(s->method);
    const int stages = pair ? pair->stages : DEEPEST_SERIES;
    candidate best = try_depth(s, 1);
    const double allowed = SPARE_MEMORY * best.bytes;
    for (int depth = 2; best.plan && depth <= stages; depth++) {
        const int sweeps = (stages + depth - 1) / depth;
        if (depth != (stages + sweeps - 1) / sweeps)
            continue;
        const candidate deep = try_depth(s, depth);
        const bool affordable = pair ? deep.bytes <= allowed : !loses_layers(&deep, &best);
        keep_if(deep.cycles < best.cycles && affordable, deep, &best);
    }
    if (best.plan) {
        const candidate flat = try_depth(s, 0);
        keep_if(!best.fits || flat_pays(s->solver, &flat, &best), flat, &best);
    }
    return best;
}

/* Blocks and caches differ between processes, but their sweeps must not: the first one decides. */
static candidate common_depth(const search *s)
{
    const stg_comm *comm = stg_solver_comm(s->solver);
    int depth = (int)s->solver->config.value[STG_TILE_STAGES];
    const bool decides = !depth && stg_comm_rank(comm) == 0;
    const candidate best = decides ? best_depth(s) : (candidate){.depth = depth};
    depth = best.depth;
    stg_comm_share(comm, 0, &depth, sizeof depth);
    const candidate chosen = decides ? best : try_depth(s, depth);
    if (chosen.fits || !chosen.plan)
        return chosen;
    stg_plan_free(chosen.plan);
    return try_depth(s, 0);
}

static bool plan_step(stg_solver *solver, const search *s, int reach[3])
{
    const candidate chosen = common_depth(s);
    stg_plan **plan = &solver->plan[STG_JOB_STEP + s->method];
    *plan = stg_job_agreed(solver, chosen.plan);
    widen(reach, chosen.reach);
    if (s->method == stg_first_method(solver))
        solver->depth = chosen.depth;
    if (s->method == STG_CHEBYSHEV)
        solver->batch = stg_job_batch(chosen.depth);
    return *plan != NULL;
}

stg_status stg_plan_steps(stg_solver *solver, stg_error *error)
{
    search s = {.solver = solver, .margins_fit = true};
    int reach[3] = {0};
    if (!stg_comm_all(stg_solver_comm(solver), find_reach(&s, 0) && find_reach(&s, 1)))
        return STG_OUT_OF_MEMORY(error);
    for (s.method = 0; s.method < STG_AUTO; s.method++)
        if (stg_may_use_method(solver, s.method) && !plan_step(solver, &s, reach))
            return STG_OUT_OF_MEMORY(error);
    solver->engine.pool.layout = stg_layout_make(&solver->grid->block, reach);
    for (int job = STG_JOB_STEP; job < STG_JOBS; job++)
        if (solver->plan[job])
            stg_choose_tiles(solver->plan[job], stg_solver_layout(solver), &solver->engine.tuning);
    return STG_OK;
}
