#include "lib/sweep/wavefront.h"

#include "lib/sweep/halo.h"
#include "lib/sweep/walls.h"
#include "solver_pass.h"

#include <stdlib.h>

typedef struct {
    const stg_sweep *sweep;
    const stg_tile *tile;
    const stg_scene *scene;
    stg_workspace *workspace;
    double *const **stream_table, *const **slot_table;
    double **ahead;
    stg_span span;
} wavefront;

static ptrdiff_t smaller(ptrdiff_t a, ptrdiff_t b)
{
    return a < b ? a : b;
}

static ptrdiff_t table_margin(const stg_stream *stream)
{
    return stream->extent[STG_Z] + STG_MAX_LAYERS;
}

static size_t layers_needed(const stg_sweep *sweep, const stg_layout *layout)
{
    /* Tiles grow to keep their cuts away from walls. */
    const ptrdiff_t tallest = (1 + layout->closed[STG_Z]) * STG_TALLEST_TILE;
    const ptrdiff_t height = smaller(layout->count[STG_Z], tallest);
    ptrdiff_t count = sweep->ahead_total + 1;
    for (const stg_stream *s = sweep->stream; s < sweep->stream + sweep->streams; s++)
        count += s->is_field ? 0 : height + 2 * table_margin(s);
    return (size_t)count;
}

/* Small pages fall unevenly on the cache's sets, so rings that fill much of it get a huge one. */
static size_t ring_doubles(const stg_sweep *sweep)
{
    const ptrdiff_t page = STG_HUGE_PAGE / sizeof(double), needed = sweep->ring_doubles;
    return (size_t)(16 * needed > page ? stg_round_up(needed, page) : needed);
}

bool stg_workspace_fit(stg_workspace *workspace, const stg_sweep *sweep, const stg_layout *layout)
{
    const size_t doubles = ring_doubles(sweep), layers = layers_needed(sweep, layout);
    const size_t tables = (size_t)sweep->streams + (size_t)sweep->slots;
    if (doubles > workspace->ring_doubles) {
        free(workspace->rings);
        workspace->rings = stg_allocate_aligned(doubles);
        workspace->ring_doubles = workspace->rings ? doubles : 0;
    }
    if (stg_wall_scratch(sweep) > workspace->scratch_doubles) {
        free(workspace->scratch);
        workspace->scratch = stg_allocate_aligned(stg_wall_scratch(sweep));
        workspace->scratch_doubles = workspace->scratch ? stg_wall_scratch(sweep) : 0;
    }
    if (layers > workspace->layer_count) {
        free(workspace->layers);
        workspace->layers = malloc(layers * sizeof *workspace->layers);
        workspace->layer_count = workspace->layers ? layers : 0;
    }
    if (tables > workspace->table_count) {
        free((void *)workspace->tables);
        workspace->tables = malloc(tables * sizeof *workspace->tables);
        workspace->table_count = workspace->tables ? tables : 0;
    }
    return workspace->rings && workspace->scratch && workspace->layers && workspace->tables;
}

void stg_workspace_free(stg_workspace *workspace)
{
    free(workspace->rings);
    free(workspace->scratch);
    free(workspace->layers);
    free((void *)workspace->tables);
}

/* A wall's layers are done in one go, so they have room of their own after the ring's. */
static void place_wall_layers(const stg_layout *layout, const stg_stream *ring, double *origin,
                              stg_stretch covered, double **table)
{
    const stg_stretch clear = stg_clear_of_walls(layout, STG_Z);
    double *room = origin + ring->layers * ring->layer_size;
    for (ptrdiff_t z = 0; z < clear.first; z++, room += ring->layer_size)
        if (z >= covered.first && z < covered.end)
            table[z - covered.first] = room;
    for (ptrdiff_t z = clear.end; z < layout->count[STG_Z]; z++, room += ring->layer_size)
        if (z >= covered.first && z < covered.end)
            table[z - covered.first] = room;
}

