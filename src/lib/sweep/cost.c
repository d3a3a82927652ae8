#include "lib/sweep/cost.h"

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
    PIECE_OVERHEAD = 160, /* and fetching only a piece of one, this many */
    LONG_ROW = 1024
};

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

/* How many times over the tiles cover an axis, if each has so many cells to spare. */
static double coverage(ptrdiff_t count, ptrdiff_t tile, ptrdiff_t spare)
{
    return 1 + (double)(stg_divide_up(count, tile) * spare) / (double)count;
}

/* The cells that are touched for each cell of the block. */
static double overlap(const stg_shape *s, const stg_layout *layout, const int extent[3],
                      ptrdiff_t overhead)
{
    const ptrdiff_t *count = layout->count, margin = stg_round_up(extent[STG_X], STG_LINE);
    return coverage(count[STG_X], s->tile[STG_X], 2 * margin + overhead) *
           coverage(count[STG_Y], s->tile[STG_Y], 2 * extent[STG_Y]) *
           coverage(count[STG_Z], count[STG_Z], 2 * extent[STG_Z]);
}

static bool has_whole_rows(const stg_shape *s, const stg_layout *layout)
{
    return s->tile[STG_X] == layout->count[STG_X];
}

/* Whole rows follow one another in memory, so they come as one stream, ghosts and all. */
static double fetched_overlap(const stg_shape *s, const stg_layout *layout, const int extent[3])
{
    const ptrdiff_t gap = layout->pitch - stg_shape_columns(s, extent);
    return overlap(s, layout, extent, has_whole_rows(s, layout) ? gap : PIECE_OVERHEAD);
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

stg_home stg_home_of(const stg_plan *plan, const stg_layout *layout, const stg_tuning *tuning)
{
    const double bytes = stg_plan_fields(plan) * stg_layout_bytes(layout);
    if (bytes <= NEARLY_CACHED * tuning->cache)
        return STG_PRIVATE_CACHE;
    return bytes <= tuning->shared ? STG_SHARED_CACHE : STG_MEMORY;
}

static double line_cycles(stg_home home)
{
    return home == STG_MEMORY         ? CYCLES_PER_MEMORY_LINE
           : home == STG_SHARED_CACHE ? CYCLES_PER_SHARED_LINE
                                      : 0;
}

/* The hardware follows a single pass along long or whole rows by itself, and does so faster. */
bool stg_needs_prefetching(const stg_sweep *sweep, const stg_shape *s, const stg_layout *layout)
{
    const bool followed = s->tile[STG_X] >= LONG_ROW || has_whole_rows(s, layout);
    return sweep->home != STG_PRIVATE_CACHE && layout->block->dim > 1 &&
           (sweep->tasks > 1 || !followed);
}

static double task_cycles(const stg_pass *pass)
{
    const double lines = pass->inputs + 2 * pass->outputs;
    const int vectors = STG_LINE / VEC_WIDTH;
    return CYCLES_PER_OPERATION * pass->cost * vectors + CYCLES_PER_NEAR_LINE * lines;
}

/* A line that spills is fetched again, the more often the fuller the cache. A single
 * pass goes round all its lines in order, so there it is gone at each of its uses, and
 * comes back in too many streams to be prefetched. */
double stg_shape_cycles(const stg_sweep *sweep, const stg_shape *s, const stg_layout *layout,
                        const stg_tuning *tuning)
{
    const double bytes = footprint(sweep, s), fullness = bytes / tuning->cache;
    double work = 0, fetched = 0, reused = 0;
    for (const stg_task *t = sweep->task; t < sweep->task + sweep->tasks; t++)
        work += task_cycles(t->pass) * overlap(s, layout, t->extent, ROW_OVERHEAD);
    for (const stg_stream *t = sweep->stream; t < sweep->stream + sweep->streams; t++) {
        fetched += t->is_field * fetched_overlap(s, layout, t->extent);
        const double uses = t->streamed ? 0 : (double)stg_shape_layers(s, t) / (double)s->block;
        reused += overlap(s, layout, t->extent, 0) *
                  (sweep->tasks == 1 ? uses : fmin(uses, 1 + fullness));
    }
    const double spilled = fmax(1 - USABLE_CACHE / fullness, 0);
    const double exposed = stg_needs_prefetching(sweep, s, layout) ? 1 : 0.5;
    const bool slow = sweep->tasks == 1 || bytes > tuning->shared;
    const double again = slow ? CYCLES_PER_MEMORY_LINE : CYCLES_PER_SHARED_LINE;
    return work + exposed * fetched * line_cycles(sweep->home) + spilled * reused * again;
}
