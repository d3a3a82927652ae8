#include "lib/grid.h"

#include "lib/mapping.h"
#include "lib/orders.h"
#include "lib/status.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_AXIS_CELLS ((size_t)1 << 30)
/* So that no count of bytes overflows, at thousands of bytes a cell. */
#define MAX_CELLS (SIZE_MAX >> 14)

/* ---- Creation and properties ---- */

static stg_status whole_block(int dim, const size_t *cells, stg_block *block, stg_error *error)
{
    if (dim < 1 || dim > 3)
        return STG_FAIL(error, STG_INVALID, "a grid has 1, 2 or 3 dimensions, not %d", dim);
    *block = (stg_block){.dim = dim, .cells = {1, 1, 1}, .count = {1, 1, 1}, .size = 1};
    for (int a = 0; a < dim; a++) {
        if (cells[a] < 1 || cells[a] > MAX_AXIS_CELLS)
            return STG_FAIL(error, STG_INVALID, "an axis has from 1 to %zu cells, not %zu",
                            MAX_AXIS_CELLS, cells[a]);
        if (cells[a] > MAX_CELLS / block->size)
            return STG_FAIL(error, STG_INVALID, "the grid is too large: it has more than %zu cells",
                            MAX_CELLS);
        block->cells[a] = block->count[a] = cells[a];
        block->size *= cells[a];
    }
    return STG_OK;
}

