#include "lib/sweep/overlap.h"

#include "lib/sweep/walls.h"

#define AFFORDABLE 0.03 /* the share of a sweep that may go to repeated work and idle threads */

/* It reaches up to a wall, and is empty if its other side would come too near to that. */
static stg_tile interior_of(const stg_sweep *sweep, const stg_layout *layout)
{
    stg_tile box = {{0}, {layout->count[STG_X], layout->count[STG_Y], layout->count[STG_Z]}};
    if (layout->split[STG_Y]) {
        box.first[STG_Y] += sweep->reach[STG_Y];
        box.end[STG_Y] -= sweep->reach[STG_Y];
    }
    if (layout->split[STG_Z] && sweep->reach[STG_Z]) {
        box.first[STG_Z] = stg_round_up(sweep->reach[STG_Z], STG_MAX_LAYERS);
        box.end[STG_Z] = (box.end[STG_Z] - sweep->reach[STG_Z]) / STG_MAX_LAYERS * STG_MAX_LAYERS;
    }
    for (int axis = STG_Y; axis <= STG_Z; axis++) {
        const ptrdiff_t least = stg_wall_clearance(sweep, layout, axis);
        const bool *wall = layout->wall[axis];
        box.first[axis] = wall[0] ? 0 : box.first[axis];
        box.end[axis] = wall[1] ? layout->count[axis] : box.end[axis];
        if (wall[0] != wall[1] && box.end[axis] - box.first[axis] < least)
            box.end[axis] = box.first[axis];
    }
    return box;
}

/* Goes along y last, and starts with the first tiles that are clear of the lower edge there. */
static stg_tile tile_in_turn(const stg_overlap *overlap, ptrdiff_t n)
{
    const ptrdiff_t *count = overlap->tiling.count, rows = overlap->tiling.size[STG_Y];
    const ptrdiff_t clear = stg_round_up(overlap->interior.first[STG_Y], rows) / rows;
    const ptrdiff_t x = n % count[STG_X], z = n / count[STG_X] % count[STG_Z];
    const ptrdiff_t y = (n / count[STG_X] / count[STG_Z] + clear) % count[STG_Y];
    return stg_nth_tile(&overlap->tiling, overlap->layout,
                        x + count[STG_X] * (y + count[STG_Y] * z));
}

stg_tile stg_overlap_core(const stg_overlap *overlap, ptrdiff_t n)
{
    stg_tile core = tile_in_turn(overlap, n);
    for (int axis = STG_Y; axis <= STG_Z; axis++) {
        if (core.first[axis] < overlap->interior.first[axis])
            core.first[axis] = overlap->interior.first[axis];
        if (core.end[axis] > overlap->interior.end[axis])
            core.end[axis] = overlap->interior.end[axis];
    }
    return core;
}

/* What is left of a tile around its core. */
static int peel(stg_tile tile, const stg_tile *core, stg_tile rims[STG_MAX_RIMS])
{
    int count = 0;
    for (int axis = STG_Y; axis <= STG_Z; axis++) {
        if (tile.first[axis] < core->first[axis]) {
            rims[count] = tile;
            tile.first[axis] = rims[count++].end[axis] = core->first[axis];
        }
        if (tile.end[axis] > core->end[axis]) {
            rims[count] = tile;
            tile.end[axis] = rims[count++].first[axis] = core->end[axis];
        }
    }
    return count;
}

int stg_overlap_rest(const stg_overlap *overlap, ptrdiff_t n, stg_tile pieces[STG_MAX_RIMS])
{
    pieces[0] = tile_in_turn(overlap, n);
    if (n >= overlap->early)
        return 1;
    const stg_tile core = stg_overlap_core(overlap, n);
    return peel(pieces[0], &core, pieces);
}

/* How far the passes go beyond a tile, on both sides together, weighted by their cost. */
static void mean_margins(const stg_sweep *sweep, double margin[3])
{
    double total = 1, sum[3] = {0};
    for (const stg_task *task = sweep->task; task < sweep->task + sweep->tasks; task++) {
        total += task->pass->cost;
        for (int axis = 0; axis < 3; axis++)
            sum[axis] += 2.0 * task->pass->cost * task->extent[axis];
    }
    for (int axis = 0; axis < 3; axis++)
        margin[axis] = sum[axis] / total;
}

/* In cells; 0 for an empty tile. */
static double work_of(stg_tile tile, const double margin[3])
{
    double work = 1;
    for (int axis = 0; axis < 3; axis++) {
        const ptrdiff_t length = tile.end[axis] - tile.first[axis];
        work *= length > 0 ? (double)length + margin[axis] : 0;
    }
    return work;
}

/* What it costs to make one more tile of each thread early; negative if one of them has no core.
 * Every thread is held up until the largest core is done. */
static double waste_of_round(const stg_overlap *overlap, int threads, const double margin[3])
{
    double largest = 0, waste = 0;
    for (ptrdiff_t n = overlap->early; n < overlap->early + threads; n++) {
        const stg_tile tile = tile_in_turn(overlap, n), core = stg_overlap_core(overlap, n);
        const double work = work_of(core, margin);
        if (work == 0)
            return -1;
        largest = work > largest ? work : largest;
        stg_tile rims[STG_MAX_RIMS];
        for (int i = peel(tile, &core, rims) - 1; i >= 0; i--)
            waste += work_of(rims[i], margin);
        waste -= work_of(tile, margin);
    }
    waste += threads * largest;
    return waste > 0 ? waste : 0;
}

stg_overlap stg_overlap_plan(const stg_sweep *sweep, const stg_layout *layout, int threads)
{
    stg_overlap overlap = {.layout = layout,
                           .tiling = stg_tiling_for(sweep, layout, threads),
                           .interior = interior_of(sweep, layout)};
    double margin[3];
    mean_margins(sweep, margin);
    double budget = AFFORDABLE * (double)overlap.tiling.total *
                    work_of(stg_nth_tile(&overlap.tiling, layout, 0), margin);
    while (overlap.early + threads <= overlap.tiling.total) {
        const double waste = waste_of_round(&overlap, threads, margin);
        if (waste < 0 || waste > budget)
            break;
        budget -= waste;
        overlap.early += threads;
    }
    return overlap;
}
