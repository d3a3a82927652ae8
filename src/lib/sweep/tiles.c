#include "lib/sweep/tiles.h"

#include "lib/sweep/reduce.h"
#include "lib/sweep/walls.h"
#include "vector.h"

enum {
    WIDEST_LINE = 4096, /* of a tile in 1D, where more cells would only crowd the caches */
    BLOCK_CELLS = 512,  /* a block of narrow layers is deepened to hold about so many */
    DEEPEST_BLOCK = 32,
    LONG_REACH = 3,  /* of a stencil along z; a smaller one is short */
    MANY_FIELDS = 20 /* two layers of more than these are too many streams for the prefetcher */
};

static int field_count(const stg_sweep *sweep)
{
    int count = 0;
    for (int i = 0; i < sweep->streams; i++)
        count += sweep->stream[i].is_field;
    return count;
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

/* Two layers of a short stencil share too few loads to make up for twice the streams. */
static bool gains_from_layers(const stg_sweep *sweep)
{
    if (sweep->home == STG_PRIVATE_CACHE)
        return true;
    if (sweep->tasks == 1 && sweep->home == STG_SHARED_CACHE && sweep->reach[STG_Z] < LONG_REACH)
        return false;
    return !has_many_streams(sweep) || (sweep->tasks > 1 && sweep->home == STG_SHARED_CACHE);
}

/* Such a sweep has no rings and nothing to wait for, so its layers can come in any order. */
static bool is_one_cached_pass(const stg_sweep *sweep, const stg_layout *layout)
{
    return sweep->tasks == 1 && sweep->home == STG_PRIVATE_CACHE && layout->block->dim == 2;
}

/* The layers that each pass does in its turn. Few keep what it writes in the nearest cache. */
static ptrdiff_t block_for(const stg_sweep *sweep, stg_shape s, const stg_layout *layout)
{
    if (layout->block->dim == 1 || !gains_from_layers(sweep))
        return 1;
    const ptrdiff_t cells = sweep->home == STG_PRIVATE_CACHE ? 2 * BLOCK_CELLS : BLOCK_CELLS;
    ptrdiff_t block = most_layers(sweep);
    while (2 * block * s.tile[STG_X] * s.tile[STG_Y] <= cells && block < DEEPEST_BLOCK)
        block *= 2;
    return block;
}

static stg_shape shape_of(const stg_sweep *sweep, const stg_layout *layout, ptrdiff_t width,
                          ptrdiff_t rows)
{
    width =
        stg_length_clear_of_walls(sweep, layout, STG_X, stg_round_up(width, STG_CHUNK), STG_CHUNK);
    rows = stg_length_clear_of_walls(sweep, layout, STG_Y, rows, 1);
    stg_shape s = {.tile = {width < layout->count[STG_X] ? width : layout->count[STG_X],
                            rows < layout->count[STG_Y] ? rows : layout->count[STG_Y]},
                   .wraps_rows = sweep->wraps_rows};
    s.block = block_for(sweep, s, layout);
    return s;
}

/* Equal parts, in slowly growing numbers. */
static ptrdiff_t part_size(ptrdiff_t count, ptrdiff_t parts, ptrdiff_t chosen)
{
    return chosen ? chosen : stg_divide_up(count, parts);
}

static stg_shape best_shape(stg_sweep *sweep, const stg_layout *layout, const stg_tuning *tuning)
{
    const ptrdiff_t *count = layout->count;
    stg_shape best = shape_of(sweep, layout, count[STG_X], count[STG_Y]);
    const ptrdiff_t fewest = layout->block->dim == 1 ? stg_divide_up(count[STG_X], WIDEST_LINE) : 1;
    const ptrdiff_t most = sweep->wraps_rows ? 1 : count[STG_X] / STG_CHUNK;
    sweep->cycles = INFINITY;
    for (ptrdiff_t nx = fewest; nx == fewest || nx <= most; nx += 1 + nx / 6) {
        for (ptrdiff_t ny = 1; ny <= count[STG_Y]; ny += 1 + ny / 4) {
            const stg_shape s =
                shape_of(sweep, layout, part_size(count[STG_X], nx, tuning->tile[STG_X]),
                         part_size(count[STG_Y], ny, tuning->tile[STG_Y]));
            const double cycles = stg_shape_cycles(sweep, &s, layout, tuning) *
                                  (double)layout->block->size / STG_LINE;
            if (cycles < sweep->cycles) {
                sweep->cycles = cycles;
                best = s;
            }
        }
    }
    return best;
}

static void lay_out_rings(stg_sweep *sweep, const stg_shape *s, const stg_layout *layout)
{
    const ptrdiff_t wall_layers =
        (layout->wall[STG_Z][0] + layout->wall[STG_Z][1]) * layout->block->wall_cells;
    sweep->ring_doubles = STG_OVERREAD;
    for (stg_stream *t = sweep->stream; t < sweep->stream + sweep->streams; t++) {
        t->pitch = t->is_field ? layout->pitch : stg_shape_columns(s, t->extent);
        if (t->is_field)
            continue;
        t->layer_size = stg_odd_lines(t->pitch * stg_shape_rows(s, t->extent));
        t->layers = stg_shape_layers(s, t);
        t->offset = sweep->ring_doubles + t->extent[STG_Y] * t->pitch +
                    stg_round_up(t->extent[STG_X], STG_LINE);
        sweep->ring_doubles += (t->layers + wall_layers) * t->layer_size + STG_LINE;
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
            sweep->stream[stream].streamed = sweep->stream[stream].is_field &&
                                             uses_of(sweep, stream) == 1 &&
                                             !sweep->stream[stream].wrapped;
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
    const double bytes = stg_plan_fields(plan) * stg_layout_bytes(layout);
    for (stg_sweep *sweep = plan->sweep; sweep < plan->sweep + plan->sweeps; sweep++) {
        sweep->field_bytes = bytes;
        sweep->home = stg_home_of(bytes, &tuning->machine);
        if (sweep->home == STG_MEMORY && VEC_WIDTH == STG_LINE)
            choose_streaming(sweep);
        const stg_shape s = best_shape(sweep, layout, tuning);
        sweep->tile[STG_X] = s.tile[STG_X];
        sweep->tile[STG_Y] = s.tile[STG_Y];
        sweep->reversible = is_one_cached_pass(sweep, layout);
        sweep->block = sweep->reversible ? DEEPEST_BLOCK : s.block;
        for (stg_task *t = sweep->task; t < sweep->task + sweep->tasks; t++)
            t->layers = s.block > 1 ? t->pass->layers : 1;
        lay_out_rings(sweep, &s, layout);
        share_out_fetching(sweep,
                           stg_needs_prefetching(sweep, &s, layout) ? fetched_count(sweep) : 0);
    }
}

double stg_ring_bytes(const stg_plan *plan)
{
    double most = 0;
    for (int i = 0; i < plan->sweeps; i++)
        most = fmax(most, (double)plan->sweep[i].ring_doubles * sizeof(double));
    return most;
}
