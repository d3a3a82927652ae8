#include "reference/box.h"

#include "lib/grid.h"

stg_box stg_box_from_periods(int dim, const double *periods)
{
    stg_box box = {.dim = dim, .period = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (int a = 0; a < dim; a++)
        for (int c = 0; c < dim; c++)
            box.period[a][c] = periods[a * dim + c];
    for (int a = 0; a < 3; a++) {
        stg_cross3(box.period[(a + 1) % 3], box.period[(a + 2) % 3], box.dual[a]);
        const double volume = stg_dot3(box.dual[a], box.period[a]);
        for (int c = 0; c < 3; c++)
            box.dual[a][c] /= volume;
    }
    return box;
}

stg_box stg_box_of_grid(const stg_grid *grid)
{
    double periods[9];
    stg_grid_periods(grid, periods);
    return stg_box_from_periods(stg_grid_dim(grid), periods);
}

static double extent(const stg_grid *grid, int component)
{
    const double *x = grid->nodes + stg_block_offset(&grid->block, component);
    double low = INFINITY, high = -INFINITY;
    for (size_t n = 0; n < grid->block.size; n++) {
        low = fmin(low, x[n]);
        high = fmax(high, x[n]);
    }
    low = stg_comm_least(stg_grid_comm(grid), low);
    return -stg_comm_least(stg_grid_comm(grid), -high) - low;
}

stg_box stg_box_around(const stg_grid *grid)
{
    const stg_box own = stg_box_of_grid(grid);
    if (!stg_block_is_closed(&grid->block) || stg_grid_is_uniform(grid))
        return own;
    double sides[9] = {0}, volume = 1, normal[3];
    for (int c = 0; c < own.dim; c++) {
        const double period = grid->block.closed[c] ? 0 : fabs(own.period[c][c]);
        volume *= sides[c * own.dim + c] = fmax(extent(grid, c), period);
    }
    stg_cross3(own.period[0], own.period[1], normal);
    return fabs(stg_dot3(normal, own.period[2])) > volume / 8
               ? own
               : stg_box_from_periods(own.dim, sides);
}

void stg_box_wave_vector(const stg_box *box, const double k[3], double vector[3])
{
    for (int c = 0; c < 3; c++) {
        vector[c] = 0;
        for (int a = 0; a < 3; a++)
            vector[c] += a < box->dim ? k[a] * box->dual[a][c] : 0;
    }
}

double stg_cells_per_length(const stg_grid *grid)
{
    const stg_box box = stg_box_of_grid(grid);
    double most = 0;
    for (int a = 0; a < box.dim; a++)
        most = fmax(most, (double)stg_grid_cells(grid, a) * stg_norm3(box.dual[a]));
    return most;
}
