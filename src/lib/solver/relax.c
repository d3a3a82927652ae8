#include "lib/solver/relax.h"

#include "lib/solver/jobs.h"

#include <float.h>
#include <math.h>

#define ROUNDING (2 * DBL_EPSILON) /* the search stops at an energy error this small */
#define NEGLIGIBLE (8 * ROUNDING)  /* and does not start for one this small */
#define FIRST_PROBE (63.0 / 64)
#define USUAL_CHANGE (1.0 / 128) /* of the factor; a larger one gets a second look */
#define WIDEST_CHANGE 0.5
/* A step this far below the stable one is accurate, so a search that fails has only met noise. */
#define SHORT_STEP 0.1

enum {
    MAX_ITERATIONS = 8
};

typedef struct {
    double factor, excess; /* the second is relative, and NaN if the state is not valid */
} sample;

/* The far end of a step's chord. */
typedef struct {
    stg_field **state;
    double lost; /* energy, on the way there */
} chord;

/* Leaves the state that it samples in `state`. */
static stg_status sample_at(stg_solver *solver, const chord *end, stg_field **state, sample *s,
                            stg_error *error)
{
    const stg_history *history = &solver->history;
    const double *initial = history->initial_totals;
    stg_sink sinks[2];
    stg_solver_give(solver, state, STG_MAX_STATE);
    solver->engine.parameter[STG_PARAMETER_RELAXATION] = s->factor;
    STG_TRY(stg_job_run(solver, STG_JOB_RELAX, solver->state, end->state, state, sinks, error));
    const double energy = stg_sum_value(&sinks[STG_TOTAL_ENERGY].sum) * solver->uniform_volume;
    const double lost = history->lost[STG_LOSS_OF_ENERGY] + s->factor * end->lost;
    const double turnover = history->turnover[STG_LOSS_OF_ENERGY] + fabs(end->lost);
    s->excess = (energy - initial[STG_TOTAL_ENERGY] + lost) /
                fmax(fmax(initial[STG_TOTAL_ENERGY_MAGNITUDE], turnover), DBL_MIN);
    return STG_OK;
}

/* The excess has a trivial root at 0. Dividing that out leaves a nearly straight line. */
static double secant(sample a, sample b)
{
    const double fa = a.excess / a.factor, fb = b.excess / b.factor;
    return b.factor - fb * (b.factor - a.factor) / (fb - fa);
}

/* Leaves the last sample's state in `state`; `last` has a factor out of range if it went astray. */
static stg_status search(stg_solver *solver, const chord *end, stg_field **state, sample *best,
                         sample *last, stg_error *error)
{
    *last = (sample){.factor = 1};
    STG_TRY(sample_at(solver, end, state, last, error));
    *best = *last;
    if (fabs(best->excess) <= NEGLIGIBLE)
        return STG_OK;
    double next = FIRST_PROBE;
    for (int i = 0; i < MAX_ITERATIONS && fabs(best->excess) > ROUNDING; i++) {
        const sample before = *last;
        last->factor = next;
        if (!(fabs(next - 1) <= WIDEST_CHANGE))
            break;
        STG_TRY(sample_at(solver, end, state, last, error));
        if (fabs(last->excess) < fabs(best->excess))
            *best = *last;
        else if (i > 1)
            break; /* only noise is left */
        next = secant(before, *last);
    }
    return STG_OK;
}

/* Finds the factor, and leaves its state in `state`; or no state, if the step stays as it is. */
static stg_status find_factor(stg_solver *solver, double step, const chord *end, stg_field **state,
                              double *factor, stg_error *error)
{
    sample whole = {.factor = 1}, start = {.factor = 0}, best, last;
    STG_TRY(search(solver, end, state, &best, &last, error));
    *factor = best.factor;
    if (fabs(best.factor - 1) > USUAL_CHANGE || !(fabs(last.factor - 1) <= WIDEST_CHANGE)) {
        /* A short chord cannot make up for the rounding of earlier steps, and need not. */
        STG_TRY(sample_at(solver, end, state, &whole, error));
        STG_TRY(sample_at(solver, end, state, &start, error));
        last = start;
        if (fabs(whole.excess - start.excess) <= NEGLIGIBLE)
            *factor = 1;
        else if (!(fabs(best.excess) <= NEGLIGIBLE))
            *factor = step < SHORT_STEP * solver->history.stable_step ? 1 : 0;
    }
    if (*factor == 1 || *factor == 0)
        stg_solver_give(solver, state, STG_MAX_STATE);
    else if (last.factor != best.factor)
        return sample_at(solver, end, state, &best, error);
    return STG_OK;
}

stg_status stg_solver_relax(stg_solver *solver, double step, double lost, stg_field **end,
                            double *factor, stg_error *error)
{
    stg_field *state[STG_MAX_STATE] = {0};
    const stg_status status = find_factor(solver, step, &(chord){end, lost}, state, factor, error);
    for (int i = 0; i < solver->equations.fields && state[i]; i++) {
        stg_field *unrelaxed = end[i];
        end[i] = state[i];
        state[i] = unrelaxed;
    }
    stg_solver_give(solver, state, STG_MAX_STATE);
    return status;
}