/* Passes index rings and fields alike, by position in the block. Advances `unused`. */
static double *const *ring_table(const wavefront *w, const stg_stream *ring, double ***unused)
{
    const stg_tile *tile = w->tile;
    const ptrdiff_t first = tile->first[STG_Z] - table_margin(ring);
    const ptrdiff_t count = tile->end[STG_Z] + table_margin(ring) - first;
    double *origin = w->workspace->rings +
                     (ring->offset - tile->first[STG_Y] * ring->pitch - tile->first[STG_X]);
    double **table = *unused;
    for (ptrdiff_t start = 0, period = ring->layers; start < count; start += period)
        for (ptrdiff_t i = 0, end = smaller(period, count - start); i < end; i++)
            table[start + i] = origin + i * ring->layer_size;
    place_wall_layers(w->scene->layout, ring, origin, (stg_stretch){first, first + count}, table);
    *unused += count;
    return table - first;
}

static void find_tables(wavefront *w, stg_field *const *fields)
{
    const stg_sweep *sweep = w->sweep;
    double **unused = w->workspace->layers;
    for (int i = 0; i < sweep->streams; i++) {
        const stg_stream *s = &sweep->stream[i];
        if (!s->is_field)
            w->stream_table[i] = ring_table(w, s, &unused);
        else if (s->stored != STG_NONE)
            w->stream_table[i] = fields[s->stored]->write;
        else
            w->stream_table[i] = fields[s->loaded]->read;
    }
    for (int i = 0; i < sweep->slots; i++)
        w->slot_table[i] = w->stream_table[sweep->slot_streams[i]];
    w->ahead = unused;
}

/* The layers of the fields that the block after this one is the first to touch. */
static void list_layers_ahead(const wavefront *w, ptrdiff_t front)
{
    const stg_sweep *sweep = w->sweep;
    int count = 0;
    for (int i = 0; i < sweep->streams; i++) {
        const stg_stream *s = &sweep->stream[i];
        const ptrdiff_t lowest = w->tile->first[STG_Z] - s->extent[STG_Z];
        const ptrdiff_t highest = w->tile->end[STG_Z] + s->extent[STG_Z] - 1;
        for (ptrdiff_t k = 0; s->is_field && !s->streamed && k < sweep->block; k++) {
            const ptrdiff_t z = front + s->head + sweep->block + k;
            w->ahead[count++] = w->stream_table[i][z < lowest ? lowest : smaller(z, highest)];
        }
    }
    for (; count < sweep->ahead_total; count++)
        w->ahead[count] = w->ahead[count - 1];
}

/* How far a task has come, if it would be at layer z without the walls: it does all of a wall's
 * layers at once, late at the low one and early at the high one. */
static ptrdiff_t progress(const stg_span *region, stg_stretch clear, ptrdiff_t z)
{
    if (z >= region->end[STG_Z] || (z > clear.end && z > region->first[STG_Z]))
        return region->end[STG_Z];
    return z < clear.first || z < region->first[STG_Z] ? region->first[STG_Z] : z;
}

static void run_between_walls(wavefront *w, const stg_task *task, ptrdiff_t z)
{
    const stg_layout *layout = w->scene->layout;
    const stg_stretch clear = stg_clear_of_walls(layout, STG_Z);
    stg_span *span = &w->span;
    for (int axis = STG_X; axis <= STG_Z; axis++) {
        if (layout->wall[axis][0] && span->first[axis] < 0)
            span->first[axis] = 0;
        if (layout->wall[axis][1])
            span->end[axis] = smaller(span->end[axis], layout->count[axis]);
    }
    const ptrdiff_t from = progress(span, clear, z);
    span->end[STG_Z] = progress(span, clear, z + w->sweep->block);
    span->first[STG_Z] = from;
    if (span->end[STG_Z] - from > w->sweep->block)
        span->ahead_count = 0;
    if (from < span->end[STG_Z])
        stg_run_between_walls(layout, w->scene->order, task->pass, task->layers, span,
                              w->workspace->scratch);
}

