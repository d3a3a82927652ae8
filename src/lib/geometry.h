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
    /* These exist only where a solver asks for them. */
    STG_NORMAL = 53,        /* + 3 a + c:         S_a[c], on a-faces */
    STG_BOTTOM_HEIGHT = 62, /* at the centres; this one and the next are given, not derived */
    STG_ROTATION = 63,      /* f, at the centres, with the sign of the grid's handedness */
    STG_FACTORS = 64
};

/* Each factor is a plain field, or NULL if it does not exist. */
typedef struct {
    double *factor[STG_FACTORS];
    double frame_residual; /* NaN on a closed grid, whose frames are not balanced */
} stg_geometry;

/* The summation-by-parts closures at the low wall. Faces count from the wall. */
typedef struct {
    int width, points;
    const double *rows[2][2];    /* [derivative][to faces]: `width` rows of `points` weights */
    const double *quadrature[2]; /* [on faces]: `width` weights */
    const double *extrapolation; /* from `width` centres to the wall */
} stg_wall_weights;

/* A grid, and the weights of the stencils to use on it. */
typedef struct {
    const stg_block *block;
    int order;
    const double *alpha, *beta; /* order / 2 derivative and interpolation weights, nearest first */
    double periods[3][3];       /* [index axis][component]; ignored for a closed axis */
    /* dim fields of coordinates: of each cell's lowest corner, but highest along a closed axis */
    const double *nodes;
    const stg_wall_weights *walls; /* if the block is closed */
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

/* Fills in the factors. On a periodic grid it balances the frames: always in 2D, and in 3D if there
 * are dual frames. */
stg_mesh_status stg_geometry_derive(const stg_mesh *mesh, stg_geometry *geometry,
                                    size_t bad_cell[3]);

/* For callers with no room of their own for the factors. Free them also after a failure. */
bool stg_geometry_allocate(const stg_block *block, bool advective, stg_geometry *geometry);
void stg_geometry_free(stg_geometry *geometry);

#endif
