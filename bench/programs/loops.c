/* The three programs as one would write them by hand: fused loops over blocks of rows, with unit
 * spacing and constant strides. The build chooses one by ACOUSTIC, ELASTIC or MAXWELL. */
#include "side.h"

#define K(value) ((real)(value))

#if defined(ACOUSTIC)
enum {
    PASSES = 1
};

static inline real ring(const real *u, ptrdiff_t k)
{
    const real plane = u[k] + u[-k] + u[k * ROW] + u[-k * ROW];
    return DIM == 3 ? plane + u[k * PLANE] + u[-k * PLANE] : plane;
}

static inline void row(const job *j, int pass, ptrdiff_t start, ptrdiff_t y)
{
    const real *restrict u = j->array[0] + start, *restrict c = j->array[2] + start;
    real *restrict previous = j->array[1] + start;
    const real dt = j->parameter[0];
    (void)pass, (void)y;
#pragma omp simd
    for (ptrdiff_t i = 0; i < N; i++) {
        const real laplacian = K(DIM * -205.0 / 72) * u[i] + K(8.0 / 5) * ring(u + i, 1) -
                               K(1.0 / 5) * ring(u + i, 2) + K(8.0 / 315) * ring(u + i, 3) -
                               K(1.0 / 560) * ring(u + i, 4);
        previous[i] = 2 * u[i] - previous[i] + c[i] * dt * (c[i] * dt) * laplacian;
    }
}
#elif defined(ELASTIC)
enum {
    PASSES = 2
};

/* Half a cell above the entry. */
static inline real up(const real *f, ptrdiff_t step)
{
    return K(9.0 / 8) * (f[step] - f[0]) - K(1.0 / 24) * (f[2 * step] - f[-step]);
}

static inline real down(const real *f, ptrdiff_t step)
{
    return up(f - step, step);
}

static inline void row(const job *j, int pass, ptrdiff_t start, ptrdiff_t y)
{
    real *restrict vx = j->array[0] + start, *restrict vy = j->array[1] + start;
    real *restrict sxx = j->array[2] + start, *restrict syy = j->array[3] + start;
    real *restrict sxy = j->array[4] + start;
    const real *restrict b = j->array[5] + start, *restrict lame = j->array[6] + start;
    const real *restrict mu = j->array[7] + start, *restrict taper_x = j->array[8];
    const real dt = j->parameter[0], taper_y = j->array[9][y];
    if (pass == 0) {
#pragma omp simd
        for (ptrdiff_t i = 0; i < N; i++) {
            const real taper = taper_x[i] * taper_y;
            vx[i] = taper *
                    (vx[i] + dt / 2 * (b[i] + b[i + 1]) * (up(sxx + i, 1) + down(sxy + i, ROW)));
            vy[i] = taper *
                    (vy[i] + dt / 2 * (b[i] + b[i + ROW]) * (down(sxy + i, 1) + up(syy + i, ROW)));
        }
        return;
    }
#pragma omp simd
    for (ptrdiff_t i = 0; i < N; i++) {
        const real taper = taper_x[i] * taper_y, xx = down(vx + i, 1), yy = down(vy + i, ROW);
        const real mu_sum = mu[i] + mu[i + 1] + mu[i + ROW] + mu[i + ROW + 1];
        sxx[i] = taper * (sxx[i] + dt * (lame[i] * (xx + yy) + 2 * mu[i] * xx));
        syy[i] = taper * (syy[i] + dt * (lame[i] * (xx + yy) + 2 * mu[i] * yy));
        sxy[i] = taper * (sxy[i] + dt / 4 * mu_sum * (up(vx + i, ROW) + up(vy + i, 1)));
    }
}
#else
enum {
    PASSES = 2
};

/* The first pass takes its differences upwards, and the second downwards. */
static inline void curl(real *const *to, real *const *from, ptrdiff_t start, ptrdiff_t way, real k)
{
    real *restrict a = to[0] + start, *restrict b = to[1] + start, *restrict c = to[2] + start;
    const real *restrict x = from[0] + start, *restrict y = from[1] + start;
    const real *restrict z = from[2] + start;
#pragma omp simd
    for (ptrdiff_t i = 0; i < N; i++) {
        a[i] -= k * (z[i + way * ROW] - z[i] - (y[i + way * PLANE] - y[i]));
        b[i] -= k * (x[i + way * PLANE] - x[i] - (z[i + way] - z[i]));
        c[i] -= k * (y[i + way] - y[i] - (x[i + way * ROW] - x[i]));
    }
}

static inline void row(const job *j, int pass, ptrdiff_t start, ptrdiff_t y)
{
    (void)y;
    if (pass == 0)
        curl(j->array + 3, j->array, start, 1, j->parameter[0] / j->parameter[2]);
    else
        curl(j->array, j->array + 3, start, -1, j->parameter[0] / j->parameter[1]);
}
#endif

static void sweep(const job *j, int pass)
{
    const ptrdiff_t rows = DIM == 3 ? j->tile[1] : 1, planes = DIM == 3 ? N : 1;
#pragma omp parallel for collapse(2) schedule(static) num_threads(j->threads)
    for (ptrdiff_t first = 0; first < N; first += rows)
        for (ptrdiff_t z = 0; z < planes; z++)
            for (ptrdiff_t y = first; y < first + rows && y < N; y++)
                row(j, pass, y * ROW + z * PLANE, y);
}

int run(job *j, int steps)
{
    for (int step = 0; step < steps; step++) {
        for (int pass = 0; pass < PASSES; pass++)
            sweep(j, pass);
#if defined(ACOUSTIC)
        swap_levels(j);
#elif defined(ELASTIC)
        shoot_and_record(j, step);
#endif
    }
    return 0;
}
