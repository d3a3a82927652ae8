/* The pointwise factors through which a curvilinear grid enters the kernels (docs/method.md). */
#ifndef STG_GEOMETRY_H
#define STG_GEOMETRY_H

#include "lib/block.h"

/* Indices into the table of factors. a and b are index axes, and c is a Cartesian component. */
enum {
    STG_CELL_INVERSE = 0,  /* 1 / Vc */
    STG_FACE_INVERSE = 1,  /* + b:               1 / Vf_b */
    STG_FLUX = 4,          /* + 3 a + b:         m_ab, on a-faces */
    STG_FRAME = 13,        /* + 3 b + c:         r_b[c], on b-faces */
    STG_FRAME_WEIGHT = 22, /* + b:               w_b, on b-faces */
    STG_MU_INVERSE = 25,   /* 1 / mu */
    STG_DUAL = 26,         /* + 9 a + 3 b + c:   H_a[c, b], on a-faces */
    STG_FACTORS = 53
};

/* Each factor is a plain field, or NULL if it does not exist. */
typedef struct {
    double *factor[STG_FACTORS];
    double frame_residual;
} stg_geometry;

/* A grid, and the weights of the stencils to use on it. */
typedef struct {
    const stg_block *block;
    int order;
    const double *alpha, *beta; /* order / 2 derivative and interpolation weights, nearest first */
    double periods[3][3];       /* [index axis][component] */
    const double *nodes;        /* dim fields of coordinates, of each cell's lowest corner */
} stg_mesh;

typedef enum {
    STG_MESH_OK,
    STG_MESH_NO_MEMORY,
    STG_MESH_BAD_PERIODS, /* not finite, or not independent */
    STG_MESH_NOT_FINITE,  /* this and the next two come with a cell */
    STG_MESH_FOLDED,
    STG_MESH_TOO_ROUGH /* the stencils find no positive volume, or no independent frames */
} stg_mesh_status;

/* Whether a factor exists. Only `advective` models have the dual frames. */
bool stg_geometry_has(int dim, bool advective, int factor);

/* The fields that the derivation needs besides the factors and the mapping. */
int stg_geometry_work_fields(int dim, bool advective);

/* Fills in the factors. With dual frames among them it balances the frames in 3D; in 2D they are
 * always balanced. */
stg_mesh_status stg_geometry_derive(const stg_mesh *mesh, stg_geometry *geometry,
                                    size_t bad_cell[3]);

/* For callers with no room of their own for the factors. Free them also after a failure. */
bool stg_geometry_allocate(const stg_block *block, bool advective, stg_geometry *geometry);
void stg_geometry_free(stg_geometry *geometry);

#endif
