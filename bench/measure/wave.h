/* The case `wave` of a linear model to its default end: what that will take, and a peer's run. Both
 * use up a problem from problem_create_wave(). Errors are those that `stagger run` reports. */
#ifndef BENCH_WAVE_H
#define BENCH_WAVE_H

#include "race.h"

typedef struct {
    double error, evaluations;      /* of Stagger's default run */
    long rk4_steps, leapfrog_steps; /* the fewest that should do, or 0 if the grid is too coarse */
} wave_plan;

wave_plan wave_forecast(problem *p, double allowed_error);

typedef struct {
    double error; /* infinite if the steps were unstable */
    double seconds;
} wave_run;

/* By the integrator that is the problem's work. Only the steps are timed. */
wave_run wave_solve(problem *p, const candidate *peer, int threads, long steps);

#endif
