#include "lib/locate.h"

#include "lib/mapping.h"
#include "lib/status.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>

#define LONGEST_MOVE 8.0 /* cells, in one of Newton's steps */
#define CONVERGED 1e-7   /* after a step of so many cells, the error is its square */
#define ON_THE_WALL 1e-3 /* a point this few cells beyond a wall counts as on it */

enum {
    NEWTON_STEPS = 50,
    STARTS = 16 /* the nearest node may lie across a thin wall */
};

/* ---- Interpolation ---- */

stg_interpolant stg_interpolant_at(const stg_grid *grid, stg_location where, const double index[3],
                                   int slope)
{
    const stg_block *block = &grid->block;
    stg_interpolant made = {block, {0, 0, 0}, {1, 1, 1}, {{1}, {1}, {1}}};
    for (int a = 0; a < block->dim; a++) {
        const int count = made.count[a] = grid->order;
        const double at = index[a] + block->closed[a] - (where == STG_NODES ? 1 : 0.5);
        double first = floor(at) + 1 - count / 2.0;
        if (block->closed[a])
            first = fmin(fmax(first, where != STG_NODES), (double)block->cells[a] - count);
        made.first[a] = (ptrdiff_t)first;
        stg_lagrange_weights(count, at - first, a == slope, made.weight[a]);
    }
    return made;
}

/* False if another process holds that point. */
static bool find_own(const stg_interpolant *p, int axis, int point, size_t *own)
{
    const ptrdiff_t cells = (ptrdiff_t)p->block->cells[axis];
    *own = (size_t)(((p->first[axis] + point) % cells + cells) % cells) - p->block->first[axis];
    return *own < p->block->count[axis];
}

double stg_interpolate(const stg_interpolant *p, stg_lookup *lookup, const void *values)
{
    stg_sum sum = {0};
    size_t own[3];
    for (int k = 0; k < p->count[2]; k++) {
        for (int j = 0; j < p->count[1]; j++) {
            if (!find_own(p, 2, k, &own[2]) || !find_own(p, 1, j, &own[1]))
                continue;
            double row = 0;
            for (int i = 0; i < p->count[0] && find_own(p, 0, i, &own[0]); i++)
                row += p->weight[0][i] * lookup(values, own);
            stg_sum_add(&sum, p->weight[2][k] * p->weight[1][j] * row);
        }
    }
    stg_lattice_add(p->block, &sum);
    return stg_sum_value(&sum);
}

/* ---- From a position to an index ---- */

typedef struct {
    const stg_block *block;
    const double *values;
} plain_field;

static double look_up_plain(const void *values, const size_t index[3])
{
    const plain_field *field = values;
    const size_t *count = field->block->count;
    return field->values[(index[2] * count[1] + index[1]) * count[0] + index[0]];
}

/* P at a point, or its derivative along an axis, added to `sum`. */
static void add_displacement(const stg_grid *grid, const stg_mapping *map, const double index[3],
                             int slope, double sum[3])
{
    const stg_interpolant p = stg_interpolant_at(grid, STG_NODES, index, slope);
    for (int c = 0; c < grid->block.dim; c++) {
        const plain_field field = {map->block, map->displacement + stg_block_offset(map->block, c)};
        sum[c] += stg_interpolate(&p, look_up_plain, &field);
    }
}

/* The lattice's part of the way from `goal` to a point, in the mapping's coordinates. */
static void lattice_offset(const stg_mapping *map, const double goal[3], const double index[3],
                           double offset[3])
{
    for (int c = 0; c < 3; c++) {
        offset[c] = c < map->block->dim ? map->mirror[c] * (map->origin[c] - goal[c]) : 0;
        for (int a = 0; a < map->block->dim; a++)
            offset[c] += index[a] * map->spacing.row[a][c];
    }
}

/* Returns the length of the step that it would have liked to take. */
static double newton_step(const stg_grid *grid, const stg_mapping *map, const double goal[3],
                          double index[3])
{
    stg_matrix tangents = map->spacing;
    double miss[3], step[3], length = 0;
    lattice_offset(map, goal, index, miss);
    add_displacement(grid, map, index, -1, miss);
    for (int a = 0; a < grid->block.dim; a++)
        add_displacement(grid, map, index, a, tangents.row[a]);
    const stg_matrix cofactors = stg_cofactors(&tangents);
    for (int a = 0; a < 3; a++) {
        step[a] = -stg_dot3(cofactors.row[a], miss) / stg_determinant(&tangents);
        length = hypot(length, step[a]);
    }
    for (int a = 0; a < grid->block.dim && isfinite(length); a++) {
        index[a] += step[a] * fmin(1, LONGEST_MOVE / length);
        if (grid->block.closed[a])
            index[a] = fmin(fmax(index[a], -0.5), (double)stg_grid_cells(grid, a) + 0.5);
    }
    return length;
}

