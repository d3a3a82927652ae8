/* Chooses the cheapest tiles, and lays out the rings and the prefetching for them. */
#ifndef STG_TILES_H
#define STG_TILES_H

#include "lib/sweep/cost.h"

/* Completes the plan's sweeps for a layout. */
void stg_choose_tiles(stg_plan *plan, const stg_layout *layout, const stg_tuning *tuning);

/* Of the rings of one thread, once the tiles are chosen. */
double stg_ring_bytes(const stg_plan *plan);

#endif
