/* Face normals and dual frames, whose products turn the unknowns into fluxes. */
#include "lib/mapping.h"

#include <string.h>

/* The normals below lack their constant part, the cofactors of L. They are differences of one
 * potential, and differences along two axes commute, so their divergence vanishes to rounding. */

static void negate_fields(const stg_block *block, int fields, double *values)
{
    const size_t size = stg_block_offset(block, fields);
    STG_PARALLEL_FOR(block)
    for (size_t i = 0; i < size; i++)
        values[i] = -values[i];
}

/* The perpendicular of the face's tangent. */
static void normals_2d(stg_mapping *map, int a, double *normal)
{
    const size_t size = map->block->size;
    stg_mapping_stencil(map, 1 - a, &map->difference, map->displacement + size, normal);
    stg_mapping_stencil(map, 1 - a, &map->difference, map->displacement, normal + size);
    negate_fields(map->block, 1, a == 0 ? normal + size : normal);
}

/* Writes A_b = (I-_b P) x (L_b + D-_b P / 2) into the first three of six fields. */
static void edge_potential(stg_mapping *map, int b, double *work)
{
    const stg_block *block = map->block;
    const size_t size = block->size;
    for (size_t c = 0; c < 3; c++) {
        const double *displacement = map->displacement + c * size;
        stg_mapping_stencil(map, b, &map->node_value, displacement, work + c * size);
        stg_mapping_stencil(map, b, &map->difference, displacement, work + (3 + c) * size);
    }
    STG_PARALLEL_FOR(block)
    for (size_t i = 0; i < size; i++) {
        double middle[3], tangent[3], potential[3];
        for (size_t c = 0; c < 3; c++) {
            middle[c] = work[c * size + i];
            tangent[c] = map->spacing.row[b][c] + work[(3 + c) * size + i] / 2;
        }
        stg_cross(middle, tangent, potential);
        for (size_t c = 0; c < 3; c++)
            work[c * size + i] = potential[c];
    }
}

/* The curl D-_b A_c - D-_c A_b, with a, b and c in cyclic order. */
static void normals_3d(stg_mapping *map, int a, double *work, double *normal)
{
    const size_t size = map->block->size;
    const int b = (a + 1) % 3, c = (a + 2) % 3;
    edge_potential(map, b, work);
    for (size_t k = 0; k < 3; k++)
        stg_mapping_stencil(map, c, &map->difference, work + k * size, normal + k * size);
    negate_fields(map->block, 3, normal);
    edge_potential(map, c, work);
    for (size_t k = 0; k < 3; k++)
        stg_mapping_stencil_add(map, b, &map->difference, work + k * size, normal + k * size);
}

static void face_normals(stg_mapping *map, int a, double *work, double *normal)
{
    if (map->block->dim == 3)
        normals_3d(map, a, work, normal);
    else if (map->block->dim == 2)
        normals_2d(map, a, normal);
    else
        memset(normal, 0, map->block->size * sizeof *normal);
}

/* T_ab r_b for each b in turn: every axis's frame, on the a-faces. */
static void gather_frames(stg_mapping *map, const stg_geometry *geometry, int a, double *frames)
{
    const int dim = map->block->dim;
    for (int b = 0; b < dim; b++) {
        stg_series transfer = {0, {0}, {0}};
        if (b != a) {
            stg_series_append(&transfer, b, &map->to_centres);
            stg_series_append(&transfer, a, &map->to_faces);
        }
        for (int c = 0; c < dim; c++)
            stg_mapping_apply(map, &transfer, geometry->factor[STG_FRAME + 3 * b + c],
                              frames + stg_block_offset(map->block, dim * b + c));
    }
}

/* Column b of the dual frame is `cofactor` times `scale`. */
static inline void store_column(int dim, const double cofactor[3], double scale,
                                const double normal[3], size_t i, double *flux, double *const *dual)
{
    flux[i] = stg_dot3(normal, cofactor) * scale;
    if (!dual[0])
        return;
    dual[0][i] = cofactor[0] * scale;
    if (dim > 1)
        dual[1][i] = cofactor[1] * scale;
    if (dim > 2)
        dual[2][i] = cofactor[2] * scale;
}

/* Leaves the determinants of the frames in the scratch field. */
static void invert_frames(const stg_mapping *map, int a, const double *frames,
                          const double *normals, stg_geometry *geometry)
{
    const stg_block *block = map->block;
    const int dim = block->dim;
    const stg_matrix mean = stg_cofactors(&map->spacing);
    const stg_matrix padding = {{{0, 0, 0}, {0, dim < 2, 0}, {0, 0, dim < 3}}};
    double *const *flux = geometry->factor + STG_FLUX + 3 * a;
    double *const *dual = geometry->factor + STG_DUAL + 9 * a;
    double *const *kept = geometry->factor + STG_NORMAL + 3 * a;
    STG_PARALLEL_FOR(block)
    for (size_t i = 0; i < block->size; i++) {
        double normal[3] = {mean.row[a][0], mean.row[a][1], mean.row[a][2]};
        stg_matrix rows = padding;
        stg_add_vector(block, normals, i, normal);
        for (int c = 0; c < dim && kept[0]; c++)
            kept[c][i] = normal[c];
        stg_add_matrix(block, frames, i, &rows);
        const stg_matrix cofactors = stg_cofactors(&rows);
        const double determinant = stg_dot3(rows.row[0], cofactors.row[0]), scale = 1 / determinant;
        map->scratch[i] = determinant;
        store_column(dim, cofactors.row[0], scale, normal, i, flux[0], dual);
        if (dim > 1)
            store_column(dim, cofactors.row[1], scale, normal, i, flux[1], dual + 3);
        if (dim > 2)
            store_column(dim, cofactors.row[2], scale, normal, i, flux[2], dual + 6);
    }
}

stg_mesh_status stg_flux_factors(stg_mapping *map, double *work, stg_geometry *geometry)
{
    const int dim = map->block->dim;
    double *normal = work + stg_block_offset(map->block, dim * dim);
    stg_mesh_status status = STG_MESH_OK;
    for (int a = 0; a < dim && status == STG_MESH_OK; a++) {
        face_normals(map, a, work, normal);
        gather_frames(map, geometry, a, work);
        invert_frames(map, a, work, normal, geometry);
        status = stg_mapping_require_positive(map, map->scratch);
    }
    return status;
}