static void run_in_the_open(wavefront *w, const stg_task *task, ptrdiff_t z)
{
    stg_span *span = &w->span;
    const ptrdiff_t too_early = span->first[STG_Z] - z;
    span->end[STG_Z] = smaller(z + w->sweep->block, span->end[STG_Z]);
    span->first[STG_Z] = too_early > 0 ? z + too_early / task->layers * task->layers : z;
    if (span->first[STG_Z] < span->end[STG_Z])
        (task->layers > 1 ? task->pass->run_unrolled : task->pass->run)(span);
}

/* The span is what the task has just done. */
static void wrap_outputs(const stg_task *task, const stg_span *span)
{
    const stg_pass *pass = task->pass;
    for (int slot = pass->inputs; slot < pass->inputs + pass->outputs; slot++) {
        const ptrdiff_t ghost = task->wrapped[slot], width = span->end[STG_X];
        const ptrdiff_t pitch = span->pitch[slot], rows = span->end[STG_Y] - span->first[STG_Y];
        for (ptrdiff_t z = span->first[STG_Z]; ghost && z < span->end[STG_Z]; z++) {
            double *row = span->layer[slot][z] + span->first[STG_Y] * pitch;
            for (ptrdiff_t y = 0; y < rows; y++)
                stg_wrap_row(row + y * pitch, width, ghost);
        }
    }
}

static void run_task(wavefront *w, const stg_task *task, ptrdiff_t front)
{
    const stg_tile *tile = w->tile;
    stg_span *span = &w->span;
    for (int axis = STG_X; axis <= STG_Z; axis++) {
        span->first[axis] = tile->first[axis] - task->extent[axis];
        span->end[axis] = tile->end[axis] + task->extent[axis];
    }
    span->first[STG_X] = tile->first[STG_X] - stg_round_up(task->extent[STG_X], VEC_WIDTH);
    span->layer = w->slot_table + (task->stream - w->sweep->slot_streams);
    span->pitch = task->pitch;
    span->ahead_count = task->ahead_count;
    span->streaming = task->streaming;
    if (task->op) {
        span->coefficient = task->op->coefficient;
        span->sink = task->op->sink == STG_NONE ? NULL : &w->workspace->sink[task->op->sink];
    }
    if (stg_block_is_closed(w->scene->layout->block) || !task->pass->run)
        run_between_walls(w, task, front + task->lead);
    else
        run_in_the_open(w, task, front + task->lead);
    if (w->sweep->wraps_rows && w->scene->layout->ghost[STG_X])
        wrap_outputs(task, span);
}

void stg_run_tile(const stg_sweep *sweep, const stg_tile *tile, const stg_scene *scene,
                  stg_workspace *workspace)
{
    wavefront w = {.sweep = sweep,
                   .tile = tile,
                   .scene = scene,
                   .workspace = workspace,
                   .stream_table = workspace->tables,
                   .slot_table = workspace->tables + sweep->streams,
                   .span = {.parameter = scene->parameters,
                            .ahead_pitch = scene->layout->pitch,
                            .context = scene->context}};
    find_tables(&w, scene->fields);
    const ptrdiff_t run_up = stg_round_up(2 * sweep->reach[STG_Z], sweep->block);
    for (ptrdiff_t front = tile->first[STG_Z] - run_up; front < tile->end[STG_Z];
         front += sweep->block) {
        if (sweep->ahead_total)
            list_layers_ahead(&w, front);
        w.span.ahead = (const double *const *)w.ahead;
        for (const stg_task *task = sweep->task; task < sweep->task + sweep->tasks; task++) {
            run_task(&w, task, front);
            w.span.ahead += task->ahead_share;
        }
    }
    finish_streaming();
}
