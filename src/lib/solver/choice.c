#include "lib/solver/choice.h"

#include "lib/solver/control.h"
#include "lib/solver/stability.h"

#include <math.h>

/* From this angle on (see chebyshev.c), a span has no more terms than DOP853 has stages. */
#define ANGLE_TO_PROPAGATE 12.0
/* DOP853 meets a tolerance in steps that are at least so many times those of a fourth order. */
#define GAIN_OF_HIGH_ORDER 3.0
/* On n cells, the error of even the longest wave is about this over n^5 in a step that pays. */
#define SMOOTHEST_ERROR 0.03

static stg_method wanted(const stg_solver *solver)
{
    return (stg_method)solver->config.value[STG_METHOD];
}

/* NULL if nothing stands in the way. */
static const char *obstacle_to_chebyshev(const stg_solver *solver)
{
    if (!stg_solver_model(solver)->linear || stg_solver_has_tracer(solver))
        return "needs the linear model, without a tracer";
    if (stg_solver_has_losses(solver))
        return "needs a flow that keeps its energy, without open sides";
    if (solver->scheme.apply)
        return "needs the matrix-free scheme";
    if (solver->config.value[STG_RELAX] != 0)
        return "conserves energy by itself, and cannot be relaxed";
    return NULL;
}

stg_status stg_check_method(const stg_solver *solver, stg_error *error)
{
    if (wanted(solver) == STG_CHEBYSHEV && obstacle_to_chebyshev(solver))
        return STG_FAIL(error, STG_INVALID, "the method chebyshev %s",
                        obstacle_to_chebyshev(solver));
    return STG_OK;
}

static bool fourth_order_may_pay(const stg_solver *solver)
{
    const size_t *cells = solver->grid->block.cells;
    const double most = fmax((double)cells[0], fmax((double)cells[1], (double)cells[2]));
    return solver->config.value[STG_TOLERANCE] > SMOOTHEST_ERROR / pow(most, 5);
}

stg_method stg_first_method(const stg_solver *solver)
{
    if (wanted(solver) != STG_AUTO)
        return wanted(solver);
    return stg_is_free_to_choose(solver) && fourth_order_may_pay(solver) ? STG_KG48 : STG_DOP853;
}

bool stg_may_use_method(const stg_solver *solver, stg_method method)
{
    if (method == stg_first_method(solver))
        return true;
    return stg_is_free_to_choose(solver) &&
           (method == STG_DOP853 || (method == STG_CHEBYSHEV && !obstacle_to_chebyshev(solver)));
}

static void change_to(stg_solver *solver, stg_method method)
{
    stg_history *history = &solver->history;
    history->method = method;
    history->stable_step = stg_stable_step(solver, history);
    stg_control_start(history, stg_history_pair(history), solver->config.value[STG_TOLERANCE]);
}

void stg_choose_for_leg(stg_solver *solver, double t_end)
{
    const stg_history *history = &solver->history;
    const double angle = stg_history_remaining(history, t_end) * history->frequency;
    if (history->method != STG_CHEBYSHEV && angle >= ANGLE_TO_PROPAGATE &&
        stg_may_use_method(solver, STG_CHEBYSHEV))
        change_to(solver, STG_CHEBYSHEV);
}

/* The time that a stage covers, if only stability limits the step. */
static double stride_of(const stg_solver *solver, stg_method method)
{
    stg_history history = solver->history;
    history.method = method;
    return stg_stable_step(solver, &history) / stg_history_pair(&history)->stages;
}

void stg_choose_for_accuracy(stg_solver *solver, double accurate_step, double t_end)
{
    stg_history *history = &solver->history;
    if (history->method != STG_KG48 || !stg_may_use_method(solver, STG_DOP853))
        return;
    const double stride = accurate_step / stg_history_pair(history)->stages;
    if (stride >= stride_of(solver, STG_DOP853) || stg_history_lands(history, accurate_step, t_end))
        return;
    change_to(solver, STG_DOP853);
    history->next_step = fmax(history->next_step, GAIN_OF_HIGH_ORDER * accurate_step);
}

stg_method stg_solver_method(const stg_solver *solver)
{
    return (stg_method)solver->history.method;
}
