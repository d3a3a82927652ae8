#include "lib/mapping.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Stencils ---- */

void stg_mapping_stencil(stg_mapping *map, int axis, const stg_stencil *stencil, const double *in,
                         double *out)
{
    if (!stg_block_stencil(map->block, axis, stencil, in, out))
        map->exhausted = true;
}

void stg_mapping_stencil_add(stg_mapping *map, int axis, const stg_stencil *stencil,
                             const double *in, double *out)
{
    if (!stg_block_stencil_add(map->block, axis, stencil, in, out))
        map->exhausted = true;
}

void stg_mapping_apply(stg_mapping *map, const stg_series *series, const double *in, double *out)
{
    if (series->count == 0)
        memcpy(out, in, map->block->size * sizeof *out);
    for (int k = 0; k < series->count; k++) {
        double *target = (series->count - k) % 2 ? out : map->scratch;
        stg_mapping_stencil(map, series->axis[k], series->stencil[k], in, target);
        in = target;
    }
}

static void apply_to_displacement(stg_mapping *map, const stg_series *series, double *out)
{
    for (int c = 0; c < map->block->dim; c++) {
        const size_t offset = stg_block_offset(map->block, c);
        stg_mapping_apply(map, series, map->displacement + offset, out + offset);
    }
}

/* The changes in P towards each node and, if there are 2 dim of them, away from it. Where a wall
 * leaves only one of the two, it counts for both. */
static void find_edges(stg_mapping *map, int count, double *edges)
{
    static const double nearest[] = {-1, 1};
    static const stg_stencil towards = {-1, 2, {-1, 1}, {1, 2, nearest, false, false, true}};
    static const stg_stencil away = {0, 2, {-1, 1}, {1, 2, nearest, false, false, true}};
    const int dim = map->block->dim;
    for (int k = 0; k < count; k++) {
        const stg_series series = {1, {k % dim}, {k < dim ? &towards : &away}};
        apply_to_displacement(map, &series, edges + stg_block_offset(map->block, dim * k));
    }
}

/* Leaves in the scratch field the volume that the edges at each node span. Bit a of the corner
 * chooses the edge away from the node along axis a, and so the next cell. */
static void corner_volumes(stg_mapping *map, unsigned corner, const double *edges)
{
    const stg_block *block = map->block;
    const int dim = block->dim;
    const double *edge[3] = {edges, edges, edges};
    for (int a = 0; a < dim; a++)
        edge[a] = edges + stg_block_offset(block, dim * (corner >> a & 1 ? dim + a : a));
    STG_PARALLEL_FOR(block)
    for (size_t i = 0; i < block->size; i++) {
        stg_matrix tangents = map->spacing;
        stg_add_vector(block, edge[0], i, tangents.row[0]);
        if (dim > 1)
            stg_add_vector(block, edge[1], i, tangents.row[1]);
        if (dim > 2)
            stg_add_vector(block, edge[2], i, tangents.row[2]);
        map->scratch[i] = stg_determinant(&tangents);
    }
}

/* ---- From nodes to a mapping ---- */

/* The determinant of the periods scaled to a common size; NaN if one is zero or not finite. */
static double period_orientation(const stg_mesh *mesh)
{
    stg_matrix scaled = stg_identity();
    for (int a = 0; a < mesh->block->dim; a++) {
        double size = 0;
        for (int c = 0; c < mesh->block->dim; c++)
            size += fabs(mesh->periods[a][c]);
        for (int c = 0; c < mesh->block->dim; c++)
            scaled.row[a][c] = mesh->periods[a][c] / size;
    }
    return stg_determinant(&scaled);
}

static void set_spacing(stg_mapping *map, bool mirrored)
{
    map->mirror[0] = mirrored ? -1 : 1;
    map->mirror[1] = map->mirror[2] = 1;
    map->spacing = stg_identity();
    for (int a = 0; a < map->block->dim; a++)
        for (int c = 0; c < map->block->dim; c++)
            map->spacing.row[a][c] =
                map->mirror[c] * map->periods[a][c] / (double)stg_block_true_cells(map->block, a);
}

