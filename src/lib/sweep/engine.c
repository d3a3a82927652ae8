#include "lib/sweep/engine.h"

#include "lib/comm/partition.h"
#include "lib/sweep/overlap.h"
#include "lib/sweep/threads.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_WHOLE_SLOTS = 8
};

static const stg_comm *comm_of(const stg_engine *engine)
{
    return stg_block_comm(engine->pool.layout.block);
}

static int threads_for(const stg_engine *engine, const stg_plan *plan)
{
    const int available = engine->fixed_threads ? engine->fixed_threads : omp_get_max_threads();
    return stg_useful_threads(plan, &engine->pool.layout, available);
}

static bool add_workspaces(stg_engine *engine, int threads)
{
    if (threads <= engine->workspaces)
        return true;
    stg_workspace *grown = realloc(engine->workspace, (size_t)threads * sizeof *grown);
    if (!grown)
        return false;
    memset(grown + engine->workspaces, 0, (size_t)(threads - engine->workspaces) * sizeof *grown);
    engine->workspace = grown;
    engine->workspaces = threads;
    return true;
}

static bool make_room(stg_engine *engine, const stg_sweep *sweep, int threads)
{
    if (sweep->streams > engine->halo_capacity) {
        free(engine->halos);
        engine->halos = malloc((size_t)sweep->streams * sizeof *engine->halos);
        engine->halo_capacity = engine->halos ? sweep->streams : 0;
    }
    if (!engine->halos || !add_workspaces(engine, threads))
        return false;
    for (int i = 0; i < threads; i++)
        if (!stg_workspace_fit(&engine->workspace[i], sweep, &engine->pool.layout))
            return false;
    return true;
}

static bool make_room_for_plan(stg_engine *engine, const stg_plan *plan)
{
    const int threads = threads_for(engine, plan);
    for (int i = 0; i < plan->sweeps; i++)
        if (!make_room(engine, &plan->sweep[i], threads))
            return false;
    return true;
}

/* Several processes confer only before a plan's first run. With a fixed number of threads it needs
 * no more memory later, unless a failure since has cost the workspaces theirs. */
static bool prepare(stg_engine *engine, stg_plan *plan)
{
    if (!comm_of(engine))
        return make_room_for_plan(engine, plan);
    if (plan->prepared > engine->failures)
        return true;
    if (!engine->fixed_threads)
        engine->fixed_threads = omp_get_max_threads();
    if (stg_comm_all(comm_of(engine), make_room_for_plan(engine, plan)))
        plan->prepared = engine->failures + 1;
    else
        engine->failures++;
    return plan->prepared > engine->failures;
}

/* Returns the number of halos to fill. */
static int take_fields(stg_engine *engine, stg_field **field, const stg_sweep *sweep)
{
    int halos = 0;
    for (const stg_stream *s = sweep->stream; s < sweep->stream + sweep->streams; s++) {
        if (s->stored != STG_NONE && s->loaded != STG_NONE) {
            field[s->stored] = field[s->loaded];
            stg_field_forget_ghosts(field[s->stored]);
        } else if (s->stored != STG_NONE) {
            stg_pool_take(&engine->pool, &field[s->stored], 1);
        } else if (s->needs_halo) {
            halos = stg_halo_request(&engine->pool.layout, engine->halos, halos, field[s->loaded],
                                     s->extent);
        }
        if (s->stored != STG_NONE && engine->pool.layout.ghost[STG_X])
            field[s->stored]->filled[STG_X] = s->wrapped;
    }
    return halos;
}

static void return_fields(stg_engine *engine, stg_field **field, const stg_sweep *sweep)
{
    for (int i = sweep->streams - 1; i >= 0; i--)
        if (sweep->stream[i].expires && sweep->stream[i].stored == STG_NONE)
            stg_pool_give(&engine->pool, &field[sweep->stream[i].loaded], 1);
}

/* One thread's part of a sweep. */
typedef struct {
    const stg_engine *engine;
    const stg_plan *plan;
    const stg_sweep *sweep;
    int thread, threads;
} share;

static void run_tile(const share *s, stg_tile tile)
{
    const stg_engine *engine = s->engine;
    const stg_scene scene = {&engine->pool.layout, engine->order, s->plan->field, engine->parameter,
                             engine->context};
    stg_run_tile(s->sweep, &tile, &scene, &engine->workspace[s->thread]);
}

/* Starts where the last sweep ended. Fields a little larger than the cache would otherwise each
 * leave it just before their next use. */
static void run_tile_backwards(const share *s, stg_tile tile)
{
    const ptrdiff_t first = tile.first[STG_Z], block = s->sweep->block;
    for (; tile.end[STG_Z] > first; tile.end[STG_Z] = tile.first[STG_Z]) {
        tile.first[STG_Z] = first + (tile.end[STG_Z] - 1 - first) / block * block;
        run_tile(s, tile);
    }
}

static void wait_for_threads(const share *s)
{
    if (s->threads > 1) {
#pragma omp barrier
    }
}

static void run_tiles(const share *s)
{
    const stg_layout *layout = &s->engine->pool.layout;
    const stg_tiling tiles = stg_tiling_for(s->sweep, layout, s->threads);
    const ptrdiff_t end = tiles.total * (s->thread + 1) / s->threads;
    for (ptrdiff_t n = tiles.total * s->thread / s->threads; n < end; n++)
        (s->engine->backwards ? run_tile_backwards : run_tile)(s, stg_nth_tile(&tiles, layout, n));
}

