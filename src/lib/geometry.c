#include "lib/geometry.h"

#include "lib/mapping.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each kind of factor is a tensor, whose indices count in threes. */
bool stg_geometry_has(int dim, bool advective, int factor)
{
    static const int first[] = {STG_DUAL, STG_MU_INVERSE,   STG_FRAME_WEIGHT, STG_FRAME,
                                STG_FLUX, STG_FACE_INVERSE, STG_CELL_INVERSE};
    int kind = 0;
    if (factor >= STG_NORMAL)
        return false;
    while (factor < first[kind])
        kind++;
    const int entry = factor - first[kind];
    return (advective || kind > 0) && entry % 3 < dim && entry / 3 % 3 < dim && entry / 9 < dim;
}

/* Also leaves the slopes at that place. */
static stg_mesh_status inverse_volumes(stg_mapping *map, unsigned place, double *slopes,
                                       double *inverse)
{
    stg_mapping_slopes(map, place, slopes);
    STG_PARALLEL_FOR(map->block)
    for (size_t i = 0; i < map->block->size; i++) {
        const stg_matrix tangents = stg_mapping_tangents(map, slopes, i);
        inverse[i] = 1 / stg_determinant(&tangents);
    }
    return stg_mapping_require_positive(map, inverse);
}

static stg_mesh_status volumes_and_polar_frames(stg_mapping *map, double *slopes,
                                                double *const *factor)
{
    stg_mesh_status status = inverse_volumes(map, 0, slopes, factor[STG_CELL_INVERSE]);
    for (int b = 0; b < map->block->dim && status == STG_MESH_OK; b++) {
        status = inverse_volumes(map, 1U << b, slopes, factor[STG_FACE_INVERSE + b]);
        if (status == STG_MESH_OK)
            stg_frames_polar(map, b, slopes, factor + STG_FRAME);
    }
    return status;
}

/* Mirrors the first component of the vectors back. */
static void unmirror_vectors(const stg_block *block, double *const *factor)
{
    for (int k = 0; k < 3 + (STG_BOTTOM_HEIGHT - STG_DUAL) / 3; k++) {
        double *first = k < 3 ? factor[STG_FRAME + 3 * k] : factor[STG_DUAL + 3 * (k - 3)];
        if (!first)
            continue;
        STG_PARALLEL_FOR(block)
        for (size_t i = 0; i < block->size; i++)
            first[i] = -first[i];
    }
}

static stg_mesh_status balance_frames(stg_mapping *map, double *work, stg_geometry *geometry)
{
    if (map->block->dim == 2)
        stg_frames_balance_2d(map, work, geometry->factor + STG_FRAME);
    if (map->block->dim == 3 && geometry->factor[STG_DUAL])
        stg_frames_balance_3d(map, work, geometry->factor + STG_FRAME);
    return stg_frames_finish(map, geometry);
}

/* Walls exert a force, so there is no identity for momentum that balance could keep. */
static stg_mesh_status keep_polar_frames(const stg_block *block, stg_geometry *geometry)
{
    for (int k = STG_FRAME_WEIGHT; k <= STG_MU_INVERSE; k++)
        for (size_t i = 0; geometry->factor[k] && i < block->size; i++)
            geometry->factor[k][i] = 1;
    geometry->frame_residual = (double)NAN;
    return STG_MESH_OK;
}

/* The steps share their work space, since fresh pages cost as much as several passes. */
static stg_mesh_status derive_geometry(stg_mapping *map, stg_geometry *geometry)
{
    const int dim = map->block->dim;
    const bool advective = geometry->factor[STG_DUAL] != NULL;
    double *work = stg_block_allocate(map->block, stg_geometry_work_fields(dim, advective));
    if (!work)
        return STG_MESH_NO_MEMORY;
    stg_mesh_status status = volumes_and_polar_frames(map, work, geometry->factor);
    if (status == STG_MESH_OK)
        status = stg_block_is_closed(map->block) ? keep_polar_frames(map->block, geometry)
                                                 : balance_frames(map, work, geometry);
    if (status == STG_MESH_OK)
        status = stg_flux_factors(map, work, geometry);
    if (status == STG_MESH_OK && map->mirror[0] < 0)
        unmirror_vectors(map->block, geometry->factor);
    free(work);
    return status;
}

stg_mesh_status stg_geometry_derive(const stg_mesh *mesh, stg_geometry *geometry,
                                    size_t bad_cell[3])
{
    stg_mapping map;
    stg_mesh_status status = stg_mapping_create(mesh, &map);
    if (status == STG_MESH_OK)
        status = derive_geometry(&map, geometry);
    memcpy(bad_cell, map.bad_cell, sizeof map.bad_cell);
    stg_mapping_free(&map);
    return status;
}

bool stg_geometry_allocate(const stg_block *block, bool advective, stg_geometry *geometry)
{
    const stg_geometry empty = {{NULL}, 0};
    *geometry = empty;
    for (int k = 0; k < STG_FACTORS; k++) {
        if (!stg_geometry_has(block->dim, advective, k))
            continue;
        geometry->factor[k] = stg_block_allocate(block, 1);
        if (!geometry->factor[k])
            return false;
    }
    return true;
}

void stg_geometry_free(stg_geometry *geometry)
{
    for (int k = 0; k < STG_FACTORS; k++) {
        free(geometry->factor[k]);
        geometry->factor[k] = NULL;
    }
}
