/* What a peer is given. A peer is a shared object, from plain loops or another generator, that does
 * one model's right-hand side on one kind of grid at one order, with c = rho0 = g = 1. */
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include "lib/geometry.h"

#include <stddef.h>
#include <string.h>

enum {
    PEER_FIELDS = 4,
    PEER_SCRATCH = 24
};

/* Products of the geometry factors that save a peer some work, after Stagger's own in the table. */
enum {
    PEER_CELL_WEIGHT = STG_FACTORS,             /* Vc / mu */
    PEER_FACE_WEIGHT,                           /* + b:       w_b / Vf_b */
    PEER_WEIGHTED_FRAME = PEER_FACE_WEIGHT + 2, /* + 2 b + c: w_b r_b[c] */
    PEER_FACTORS = PEER_WEIGHTED_FRAME + 4
};

/* Every array has n cells along each axis and a margin around them. Pointers are to the first cell,
 * and each row's first cell is aligned to 64 bytes. */
typedef struct {
    int dim;
    ptrdiff_t n, margin, row, plane;
} peer_layout;

/* One stage of the low-storage recurrence, with k the rate at `state` and d = state - start:
 *     sum = keep sum + delta d;    error = keep error + weight k;
 *     result = start + gamma1 d + gamma2 sum + beta k
 * A stage of RK4 on a linear model is just result = start + beta k. A leapfrog step does that to
 * the velocities, and then to the density, with `weight` for beta and k from the new velocities. */
typedef struct {
    double keep, delta, gamma1, gamma2, beta, weight;
} peer_stage;

typedef struct {
    peer_layout layout;
    int threads;
    int tile[2];                /* block sizes along the two slowest axes, for peers that block */
    const double *alpha, *beta; /* derivative and interpolation weights, nearest first */
    peer_stage stage;
    double *state[PEER_FIELDS], *result[PEER_FIELDS];
    double *start[PEER_FIELDS], *sum[PEER_FIELDS], *error[PEER_FIELDS];
    double *factor[PEER_FACTORS], *scratch[PEER_SCRATCH];
} peer_job;

/* Fills the margins of `state` that it needs. Then it writes the rate to `result`, or does a stage
 * or a leapfrog step, whichever it was built for. */
void peer_sweep(const peer_job *job);

static inline void peer_wrap_row(const peer_layout *layout, double *row, ptrdiff_t j, ptrdiff_t k,
                                 const int reach[3])
{
    const ptrdiff_t n = layout->n, index[3] = {0, j, k},
                    stride[3] = {1, layout->row, layout->plane};
    for (int i = 0; i < reach[0]; i++) {
        row[n + i] = row[i];
        row[-1 - i] = row[n - 1 - i];
    }
    double *const first = row - reach[0];
    const size_t bytes = (size_t)(n + 2 * reach[0]) * sizeof *row;
    for (int axis = 1; axis < 3; axis++) {
        if (index[axis] < reach[axis])
            memcpy(first + n * stride[axis], first, bytes);
        if (index[axis] >= n - reach[axis])
            memcpy(first - n * stride[axis], first, bytes);
    }
}

/* Copies periodic images into a field's margins, but not into the corners between y and z. Every
 * thread of a team calls it and takes the rows it will compute; the caller adds the barrier. */
static inline void peer_wrap(const peer_layout *layout, double *field, int x, int y, int z)
{
    const ptrdiff_t n = layout->n, planes = layout->dim == 3 ? n : 1;
    const int reach[3] = {x, y, z};
#pragma omp for collapse(2) schedule(static) nowait
    for (ptrdiff_t k = 0; k < planes; k++)
        for (ptrdiff_t j = 0; j < n; j++)
            peer_wrap_row(layout, field + k * layout->plane + j * layout->row, j, k, reach);
}

#endif
