#include "lib/sweep/tiles.h"

#include "lib/sweep/reduce.h"
#include "vector.h"

#include <unistd.h>

/* The model's constants. They only have to rank shapes, and were fitted on AVX-512 servers. */
#define CYCLES_PER_OPERATION 0.5
#define CYCLES_PER_NEAR_LINE 2.5    /* to move a line between the first two caches */
#define CYCLES_PER_SHARED_LINE 8.0  /* to fetch one from the last-level cache */
#define CYCLES_PER_MEMORY_LINE 14.0 /* and from memory */
#define USABLE_CACHE 0.7 /* beyond this share of the private cache, lines start to spill */

#define NEARLY_CACHED 3 /* up to so many caches of fields, prefetching costs more than it saves */

enum {
    ROW_OVERHEAD = 12,    /* starting a row costs about this many cells */
    STREAM_OVERHEAD = 64, /* and starting to read one from memory, this many */
    BLOCK_CELLS = 512,    /* a block of narrow layers is deepened to hold about so many */
    DEEPEST_BLOCK = 32,
    MANY_FIELDS = 20 /* two layers of more than these are too many streams for the prefetcher */
};

typedef struct {
    ptrdiff_t tile[2], block;
} shape;

static double cache_size(int level, double fallback)
{
#ifdef _SC_LEVEL2_CACHE_SIZE
    const long bytes = sysconf(level == 2 ? _SC_LEVEL2_CACHE_SIZE : _SC_LEVEL3_CACHE_SIZE);
    if (bytes > 0)
        return (double)bytes;
#endif
    (void)level;
    return fallback;
}

stg_tuning stg_tuning_for_this_machine(void)
{
    return (stg_tuning){.cache = cache_size(2, 1 << 20), .shared = cache_size(3, 16 << 20) / 2};
}

static ptrdiff_t columns_of(const shape *s, const int extent[3])
{
    return stg_round_up(s->tile[STG_X], STG_LINE) + 2 * stg_round_up(extent[STG_X], STG_LINE);
}

static ptrdiff_t rows_of(const shape *s, const int extent[3])
{
    return s->tile[STG_Y] + 2 * extent[STG_Y];
}

static ptrdiff_t layers_of(const shape *s, const stg_stream *stream)
{
    return stream->head - stream->tail + s->block;
}

/* The cells that are touched for each cell of the tile. */
static double overlap(const shape *s, const stg_layout *layout, const int extent[3], int overhead)
{
    const double area = (double)((columns_of(s, extent) + overhead) * rows_of(s, extent));
    const double depth = 1 + 2.0 * extent[STG_Z] / (double)layout->count[STG_Z];
    return depth * area / (double)(s->tile[STG_X] * s->tile[STG_Y]);
}

static double footprint(const stg_sweep *sweep, const shape *s)
{
    double doubles = 0;
    for (const stg_stream *t = sweep->stream; t < sweep->stream + sweep->streams; t++)
        doubles += (double)(columns_of(s, t->extent) * rows_of(s, t->extent)) *
                   (double)(t->streamed ? 0 : layers_of(s, t) + (t->is_field ? s->block : 0));
    return doubles * sizeof(double);
}

static int field_count(const stg_sweep *sweep)
{
    int count = 0;
    for (int i = 0; i < sweep->streams; i++)
        count += sweep->stream[i].is_field;
    return count;
}

static double cycles_per_line(const stg_plan *plan, const stg_layout *layout,
                              const stg_tuning *tuning)
{
    const double bytes = stg_plan_fields(plan) * stg_layout_bytes(layout);
    if (bytes <= NEARLY_CACHED * tuning->cache)
        return 0;
    return bytes <= tuning->shared ? CYCLES_PER_SHARED_LINE : CYCLES_PER_MEMORY_LINE;
}

static double task_cycles(const stg_pass *pass)
{
    const double lines = pass->inputs + 2 * pass->outputs;
    const int vectors = STG_LINE / VEC_WIDTH;
    return CYCLES_PER_OPERATION * pass->cost * vectors + CYCLES_PER_NEAR_LINE * lines;
}

