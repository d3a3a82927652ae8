/* Where the points of a grid lie. */
#include "lib/grid.h"
#include "lib/mapping.h"
#include "lib/status.h"

#include <stdlib.h>
#include <string.h>

/* The share of its period that a point has covered along an axis. */
static double phase(const stg_grid *grid, stg_location where, int axis, size_t index)
{
    const stg_block *block = &grid->block;
    const double within =
        where == STG_NODES ? 0 : ((int)where == axis ? 1 : 0.5) - block->closed[axis];
    const double cells = (double)stg_block_true_cells(block, axis);
    return axis < block->dim ? ((double)index + within) / cells : 0;
}

/* The undisplaced lattice, which on a uniform grid is the grid itself. */
static double lattice(const stg_grid *grid, double xi, double eta, double zeta, int c)
{
    const double(*periods)[3] = grid->periods;
    return grid->origin[c] + (xi * periods[0][c] + eta * periods[1][c] + zeta * periods[2][c]);
}

void stg_grid_uniform_position(const stg_grid *grid, stg_location where, const size_t index[3],
                               double position[3])
{
    const double xi = phase(grid, where, 0, index[0]), eta = phase(grid, where, 1, index[1]);
    const double zeta = phase(grid, where, 2, index[2]);
    for (int c = 0; c < 3; c++)
        position[c] = lattice(grid, xi, eta, zeta, c);
}

/* `mirror` gives the sign of the displacements that `positions` holds; NULL if it holds none. */
static void add_lattice(const stg_grid *grid, stg_location where, const double *mirror,
                        double *positions)
{
    const stg_block *block = &grid->block;
    const size_t runs = stg_block_runs(block);
    STG_PARALLEL_FOR(block)
    for (size_t number = 0; number < runs; number++) {
        const stg_run run = stg_block_run(block, number);
        const double eta = phase(grid, where, 1, run.index[1]);
        const double zeta = phase(grid, where, 2, run.index[2]);
        for (int c = 0; c < block->dim; c++) {
            double *x = positions + stg_block_offset(block, c) + run.start;
            for (size_t i = 0; i < run.length; i++) {
                const double xi = phase(grid, where, 0, run.index[0] + i);
                const double point = lattice(grid, xi, eta, zeta, c);
                x[i] = mirror ? point + mirror[c] * x[i] : point;
            }
        }
    }
}

stg_status stg_grid_mapped_positions(const stg_grid *grid, stg_mapping *map, stg_location where,
                                     double *positions, stg_error *error)
{
    stg_mapping_displacements(map, stg_place_of(where), positions);
    add_lattice(grid, where, map->mirror, positions);
    return map->exhausted ? STG_OUT_OF_MEMORY(error) : STG_OK;
}

static stg_status interpolate_positions(const stg_grid *grid, stg_location where, double *positions,
                                        stg_error *error)
{
    stg_mapping map = {0};
    stg_status status = stg_grid_mapping(grid, &map, error);
    if (status == STG_OK)
        status = stg_grid_mapped_positions(grid, &map, where, positions, error);
    stg_mapping_free(&map);
    return status;
}

static stg_status positions_in_block(const stg_grid *grid, stg_location where, double *positions,
                                     stg_error *error)
{
    const stg_block *block = &grid->block;
    if (!grid->nodes)
        add_lattice(grid, where, NULL, positions);
    else if (where == STG_NODES)
        memcpy(positions, grid->nodes, stg_block_offset(block, block->dim) * sizeof *positions);
    else
        return interpolate_positions(grid, where, positions, error);
    return STG_OK;
}

/* Copies dim fields of the block to arrays as the user knows them. */
static void drop_unused(const stg_block *block, unsigned place, const double *padded, double *out)
{
    const size_t *count = block->count, skipped = stg_block_unused(block, place, 0);
    for (size_t row = 0; row < stg_block_offset(block, block->dim) / count[0]; row++) {
        if (row % count[1] < stg_block_unused(block, place, 1) ||
            row / count[1] % count[2] < stg_block_unused(block, place, 2))
            continue;
        memcpy(out, padded + row * count[0] + skipped, (count[0] - skipped) * sizeof *out);
        out += count[0] - skipped;
    }
}

stg_status stg_grid_positions(const stg_grid *grid, stg_location where, double *positions,
                              stg_error *error)
{
    if (!grid || !positions)
        return STG_FAIL(error, STG_INVALID, "the grid and the positions must not be NULL");
    const stg_block *block = &grid->block;
    if (where != STG_CENTRES && where != STG_NODES && (unsigned)where >= (unsigned)block->dim)
        return STG_FAIL(error, STG_INVALID, "a grid in %dD has no location %d", block->dim,
                        (int)where);
    if (!stg_block_is_closed(block))
        return positions_in_block(grid, where, positions, error);
    double *padded = stg_block_allocate(block, block->dim);
    if (!padded)
        return STG_OUT_OF_MEMORY(error);
    const stg_status status = positions_in_block(grid, where, padded, error);
    if (status == STG_OK)
        drop_unused(block, stg_place_of(where), padded, positions);
    free(padded);
    return status;
}
