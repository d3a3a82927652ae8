#include "wave.h"

#include "clock.h"
#include "reference/timing.h"

#include <math.h>
#include <stdlib.h>

/* After a time T in steps of dt, a linear wave is off by -T dt^order / divisor times its time
 * derivative of one order more. The steps are stable while frequency times dt is below `limit`. */
typedef struct {
    int order;
    double divisor, limit;
} integrator;

static const integrator RK4 = {4, 120, 2.828}, LEAPFROG = {2, 24, 2};

/* For differences in time: the wave's harmonics turn by about a twentieth of a radian in it. */
static const double INSTANT = 2e-3;

/* In seconds: long enough to start a peer's threads and to touch its arrays. */
static const double WARM_UP = 0.02;

/* Adds `weight` times the exact density at the centres. */
static void add_exact(const problem *p, double time, double weight, double *sum)
{
    double *centres = new_doubles(3 * p->size);
    stg_error error;
    require(stg_grid_positions(p->grid, STG_CENTRES, centres, &error), &error);
    require(stg_case_seek(p->flow, time, &error), &error);
    for (size_t i = 0; i < p->size; i++) {
        const double position[3] = {centres[i], centres[p->size + i], centres[2 * p->size + i]};
        stg_flow flow = {0};
        stg_case_flow(p->flow, position, &flow);
        sum[i] += weight * flow.density;
    }
    free(centres);
}

/* The integrator's error in the density at the end, over dt^order. */
static double *time_error(const problem *p, const integrator *method)
{
    const int degree = method->order + 1;
    const double end = stg_case_default_end(p->flow);
    double *field = new_doubles(p->size), weight = -end / method->divisor / pow(INSTANT, degree);
    for (int k = 0; k <= degree; k++) {
        add_exact(p, end + (degree / 2.0 - k) * INSTANT, weight, field);
        weight *= (k - degree) / (k + 1.0);
    }
    return field;
}

static double dot(const problem *p, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < p->size; i++)
        sum += a[i] * b[i];
    return sum;
}

/* The errors of grid and integrator add up as fields, so they may partly cancel, and the square of
 * the sum's norm is a quadratic in dt^order. `room` is what the grid leaves of the allowed square.
 */
static double accurate_step(const problem *p, const integrator *method, const double *grid_error,
                            double room)
{
    double *field = time_error(p, method);
    const double a = dot(p, field, field), b = dot(p, field, grid_error);
    free(field);
    return pow((sqrt(b * b + a * room) - b) / a, 1.0 / method->order);
}

/* The propagator takes a little more than one evaluation for each radian of the highest frequency.
 */
static long fewest_steps(const problem *p, const integrator *method, double longest_accurate,
                         double evaluations)
{
    return lround(
        ceil(fmax(stg_case_default_end(p->flow) / longest_accurate, evaluations / method->limit)));
}

static void add_steps(const problem *p, double allowed_error, wave_plan *plan)
{
    const double end = stg_case_default_end(p->flow);
    double *exact = new_doubles(p->size), *miss = new_doubles(p->size * (size_t)p->fields);
    add_exact(p, end, 1, exact);
    stg_solver_get_state(p->solver, miss);
    add_exact(p, end, -1, miss);
    const double room = pow(allowed_error, 2) * dot(p, exact, exact) - dot(p, miss, miss);
    if (room > 0) {
        plan->rk4_steps =
            fewest_steps(p, &RK4, accurate_step(p, &RK4, miss, room), plan->evaluations);
        plan->leapfrog_steps =
            fewest_steps(p, &LEAPFROG, accurate_step(p, &LEAPFROG, miss, room), plan->evaluations);
    }
    free(exact);
    free(miss);
}

/* Of the solver's state, whatever its clock says. */
static double error_at_end(problem *p)
{
    double relative;
    stg_error error;
    require(stg_case_seek(p->flow, stg_case_default_end(p->flow), &error), &error);
    require(stg_solver_compare(p->solver, stg_case_flow, p->flow, &relative, NULL, &error), &error);
    return relative;
}

/* A default run is exact in time, so its error is the grid's. */
wave_plan wave_forecast(problem *p, double allowed_error)
{
    wave_plan plan = {0};
    stg_error error;
    require(stg_solver_advance(p->solver, stg_case_default_end(p->flow), &error), &error);
    require(stg_solver_measure(p->solver, STG_EVALUATIONS, &plan.evaluations, &error), &error);
    plan.error = error_at_end(p);
    add_steps(p, allowed_error, &plan);
    return plan;
}

static double error_of_result(problem *p, const workspace *w)
{
    double *state = new_doubles(p->size * (size_t)p->fields);
    workspace_get_result(w, state);
    const bool finite = stg_solver_set_state(p->solver, state, NULL) == STG_OK;
    free(state);
    return finite ? error_at_end(p) : INFINITY;
}

wave_run wave_solve(problem *p, const candidate *peer, int threads, long steps)
{
    workspace w = workspace_create(p);
    w.job.threads = threads;
    candidate_select(&w, peer);
    const double dt = stg_case_default_end(p->flow) / (double)steps;
    bench_best_seconds(workspace_work, &w, 1, WARM_UP);

    const double start = stg_clock();
    workspace_advance(&w, steps, dt);
    wave_run run = {.seconds = stg_clock() - start};
    run.error = error_of_result(p, &w);
    workspace_free(&w);
    return run;
}
