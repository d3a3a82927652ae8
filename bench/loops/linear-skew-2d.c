/* The transfer between x- and y-faces is done one axis at a time, through the centres. */
#include "loops.h"

/* Scratch arrays, each followed by its twin for y. */
enum {
    CENTRED_V = 0, /* I-_b v_b */
    CROSS = 2,     /* m_ab D+_a rho on a-faces, for b other than a */
    FLUX = 4,
    CENTRED_CROSS = 6
};

INLINE void centre_velocities(peer_job job, int wanted)
{
    const ptrdiff_t y = job.layout.row;
    const weights alpha = weights_from(job.alpha, 1), beta = weights_from(job.beta, 1);
    double *const *const t = job.scratch, *const *const m = job.factor + STG_FLUX;
    EACH_CELL (job.layout, i) {
        if (wanted & OF_DENSITY) {
            t[CENTRED_V][i] = mean_down(&beta, job.state[1] + i, 1);
            t[CENTRED_V + 1][i] = mean_down(&beta, job.state[2] + i, y);
        }
        if (wanted & OF_VELOCITIES) {
            t[CROSS][i] = m[1][i] * difference_up(&alpha, job.state[0] + i, 1);
            t[CROSS + 1][i] = m[3][i] * difference_up(&alpha, job.state[0] + i, y);
        }
    }
}

INLINE void fluxes(peer_job job, int wanted)
{
    const ptrdiff_t y = job.layout.row;
    const weights beta = weights_from(job.beta, 1);
    double *const *const t = job.scratch, *const *const m = job.factor + STG_FLUX;
    EACH_CELL (job.layout, i) {
        if (wanted & OF_DENSITY) {
            t[FLUX][i] =
                m[0][i] * job.state[1][i] + m[1][i] * mean_up(&beta, t[CENTRED_V + 1] + i, 1);
            t[FLUX + 1][i] =
                m[4][i] * job.state[2][i] + m[3][i] * mean_up(&beta, t[CENTRED_V] + i, y);
        }
        if (wanted & OF_VELOCITIES) {
            t[CENTRED_CROSS][i] = mean_down(&beta, t[CROSS] + i, 1);
            t[CENTRED_CROSS + 1][i] = mean_down(&beta, t[CROSS + 1] + i, y);
        }
    }
}

INLINE void rates(peer_job job, int wanted)
{
    const ptrdiff_t y = job.layout.row;
    const weights alpha = weights_from(job.alpha, -1), beta = weights_from(job.beta, -1);
    double *const *const t = job.scratch, *const *const m = job.factor + STG_FLUX;
    EACH_CELL (job.layout, i) {
        const double inflow =
            difference_down(&alpha, t[FLUX] + i, 1) + difference_down(&alpha, t[FLUX + 1] + i, y);
        const double force_x = m[0][i] * difference_up(&alpha, job.state[0] + i, 1) +
                               mean_up(&beta, t[CENTRED_CROSS + 1] + i, 1);
        const double force_y = m[4][i] * difference_up(&alpha, job.state[0] + i, y) +
                               mean_up(&beta, t[CENTRED_CROSS] + i, y);
        if (wanted & OF_DENSITY)
            put_rate(&job, 0, i, job.factor[STG_CELL_INVERSE][i] * inflow);
        if (wanted & OF_VELOCITIES) {
            put_rate(&job, 1, i, job.factor[STG_FACE_INVERSE][i] * force_x);
            put_rate(&job, 2, i, job.factor[STG_FACE_INVERSE + 1][i] * force_y);
        }
    }
}

INLINE void sweep(peer_job job, int wanted)
{
    const peer_layout *layout = &job.layout;
    if (wanted & OF_VELOCITIES)
        peer_wrap(layout, job.state[0], HALF, HALF, 0);
    if (wanted & OF_DENSITY)
        wrap_along(layout, job.state + 1);
#pragma omp barrier
    centre_velocities(job, wanted);
    if (wanted & OF_DENSITY)
        wrap_across(layout, job.scratch + CENTRED_V);
    if (wanted & OF_VELOCITIES)
        wrap_along(layout, job.scratch + CROSS);
#pragma omp barrier
    fluxes(job, wanted);
    if (wanted & OF_DENSITY)
        wrap_along(layout, job.scratch + FLUX);
    if (wanted & OF_VELOCITIES)
        wrap_across(layout, job.scratch + CENTRED_CROSS);
#pragma omp barrier
    rates(job, wanted);
}

static void passes(peer_job job)
{
    if (WORK == LEAPFROG) {
        sweep(job, OF_VELOCITIES);
        sweep(with_new_velocities(job), OF_DENSITY);
    } else {
        sweep(job, OF_DENSITY | OF_VELOCITIES);
    }
}
