/* A model of what a sweep costs in margins, caches and memory. */
#ifndef STG_COST_H
#define STG_COST_H

#include "lib/sweep/field.h"
#include "lib/sweep/machine.h"
#include "lib/sweep/plan.h"

typedef struct {
    stg_machine machine;
    int threads;
    ptrdiff_t tile[2]; /* along x and y, if the user chose; or 0 */
} stg_tuning;

typedef struct {
    ptrdiff_t tile[2], block;
    bool wraps_rows; /* as in the sweep */
} stg_shape;

static inline ptrdiff_t stg_shape_columns(const stg_shape *s, const int extent[3])
{
    if (s->wraps_rows)
        return stg_row_pitch(s->tile[STG_X], extent[STG_X]);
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

stg_home stg_home_of(double bytes, const stg_machine *machine);

/* These two need the sweep's `field_bytes` and `home`. The cycles are for one line's worth of
 * cells. */
bool stg_needs_prefetching(const stg_sweep *sweep, const stg_shape *s, const stg_layout *layout);
double stg_shape_cycles(const stg_sweep *sweep, const stg_shape *s, const stg_layout *layout,
                        const stg_tuning *tuning);

#endif