/* Brings the index into the grid. False if it lies beyond a wall. */
static bool settle(const stg_grid *grid, double index[3])
{
    bool inside = true;
    for (int a = 0; a < grid->block.dim; a++) {
        const double cells = (double)stg_grid_cells(grid, a);
        if (!grid->block.closed[a])
            index[a] -= cells * floor(index[a] / cells);
        inside = inside && index[a] >= -ON_THE_WALL && index[a] <= cells + ON_THE_WALL;
        index[a] = fmin(fmax(index[a], 0), cells);
    }
    return inside;
}

static void index_of_node(const stg_block *block, const size_t cell[3], double index[3])
{
    for (int a = 0; a < 3; a++)
        index[a] = a < block->dim ? (double)(cell[a] + !block->closed[a]) : 0;
}

/* Leaves the squared distance of each node in the scratch field. */
static void measure_distances(stg_mapping *map, const double goal[3])
{
    STG_PARALLEL_FOR(map->block)
    for (size_t i = 0; i < map->block->size; i++) {
        size_t cell[3];
        double index[3], offset[3];
        stg_block_index(map->block, i, cell);
        index_of_node(map->block, cell, index);
        lattice_offset(map, goal, index, offset);
        stg_add_vector(map->block, map->displacement, i, offset);
        map->scratch[i] = stg_dot3(offset, offset);
    }
}

/* The nearest node that has not been taken before. False if there is none. */
static bool take_nearest(stg_mapping *map, double index[3])
{
    size_t nearest = 0, cell[3], own[3];
    for (size_t i = 1; i < map->block->size; i++)
        nearest = map->scratch[i] < map->scratch[nearest] ? i : nearest;
    const double least = stg_lattice_least(map->block, map->scratch[nearest]);
    if (!isfinite(least))
        return false;
    stg_block_first_cell(map->block, map->scratch[nearest] == least ? nearest : SIZE_MAX, cell);
    stg_block_index(map->block, nearest, own);
    if (own[1] == cell[1] && own[2] == cell[2])
        map->scratch[nearest] = INFINITY;
    index_of_node(map->block, cell, index);
    return true;
}

static bool invert_mapping(const stg_grid *grid, stg_mapping *map, const double goal[3],
                           double index[3])
{
    measure_distances(map, goal);
    for (int start = 0; start < STARTS && take_nearest(map, index); start++) {
        double length = 1;
        for (int step = 0; step < NEWTON_STEPS && length > CONVERGED; step++)
            length = newton_step(grid, map, goal, index);
        if (length <= CONVERGED && settle(grid, index))
            return true;
    }
    return false;
}

static stg_status find_index(const stg_grid *grid, const double position[3], double index[3],
                             bool *found, stg_error *error)
{
    if (stg_grid_is_uniform(grid)) {
        for (int a = 0; a < grid->block.dim; a++)
            index[a] = (position[a] - grid->origin[a]) / grid->periods[a][a] *
                       (double)stg_grid_cells(grid, a);
        *found = settle(grid, index);
        return STG_OK;
    }
    stg_mapping map = {0};
    const stg_status status = stg_grid_mapping(grid, &map, error);
    *found = status == STG_OK && invert_mapping(grid, &map, position, index);
    stg_mapping_free(&map);
    return status;
}

stg_status stg_grid_locate(const stg_grid *grid, const double position[3], double index[3],
                           stg_error *error)
{
    if (!grid || !position || !index)
        return STG_FAIL(error, STG_INVALID, "the grid, position and index must not be NULL");
    char text[STG_INDEX_SIZE];
    double result[3] = {0};
    bool finite = true, found = false;
    for (int c = 0, used = 0; c < grid->block.dim; c++) {
        finite = finite && isfinite(position[c]);
        used +=
            snprintf(text + used, sizeof text - (size_t)used, c ? ", %.9g" : "%.9g", position[c]);
    }
    if (finite)
        STG_TRY(find_index(grid, position, result, &found, error));
    if (!found)
        return STG_FAIL(error, STG_INVALID, "the point (%s) lies outside the grid", text);
    for (int a = 0; a < 3; a++)
        index[a] = result[a];
    return STG_OK;
}
