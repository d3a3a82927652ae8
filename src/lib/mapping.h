/* A grid as a smooth map X = origin + L index + P with P periodic along the periodic axes, and the
 * steps that lead from it to the geometry. These files are plain C99, because standalone kernels
 * carry a copy of them. */
#ifndef STG_MAPPING_H
#define STG_MAPPING_H

#include "lib/mesh.h"

/* In fewer than three dimensions, matrices are padded with the identity. */
typedef struct {
    double row[3][3];
} stg_matrix;

static inline stg_matrix stg_identity(void)
{
    const stg_matrix identity = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    return identity;
}

static inline double stg_dot3(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void stg_cross(const double a[3], const double b[3], double product[3])
{
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

/* The inverse transpose times the determinant. */
static inline stg_matrix stg_cofactors(const stg_matrix *m)
{
    stg_matrix cofactors;
    stg_cross(m->row[1], m->row[2], cofactors.row[0]);
    stg_cross(m->row[2], m->row[0], cofactors.row[1]);
    stg_cross(m->row[0], m->row[1], cofactors.row[2]);
    return cofactors;
}

static inline double stg_determinant(const stg_matrix *m)
{
    double normal[3];
    stg_cross(m->row[1], m->row[2], normal);
    return stg_dot3(m->row[0], normal);
}

/* Adds entry i of dim fields. These two have no loops, so that the sums stay in registers. */
static inline void stg_add_vector(const stg_block *block, const double *fields, size_t i,
                                  double sum[3])
{
    sum[0] += fields[i];
    if (block->dim > 1)
        sum[1] += fields[block->size + i];
    if (block->dim > 2)
        sum[2] += fields[2 * block->size + i];
}

/* Adds entry i of dim * dim fields, which hold one row after another. */
static inline void stg_add_matrix(const stg_block *block, const double *fields, size_t i,
                                  stg_matrix *sum)
{
    stg_add_vector(block, fields, i, sum->row[0]);
    if (block->dim > 1)
        stg_add_vector(block, fields + stg_block_offset(block, block->dim), i, sum->row[1]);
    if (block->dim > 2)
        stg_add_vector(block, fields + stg_block_offset(block, 6), i, sum->row[2]);
}

enum {
    STG_WIDEST_CLOSURE = 22,
    STG_HIGHEST_WALL_ORDER = 12
};

/* A mapping is right-handed: that of a left-handed grid has its first component mirrored. */
typedef struct stg_mapping {
    const stg_block *block;
    double origin[3];     /* not mirrored */
    double mirror[3];     /* 1 or -1 for each component */
    stg_matrix spacing;   /* L: row a is the period along axis a, over the number of cells */
    double *displacement; /* P: dim fields, at each cell's highest corner */
    double periods[3][3]; /* not mirrored; along a closed axis, from the first node to the last */
    stg_stencil difference, to_centres, to_faces; /* D- with what crosses a wall, I- and I+ */
    /* From the nodes to the centres, and to the nodes, at the full order up to a wall: */
    stg_stencil node_value, node_slope, central_slope;
    double open_rows[STG_WIDEST_CLOSURE * (STG_WIDEST_CLOSURE + STG_HIGHEST_WALL_ORDER / 2)];
    double one_sided_rows[3][STG_HIGHEST_WALL_ORDER / 2 * (STG_HIGHEST_WALL_ORDER + 1)];
    double *scratch; /* one field, for stg_mapping_apply() */
    bool exhausted;  /* a stencil ran out of memory */
    size_t bad_cell[3];
} stg_mapping;

/* The weights of the points 0 to count - 1 in their polynomial's value or derivative at x. */
void stg_lagrange_weights(int count, double x, bool derivative, double *weights);

void stg_mapping_set_stencils(const stg_mesh *mesh, stg_mapping *map);

/* Free it also after a failure. */
stg_mesh_status stg_mapping_create(const stg_mesh *mesh, stg_mapping *map);
void stg_mapping_free(stg_mapping *map);

/* Checks that the edges at each corner of each cell are right-handed. */
stg_mesh_status stg_mapping_check_corners(stg_mapping *map);

/* Stencils to apply one after another. */
typedef struct {
    int count, axis[4];
    const stg_stencil *stencil[4];
} stg_series;

static inline void stg_series_append(stg_series *series, int axis, const stg_stencil *stencil)
{
    series->axis[series->count] = axis;
    series->stencil[series->count++] = stencil;
}

/* Each of these sets `exhausted` if it fails, so that a whole step needs only one check. */
void stg_mapping_apply(stg_mapping *map, const stg_series *series, const double *in, double *out);
void stg_mapping_stencil(stg_mapping *map, int axis, const stg_stencil *stencil, const double *in,
                         double *out);
void stg_mapping_stencil_add(stg_mapping *map, int axis, const stg_stencil *stencil,
                             const double *in, double *out);

/* These write P at a place of block.h (dim fields), and its derivative along each axis in turn
 * (dim * dim fields). */
void stg_mapping_displacements(stg_mapping *map, unsigned place, double *displacements);
void stg_mapping_slopes(stg_mapping *map, unsigned place, double *slopes);

/* Row a is the tangent along axis a in cell i. */
static inline stg_matrix stg_mapping_tangents(const stg_mapping *map, const double *slopes,
                                              size_t i)
{
    stg_matrix tangents = map->spacing;
    stg_add_matrix(map->block, slopes, i, &tangents);
    return tangents;
}

/* STG_MESH_TOO_ROUGH, with `bad_cell`, unless the field is positive and finite. */
stg_mesh_status stg_mapping_require_positive(stg_mapping *map, const double *field);

/* ---- Steps of the geometry. frame[3 b + c] is component c of a vector on the b-faces. ---- */

/* Those that take work space get stg_geometry_work_fields() of it. */

/* The frames of one axis, from the slopes on its faces. */
void stg_frames_polar(const stg_mapping *map, int axis, const double *slopes, double *const *frame);

/* Turns the polar frames r into sqrt(w) r, balanced. */
void stg_frames_balance_2d(stg_mapping *map, double *work, double *const *frame);
void stg_frames_balance_3d(stg_mapping *map, double *memory, double *const *frame);

/* Splits sqrt(w) r into frames and weights, and finds mu and the residual of the balance. */
stg_mesh_status stg_frames_finish(stg_mapping *map, stg_geometry *geometry);

/* The flux factors, and the dual frames if the geometry has room for them. */
stg_mesh_status stg_flux_factors(stg_mapping *map, double *work, stg_geometry *geometry);

#endif
