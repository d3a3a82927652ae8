/* What the plain loops share. Each is compiled with ORDER, and with the WORK of one sweep.
 * They are what a careful programmer writes by hand: unrolled stencils, threads over rows, vectors
 * left to the compiler, and temporaries in whole arrays. */
#ifndef BENCH_LOOPS_H
#define BENCH_LOOPS_H

#include "../peer.h"

#ifndef ORDER
#define ORDER 8
#endif
#ifndef WORK
#define WORK RATE
#endif

/* Only the linear loops in 2D can do the last. */
enum {
    RATE,
    STEP,
    RK4,
    LEAPFROG
};

/* The fields whose rates are wanted: leapfrog takes them in turn. */
enum {
    OF_DENSITY = 1,
    OF_VELOCITIES = 2
};

enum {
    HALF = ORDER / 2
};

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED(k, first, end) _Pragma("GCC unroll 16") for (int k = (first); (k) < (end); (k)++)

/* Runs the block that follows for each cell i of a 2D layout, on all threads and in vectors. */
#define EACH_CELL(layout, i) IN_THREADS(j, (layout).n) IN_VECTORS(i, (j) * (layout).row, (layout).n)
#define IN_THREADS(j, n) _Pragma("omp for schedule(static)") for (ptrdiff_t j = 0; (j) < (n); (j)++)
#define IN_VECTORS(i, at, n) _Pragma("omp simd") for (ptrdiff_t i = (at); (i) < (at) + (n); (i)++)

typedef struct {
    double of[HALF];
} weights;

INLINE weights weights_from(const double *values, double scale)
{
    weights w;
    UNROLLED (k, 0, HALF)
        w.of[k] = scale * values[k];
    return w;
}

/* At the face above f[0], where `step` leads to the next cell along the axis. */
INLINE double difference_up(const weights *alpha, const double *f, ptrdiff_t step)
{
    double sum = alpha->of[0] * (f[step] - f[0]);
    UNROLLED (k, 1, HALF)
        sum += alpha->of[k] * (f[(k + 1) * step] - f[-k * step]);
    return sum;
}

INLINE double mean_up(const weights *beta, const double *f, ptrdiff_t step)
{
    double sum = beta->of[0] * (f[step] + f[0]);
    UNROLLED (k, 1, HALF)
        sum += beta->of[k] * (f[(k + 1) * step] + f[-k * step]);
    return sum;
}

/* At the centre below the face f[0]. */
INLINE double difference_down(const weights *alpha, const double *f, ptrdiff_t step)
{
    return difference_up(alpha, f - step, step);
}

INLINE double mean_down(const weights *beta, const double *f, ptrdiff_t step)
{
    return mean_up(beta, f - step, step);
}

/* Wraps each of a pair of fields along its own axis, or along the other's. */
INLINE void wrap_along(const peer_layout *layout, double *const pair[2])
{
    peer_wrap(layout, pair[0], HALF, 0, 0);
    peer_wrap(layout, pair[1], 0, HALF, 0);
}

INLINE void wrap_across(const peer_layout *layout, double *const pair[2])
{
    peer_wrap(layout, pair[0], 0, HALF, 0);
    peer_wrap(layout, pair[1], HALF, 0, 0);
}

INLINE void put_rate(const peer_job *job, int field, ptrdiff_t i, double rate)
{
    if (WORK == RATE) {
        job->result[field][i] = rate;
        return;
    }
    const peer_stage *stage = &job->stage;
    if (WORK != STEP) {
        const double dt = WORK == LEAPFROG && field == 0 ? stage->weight : stage->beta;
        job->result[field][i] = job->start[field][i] + dt * rate;
        return;
    }
    const double start = job->start[field][i], d = job->state[field][i] - start;
    const double sum = stage->keep * job->sum[field][i] + stage->delta * d;
    job->sum[field][i] = sum;
    job->error[field][i] = stage->keep * job->error[field][i] + stage->weight * rate;
    job->result[field][i] = start + stage->gamma1 * d + stage->gamma2 * sum + stage->beta * rate;
}

INLINE peer_job with_new_velocities(peer_job job)
{
    job.state[1] = job.result[1];
    job.state[2] = job.result[2];
    return job;
}

/* A model's passes, run by every thread. The job comes by value, so that the compiler knows that
 * no store to a field changes it. */
static void passes(peer_job job);

void peer_sweep(const peer_job *job)
{
#pragma omp parallel num_threads(job->threads)
    passes(*job);
}

#endif