stg_status stg_grid_create(int dim, const size_t *cells, int order, stg_grid **grid,
                           stg_error *error)
{
    if (grid)
        *grid = NULL;
    if (!grid || !cells)
        return STG_FAIL(error, STG_INVALID, "the cell counts and the grid must not be NULL");
    stg_grid made = {.order = order, .periods = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    const stg_order *built;
    STG_TRY(whole_block(dim, cells, &made.block, error));
    STG_TRY(stg_order_find(order, &built, error));
    *grid = malloc(sizeof made);
    if (!*grid)
        return STG_OUT_OF_MEMORY(error);
    **grid = made;
    return STG_OK;
}

static stg_status check_splittable(const stg_grid *grid, const stg_comm *comm, stg_error *error)
{
    stg_grid first = grid ? *grid : (stg_grid){0};
    stg_comm_share(comm, 0, &first, sizeof first);
    if (!grid)
        return STG_FAIL(error, STG_INVALID, "the grid must not be NULL");
    if (grid->nodes || grid->block.peers)
        return STG_FAIL(error, STG_INVALID,
                        "a grid can be distributed only once, and before its nodes are set");
    if (grid->bottom)
        return STG_FAIL(error, STG_INVALID, "a grid must be distributed before it gets a bottom");
    if (memcmp(first.ends, grid->ends, sizeof first.ends) != 0)
        return STG_FAIL(error, STG_INVALID, "ranks 0 and %d differ in their grid's ends",
                        stg_comm_rank(comm));
    if (first.order != grid->order || first.block.dim != grid->block.dim ||
        memcmp(first.block.cells, grid->block.cells, sizeof first.block.cells) != 0)
        return STG_FAIL(error, STG_INVALID, "ranks 0 and %d differ in their grid's cells or order",
                        stg_comm_rank(comm));
    return STG_OK;
}

stg_status stg_grid_split(stg_grid *grid, const stg_comm *comm, stg_error *error)
{
    STG_TRY(stg_comm_agree(comm, check_splittable(grid, comm, error), error));
    return stg_comm_size(comm) > 1 ? stg_partition_create(&grid->block, comm, error) : STG_OK;
}

void stg_grid_free(stg_grid *grid)
{
    if (!grid)
        return;
    stg_partition_free(&grid->block);
    free(grid->nodes);
    free(grid->bottom);
    free(grid);
}

int stg_grid_dim(const stg_grid *grid)
{
    return grid->block.dim;
}

int stg_grid_order(const stg_grid *grid)
{
    return grid->order;
}

size_t stg_grid_cells(const stg_grid *grid, int axis)
{
    return axis >= 0 && axis < 3 ? stg_block_true_cells(&grid->block, axis) : 1;
}

void stg_grid_periods(const stg_grid *grid, double *periods)
{
    const int dim = grid->block.dim;
    for (int a = 0; a < dim; a++)
        for (int c = 0; c < dim; c++)
            periods[a * dim + c] = grid->periods[a][c];
}

int stg_grid_is_uniform(const stg_grid *grid)
{
    return !grid->nodes;
}

size_t stg_grid_points(const stg_grid *grid, stg_location where, size_t first[3], size_t count[3])
{
    const stg_block *block = &grid->block;
    const unsigned place = (unsigned)where <= STG_NODES ? stg_place_of(where) : 0;
    size_t size = 1;
    for (int a = 0; a < 3; a++) {
        const size_t unused = stg_block_unused(block, place, a);
        if (first)
            first[a] = block->first[a] + unused - (block->closed[a] && !(place >> a & 1));
        if (count)
            count[a] = block->count[a] - unused;
        size *= block->count[a] - unused;
    }
    return size;
}

void stg_grid_block(const stg_grid *grid, size_t first[3], size_t count[3])
{
    stg_grid_points(grid, STG_CENTRES, first, count);
}

size_t stg_grid_size(const stg_grid *grid)
{
    return stg_grid_points(grid, STG_CENTRES, NULL, NULL);
}

/* ---- Meshes ---- */

static stg_status mesh_of(const stg_grid *grid, stg_mesh *mesh, stg_error *error)
{
    const stg_order *built;
    STG_TRY(stg_order_find(grid->order, &built, error));
    *mesh = (stg_mesh){.block = &grid->block,
                       .order = grid->order,
                       .alpha = built->alpha,
                       .beta = built->beta,
                       .nodes = grid->nodes,
                       .walls = built->walls};
    memcpy(mesh->periods, grid->periods, sizeof mesh->periods);
    return STG_OK;
}

void stg_format_index(int dim, const size_t index[3], char text[STG_INDEX_SIZE])
{
    for (int a = 0, used = 0; a < dim; a++)
        used += snprintf(text + used, STG_INDEX_SIZE - (size_t)used, "%s%zu%s", a ? ", " : "(",
                         index[a], a + 1 < dim ? "" : ")");
}

static stg_status explain(const stg_grid *grid, stg_mesh_status status, const size_t cell[3],
                          stg_error *error)
{
    char index[STG_INDEX_SIZE];
    stg_format_index(grid->block.dim, cell, index);
    switch (status) {
    case STG_MESH_OK:
        return STG_OK;
    case STG_MESH_BAD_PERIODS:
        return STG_FAIL(error, STG_BAD_GRID,
                        "the period vectors must be finite and independent, and give cells a "
                        "volume that a double can hold");
    case STG_MESH_NOT_FINITE:
        return STG_FAIL(error, STG_BAD_GRID, "%s %s is not finite",
                        stg_block_is_closed(&grid->block) ? "node" : "the lowest node of cell",
                        index);
    case STG_MESH_FOLDED:
        return STG_FAIL(error, STG_BAD_GRID, "the grid is folded or degenerate in cell %s", index);
    case STG_MESH_TOO_ROUGH:
        return STG_FAIL(error, STG_BAD_GRID,
                        "the grid is stretched or bent too sharply at cell %s for order %d; use "
                        "a smoother or finer grid, or a lower order",
                        index, grid->order);
    case STG_MESH_NO_MEMORY:
        break;
    }
    return STG_OUT_OF_MEMORY(error);
}

stg_status stg_grid_mapping(const stg_grid *grid, stg_mapping *map, stg_error *error)
{
    stg_mesh mesh;
    STG_TRY(mesh_of(grid, &mesh, error));
    return explain(grid, stg_mapping_create(&mesh, map), map->bad_cell, error);
}

stg_status stg_grid_derive(const stg_grid *grid, stg_geometry *geometry, stg_error *error)
{
    stg_mesh mesh;
    size_t cell[3];
    STG_TRY(mesh_of(grid, &mesh, error));
    return explain(grid, stg_geometry_derive(&mesh, geometry, cell), cell, error);
}

stg_status stg_grid_geometry(const stg_grid *grid, bool advective, stg_geometry *geometry,
                             stg_error *error)
{
    const bool allocated = stg_geometry_allocate(&grid->block, advective, geometry);
    const stg_status status = allocated
                                  ? stg_grid_derive(grid, geometry, error)
                                  : explain(grid, STG_MESH_NO_MEMORY, (const size_t[3]){0}, error);
    if (status != STG_OK)
        stg_geometry_free(geometry);
    return status;
}

/* ---- Moving the nodes ---- */

/* Whether the nodes differ from an axis-aligned lattice by no more than their own rounding. */
static bool is_lattice(const stg_mapping *map)
{
    const stg_block *block = map->block;
    for (int c = 0; c < block->dim; c++) {
        const double period = map->periods[c][c];
        const double rounding = 8 * DBL_EPSILON * (fabs(map->origin[c]) + period);
        const double *displacement = map->displacement + stg_block_offset(block, c);
        if (period <= 0 || stg_block_max_abs(block, 1, displacement) > rounding)
            return false;
        for (int a = 0; a < block->dim; a++)
            if (a != c && fabs(map->periods[a][c]) > rounding)
                return false;
    }
    return true;
}

/* Takes over the nodes, unless it fails. */
static stg_status adopt_nodes(stg_grid *grid, const double *periods, double *nodes,
                              stg_error *error)
{
    const int dim = grid->block.dim;
    stg_mesh mesh;
    STG_TRY(mesh_of(grid, &mesh, error));
    mesh.nodes = nodes;
    for (int a = 0; a < dim; a++)
        memcpy(mesh.periods[a], periods + a * dim, (size_t)dim * sizeof *periods);

    stg_mapping map;
    stg_mesh_status status = stg_mapping_create(&mesh, &map);
    const bool uniform = status == STG_MESH_OK && is_lattice(&map);
    if (status == STG_MESH_OK && !uniform)
        status = stg_mapping_check_corners(&map);
    stg_mapping_free(&map);
    STG_TRY(explain(grid, status, map.bad_cell, error));

    for (int a = 0; a < dim; a++)
        for (int c = 0; c < dim; c++)
            grid->periods[a][c] = uniform && a != c ? 0 : map.periods[a][c];
    memcpy(grid->origin, map.origin, sizeof grid->origin);
    grid->left_handed = map.mirror[0] < 0;
    free(grid->nodes);
    grid->nodes = uniform ? NULL : nodes;
    return STG_OK;
}

/* Frees the nodes unless the grid keeps them. */
static stg_status move_nodes(stg_grid *grid, const double *periods, double *nodes, stg_error *error)
{
    const stg_status status = adopt_nodes(grid, periods, nodes, error);
    if (grid->nodes != nodes)
        free(nodes);
    return status;
}

stg_status stg_grid_set_nodes(stg_grid *grid, const double *periods, const double *nodes,
                              stg_error *error)
{
    if (!grid || !periods || !nodes)
        return STG_FAIL(error, STG_INVALID, "the grid, periods and nodes must not be NULL");
    double *copy = stg_block_allocate(&grid->block, grid->block.dim);
    if (!copy)
        return STG_OUT_OF_MEMORY(error);
    memcpy(copy, nodes, stg_block_offset(&grid->block, grid->block.dim) * sizeof *copy);
    return move_nodes(grid, periods, copy, error);
}

static void skew_run(const stg_block *block, stg_run run, double *nodes)
{
    /* In 2D, tan(37.5 degrees): grid lines then meet at angles down to 15 degrees. */
    static const double amplitude[] = {0.5, 0.76732698797896034, 0.3};
    const int dim = block->dim;
    double xi[3], wave[3];
    for (size_t i = 0; i < run.length; i++, run.index[0]++) {
        for (int a = 0; a < (i == 0 ? 3 : 1); a++) {
            xi[a] = (double)run.index[a] / (double)stg_block_true_cells(block, a);
            wave[a] = sin(2 * M_PI * xi[a]) / (2 * M_PI);
        }
        for (int c = 0; c < 3 && c < dim; c++) {
            const double shift = dim == 1 ? wave[0] : wave[(c + 1) % 3] + wave[(c + 2) % 3];
            nodes[stg_block_offset(block, c) + run.start + i] = xi[c] + amplitude[dim - 1] * shift;
        }
    }
}

stg_status stg_grid_set_skew(stg_grid *grid, stg_error *error)
{
    if (!grid)
        return STG_FAIL(error, STG_INVALID, "the grid must not be NULL");
    const stg_block *block = &grid->block;
    double *nodes = stg_block_allocate(block, block->dim), periods[9] = {0};
    if (!nodes)
        return STG_OUT_OF_MEMORY(error);
    const size_t runs = stg_block_runs(block);
    STG_PARALLEL_FOR(block)
    for (size_t number = 0; number < runs; number++)
        skew_run(block, stg_block_run(block, number), nodes);
    for (int a = 0; a < block->dim; a++)
        periods[a * block->dim + a] = 1;
    return move_nodes(grid, periods, nodes, error);
}