/* For one line's worth of cells. A line that spills is fetched again, the more often the fuller the
 * cache. */
static double estimate(const stg_sweep *sweep, const shape *s, const stg_layout *layout,
                       const stg_tuning *tuning)
{
    const double fullness = footprint(sweep, s) / tuning->cache;
    double work = 0, fetched = 0, reused = 0;
    for (const stg_task *t = sweep->task; t < sweep->task + sweep->tasks; t++)
        work += task_cycles(t->pass) * overlap(s, layout, t->extent, ROW_OVERHEAD);
    for (const stg_stream *t = sweep->stream; t < sweep->stream + sweep->streams; t++) {
        fetched += t->is_field * overlap(s, layout, t->extent, STREAM_OVERHEAD);
        const double uses = t->streamed ? 0 : (double)layers_of(s, t) / (double)s->block;
        reused += overlap(s, layout, t->extent, 0) * fmin(uses, 1 + fullness);
    }
    const double spilled = fmax(1 - USABLE_CACHE / fullness, 0);
    return work + fetched * sweep->line_cycles + spilled * reused * CYCLES_PER_SHARED_LINE;
}

static int most_layers(const stg_sweep *sweep)
{
    int most = 1;
    for (const stg_task *t = sweep->task; t < sweep->task + sweep->tasks; t++)
        most = t->pass->layers > most ? t->pass->layers : most;
    return most;
}

static bool has_many_streams(const stg_sweep *sweep)
{
    return field_count(sweep) > (sweep->tasks == 1 ? MANY_FIELDS / 2 : MANY_FIELDS);
}

/* The layers that each pass does in its turn. Few keep what it writes in the nearest cache. */
static ptrdiff_t block_for(const stg_sweep *sweep, shape s, const stg_layout *layout)
{
    if (layout->block->dim == 1 || (sweep->line_cycles > 0 && has_many_streams(sweep)))
        return 1;
    ptrdiff_t block = most_layers(sweep);
    while (2 * block * s.tile[STG_X] * s.tile[STG_Y] <= BLOCK_CELLS && block < DEEPEST_BLOCK)
        block *= 2;
    return block;
}

static shape shape_of(const stg_sweep *sweep, const stg_layout *layout, ptrdiff_t width,
                      ptrdiff_t rows)
{
    width = stg_round_up(width, STG_CHUNK);
    shape s = {.tile = {width < layout->count[STG_X] ? width : layout->count[STG_X],
                        rows < layout->count[STG_Y] ? rows : layout->count[STG_Y]}};
    s.block = block_for(sweep, s, layout);
    return s;
}

/* Equal parts, in slowly growing numbers. */
static ptrdiff_t part_size(ptrdiff_t count, ptrdiff_t parts, ptrdiff_t chosen)
{
    return chosen ? chosen : (count + parts - 1) / parts;
}

static shape best_shape(stg_sweep *sweep, const stg_layout *layout, const stg_tuning *tuning)
{
    const ptrdiff_t *count = layout->count;
    shape best = shape_of(sweep, layout, count[STG_X], count[STG_Y]);
    sweep->cycles = INFINITY;
    for (ptrdiff_t nx = 1; nx == 1 || nx * STG_CHUNK <= count[STG_X]; nx += 1 + nx / 6) {
        for (ptrdiff_t ny = 1; ny <= count[STG_Y]; ny += 1 + ny / 4) {
            const shape s =
                shape_of(sweep, layout, part_size(count[STG_X], nx, tuning->tile[STG_X]),
                         part_size(count[STG_Y], ny, tuning->tile[STG_Y]));
            const double cycles =
                estimate(sweep, &s, layout, tuning) * (double)layout->block->size / STG_LINE;
            if (cycles < sweep->cycles) {
                sweep->cycles = cycles;
                best = s;
            }
        }
    }
    return best;
}

