#include "reference/quality.h"

#include "lib/grid.h"
#include "lib/status.h"
#include "reference/box.h"

#include <stdlib.h>

/* The edges that arrive at a node and that leave it: [axis][0 or 1][component]. */
typedef struct {
    double edge[3][2][3];
} node_edges;

typedef struct {
    const stg_block *block;
    stg_box box;
    double *nodes;   /* dim fields */
    double *edges;   /* a field for each axis, side and component */
    double *scratch; /* one field */
} mesh;

static double *edge_field(const mesh *self, int axis, int side, int component)
{
    return self->edges +
           (size_t)((axis * 2 + side) * self->box.dim + component) * self->block->size;
}

/* The edge that crosses the grid's seam lacks a period. At a closed end there is no such edge, and
 * the one on the other side stands in. */
static void mend_seam(const mesh *self, int axis, int side, int component)
{
    const stg_block *block = self->block;
    const size_t seam = side ? block->cells[axis] - 1 : 0;
    double *edges = edge_field(self, axis, side, component);
    for (size_t i = 0; i < block->size; i++) {
        size_t index[3];
        stg_block_index(block, i, index);
        if (index[axis] == seam)
            edges[i] = block->closed[axis] ? edge_field(self, axis, !side, component)[i]
                                           : edges[i] + self->box.period[axis][component];
    }
}

static stg_status find_edges(const mesh *self, stg_error *error)
{
    for (int a = 0; a < self->box.dim; a++)
        for (int side = 0; side < 2; side++)
            for (int c = 0; c < self->box.dim; c++) {
                const stg_stencil difference = {.first = side - 1, .count = 2, .weight = {-1, 1}};
                if (!stg_block_stencil(self->block, a, &difference,
                                       self->nodes + (size_t)c * self->block->size,
                                       edge_field(self, a, side, c)))
                    return STG_OUT_OF_MEMORY(error);
            }
    for (int a = 0; a < self->box.dim; a++)
        for (int side = 0; side < 2; side++)
            for (int c = 0; c < self->box.dim; c++)
                mend_seam(self, a, side, c);
    return STG_OK;
}

typedef double node_measure(const node_edges *node, int axis, int dim);

/* How far the angles with the edges of the later axes are from a right one. */
static double skewness(const node_edges *node, int axis, int dim)
{
    double worst = 0;
    for (int other = axis + 1; other < dim; other++)
        for (int corner = 0; corner < 4; corner++) {
            const double *u = node->edge[axis][corner / 2], *v = node->edge[other][corner % 2];
            double normal[3];
            stg_cross3(u, v, normal);
            worst = fmax(worst, atan2(fabs(stg_dot3(u, v)), stg_norm3(normal)));
        }
    return worst;
}

/* The same for the grid lines, whose direction at a node is that of its two edges together. */
static double slant(const node_edges *node, int axis, int dim)
{
    node_edges lines;
    for (int a = 0; a < 3; a++)
        for (int c = 0; c < 3; c++)
            lines.edge[a][0][c] = lines.edge[a][1][c] = node->edge[a][0][c] + node->edge[a][1][c];
    return skewness(&lines, axis, dim);
}

static double stretching(const node_edges *node, int axis, int dim)
{
    (void)dim;
    const double ratio = stg_norm3(node->edge[axis][1]) / stg_norm3(node->edge[axis][0]);
    return fmax(ratio, 1 / ratio);
}

static double roughness(const node_edges *node, int axis, int dim)
{
    const double *before = node->edge[axis][0], *after = node->edge[axis][1];
    double change[3] = {0};
    for (int c = 0; c < dim; c++)
        change[c] = after[c] - before[c];
    return 2 * stg_norm3(change) / (stg_norm3(before) + stg_norm3(after));
}

static double largest(const mesh *self, node_measure *measure)
{
    const int dim = self->box.dim;
    for (size_t i = 0; i < self->block->size; i++) {
        node_edges node = {0};
        for (int a = 0; a < dim; a++)
            for (int side = 0; side < 2; side++)
                for (int c = 0; c < dim; c++)
                    node.edge[a][side][c] = edge_field(self, a, side, c)[i];
        self->scratch[i] = 0;
        for (int a = 0; a < dim; a++)
            self->scratch[i] = fmax(self->scratch[i], measure(&node, a, dim));
    }
    return stg_block_max_abs(self->block, 1, self->scratch);
}

static stg_status measure_mesh(const mesh *self, const stg_grid *grid, stg_quality *quality,
                               stg_error *error)
{
    STG_TRY(stg_grid_positions(grid, STG_NODES, self->nodes, error));
    STG_TRY(find_edges(self, error));
    quality->smallest_angle = self->box.dim > 1 ? 90 - largest(self, skewness) * 180 / M_PI : NAN;
    quality->slant = largest(self, slant) * 180 / M_PI;
    quality->stretching = largest(self, stretching);
    quality->smoothness = largest(self, roughness);
    return STG_OK;
}

stg_status stg_grid_quality(const stg_grid *grid, stg_quality *quality, stg_error *error)
{
    const size_t dim = (size_t)stg_grid_dim(grid), size = grid->block.size;
    if (stg_grid_is_uniform(grid)) {
        *quality = (stg_quality){.smallest_angle = dim > 1 ? 90 : NAN, .stretching = 1};
        return STG_OK;
    }
    double *fields = stg_block_allocate(&grid->block, (int)(1 + dim + 2 * dim * dim));
    if (!fields)
        return STG_OUT_OF_MEMORY(error);
    const mesh self = {.block = &grid->block,
                       .box = stg_box_of_grid(grid),
                       .scratch = fields,
                       .nodes = fields + size,
                       .edges = fields + (1 + dim) * size};
    const stg_status status = measure_mesh(&self, grid, quality, error);
    free(fields);
    return status;
}
