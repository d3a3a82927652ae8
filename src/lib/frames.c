/* The directions along which the unknowns on the faces are taken. */
#include "lib/mapping.h"

#include <math.h>

static double squared_norm(const stg_matrix *m)
{
    return stg_dot3(m->row[0], m->row[0]) + stg_dot3(m->row[1], m->row[1]) +
           stg_dot3(m->row[2], m->row[2]);
}

/* Newton's iteration: average the matrix and its inverse transpose, each scaled to a rotation's
 * norm. It converges quadratically, so the step after a change of 1e-8 would change nothing. */
static stg_matrix nearest_rotation(stg_matrix m)
{
    double change = 1;
    for (int step = 0; step < 50 && change > 1e-17; step++) {
        const stg_matrix cofactors = stg_cofactors(&m);
        const double own = sqrt(0.75 / squared_norm(&m));
        const double other = sqrt(0.75 / squared_norm(&cofactors));
        change = 0;
        for (int a = 0; a < 3; a++)
            for (int c = 0; c < 3; c++) {
                const double x = own * m.row[a][c], y = other * cofactors.row[a][c];
                m.row[a][c] = x + y;
                change += (x - y) * (x - y);
            }
    }
    return m;
}

/* A vector at the angle of the nearest rotation. */
static inline void rotation_direction(const stg_mapping *map, const double *slopes, size_t i,
                                      double *x, double *y)
{
    const stg_matrix m = stg_mapping_tangents(map, slopes, i);
    *x = m.row[0][0] + m.row[1][1];
    *y = m.row[0][1] - m.row[1][0];
}

static void polar_frames_2d(const stg_mapping *map, int axis, const double *slopes,
                            double *const *frame)
{
    STG_PARALLEL_FOR(map->block)
    for (size_t i = 0; i < map->block->size; i++) {
        double x, y;
        rotation_direction(map, slopes, i, &x, &y);
        const double scale = 1 / sqrt(x * x + y * y);
        frame[0][i] = (axis == 0 ? x : -y) * scale;
        frame[1][i] = (axis == 0 ? y : x) * scale;
    }
}

static void polar_frames_3d(const stg_mapping *map, int axis, const double *slopes,
                            double *const *frame)
{
    STG_PARALLEL_FOR(map->block)
    for (size_t i = 0; i < map->block->size; i++) {
        const stg_matrix rotation = nearest_rotation(stg_mapping_tangents(map, slopes, i));
        for (int c = 0; c < 3; c++)
            frame[c][i] = rotation.row[axis][c];
    }
}

void stg_frames_polar(const stg_mapping *map, int axis, const double *slopes, double *const *frame)
{
    if (map->block->dim == 3)
        polar_frames_3d(map, axis, slopes, frame + 3 * axis);
    else if (map->block->dim == 2)
        polar_frames_2d(map, axis, slopes, frame + 3 * axis);
    else
        for (size_t i = 0; i < map->block->size; i++)
            frame[0][i] = 1;
}

/* ---- Balance in 2D, where s s^T less its trace is the complex number s^2 ---- */

/* Replaces (x, y) by the square root of re + i im that lies nearest to it. */
static void nearest_root(double re, double im, double *x, double *y)
{
    const double large = sqrt((sqrt(re * re + im * im) + fabs(re)) / 2), small = im / (2 * large);
    const double root_x = re >= 0 ? large : small, root_y = re >= 0 ? small : large;
    const double sign = root_x * *x + root_y * *y < 0 ? -1 : 1;
    *x = sign * root_x;
    *y = sign * root_y;
}

/* Overwrites the first two fields of the slopes with exp(2 i theta), theta the polar angle. */
static void double_angles(const stg_mapping *map, double *slopes)
{
    const stg_block *block = map->block;
    STG_PARALLEL_FOR(block)
    for (size_t i = 0; i < block->size; i++) {
        double x, y;
        rotation_direction(map, slopes, i, &x, &y);
        const double scale = 1 / (x * x + y * y);
        slopes[i] = (x * x - y * y) * scale;
        slopes[block->size + i] = 2 * x * y * scale;
    }
}

