/* What bounds a grid: its ends and its bottom. */
#include "lib/grid.h"
#include "lib/mapping.h"
#include "lib/orders.h"
#include "lib/status.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static stg_status check_ends(const stg_grid *grid, int axis, stg_end low, stg_end high,
                             stg_error *error)
{
    if (!grid)
        return STG_FAIL(error, STG_INVALID, "the grid must not be NULL");
    if (axis < 0 || axis >= grid->block.dim)
        return STG_FAIL(error, STG_INVALID, "a grid in %dD has no axis %d", grid->block.dim, axis);
    if ((unsigned)low > STG_OPEN_SIDE || (unsigned)high > STG_OPEN_SIDE)
        return STG_FAIL(error, STG_INVALID, "there is no end number %d",
                        (int)((unsigned)low > STG_OPEN_SIDE ? low : high));
    if ((low == STG_PERIODIC) != (high == STG_PERIODIC))
        return STG_FAIL(error, STG_INVALID, "the %c-axis cannot be periodic at one end only",
                        "xyz"[axis]);
    if (grid->nodes || grid->bottom || grid->block.peers)
        return STG_FAIL(error, STG_INVALID,
                        "a grid's ends must be set before its nodes, bottom and distribution");
    return STG_OK;
}

static stg_status make_room_for_closures(stg_grid *grid, int axis, stg_error *error)
{
    const stg_order *built;
    STG_TRY(stg_order_find(grid->order, &built, error));
    if (!built->walls)
        return STG_FAIL(error, STG_INVALID,
                        "walls and open sides exist up to order %d, so the %c-axis cannot have "
                        "them at order %d",
                        STG_HIGHEST_WALL_ORDER, "xyz"[axis], grid -> order);
    const size_t cells = stg_grid_cells(grid, axis), needed = 2 * (size_t)built->walls->width;
    if (cells < needed)
        return STG_FAIL(error, STG_INVALID,
                        "order %d needs at least %zu cells between the ends of the %c-axis, which "
                        "has %zu; use more cells or a lower order",
                        grid->order, needed, "xyz"[axis], cells);
    grid->block.wall_cells = built->walls->width + 1;
    return STG_OK;
}

stg_status stg_grid_set_ends(stg_grid *grid, int axis, stg_end low, stg_end high, stg_error *error)
{
    STG_TRY(check_ends(grid, axis, low, high, error));
    const bool closed = low != STG_PERIODIC;
    if (closed)
        STG_TRY(make_room_for_closures(grid, axis, error));
    stg_block *block = &grid->block;
    block->cells[axis] = block->count[axis] = stg_block_true_cells(block, axis) + closed;
    block->closed[axis] = closed;
    block->size = block->count[0] * block->count[1] * block->count[2];
    grid->ends[axis][0] = low;
    grid->ends[axis][1] = high;
    return STG_OK;
}

stg_end stg_grid_end(const stg_grid *grid, int axis, int side)
{
    return axis >= 0 && axis < 3 ? grid->ends[axis][side != 0] : STG_PERIODIC;
}

static stg_status check_bottom(const stg_grid *grid, const double *bottom, stg_error *error)
{
    size_t index[3], count[3], i = 0;
    const size_t size = stg_grid_points(grid, STG_CENTRES, index, count);
    while (i < size && isfinite(bottom[i]))
        i++;
    if (i == size)
        return STG_OK;
    for (int a = 0; a < 3; i /= count[a++])
        index[a] += i % count[a];
    char place[STG_INDEX_SIZE];
    stg_format_index(grid->block.dim, index, place);
    return STG_FAIL(error, STG_INVALID,
                    "the bottom is not finite in cell %s; land masks are not supported", place);
}

stg_status stg_grid_set_bottom(stg_grid *grid, const double *bottom, stg_error *error)
{
    if (!grid || !bottom)
        return STG_FAIL(error, STG_INVALID, "the grid and the bottom must not be NULL");
    STG_TRY(stg_comm_agree(stg_grid_comm(grid), check_bottom(grid, bottom, error), error));
    double *copy = stg_block_allocate(&grid->block, 1);
    if (!copy)
        return STG_OUT_OF_MEMORY(error);
    memcpy(copy, bottom, stg_grid_size(grid) * sizeof *copy);
    free(grid->bottom);
    grid->bottom = copy;
    return STG_OK;
}

const double *stg_grid_bottom(const stg_grid *grid)
{
    return grid->bottom;
}