/* Beside a closed axis a period may be zero, as round a ring. */
static bool periods_are_valid(const stg_mesh *mesh, stg_mapping *map)
{
    const stg_block *block = map->block;
    bool finite = true;
    for (int a = 0; a < block->dim; a++)
        for (int c = 0; c < block->dim; c++)
            finite = finite && (block->closed[a] || fabs(mesh->periods[a][c]) <= DBL_MAX);
    if (stg_block_is_closed(block))
        return finite;
    const double orientation = period_orientation(mesh);
    set_spacing(map, orientation < 0);
    const double volume = stg_determinant(&map->spacing);
    return fabs(orientation) > 16 * DBL_EPSILON && volume >= DBL_MIN && volume <= DBL_MAX;
}

static void find_origin_and_spans(const stg_mesh *mesh, stg_mapping *map)
{
    const stg_block *block = map->block;
    for (int c = 0; c < block->dim; c++) {
        const double *nodes = mesh->nodes + stg_block_offset(block, c);
        const size_t first[3] = {0, 0, 0};
        map->origin[c] = stg_block_value(block, nodes, first);
        for (int a = 0; a < block->dim; a++) {
            size_t last[3] = {0, 0, 0};
            last[a] = block->cells[a] - 1;
            if (block->closed[a])
                map->periods[a][c] = stg_block_value(block, nodes, last) - map->origin[c];
        }
    }
}

static bool nodes_are_finite(const stg_mesh *mesh, stg_mapping *map)
{
    const stg_block *block = map->block;
    STG_PARALLEL_FOR(block)
    for (size_t i = 0; i < block->size; i++) {
        bool finite = true;
        for (int c = 0; c < block->dim; c++)
            finite = finite && fabs(mesh->nodes[stg_block_offset(block, c) + i]) <= DBL_MAX;
        map->scratch[i] = finite;
    }
    return stg_block_all_positive(block, map->scratch, map->bad_cell);
}

static void subtract_lattice(const stg_mapping *map, int c, const double *nodes, double *out)
{
    const stg_block *block = map->block;
    const double along_x = map->spacing.row[0][c], mirror = map->mirror[c], origin = map->origin[c];
    const size_t runs = stg_block_runs(block);
    STG_PARALLEL_FOR(block)
    for (size_t number = 0; number < runs; number++) {
        const stg_run run = stg_block_run(block, number);
        const double row = map->spacing.row[1][c] * (double)run.index[1] +
                           map->spacing.row[2][c] * (double)run.index[2];
        for (size_t i = run.start, x = run.index[0]; i < run.start + run.length; i++, x++)
            out[i] = mirror * (nodes[i] - origin) - along_x * (double)x - row;
    }
}

/* The nodes are lowest corners, but face i is the upper one, so P moves along each periodic axis.
 */
static void set_displacement(const stg_mesh *mesh, stg_mapping *map)
{
    static const stg_stencil next = {.first = 1, .count = 1, .weight = {1}};
    const stg_block *block = map->block;
    stg_series shift = {0, {0}, {0}};
    for (int a = 0; a < block->dim; a++)
        if (!block->closed[a])
            stg_series_append(&shift, a, &next);
    for (int c = 0; c < block->dim; c++) {
        const double *nodes = mesh->nodes + stg_block_offset(block, c);
        double *displacement = map->displacement + stg_block_offset(block, c);
        /* Start in the field that the first stencil does not write. */
        double *unshifted = shift.count % 2 ? map->scratch : displacement;
        subtract_lattice(map, c, nodes, unshifted);
        stg_mapping_apply(map, &shift, unshifted, displacement);
    }
}

/* The periods of a closed grid do not show its handedness, so its cells vote. */
static stg_mesh_status orient_by_cells(const stg_mesh *mesh, stg_mapping *map)
{
    const stg_block *block = map->block;
    double *edges = stg_block_allocate(block, block->dim * block->dim);
    if (!edges)
        return STG_MESH_NO_MEMORY;
    set_spacing(map, false);
    set_displacement(mesh, map);
    find_edges(map, block->dim, edges);
    corner_volumes(map, 0, edges);
    for (size_t i = 0; i < block->size; i++) {
        map->scratch[i] = (map->scratch[i] > 0) - (map->scratch[i] < 0);
        edges[i] = 1;
    }
    set_spacing(map, stg_block_dot(block, 1, map->scratch, edges) < 0);
    free(edges);
    return STG_MESH_OK;
}

