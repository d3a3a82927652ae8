/* Time stepping. */
#include "lib/solver/control.h"
#include "lib/solver/inspect.h"
#include "lib/solver/jobs.h"
#include "lib/solver/relax.h"
#include "lib/solver/scales.h"
#include "lib/solver/stability.h"

#include <math.h>

#define STRETCH                                                                                    \
    1e-8 /* a step is lengthened by up to this share to land, rather than leave a sliver */

enum {
    STEPS_PER_REVIEW = 16
};

/* A step that has been computed, but not yet taken. */
typedef struct {
    double size, error;
    double share; /* of its size that it advances the time, after relaxation */
    stg_field *field[2 * STG_MAX_STATE]; /* the new state, and then its rate */
} trial;

static stg_status compute(stg_solver *solver, trial *t, stg_error *error)
{
    const size_t *cells = solver->grid->block.cells;
    /* The velocity counts as one unknown, so that an idle axis does not dilute the error. */
    const double unknowns =
        (double)(cells[0] * cells[1] * cells[2]) * (2 + stg_solver_has_tracer(solver));
    stg_sink sinks[2];
    STG_TRY(stg_solver_require_rate(solver, error));
    solver->engine.parameter[STG_PARAMETER_STEP] = t->size;
    stg_scales_set_weights(solver);
    STG_TRY(stg_job_run(solver, STG_JOB_STEP, solver->state, solver->rate, t->field, sinks, error));
    t->error = stg_error_norm(solver->pair, sinks, unknowns);
    t->share = 1;
    return STG_OK;
}

static bool is_fixed(const stg_solver *solver)
{
    return solver->config.value[STG_DT] > 0;
}

static bool is_accurate(const stg_solver *solver, const trial *t)
{
    return is_fixed(solver) ? isfinite(t->error) : t->error <= 1;
}

static stg_status attempt(stg_solver *solver, trial *t, stg_error *error)
{
    stg_history *history = &solver->history;
    const int fields = solver->equations.fields;
    STG_TRY(compute(solver, t, error));
    history->evaluations += solver->pair->stages + (history->rate_is_counted == 0);
    history->rate_is_counted = solver->rate[0] != NULL;
    if (!is_accurate(solver, t) || solver->config.value[STG_RELAX] == 0)
        return STG_OK;
    stg_solver_give(solver, t->field + fields, fields);
    return stg_solver_relax(solver, t->size, t->field, &t->share, error);
}

/* Compensated, so that a million fixed steps still end where they should. */
static void add_time(stg_history *history, double step)
{
    const double increment = step + history->time_error, time = history->time + increment;
    history->time_error = increment - (time - history->time);
    history->time = time;
}

/* A relaxed step that lands keeps its end time; that costs one order, in one step. */
static void take(stg_solver *solver, trial *t, double t_end, bool lands)
{
    stg_history *history = &solver->history;
    stg_solver_replace_state(solver, t->field, t->field + solver->equations.fields);
    history->rate_is_counted = solver->rate[0] != NULL;
    history->steps++;
    add_time(history, t->share * t->size);
    if (lands || history->time >= t_end) {
        history->time = t_end;
        history->time_error = 0;
    }
}

static stg_status reject(stg_solver *solver, const trial *t, stg_error *error)
{
    stg_history *history = &solver->history;
    if (is_fixed(solver) && t->share == 0)
        return STG_FAIL(error, STG_STEP_COLLAPSED,
                        "the step of %.3g from t = %.9g is too long for relaxation to restore the "
                        "energy; steps up to %.3g are stable",
                        t->size, history->time, history->stable_step);
    if (is_fixed(solver))
        return stg_explain_failure(solver, t->size, false, error);
    history->rejected++;
    stg_control_reject(history, solver->pair, t->size, t->share == 0 ? NAN : t->error);
    return STG_OK;
}

static double planned_step(const stg_solver *solver)
{
    return is_fixed(solver) ? solver->config.value[STG_DT]
                            : fmin(solver->history.next_step, solver->history.stable_step);
}

static stg_status step_once(stg_solver *solver, double t_end, stg_error *error)
{
    stg_history *history = &solver->history;
    const double remaining = t_end - history->time - history->time_error;
    double last_tried = planned_step(solver);
    for (bool first = true;; first = false) {
        const double planned = planned_step(solver);
        if (!is_fixed(solver) &&
            stg_control_has_collapsed(history, solver->pair, solver->config.value[STG_TOLERANCE],
                                      planned))
            return stg_explain_failure(solver, last_tried, true, error);
        const bool lands = remaining <= planned * (1 + STRETCH);
        trial t = {.size = lands ? remaining : planned};
        const stg_status status = attempt(solver, &t, error);
        if (status == STG_OK && is_accurate(solver, &t) && t.share != 0) {
            /* A step that was cut short to land says little about the next one. */
            if (!is_fixed(solver) && t.size >= planned)
                stg_control_accept(history, solver->pair, t.size, t.error, first);
            take(solver, &t, t_end, lands);
            return STG_OK;
        }
        if (status == STG_OK && !is_fixed(solver))
            stg_scales_raise(solver, t.field); /* a flow that is driven may have outgrown them */
        stg_solver_give(solver, t.field, 2 * STG_MAX_STATE);
        STG_TRY(status);
        STG_TRY(reject(solver, &t, error));
        last_tried = t.size;
    }
}

/* Follows the flow's magnitudes, and its speed. */
static stg_status review(stg_solver *solver, stg_error *error)
{
    stg_scales_raise(solver, solver->state);
    if (solver->config.model == STG_LINEAR)
        return STG_OK;
    stg_signals signals;
    STG_TRY(stg_signals_of(solver, solver->state, &signals, error));
    solver->history.stable_step = stg_stable_step(solver, signals);
    return STG_OK;
}

stg_status stg_solver_step(stg_solver *solver, double t_end, stg_error *error)
{
    stg_history *history = &solver->history;
    STG_TRY(stg_solver_require_state(solver, error));
    if (!isfinite(t_end) || t_end < history->time)
        return STG_FAIL(error, STG_INVALID, "cannot step from t = %.9g to %g", history->time,
                        t_end);
    if (t_end == history->time)
        return STG_OK;
    STG_TRY(step_once(solver, t_end, error));
    return fmod(history->steps, STEPS_PER_REVIEW) == 0 ? review(solver, error) : STG_OK;
}

stg_status stg_solver_advance(stg_solver *solver, double t_end, stg_error *error)
{
    do
        STG_TRY(stg_solver_step(solver, t_end, error));
    while (solver->history.time < t_end);
    return STG_OK;
}

double stg_solver_time(const stg_solver *solver)
{
    return solver->history.time;
}

/* The new rate stands in for one that the step consumed, as it would in a run; with a step of no
 * length the two are equal, and the work is the same. */
stg_status stg_solver_try_step(stg_solver *solver, stg_error *error)
{
    const int fields = solver->equations.fields;
    trial t = {.size = 0};
    STG_TRY(stg_solver_require_state(solver, error));
    STG_TRY(compute(solver, &t, error));
    stg_solver_replace_state(solver, t.field, t.field + fields);
    return STG_OK;
}
