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

static stg_stencil staggered_stencil(int order, const double *weights, double left_sign, int first)
{
    stg_stencil stencil = {first, order, {0}};
    for (int k = 0; k < order / 2; k++) {
        stencil.weight[order / 2 + k] = weights[k];
        stencil.weight[order / 2 - 1 - k] = left_sign * weights[k];
    }
    return stencil;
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

static bool set_spacing(const stg_mesh *mesh, stg_mapping *map)
{
    const double orientation = period_orientation(mesh);
    map->mirror[0] = orientation < 0 ? -1 : 1;
    map->mirror[1] = map->mirror[2] = 1;
    map->spacing = stg_identity();
    for (int a = 0; a < map->block->dim; a++)
        for (int c = 0; c < map->block->dim; c++)
            map->spacing.row[a][c] =
                map->mirror[c] * mesh->periods[a][c] / (double)map->block->cells[a];
    const double volume = stg_determinant(&map->spacing);
    return fabs(orientation) > 16 * DBL_EPSILON && volume >= DBL_MIN && volume <= DBL_MAX;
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

/* The nodes are lowest corners, but face i is the upper one, so P moves by one along each axis. */
static void set_displacement(const stg_mesh *mesh, stg_mapping *map)
{
    static const stg_stencil next = {1, 1, {1}};
    const stg_block *block = map->block;
    stg_series shift = {0, {0}, {0}};
    for (int a = 0; a < block->dim; a++)
        stg_series_append(&shift, a, &next);
    for (int c = 0; c < block->dim; c++) {
        const double *nodes = mesh->nodes + stg_block_offset(block, c);
        double *displacement = map->displacement + stg_block_offset(block, c);
        /* Start in the field that the first stencil does not write. */
        double *unshifted = shift.count % 2 ? map->scratch : displacement;
        map->origin[c] = stg_block_first_value(block, nodes);
        subtract_lattice(map, c, nodes, unshifted);
        stg_mapping_apply(map, &shift, unshifted, displacement);
    }
}

stg_mesh_status stg_mapping_create(const stg_mesh *mesh, stg_mapping *map)
{
    const int order = mesh->order;
    memset(map, 0, sizeof *map);
    map->block = mesh->block;
    map->difference = staggered_stencil(order, mesh->alpha, -1, -order / 2);
    map->to_centres = staggered_stencil(order, mesh->beta, 1, -order / 2);
    map->to_faces = staggered_stencil(order, mesh->beta, 1, 1 - order / 2);
    if (!set_spacing(mesh, map))
        return STG_MESH_BAD_PERIODS;
    map->displacement = stg_block_allocate(map->block, map->block->dim);
    map->scratch = stg_block_allocate(map->block, 1);
    if (!map->displacement || !map->scratch)
        return STG_MESH_NO_MEMORY;
    if (!nodes_are_finite(mesh, map))
        return STG_MESH_NOT_FINITE;
    set_displacement(mesh, map);
    return map->exhausted ? STG_MESH_NO_MEMORY : STG_MESH_OK;
}

void stg_mapping_free(stg_mapping *map)
{
    free(map->displacement);
    free(map->scratch);
}

/* ---- Evaluation ---- */

static void apply_to_displacement(stg_mapping *map, const stg_series *series, double *out)
{
    for (int c = 0; c < map->block->dim; c++) {
        const size_t offset = stg_block_offset(map->block, c);
        stg_mapping_apply(map, series, map->displacement + offset, out + offset);
    }
}

static void append_interpolations(const stg_mapping *map, unsigned place, stg_series *series)
{
    for (int a = 0; a < map->block->dim; a++)
        if (!(place >> a & 1))
            stg_series_append(series, a, &map->to_centres);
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
        stg_series_append(&series, a, &map->difference);
        if (place >> a & 1)
            stg_series_append(&series, a, &map->to_faces);
        append_interpolations(map, place | 1U << a, &series);
        apply_to_displacement(map, &series, slopes + stg_block_offset(map->block, dim * a));
    }
}

/* ---- Checks ---- */

stg_mesh_status stg_mapping_require_positive(stg_mapping *map, const double *field)
{
    if (map->exhausted)
        return STG_MESH_NO_MEMORY;
    return stg_block_all_positive(map->block, field, map->bad_cell) ? STG_MESH_OK
                                                                    : STG_MESH_TOO_ROUGH;
}

/* `edges` holds the changes in P towards each node, and then those away from it. Bit a of the
 * corner chooses the second kind along axis a, and so the next cell. */
static stg_mesh_status check_corner(stg_mapping *map, unsigned corner, const double *edges)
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
    if (stg_block_all_positive(block, map->scratch, map->bad_cell))
        return STG_MESH_OK;
    for (int a = 0; a < dim; a++)
        map->bad_cell[a] = (map->bad_cell[a] + (corner >> a & 1)) % block->cells[a];
    return STG_MESH_FOLDED;
}

stg_mesh_status stg_mapping_check_corners(stg_mapping *map)
{
    static const stg_stencil towards = {-1, 2, {-1, 1}}, away = {0, 2, {-1, 1}};
    const int dim = map->block->dim;
    double *edges = stg_block_allocate(map->block, 2 * dim * dim);
    if (!edges)
        return STG_MESH_NO_MEMORY;
    for (int k = 0; k < 2 * dim; k++) {
        const stg_series series = {1, {k % dim}, {k < dim ? &towards : &away}};
        apply_to_displacement(map, &series, edges + stg_block_offset(map->block, dim * k));
    }
    stg_mesh_status status = map->exhausted ? STG_MESH_NO_MEMORY : STG_MESH_OK;
    for (unsigned corner = 0; corner < 1U << dim && status == STG_MESH_OK; corner++)
        status = check_corner(map, corner, edges);
    free(edges);
    return status;
}