static void lay_out_rings(stg_sweep *sweep, const shape *s, const stg_layout *layout)
{
    sweep->ring_doubles = STG_OVERREAD;
    for (stg_stream *t = sweep->stream; t < sweep->stream + sweep->streams; t++) {
        t->pitch = t->is_field ? layout->pitch : columns_of(s, t->extent);
        if (t->is_field)
            continue;
        t->layer_size = stg_odd_lines(t->pitch * rows_of(s, t->extent));
        t->layers = layers_of(s, t);
        t->offset = sweep->ring_doubles + t->extent[STG_Y] * t->pitch +
                    stg_round_up(t->extent[STG_X], STG_LINE);
        sweep->ring_doubles += t->layers * t->layer_size;
    }
    sweep->ring_doubles += STG_OVERREAD;
    for (int i = 0; i < sweep->slots; i++)
        sweep->slot_pitches[i] = sweep->stream[sweep->slot_streams[i]].pitch;
}

/* Each task fetches a share of the next block's fields in proportion to its own work. */
static void share_out_fetching(stg_sweep *sweep, int fields)
{
    double total = 0, done = 0;
    for (const stg_task *t = sweep->task; t < sweep->task + sweep->tasks; t++)
        total += t->pass->cost;
    sweep->ahead_total = 0;
    for (stg_task *t = sweep->task; t < sweep->task + sweep->tasks && total > 0; t++) {
        const int rounds = (int)sweep->block / t->layers;
        done += t->pass->cost;
        const double owed = done / total * (double)(fields * sweep->block) - sweep->ahead_total;
        t->ahead_count = t->pass->cost && owed > 0 ? (int)ceil(owed / rounds) : 0;
        t->ahead_share = t->ahead_count * rounds;
        sweep->ahead_total += t->ahead_share;
    }
}

static int uses_of(const stg_sweep *sweep, int stream)
{
    int uses = 0;
    for (int i = 0; i < sweep->slots; i++)
        uses += sweep->slot_streams[i] == stream;
    return uses;
}

/* A field that is only written need not be read from memory first, nor take room in the caches. */
static void choose_streaming(stg_sweep *sweep)
{
    for (stg_task *t = sweep->task; t < sweep->task + sweep->tasks; t++) {
        for (int i = 0; t->pass->streams && i < t->pass->outputs; i++) {
            const int stream = t->stream[t->pass->inputs + i];
            sweep->stream[stream].streamed =
                sweep->stream[stream].is_field && uses_of(sweep, stream) == 1;
            t->streaming |= (unsigned)sweep->stream[stream].streamed << i;
        }
    }
}

static int fetched_count(const stg_sweep *sweep)
{
    int count = 0;
    for (int i = 0; i < sweep->streams; i++)
        count += sweep->stream[i].is_field && !sweep->stream[i].streamed;
    return count;
}

void stg_choose_tiles(stg_plan *plan, const stg_layout *layout, const stg_tuning *tuning)
{
    for (stg_sweep *sweep = plan->sweep; sweep < plan->sweep + plan->sweeps; sweep++) {
        sweep->line_cycles = cycles_per_line(plan, layout, tuning);
        if (sweep->line_cycles == CYCLES_PER_MEMORY_LINE && VEC_WIDTH == STG_LINE)
            choose_streaming(sweep);
        const shape s = best_shape(sweep, layout, tuning);
        sweep->tile[STG_X] = s.tile[STG_X];
        sweep->tile[STG_Y] = s.tile[STG_Y];
        sweep->block = s.block;
        for (stg_task *t = sweep->task; t < sweep->task + sweep->tasks; t++)
            t->layers = s.block > 1 ? t->pass->layers : 1;
        lay_out_rings(sweep, &s, layout);
        const bool fetches = layout->block->dim > 1 && sweep->line_cycles > 0;
        share_out_fetching(sweep, fetches ? fetched_count(sweep) : 0);
    }
}

double stg_ring_bytes(const stg_plan *plan)
{
    double most = 0;
    for (int i = 0; i < plan->sweeps; i++)
        most = fmax(most, (double)plan->sweep[i].ring_doubles * sizeof(double));
    return most;
}
