/* Time stepping. */
#include "lib/solver/chebyshev.h"
#include "lib/solver/choice.h"
#include "lib/solver/control.h"
#include "lib/solver/inspect.h"
#include "lib/solver/jobs.h"
#include "lib/solver/outside.h"
#include "lib/solver/relax.h"
#include "lib/solver/scales.h"
#include "lib/solver/stability.h"
#include "lib/solver/stages.h"

#include <math.h>

enum {
    STEPS_PER_REVIEW = 16
};

/* A step that has been computed, but not yet taken. */
typedef struct {
    double size, error;
    bool lands;
    double share; /* of its size that it advances the time, after relaxation */
    double lost[STG_LOSSES];
    stg_field *field[2 * STG_MAX_STATE]; /* the new state, and then its rate */
} trial;

static const stg_pair *pair_of(const stg_solver *solver)
{
    return stg_history_pair(&solver->history);
}

static stg_status compute(stg_solver *solver, trial *t, stg_error *error)
{
    /* The velocity counts as one unknown, so that an idle axis does not dilute the error. */
    const double unknowns = stg_solver_cells(solver) * (2 + stg_solver_has_tracer(solver));
    stg_sink sinks[STG_STEP_SINKS] = {0};
    STG_TRY(stg_solver_require_rate(solver, error));
    solver->engine.parameter[STG_PARAMETER_STEP] = t->size;
    stg_scales_set_weights(solver);
    STG_TRY(stg_job_run(solver, STG_JOB_STEP + (int)solver->history.method, solver->state,
                        solver->rate, t->field, sinks, error));
    t->error = stg_error_norm(pair_of(solver), sinks, unknowns);
    if (pair_of(solver)->is_for_waves && t->error > 0)
        t->error *= solver->history.stable_step / t->size;
    t->share = 1;
    for (int i = 0; i < STG_LOSSES && stg_solver_has_losses(solver); i++)
        t->lost[i] = stg_sum_value(&sinks[STG_STEP_LOSSES + i].sum) * solver->uniform_volume;
    return STG_OK;
}

static bool is_fixed(const stg_solver *solver)
{
    return solver->config.value[STG_DT] > 0;
}

static double planned_step(const stg_solver *solver)
{
    return is_fixed(solver) ? solver->config.value[STG_DT]
                            : fmin(solver->history.next_step, solver->history.stable_step);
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
    history->evaluations += pair_of(solver)->stages + (history->rate_is_counted == 0);
    history->rate_is_counted = solver->rate[0] != NULL;
    if (!is_accurate(solver, t) || solver->config.value[STG_RELAX] == 0)
        return STG_OK;
    stg_solver_give(solver, t->field + fields, fields);
    return stg_solver_relax(solver, t->size, t->lost[STG_LOSS_OF_ENERGY], t->field, &t->share,
                            error);
}

static void accept(stg_solver *solver, trial *t, double t_end, bool may_grow)
{
    stg_history *history = &solver->history;
    /* A step that was cut short to land says little about the next one. */
    const bool tells = !is_fixed(solver) && t->size >= planned_step(solver);
    stg_solver_replace_state(solver, t->field, t->field + solver->equations.fields);
    for (int i = 0; i < STG_LOSSES; i++) {
        history->lost[i] += t->share * t->lost[i];
        history->turnover[i] += fabs(t->share * t->lost[i]);
    }
    /* A relaxed step that lands keeps its end time; that costs one order, in one step. */
    stg_history_add_step(history, t->share * t->size, t_end, t->lands);
    /* There the rate is that of a time which differs by rounding, as a restart's would not. */
    if (stg_solver_is_forced(solver) && history->time == t_end)
        stg_solver_give(solver, solver->rate, STG_MAX_STATE);
    history->rate_is_counted = solver->rate[0] != NULL;
    if (tells) {
        stg_control_accept(history, pair_of(solver), t->size, t->error, may_grow);
        stg_choose_for_accuracy(solver, history->next_step, t_end);
    }
}

static stg_status reject(stg_solver *solver, const trial *t, double t_end, stg_error *error)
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
    const double norm = t->share == 0 ? NAN : t->error;
    stg_control_reject(history, pair_of(solver), t->size, norm);
    stg_choose_for_accuracy(solver, stg_control_accurate_step(pair_of(solver), t->size, norm),
                            t_end);
    return STG_OK;
}

static stg_status step_once(stg_solver *solver, double t_end, stg_error *error)
{
    const stg_history *history = &solver->history;
    const double tolerance = solver->config.value[STG_TOLERANCE];
    double last_tried = planned_step(solver);
    for (bool first = true;; first = false) {
        const double planned = planned_step(solver);
        if (!is_fixed(solver) &&
            stg_control_has_collapsed(history, pair_of(solver), tolerance, planned))
            return stg_explain_failure(solver, last_tried, true, error);
        trial t = {.lands = stg_history_lands(history, planned, t_end)};
        t.size = t.lands ? stg_history_remaining(history, t_end) : planned;
        const stg_status status = attempt(solver, &t, error);
        if (status == STG_OK && is_accurate(solver, &t) && t.share != 0) {
            accept(solver, &t, t_end, first);
            return STG_OK;
        }
        if (status == STG_OK && !is_fixed(solver))
            stg_scales_raise(solver, t.field); /* a flow that is driven may have outgrown them */
        stg_solver_give(solver, t.field, 2 * STG_MAX_STATE);
        STG_TRY(status);
        STG_TRY(reject(solver, &t, t_end, error));
        last_tried = t.size;
    }
}

/* Follows the flow's magnitudes, and its speed. A run that has come this far, with only stability
 * to hold it back, also gains more from a sharper frequency than that costs. */
static stg_status review(stg_solver *solver, stg_error *error)
{
    stg_history *history = &solver->history;
    stg_scales_raise(solver, solver->state);
    if (!stg_solver_model(solver)->linear)
        STG_TRY(stg_measure_signals(solver, solver->state, history, error));
    if (stg_steps_at_the_limit(solver, pair_of(solver)) && !is_fixed(solver) &&
        history->next_step > history->stable_step)
        return stg_sharpen_frequency(solver, error);
    return STG_OK;
}

static stg_status step_with_pair(stg_solver *solver, double t_end, stg_error *error)
{
    stg_expect_waves(solver, t_end);
    STG_TRY(step_once(solver, t_end, error));
    return fmod(solver->history.steps, STEPS_PER_REVIEW) == 0 ? review(solver, error) : STG_OK;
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
    stg_choose_for_leg(solver, t_end);
    return history->method == STG_CHEBYSHEV ? stg_chebyshev_step(solver, t_end, error)
                                            : step_with_pair(solver, t_end, error);
}

stg_status stg_solver_advance(stg_solver *solver, double t_end, stg_error *error)
{
    do
        STG_TRY(stg_solver_step(solver, t_end, error));
    while (solver->history.time < t_end);
    return STG_OK;
}

void stg_solver_watch(stg_solver *solver, stg_watcher *watcher, void *context)
{
    solver->watcher = watcher;
    solver->watcher_context = context;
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
    if (solver->history.method == STG_CHEBYSHEV)
        return STG_FAIL(error, STG_INVALID, "only a Runge-Kutta pair has steps of a fixed cost");
    STG_TRY(compute(solver, &t, error));
    stg_solver_replace_state(solver, t.field, t.field + fields);
    return STG_OK;
}
