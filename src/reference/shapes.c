#include "reference/shapes.h"

#include "lib/grid.h"
#include "lib/status.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef void plane_map(double *x, double *y);

/* Maps the unit square. Further axes stay as they are. */
static stg_status map_nodes(stg_grid *grid, plane_map *map, double second_period, stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    if (dim < 2)
        return STG_FAIL(error, STG_INVALID,
                        "the grids skew-box and ring need two or three dimensions");
    const size_t size = stg_grid_points(grid, STG_NODES, NULL, NULL);
    double periods[9], *nodes = stg_block_allocate(&grid->block, dim);
    if (!nodes)
        return STG_OUT_OF_MEMORY(error);
    stg_grid_periods(grid, periods);
    periods[dim + 1] = second_period;
    stg_status status = stg_grid_positions(grid, STG_NODES, nodes, error);
    for (size_t n = 0; n < size && status == STG_OK; n++)
        map(&nodes[n], &nodes[size + n]);
    if (status == STG_OK)
        status = stg_grid_set_nodes(grid, periods, nodes, error);
    free(nodes);
    return status;
}

static void bend(double *x, double *y)
{
    const double u = M_PI * *x, v = M_PI * *y;
    *x += 0.08 * sin(u) * sin(2 * v);
    *y += 0.08 * sin(2 * u) * sin(v);
}

static stg_status make_skew_box(stg_grid *grid, stg_error *error)
{
    return map_nodes(grid, bend, 1, error);
}

static void wind(double *x, double *y)
{
    const double radius = (1 + *x) / 2, angle = 2 * M_PI * *y + 0.3 * *x;
    *x = radius * cos(angle);
    *y = radius * sin(angle);
}

static stg_status make_ring(stg_grid *grid, stg_error *error)
{
    if (stg_grid_end(grid, 0, 0) == STG_PERIODIC)
        return STG_FAIL(
            error, STG_INVALID,
            "the grid ring cannot be periodic along its first axis, which is the radius");
    return map_nodes(grid, wind, 0, error);
}

const stg_built_in_grid *stg_built_in_grid_named(const char *name)
{
    static const stg_built_in_grid grids[] = {{"uniform", NULL, NULL},
                                              {"skew", NULL, stg_grid_set_skew},
                                              {"skew-box", "wall", make_skew_box},
                                              {"ring", "wall,periodic", make_ring}};
    for (size_t n = 0; n < sizeof grids / sizeof *grids; n++)
        if (strcmp(grids[n].name, name) == 0)
            return &grids[n];
    return NULL;
}
