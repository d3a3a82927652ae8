/* What the geometry is derived from, and what it consists of. */
#ifndef STG_MESH_H
#define STG_MESH_H

#include "lib/block.h"
#include "lib/factors.h"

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

#endif
