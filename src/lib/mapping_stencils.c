/* The stencils from which the geometry is derived. */
#include "lib/mapping.h"

#include <string.h>

static double lagrange_product(int count, double x, int point, int without)
{
    double above = 1, below = 1;
    for (int other = 0; other < count; other++) {
        if (other == point)
            continue;
        above *= other == without ? 1 : x - other;
        below *= point - other;
    }
    return above / below;
}

void stg_lagrange_weights(int count, double x, bool derivative, double *weights)
{
    for (int point = 0; point < count; point++) {
        weights[point] = derivative ? 0 : lagrange_product(count, x, point, point);
        for (int other = 0; derivative && other < count; other++)
            if (other != point)
                weights[point] += lagrange_product(count, x, point, other);
    }
}

static stg_stencil staggered_stencil(int order, const double *weights, bool odd, bool to_centres)
{
    stg_stencil stencil = {.first = !to_centres - order / 2, .count = order};
    for (int k = 0; k < order / 2; k++) {
        stencil.weight[order / 2 + k] = weights[k];
        stencil.weight[order / 2 - 1 - k] = odd ? -weights[k] : weights[k];
    }
    stencil.end.from_centres = !to_centres;
    stencil.end.to_centres = to_centres;
    stencil.end.odd = odd;
    return stencil;
}

static stg_stencil central_slope(int order)
{
    stg_stencil stencil = {.first = -order / 2, .count = order + 1, .end = {.odd = true}};
    stg_lagrange_weights(order + 1, order / 2.0, true, stencil.weight);
    for (int k = 0; k <= order / 2; k++)
        stencil.weight[k] = k < order / 2 ? -stencil.weight[order - k] : 0;
    return stencil;
}

/* As many nodes as in the interior, but those nearest to the wall. */
static void close_one_sided(stg_stencil *stencil, double *rows)
{
    stg_stencil_end *end = &stencil->end;
    end->points = stencil->count;
    end->rows = stencil->count / 2;
    end->weights = rows;
    for (int row = 0; row < end->rows; row++)
        stg_lagrange_weights(end->points, row + 0.5 * end->to_centres, end->odd,
                             rows + row * end->points);
}

static void close_by_parts(stg_stencil *stencil, const stg_wall_weights *walls)
{
    stencil->end.rows = walls->width;
    stencil->end.points = walls->points;
    stencil->end.weights = walls->rows[stencil->end.odd][stencil->end.from_centres];
}

/* D- differentiates a flux that is zero at the wall. This lifts that condition. */
static void open_difference(stg_stencil_end *end, const stg_wall_weights *walls, double *rows)
{
    memcpy(rows, end->weights, (size_t)(end->rows * end->points) * sizeof *rows);
    for (int row = 0; row < end->rows; row++)
        rows[row * end->points] -= walls->extrapolation[row] / walls->quadrature[0][row];
    end->weights = rows;
}

void stg_mapping_set_stencils(const stg_mesh *mesh, stg_mapping *map)
{
    map->difference = map->node_slope = staggered_stencil(mesh->order, mesh->alpha, true, true);
    map->to_centres = map->node_value = staggered_stencil(mesh->order, mesh->beta, false, true);
    map->to_faces = staggered_stencil(mesh->order, mesh->beta, false, false);
    if (!stg_block_is_closed(mesh->block))
        return;
    map->central_slope = central_slope(mesh->order);
    close_one_sided(&map->node_value, map->one_sided_rows[0]);
    close_one_sided(&map->node_slope, map->one_sided_rows[1]);
    close_one_sided(&map->central_slope, map->one_sided_rows[2]);
    close_by_parts(&map->to_centres, mesh->walls);
    close_by_parts(&map->to_faces, mesh->walls);
    close_by_parts(&map->difference, mesh->walls);
    open_difference(&map->difference.end, mesh->walls, map->open_rows);
}