/* With s_x^2 = I-_y z and s_y^2 = -I-_x z, the two terms of the balance cancel for any z. */
void stg_frames_balance_2d(stg_mapping *map, double *work, double *const *frame)
{
    const stg_block *block = map->block;
    double *z = work, *re = z + stg_block_offset(block, 2), *im = z + stg_block_offset(block, 3);
    stg_mapping_slopes(map, 3, z);
    double_angles(map, z);
    for (int b = 0; b < 2; b++) {
        const double sign = b == 0 ? 1 : -1;
        stg_mapping_stencil(map, 1 - b, &map->to_centres, z, re);
        stg_mapping_stencil(map, 1 - b, &map->to_centres, z + block->size, im);
        STG_PARALLEL_FOR(block)
        for (size_t i = 0; i < block->size; i++)
            nearest_root(sign * re[i], sign * im[i], frame[3 * b] + i, frame[3 * b + 1] + i);
    }
}

/* ---- Weights ---- */

static void split_weights(const stg_block *block, double *const *frame, double *weight)
{
    STG_PARALLEL_FOR(block)
    for (size_t i = 0; i < block->size; i++) {
        weight[i] = 0;
        for (int c = 0; c < block->dim; c++)
            weight[i] += frame[c][i] * frame[c][i];
        const double length = sqrt(weight[i]);
        for (int c = 0; c < block->dim; c++)
            frame[c][i] /= length;
    }
}

/* Entry (c, d) of sum_b I-_b (w_b (r_b r_b^T - identity / dim)), which balance makes zero. */
static void imbalance_entry(stg_mapping *map, const stg_geometry *geometry, int c, int d,
                            double *entry)
{
    const stg_block *block = map->block;
    const double diagonal = c == d ? 1.0 / block->dim : 0;
    for (int b = 0; b < block->dim; b++) {
        double *const *r = geometry->factor + STG_FRAME + 3 * b;
        const double *w = geometry->factor[STG_FRAME_WEIGHT + b];
        STG_PARALLEL_FOR(block)
        for (size_t i = 0; i < block->size; i++)
            map->scratch[i] = w[i] * (r[c][i] * r[d][i] - diagonal);
        (b ? stg_mapping_stencil_add : stg_mapping_stencil)(map, b, &map->to_centres, map->scratch,
                                                            entry);
    }
}

static double largest_imbalance(stg_mapping *map, const stg_geometry *geometry, double *work)
{
    double largest = 0;
    for (int c = 0; c < map->block->dim; c++)
        for (int d = 0; d <= c; d++) {
            imbalance_entry(map, geometry, c, d, work);
            largest = fmax(largest, stg_block_max_abs(map->block, 1, work));
        }
    return largest;
}

stg_mesh_status stg_frames_finish(stg_mapping *map, stg_geometry *geometry)
{
    const stg_block *block = map->block;
    double *const *weight = geometry->factor + STG_FRAME_WEIGHT;
    double *mu_inverse = geometry->factor[STG_MU_INVERSE];
    for (int b = 0; b < block->dim; b++)
        split_weights(block, geometry->factor + STG_FRAME + 3 * b, weight[b]);
    geometry->frame_residual = largest_imbalance(map, geometry, mu_inverse);
    stg_mapping_stencil(map, 0, &map->to_centres, weight[0], mu_inverse);
    for (int b = 1; b < block->dim; b++)
        stg_mapping_stencil_add(map, b, &map->to_centres, weight[b], mu_inverse);
    STG_PARALLEL_FOR(block)
    for (size_t i = 0; i < block->size; i++)
        mu_inverse[i] = block->dim / mu_inverse[i];
    return stg_mapping_require_positive(map, mu_inverse);
}
