/* Runs a pass where there may be walls. Nothing is read or written beyond one. In the cells next to
 * it, the stencils are worked out with their closures, and the pass's `run_edge` does the rest.
 * Which of the two forms a cell gets depends on its place in the whole grid alone.
 *
 * A closure reads all of its wall's cells, which is farther than the interior stencil reaches. So
 * those cells are always done in one go, and no cut between tiles or processes comes near them. */
#ifndef STG_WALLS_H
#define STG_WALLS_H

#include "lib/orders.h"
#include "lib/sweep/field.h"
#include "lib/sweep/plan.h"

/* The cells of the block between those of its walls; without a wall, that side has no bound. */
typedef struct {
    ptrdiff_t first, end;
} stg_stretch;

stg_stretch stg_clear_of_walls(const stg_layout *layout, int axis);

/* How far a cut across an axis must stay from a wall, in a sweep. */
ptrdiff_t stg_wall_clearance(const stg_sweep *sweep, const stg_layout *layout, int axis);

/* The shortest length of a tile from `wanted` up, in steps of `step`, whose cuts keep it. */
ptrdiff_t stg_length_clear_of_walls(const stg_sweep *sweep, const stg_layout *layout, int axis,
                                    ptrdiff_t wanted, ptrdiff_t step);

/* Whether the cuts between processes keep it, in all sweeps. The same on every process. */
bool stg_blocks_clear_walls(const stg_plan *plan, const stg_layout *layout);

/* The doubles of scratch memory that the sweep's passes need. */
size_t stg_wall_scratch(const stg_sweep *sweep);

/* The span must end at the walls. `layers` is what the task does at once. */
void stg_run_between_walls(const stg_layout *layout, const stg_order *order, const stg_pass *pass,
                           int layers, const stg_span *span, double *scratch);

#endif
