/* Balances frames in 3D: finds vectors s_b near the polar frames for which the traceless part of
 * sum_b I-_b (s_b s_b^T) vanishes in every cell. That is five equations for nine unknowns a cell,
 * solved by Gauss-Newton with minimum-norm steps J^T (J J^T)^-1 residual. */
#include "lib/geometry.h"
#include "lib/mapping.h"

#include <string.h>

enum {
    TRACELESS = 5, /* coordinates of a symmetric traceless matrix */
    NEWTON_STEPS = 20,
    NEWTON_PATIENCE = 2, /* steps in a row that may fail to halve the residual */
    GRADIENT_STEPS = 200
};

static const double balanced_residual = 3e-15;
static const double negligible_residual = 1e-15; /* of the linear problem */
static const double linear_reduction = 1e-8;     /* of its squared residual */
/* I- annihilates the shortest wave, so J J^T can be singular. */
static const double damping = 1e-8;

/* Coordinates in an orthonormal basis, which leaves rounding errors no trace to hide in. */
static const double root_half = 0.70710678118654752, root_sixth = 0.40824829046386302;

/* The coordinates of the traceless part of (u v^T + v u^T) / 2, a field apart. */
static inline void store_product(const double u[3], const double v[3], double *m, size_t size)
{
    m[0] = root_half * (u[0] * v[0] - u[1] * v[1]);
    m[size] = root_sixth * (u[0] * v[0] + u[1] * v[1] - 2 * u[2] * v[2]);
    m[2 * size] = root_half * (u[0] * v[1] + u[1] * v[0]);
    m[3 * size] = root_half * (u[0] * v[2] + u[2] * v[0]);
    m[4 * size] = root_half * (u[1] * v[2] + u[2] * v[1]);
}

/* The matrix with those coordinates, times v. */
static inline void multiply_traceless(const double *m, size_t size, const double v[3], double u[3])
{
    const double split = root_half * m[0], mean = root_sixth * m[size];
    const double xy = root_half * m[2 * size], xz = root_half * m[3 * size];
    const double yz = root_half * m[4 * size];
    u[0] = (mean + split) * v[0] + xy * v[1] + xz * v[2];
    u[1] = xy * v[0] + (mean - split) * v[1] + yz * v[2];
    u[2] = xz * v[0] + yz * v[1] - 2 * mean * v[2];
}

typedef struct {
    stg_mapping *map;
    double *const *frame;
    double *residual, *multiplier, *direction, *image, *on_faces; /* TRACELESS fields each */
    double *best;                                                 /* nine fields */
} balancer;

static void spread_to_faces(const balancer *work, int b, const double *centred)
{
    stg_mapping *map = work->map;
    for (int k = 0; k < TRACELESS; k++) {
        const size_t offset = stg_block_offset(map->block, k);
        stg_mapping_stencil(map, b, &map->to_faces, centred + offset, work->on_faces + offset);
    }
}

/* Axis 0 starts the sum. */
static void sum_to_centres(const balancer *work, int b, double *sum)
{
    stg_mapping *map = work->map;
    for (int k = 0; k < TRACELESS; k++) {
        const size_t offset = stg_block_offset(map->block, k);
        (b ? stg_mapping_stencil_add : stg_mapping_stencil)(map, b, &map->to_centres,
                                                            work->on_faces + offset, sum + offset);
    }
}

/* Returns its largest magnitude. */
static double update_residual(const balancer *work)
{
    const stg_block *block = work->map->block;
    for (int b = 0; b < 3; b++) {
        double *const *frame = work->frame + 3 * b;
        STG_PARALLEL_FOR(block)
        for (size_t i = 0; i < block->size; i++) {
            const double s[3] = {frame[0][i], frame[1][i], frame[2][i]};
            store_product(s, s, work->on_faces + i, block->size);
        }
        sum_to_centres(work, b, work->residual);
    }
    return stg_block_max_abs(block, TRACELESS, work->residual);
}

