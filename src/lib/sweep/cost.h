/* A model of what a sweep costs in margins, caches and memory. */
#ifndef STG_COST_H
#define STG_COST_H

#include "lib/sweep/field.h"
#include "lib/sweep/plan.h"

typedef struct {
    double cache;      /* bytes private to a core */
    double shared;     /* bytes in the last level that a run may count on */
    ptrdiff_t tile[2]; /* along x and y, if the user chose; or 0 */
} stg_tuning;

stg_tuning stg_tuning_for_this_machine(void);

typedef struct {
    ptrdiff_t tile[2], block;
} stg_shape;

static inline ptrdiff_t stg_shape_columns(const stg_shape *s, const int extent[3])
{
    return stg_round_up(s->tile[STG_X], STG_LINE) + 2 * stg_round_up(extent[STG_X], STG_LINE);
}

static inline ptrdiff_t stg_shape_rows(const stg_shape *s, const int extent[3])
{
    return s->tile[STG_Y] + 2 * extent[STG_Y];
}

static inline ptrdiff_t stg_shape_layers(const stg_shape *s, const stg_stream *stream)
{
    return stream->head - stream->tail + s->block;
}

stg_home stg_home_of(const stg_plan *plan, const stg_layout *layout, const stg_tuning *tuning);

/* These two need the sweep's `home`. The cycles are for one line's worth of cells. */
bool stg_needs_prefetching(const stg_sweep *sweep, const stg_shape *s, const stg_layout *layout);
double stg_shape_cycles(const stg_sweep *sweep, const stg_shape *s, const stg_layout *layout,
                        const stg_tuning *tuning);

#endif
