#include "loops.h"

INLINE void sweep(peer_job job, int wanted)
{
    const ptrdiff_t y = job.layout.row;
    const weights slope = weights_from(job.alpha, -(double)job.layout.n);
    double *const rho = job.state[0], *const vx = job.state[1], *const vy = job.state[2];

    if (wanted & OF_VELOCITIES)
        peer_wrap(&job.layout, rho, HALF, HALF, 0);
    if (wanted & OF_DENSITY)
        wrap_along(&job.layout, job.state + 1);
#pragma omp barrier
    EACH_CELL (job.layout, i) {
        if (wanted & OF_DENSITY)
            put_rate(&job, 0, i,
                     difference_down(&slope, vx + i, 1) + difference_down(&slope, vy + i, y));
        if (wanted & OF_VELOCITIES) {
            put_rate(&job, 1, i, difference_up(&slope, rho + i, 1));
            put_rate(&job, 2, i, difference_up(&slope, rho + i, y));
        }
    }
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