/* image = J J^T direction, with J half the derivative of the residual. */
static void apply_normal_matrix(const balancer *work)
{
    const stg_block *block = work->map->block;
    for (int b = 0; b < 3; b++) {
        double *const *frame = work->frame + 3 * b;
        spread_to_faces(work, b, work->direction);
        STG_PARALLEL_FOR(block)
        for (size_t i = 0; i < block->size; i++) {
            const double s[3] = {frame[0][i], frame[1][i], frame[2][i]};
            double change[3];
            multiply_traceless(work->on_faces + i, block->size, s, change);
            store_product(change, s, work->on_faces + i, block->size);
        }
        sum_to_centres(work, b, work->image);
    }
}

/* y = a x + b y */
static void mix_traceless(const stg_block *block, double a, const double *x, double b, double *y)
{
    const size_t size = stg_block_offset(block, TRACELESS);
    STG_PARALLEL_FOR(block)
    for (size_t i = 0; i < size; i++)
        y[i] = a * x[i] + b * y[i];
}

/* Conjugate gradients on (J J^T + damping) multiplier = residual, which is used up. */
static void solve_for_multiplier(const balancer *work)
{
    const stg_block *block = work->map->block;
    const size_t bytes = stg_block_offset(block, TRACELESS) * sizeof(double);
    memset(work->multiplier, 0, bytes);
    memcpy(work->direction, work->residual, bytes);
    double square = stg_block_dot(block, TRACELESS, work->residual, work->residual);
    const double goal = linear_reduction * square;
    for (int k = 0; k < GRADIENT_STEPS; k++) {
        apply_normal_matrix(work);
        mix_traceless(block, damping, work->direction, 1, work->image);
        const double step = square / stg_block_dot(block, TRACELESS, work->direction, work->image);
        mix_traceless(block, step, work->direction, 1, work->multiplier);
        mix_traceless(block, -step, work->image, 1, work->residual);
        const double before = square;
        square = stg_block_dot(block, TRACELESS, work->residual, work->residual);
        if (!(square > goal) ||
            stg_block_max_abs(block, TRACELESS, work->residual) < negligible_residual)
            break;
        mix_traceless(block, 1, work->residual, square / before, work->direction);
    }
}

static void correct_frames(const balancer *work)
{
    const stg_block *block = work->map->block;
    for (int b = 0; b < 3; b++) {
        double *const *frame = work->frame + 3 * b;
        spread_to_faces(work, b, work->multiplier);
        STG_PARALLEL_FOR(block)
        for (size_t i = 0; i < block->size; i++) {
            const double s[3] = {frame[0][i], frame[1][i], frame[2][i]};
            double change[3];
            multiply_traceless(work->on_faces + i, block->size, s, change);
            for (int c = 0; c < 3; c++)
                frame[c][i] -= change[c] / 2;
        }
    }
}

static void copy_best(const balancer *work, bool restore)
{
    const stg_block *block = work->map->block;
    for (int k = 0; k < 9; k++) {
        double *best = work->best + stg_block_offset(block, k), *current = work->frame[k];
        memcpy(restore ? current : best, restore ? best : current, block->size * sizeof *best);
    }
}

/* Noisy nodes may never reach rounding, so stop on stagnation, with the best frames seen. */
static void gauss_newton(const balancer *work)
{
    double least = update_residual(work);
    copy_best(work, false);
    for (int step = 0, stalled = 0;
         step < NEWTON_STEPS && stalled < NEWTON_PATIENCE && least > balanced_residual; step++) {
        solve_for_multiplier(work);
        correct_frames(work);
        const double residual = update_residual(work);
        stalled = residual < least / 2 ? 0 : stalled + 1;
        if (residual < least) {
            least = residual;
            copy_best(work, false);
        }
    }
    copy_best(work, true);
}

int stg_geometry_work_fields(int dim, bool advective)
{
    return dim == 3 && advective ? 5 * TRACELESS + 9 : dim + dim * dim;
}

void stg_frames_balance_3d(stg_mapping *map, double *memory, double *const *frame)
{
    const size_t part = stg_block_offset(map->block, TRACELESS);
    double *const residual = memory;
    const balancer work = {.map = map,
                           .frame = frame,
                           .residual = residual,
                           .multiplier = memory + part,
                           .direction = memory + 2 * part,
                           .image = memory + 3 * part,
                           .on_faces = memory + 4 * part,
                           .best = memory + 5 * part};
    gauss_newton(&work);
}
