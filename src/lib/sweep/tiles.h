/* Chooses tile shapes from a model of the cost of margins, caches and memory. */
#ifndef STG_TILES_H
#define STG_TILES_H

#include "lib/sweep/field.h"
#include "lib/sweep/plan.h"

typedef struct {
    double cache;      /* bytes private to a core */
    double shared;     /* bytes in the last level that a run may count on */
    ptrdiff_t tile[2]; /* along x and y, if the user chose; or 0 */
} stg_tuning;

stg_tuning stg_tuning_for_this_machine(void);

/* Completes the plan's sweeps for a layout. */
void stg_choose_tiles(stg_plan *plan, const stg_layout *layout, const stg_tuning *tuning);

/* Of the rings of one thread, once the tiles are chosen. */
double stg_ring_bytes(const stg_plan *plan);

#endif
