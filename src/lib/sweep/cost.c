#include "lib/sweep/cost.h"

#include "vector.h"

/* What a line costs comes from the machine. These are counts and ratios, which only have to rank
 * shapes; docs/architecture.md says how they were fitted. */
#define CYCLES_PER_OPERATION 0.5
#define CYCLES_PER_POINTER 2.8 /* that a pass works out at the start of a row */
#define CYCLES_PER_CALL 70.0
#define NEAR_TRAFFIC 1.4     /* a pass's lines take so much longer than a single stream of reads */
#define EXPOSED 0.55         /* the share of a fetch that arithmetic does not hide */
#define EXPOSED_AGAIN 0.36   /* and of a line that has spilled, among several passes */
#define CROWDING 1.15        /* pieces of rows fall unevenly on a cache's sets */
#define WRITE_BACK 0.5       /* of a fetch */
#define LINES_PER_PIECE 15.0 /* starting on a piece of a row costs as much as so many */
#define LINES_PER_PATCH 28.0 /* and on a tile's part of a plane */
#define LINES_PER_HALO 2.0   /* at the ends of a row */

#define NEARLY_CACHED 3 /* up to so many caches of fields, prefetching costs more than it saves */

enum {
    LONG_ROW = 1024
};

/* ---- What a tile covers ---- */

/* The tiles along an axis, for each of its cells. */
static double tiles_per_cell(const stg_shape *s, const stg_layout *layout, int axis)
{
    return (double)stg_divide_up(layout->count[axis], s->tile[axis]) / (double)layout->count[axis];
}

/* How many times over the tiles and their margins cover the block's rows. */
static double row_overlap(const stg_shape *s, const stg_layout *layout, const int extent[3])
{
    return (1 + 2 * extent[STG_Y] * tiles_per_cell(s, layout, STG_Y)) *
           (1 + 2.0 * extent[STG_Z] / (double)layout->count[STG_Z]);
}

/* And its cells. */
static double overlap(const stg_shape *s, const stg_layout *layout, const int extent[3])
{
    const double margin = s->wraps_rows ? 0 : (double)stg_round_up(extent[STG_X], STG_LINE);
    return (1 + 2 * margin * tiles_per_cell(s, layout, STG_X)) * row_overlap(s, layout, extent);
}

static double rows_per_line(const stg_shape *s, const stg_layout *layout, const int extent[3])
{
    return STG_LINE * tiles_per_cell(s, layout, STG_X) * row_overlap(s, layout, extent);
}

static bool has_whole_rows(const stg_shape *s, const stg_layout *layout)
{
    return s->tile[STG_X] == layout->count[STG_X];
}

static double footprint(const stg_sweep *sweep, const stg_shape *s)
{
    double doubles = 0;
    for (const stg_stream *t = sweep->stream; t < sweep->stream + sweep->streams; t++)
        doubles +=
            (double)(stg_shape_columns(s, t->extent) * stg_shape_rows(s, t->extent)) *
            (double)(t->streamed ? 0 : stg_shape_layers(s, t) + (t->is_field ? s->block : 0));
    return doubles * sizeof(double);
}

/* ---- Where lines come from ---- */

stg_home stg_home_of(double bytes, const stg_machine *machine)
{
    if (bytes <= NEARLY_CACHED * machine->cache)
        return STG_PRIVATE_CACHE;
    return bytes <= machine->shared ? STG_SHARED_CACHE : STG_MEMORY;
}

static double share_missed(double bytes, double cache)
{
    return fmax(1 - cache * cache / (bytes * bytes), 0);
}

/* To bring a line into a private cache, if so many bytes pass through so many cores between its
 * uses. */
static double fetch_cycles(double bytes, int cores, const stg_machine *machine)
{
    return share_missed(bytes, cores * machine->cache) * machine->shared_line +
           share_missed(bytes, machine->shared) * (machine->memory_line - machine->shared_line);
}

/* The hardware follows a single pass along long or whole rows by itself, and does so faster. In 3D
 * it follows several, since each reads many whole rows in its turn. */
bool stg_needs_prefetching(const stg_sweep *sweep, const stg_shape *s, const stg_layout *layout)
{
    const int dim = layout->block->dim;
    if (sweep->home == STG_PRIVATE_CACHE || dim == 1 || (dim == 3 && has_whole_rows(s, layout)))
        return false;
    return sweep->tasks > 1 || (s->tile[STG_X] < LONG_ROW && !has_whole_rows(s, layout));
}

/* ---- Cycles, for one line's worth of cells ---- */