/* Only the thread that called the library communicates. */
static void run_tiles_during_exchange(const share *s, int halos)
{
    const stg_layout *layout = &s->engine->pool.layout;
    if (s->thread == 0)
        stg_halo_start(layout, s->engine->halos, halos);
    const stg_overlap overlap = stg_overlap_plan(s->sweep, layout, s->threads);
    for (ptrdiff_t n = s->thread; n < overlap.early; n += s->threads) {
        if (s->thread == 0)
            stg_halo_advance(layout);
        run_tile(s, stg_overlap_core(&overlap, n));
    }
    if (s->thread == 0)
        stg_halo_finish(layout);
    wait_for_threads(s);
    for (ptrdiff_t n = s->thread; n < overlap.tiling.total; n += s->threads) {
        stg_tile pieces[STG_MAX_RIMS];
        for (int i = 0, count = stg_overlap_rest(&overlap, n, pieces); i < count; i++)
            run_tile(s, pieces[i]);
    }
}

static void run_share(share s, int halos)
{
    const stg_layout *layout = &s.engine->pool.layout;
    const ptrdiff_t layers = layout->count[STG_Z];
    if (halos) {
        stg_halo_fill(layout, s.engine->halos, halos, layers * s.thread / s.threads,
                      layers * (s.thread + 1) / s.threads);
        wait_for_threads(&s);
    }
    if (halos && comm_of(s.engine))
        run_tiles_during_exchange(&s, halos);
    else
        run_tiles(&s);
}

static void run_whole_pass(const stg_engine *engine, const stg_plan *plan, const stg_task *task)
{
    stg_field *slots[2 * MAX_WHOLE_SLOTS];
    for (int i = 0; i < task->pass->inputs + task->pass->outputs; i++)
        slots[i] = plan->field[stg_op_values(&plan->program, task->op)[i]];
    engine->whole_pass(engine->context, slots, slots + task->pass->inputs);
}

static void run_sweep(stg_engine *engine, stg_plan *plan, const stg_sweep *sweep, int threads)
{
    const int halos = take_fields(engine, plan->field, sweep);
    engine->backwards = sweep->reversible && !engine->backwards;
    if (!sweep->task[0].pass->run && !sweep->task[0].pass->run_edge) {
        run_whole_pass(engine, plan, sweep->task);
    } else if (threads == 1) {
        run_share((share){engine, plan, sweep, 0, 1}, halos);
    } else {
#pragma omp parallel num_threads(threads)
        run_share((share){engine, plan, sweep, omp_get_thread_num(), omp_get_num_threads()}, halos);
    }
    return_fields(engine, plan->field, sweep);
}

static void bind_given(stg_plan *plan, const stg_bindings *bindings)
{
    for (int v = 0; v < plan->program.values; v++) {
        const stg_value *value = &plan->program.value[v];
        if (value->source == STG_NONE)
            continue;
        plan->field[v] = bindings->given[value->source][value->index];
        if (plan->program.consumes_arguments && value->source == STG_TERM_ARGUMENT)
            bindings->given[value->source][value->index] = NULL;
    }
}

static void collect(stg_engine *engine, const stg_plan *plan, const stg_bindings *bindings)
{
    for (int v = 0; v < plan->program.values; v++)
        if (plan->program.value[v].result != STG_NONE)
            bindings->results[plan->program.value[v].result] = plan->field[v];
    for (int k = 0; k < plan->sinks; k++) {
        bindings->sinks[k] = (stg_sink){0};
        for (int i = 0; i < engine->workspaces; i++) {
            stg_sink_merge(&bindings->sinks[k], &engine->workspace[i].sink[k]);
            engine->workspace[i].sink[k] = (stg_sink){0};
        }
    }
}

/* A step has only sums, and so takes one reduction. */
static void merge_across_processes(const stg_comm *comm, const stg_plan *plan, stg_sink *sinks)
{
    stg_sum sums[STG_MAX_SINKS];
    for (int k = 0; k < plan->sinks; k++)
        sums[k] = sinks[k].sum;
    stg_comm_add(comm, sums, plan->sinks);
    for (int k = 0; k < plan->sinks; k++)
        sinks[k].sum = sums[k];
    for (const stg_op *op = plan->program.op; op < plan->program.op + plan->program.ops; op++)
        if (op->pass == &stg_largest_pass)
            sinks[op->sink].largest = -stg_comm_least(comm, -sinks[op->sink].largest);
}

bool stg_engine_run(stg_engine *engine, stg_plan *plan, const stg_bindings *bindings)
{
    if (!prepare(engine, plan) || !stg_pool_reserve(&engine->pool, plan->peak_fields))
        return false;
    bind_given(plan, bindings);
    const int threads = threads_for(engine, plan);
    for (int i = 0; i < plan->sweeps; i++)
        run_sweep(engine, plan, &plan->sweep[i], threads);
    collect(engine, plan, bindings);
    if (plan->sinks && comm_of(engine))
        merge_across_processes(comm_of(engine), plan, bindings->sinks);
    return true;
}

void stg_engine_free(stg_engine *engine)
{
    stg_pool_drain(&engine->pool);
    for (int i = 0; i < engine->workspaces; i++)
        stg_workspace_free(&engine->workspace[i]);
    free(engine->workspace);
    free(engine->halos);
}
