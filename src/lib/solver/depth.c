#include "lib/solver/depth.h"

#include "lib/solver/choice.h"
#include "lib/solver/jobs.h"
#include "lib/sweep/threads.h"
#include "lib/sweep/walls.h"

#include <math.h>

#define SPARE_MEMORY 1.15       /* a deep sweep may take so many times what a single stage does */
#define NEGLIGIBLE_BYTES 0x1p26 /* and below this, memory does not count */
#define CYCLES_PER_EXCHANGE 2e5 /* between processes, a sweep first waits for its messages */

enum {
    SHORT_ROW = 128,
    LONGEST_CHAIN = 2, /* of stencils, in a sweep that holds only a part of a stage */
    DEEPEST_SERIES = 6 /* more terms save little more traffic, and crowd the cache */
};

/* What the jobs other than the steps need, with one kind of sweep. */
typedef struct {
    int reach[3];
    bool fit; /* whether their margins stay clear of the walls, between processes */
} other_jobs;

typedef struct {
    const stg_solver *solver;
    stg_method method;
    bool tried[2];                           /* by wraps_rows */
    other_jobs others[2][LONGEST_CHAIN + 1]; /* by wraps_rows and most_stencils */
} search;

typedef struct {
    stg_plan *plan;       /* of the step; NULL if memory ran out */
    double cycles, bytes; /* the first for a step, or for one term of a series */
    stg_depth depth;
    int reach[3];
    bool fits; /* likewise; a single stencil has no margins, so it always does */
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

static bool survey_jobs(const stg_solver *solver, stg_depth depth, other_jobs *others)
{
    others->fit = true;
    for (int job = 0; job < STG_JOB_STEP; job++) {
        if (!stg_job_exists(solver, job))
            continue;
        stg_plan *plan = stg_job_outline(solver, job, depth);
        if (!plan)
            return false;
        widen(others->reach, plan->reach);
        others->fit &= fits_between_walls(solver, plan);
        stg_plan_free(plan);
    }
    return true;
}

static bool survey(search *s)
{
    for (int wraps = 0; wraps < 2; wraps++)
        for (int most = 0; s->tried[wraps] && most <= LONGEST_CHAIN; most++)
            if (!survey_jobs(s->solver, (stg_depth){1, most, wraps}, &s->others[wraps][most]))
                return false;
    return true;
}

static double cycles_of(const search *s, const candidate *c, const stg_layout *layout)
{
    const bool waits = c->depth.most_stencils && stg_solver_comm(s->solver);
    const double cycles = stg_plan_cycles(c->plan, layout, s->solver->engine.tuning.threads) +
                          (waits ? c->plan->sweeps * CYCLES_PER_EXCHANGE : 0);
    return s->method == STG_CHEBYSHEV ? cycles / stg_job_batch(c->depth) : cycles;
}

static candidate try_depth(const search *s, stg_depth depth)
{
    const stg_solver *solver = s->solver;
    const other_jobs *others = &s->others[depth.wraps_rows][depth.most_stencils];
    candidate c = {stg_job_outline(solver, STG_JOB_STEP + (int)s->method, depth), .depth = depth};
    if (!c.plan)
        return c;
    c.fits = depth.most_stencils == 1 || (others->fit && fits_between_walls(solver, c.plan));
    widen(c.reach, others->reach);
    widen(c.reach, c.plan->reach);
    const stg_layout layout = stg_layout_make(&solver->grid->block, c.reach);
    stg_choose_tiles(c.plan, &layout, &solver->engine.tuning);
    c.cycles = cycles_of(s, &c, &layout);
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

/* Doing several layers at once shares loads, which the cost model does not see. That outweighs what
 * a series gains from depth on a curvilinear grid, where it would have too many streams for both.
 */
static bool loses_layers(const candidate *deep, const candidate *best)
{
    return deep->plan && deep->plan->sweep->block == 1 && best->plan->sweep->block > 1;
}

/* A series takes five registers at most, and so less than any pair. */
static candidate best_of_whole_stages(const search *s, bool wraps_rows)
{
    const int wanted = (int)s->solver->config.value[STG_TILE_STAGES];
    const stg_pair *pair = stg_method_pair(s->method);
    const int stages = pair ? pair->stages : DEEPEST_SERIES;
    candidate best = try_depth(s, (stg_depth){wanted ? wanted : 1, 0, wraps_rows});
    const double allowed = SPARE_MEMORY * best.bytes;
    for (int depth = 2; !wanted && best.plan && depth <= stages; depth++) {
        const int sweeps = (stages + depth - 1) / depth;
        if (depth != (stages + sweeps - 1) / sweeps)
            continue;
        const candidate deep = try_depth(s, (stg_depth){depth, 0, wraps_rows});
        const bool affordable = pair ? deep.bytes <= allowed : !loses_layers(&deep, &best);
        keep_if(deep.cycles < best.cycles && affordable, deep, &best);
    }
    return best;
}

/* Parts of stages take more memory, so they have to gain more in speed. */
static void consider_parts(const search *s, bool wraps_rows, candidate *best)
{
    const bool free_choice = s->solver->config.value[STG_TILE_STAGES] == 0;
    for (int most = LONGEST_CHAIN; best->plan && most > 0 && (free_choice || !best->fits); most--) {
        const candidate part = try_depth(s, (stg_depth){1, most, wraps_rows});
        const bool pays =
            part.cycles < best->cycles && part.cycles * part.bytes < best->cycles * best->bytes;
        keep_if(!best->fits || pays, part, best);
    }
}

static candidate best_depth(const search *s)
{
    const stg_depth forced = s->solver->config.depth;
    if (forced.stages)
        return try_depth(s, (stg_depth){forced.stages, forced.most_stencils, s->tried[true]});
    candidate best = best_of_whole_stages(s, !s->tried[false]);
    if (s->tried[false] && s->tried[true] && best.plan) {
        const candidate wrapped = best_of_whole_stages(s, true);
        keep_if(!best.fits || wrapped.cycles < best.cycles, wrapped, &best);
    }
    for (int wraps = 0; wraps < 2; wraps++)
        if (s->tried[wraps])
            consider_parts(s, wraps, &best);
    if (!best.fits) { /* memory ran out before one was found that does */
        stg_plan_free(best.plan);
        best.plan = NULL;
    }
    return best;
}

/* Blocks and caches differ between processes, but their sweeps must not: the first one decides. */
static candidate common_depth(const search *s)
{
    const stg_comm *comm = stg_solver_comm(s->solver);
    const bool decides = stg_comm_rank(comm) == 0;
    candidate best = decides ? best_depth(s) : (candidate){0};
    stg_comm_share(comm, 0, &best.depth, sizeof best.depth);
    return decides ? best : try_depth(s, best.depth);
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

/* In 1D the row is all that threads can share. Short rows are not worth cutting. */
static search new_search(const stg_solver *solver)
{
    const stg_block *block = &solver->grid->block;
    const stg_depth *forced = &solver->config.depth;
    const size_t width = (size_t)solver->engine.tuning.tile[STG_X];
    const bool may_wrap = block->dim > 1 && (!width || width >= block->count[0]) &&
                          (!forced->stages || forced->wraps_rows);
    const bool must_wrap = may_wrap && (width || forced->stages || block->count[0] <= SHORT_ROW);
    return (search){.solver = solver, .tried = {!must_wrap, may_wrap}};
}

stg_status stg_plan_steps(stg_solver *solver, stg_error *error)
{
    search s = new_search(solver);
    int reach[3] = {0};
    if (!stg_comm_all(stg_solver_comm(solver), survey(&s)))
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