/* Layers that are done at once share those that their stencils read. */
static double pointers_per_row(const stg_pass *pass, const stg_shape *s)
{
    int neighbours = 0;
    for (const stg_slot *slot = pass->slot; slot < pass->slot + pass->inputs; slot++)
        for (int axis = STG_Y; axis <= STG_Z; axis++)
            neighbours += slot->reach[axis] ? 2 * slot->reach[axis] - 1 : 0;
    return pass->inputs + pass->outputs + (double)neighbours / (s->block > 1 ? pass->layers : 1);
}

static double task_cycles(const stg_task *task, const stg_shape *s, const stg_layout *layout,
                          const stg_machine *machine)
{
    const stg_pass *pass = task->pass;
    const int vectors = STG_LINE / VEC_WIDTH;
    const double line = CYCLES_PER_OPERATION * pass->cost * vectors +
                        NEAR_TRAFFIC * machine->near_line * (pass->inputs + 2 * pass->outputs);
    const double row = CYCLES_PER_POINTER * pointers_per_row(pass, s) +
                       CYCLES_PER_CALL / (double)(s->block * s->tile[STG_Y]);
    return line * overlap(s, layout, task->extent) + row * rows_per_line(s, layout, task->extent);
}

/* Whole rows follow one another in memory, so they come as one stream, ghosts and all. */
static double fetched_lines(const stg_stream *field, const stg_shape *s, const stg_layout *layout)
{
    double lines = field->stored != STG_NONE && !field->streamed ? WRITE_BACK : 0;
    if (layout->block->dim == 3)
        lines += LINES_PER_PATCH * STG_LINE * tiles_per_cell(s, layout, STG_X) *
                 tiles_per_cell(s, layout, STG_Y);
    if (has_whole_rows(s, layout))
        return lines + row_overlap(s, layout, field->extent) * (double)layout->pitch /
                           (double)layout->count[STG_X];
    return lines + overlap(s, layout, field->extent) +
           LINES_PER_PIECE * rows_per_line(s, layout, field->extent);
}

/* Rows that were not wrapped as they were written have to be visited again. */
static double halo_lines(const stg_stream *field, const stg_shape *s, const stg_layout *layout)
{
    const bool filled = field->expires && field->needs_halo && field->extent[STG_X];
    return filled && !s->wraps_rows ? LINES_PER_HALO * STG_LINE / (double)layout->count[STG_X] : 0;
}

/* Between passes, most of a field's layers only wait for a later one. A single pass goes round all
 * its lines in order, so there a line that spills is gone at each of its uses. */
static double reused_lines(const stg_sweep *sweep, const stg_stream *stream, const stg_shape *s,
                           const stg_layout *layout)
{
    const double turns = (double)stg_shape_layers(s, stream) / (double)s->block;
    const double uses = stream->is_field && sweep->tasks > 1 ? fmin(turns, 2) : turns;
    return stream->streamed ? 0 : uses * overlap(s, layout, stream->extent);
}

/* Threads that cannot share out the tiles of a plane cut them across z, and each cut has a run-up.
 */
static double run_ups(const stg_sweep *sweep, const stg_shape *s, const stg_layout *layout,
                      int threads)
{
    const ptrdiff_t *count = layout->count;
    const ptrdiff_t tiles =
        stg_divide_up(count[STG_X], s->tile[STG_X]) * stg_divide_up(count[STG_Y], s->tile[STG_Y]);
    if (layout->block->dim < 3 || tiles % threads == 0)
        return 1;
    return 1 + (double)((threads - 1) * sweep->reach[STG_Z]) / (double)count[STG_Z];
}

double stg_shape_cycles(const stg_sweep *sweep, const stg_shape *s, const stg_layout *layout,
                        const stg_tuning *tuning)
{
    const stg_machine *machine = &tuning->machine;
    const double fetch = EXPOSED * fetch_cycles(sweep->field_bytes, tuning->threads, machine);
    const double crowding = has_whole_rows(s, layout) || layout->block->dim == 1 ? 1 : CROWDING;
    const double again = (sweep->tasks > 1 ? EXPOSED_AGAIN : 1) *
                         fetch_cycles(crowding * footprint(sweep, s), 1, machine);
    double cycles = 0;
    for (const stg_task *t = sweep->task; t < sweep->task + sweep->tasks; t++)
        cycles += task_cycles(t, s, layout, machine);
    for (const stg_stream *t = sweep->stream; t < sweep->stream + sweep->streams; t++) {
        cycles += again * reused_lines(sweep, t, s, layout);
        if (t->is_field)
            cycles += fetch * fetched_lines(t, s, layout) +
                      (fetch + machine->near_line) * halo_lines(t, s, layout);
    }
    return cycles * run_ups(sweep, s, layout, tuning->threads);
}
