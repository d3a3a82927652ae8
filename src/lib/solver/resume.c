/* Hands out a run's history, and takes it back. */
#include "lib/solver/solver.h"
#include "lib/solver/stability.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

size_t stg_solver_history_size(const stg_solver *solver)
{
    return sizeof solver->history / sizeof(double);
}

void stg_solver_get_history(const stg_solver *solver, double *history)
{
    memcpy(history, &solver->history, sizeof solver->history);
}

/* 0 if the version is unknown. */
static size_t size_of_version(double version)
{
    if (version == 1)
        return offsetof(stg_history, scales) / sizeof(double);
    return version == STG_HISTORY_VERSION ? sizeof(stg_history) / sizeof(double) : 0;
}

static bool are_plausible(const stg_scales *s)
{
    return s->amplitude >= 0 && s->density >= 0 && s->impedance > 0 && s->tracer >= 0 &&
           s->tracer_range >= 0;
}

static bool is_plausible(const stg_history *h)
{
    return h->time >= 0 && h->steps >= 0 && h->rejected >= 0 && h->evaluations >= 0 &&
           h->next_step > 0 && h->stable_step > 0 && h->first_stable_step > 0 &&
           h->last_errors[0] > 0 && h->last_errors[1] > 0 &&
           fabs(h->time_error) <= h->time * 1e-15 && are_plausible(&h->scales) && h->pace > 0 &&
           h->frequency >= 0 && h->speed > 0 && h->wave_number >= 0 && h->rate_norm >= 0 &&
           h->method >= 0 && h->method < STG_AUTO && h->method == floor(h->method) &&
           h->turnover[STG_LOSS_OF_MASS] >= 0 && h->turnover[STG_LOSS_OF_ENERGY] >= 0;
}

stg_status stg_solver_set_history(stg_solver *solver, const double *history, size_t size,
                                  stg_error *error)
{
    STG_TRY(stg_solver_require_state(solver, error));
    const size_t expected = size ? size_of_version(history[0]) : 0;
    if (!expected)
        return STG_FAIL(error, STG_INVALID,
                        "the history is not of a version that this release knows");
    if (size != expected)
        return STG_FAIL(error, STG_INVALID, "the history has %zu values instead of %zu", size,
                        expected);
    stg_history read = solver->history;
    memcpy(&read, history, size * sizeof *history);
    read.version = STG_HISTORY_VERSION;
    bool finite = true;
    for (size_t i = 0; i < size; i++)
        finite &= isfinite(history[i]) != 0;
    if (!finite || !is_plausible(&read))
        return STG_FAIL(error, STG_INVALID, "the history holds values that no run can produce");
    /* A run may go on with another method than it had. */
    if (!solver->plan[STG_JOB_STEP + (int)read.method]) {
        read.method = solver->history.method;
        read.stable_step = stg_stable_step(solver, &read);
        read.rate_norm = 0;
    }
    solver->history = read;
    stg_solver_give(solver, solver->rate, STG_MAX_STATE); /* it may depend on the time */
    return STG_OK;
}