stg_mesh_status stg_mapping_create(const stg_mesh *mesh, stg_mapping *map)
{
    memset(map, 0, sizeof *map);
    map->block = mesh->block;
    memcpy(map->periods, mesh->periods, sizeof map->periods);
    stg_mapping_set_stencils(mesh, map);
    if (!periods_are_valid(mesh, map))
        return STG_MESH_BAD_PERIODS;
    map->displacement = stg_block_allocate(map->block, map->block->dim);
    map->scratch = stg_block_allocate(map->block, 1);
    if (!map->displacement || !map->scratch)
        return STG_MESH_NO_MEMORY;
    if (!nodes_are_finite(mesh, map))
        return STG_MESH_NOT_FINITE;
    find_origin_and_spans(mesh, map);
    if (stg_block_is_closed(map->block) && orient_by_cells(mesh, map) != STG_MESH_OK)
        return STG_MESH_NO_MEMORY;
    set_displacement(mesh, map);
    return map->exhausted ? STG_MESH_NO_MEMORY : STG_MESH_OK;
}

void stg_mapping_free(stg_mapping *map)
{
    free(map->displacement);
    free(map->scratch);
}

/* ---- Evaluation ---- */

static void append_interpolations(const stg_mapping *map, unsigned place, stg_series *series)
{
    for (int a = 0; a < map->block->dim; a++)
        if (!(place >> a & 1))
            stg_series_append(series, a, &map->node_value);
}

void stg_mapping_displacements(stg_mapping *map, unsigned place, double *displacements)
{
    stg_series series = {0, {0}, {0}};
    append_interpolations(map, place, &series);
    apply_to_displacement(map, &series, displacements);
}

/* The difference comes first, so that the later roundings are relative to a cell's size. */
void stg_mapping_slopes(stg_mapping *map, unsigned place, double *slopes)
{
    const int dim = map->block->dim;
    for (int a = 0; a < dim; a++) {
        stg_series series = {0, {0}, {0}};
        const bool on_face = place >> a & 1, central = on_face && map->block->closed[a];
        stg_series_append(&series, a, central ? &map->central_slope : &map->node_slope);
        if (on_face && !central)
            stg_series_append(&series, a, &map->to_faces);
        append_interpolations(map, place | 1U << a, &series);
        apply_to_displacement(map, &series, slopes + stg_block_offset(map->block, dim * a));
    }
}

/* ---- Checks ---- */

/* Moves `bad_cell` on by one along the axes in `next`, and numbers it as the user does. */
static void name_true_cell(stg_mapping *map, unsigned next)
{
    const stg_block *block = map->block;
    for (int a = 0; a < block->dim; a++) {
        const size_t cell = map->bad_cell[a] + (next >> a & 1);
        if (block->closed[a])
            map->bad_cell[a] = cell - (cell > 0) - (cell == block->cells[a]);
        else
            map->bad_cell[a] = cell % block->cells[a];
    }
}

stg_mesh_status stg_mapping_require_positive(stg_mapping *map, const double *field)
{
    if (map->exhausted)
        return STG_MESH_NO_MEMORY;
    if (stg_block_all_positive(map->block, field, map->bad_cell))
        return STG_MESH_OK;
    name_true_cell(map, 0);
    return STG_MESH_TOO_ROUGH;
}

static stg_mesh_status check_corner(stg_mapping *map, unsigned corner, const double *edges)
{
    corner_volumes(map, corner, edges);
    if (stg_block_all_positive(map->block, map->scratch, map->bad_cell))
        return STG_MESH_OK;
    name_true_cell(map, corner);
    return STG_MESH_FOLDED;
}

stg_mesh_status stg_mapping_check_corners(stg_mapping *map)
{
    const int dim = map->block->dim;
    double *edges = stg_block_allocate(map->block, 2 * dim * dim);
    if (!edges)
        return STG_MESH_NO_MEMORY;
    find_edges(map, 2 * dim, edges);
    stg_mesh_status status = map->exhausted ? STG_MESH_NO_MEMORY : STG_MESH_OK;
    for (unsigned corner = 0; corner < 1U << dim && status == STG_MESH_OK; corner++)
        status = check_corner(map, corner, edges);
    free(edges);
    return status;
}
