#include "lib/sweep/tiling.h"

#include "lib/sweep/walls.h"

/* Each cut across z costs a run-up, so there are only enough to give the threads equal shares. */
stg_tiling stg_tiling_for(const stg_sweep *sweep, const stg_layout *layout, int threads)
{
    stg_tiling t = {.size = {sweep->tile[STG_X], sweep->tile[STG_Y]}};
    t.count[STG_X] = stg_divide_up(layout->count[STG_X], t.size[STG_X]);
    t.count[STG_Y] = stg_divide_up(layout->count[STG_Y], t.size[STG_Y]);
    ptrdiff_t bands = stg_divide_up(layout->count[STG_Z], STG_TALLEST_TILE);
    while (t.count[STG_X] * t.count[STG_Y] * bands % threads)
        bands++;
    t.size[STG_Z] = stg_round_up(stg_divide_up(layout->count[STG_Z], bands), STG_MAX_LAYERS);
    t.size[STG_Z] = stg_length_clear_of_walls(sweep, layout, STG_Z, t.size[STG_Z], STG_MAX_LAYERS);
    t.count[STG_Z] = stg_divide_up(layout->count[STG_Z], t.size[STG_Z]);
    t.total = t.count[STG_X] * t.count[STG_Y] * t.count[STG_Z];
    return t;
}

stg_tile stg_nth_tile(const stg_tiling *t, const stg_layout *layout, ptrdiff_t n)
{
    stg_tile tile;
    for (int axis = 0; axis < 3; axis++) {
        tile.first[axis] = n % t->count[axis] * t->size[axis];
        tile.end[axis] = tile.first[axis] + t->size[axis];
        if (tile.end[axis] > layout->count[axis])
            tile.end[axis] = layout->count[axis];
        n /= t->count[axis];
    }
    return tile;
}
