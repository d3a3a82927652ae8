#include "lib/solver/stability.h"

#include "lib/solver/jobs.h"
#include "lib/solver/lanczos.h"

#include <math.h>

#define WIDE_MARGIN 0.9 /* the share of a stability limit that steps may use */
#define NARROW_MARGIN 0.98
#define NO_LIMIT 1e290 /* finite, like all of a history, and with room to grow */

/* The most by which closures raise the highest frequency. The table is for axes that are at least
 * twice as long as they must be. */
static double closure_gain(const stg_grid *grid)
{
    static const double by_order[] = {1.05, 1.04, 1.05, 1.01, 1.042, 1.016};
    if (!stg_block_is_closed(&grid->block))
        return 1;
    bool usual = true;
    for (int a = 0; a < 3; a++)
        usual &= !grid->block.closed[a] ||
                 stg_grid_cells(grid, a) >= 4 * ((size_t)grid->block.wall_cells - 1);
    return usual ? by_order[grid->order / 2 - 1] : 1.1;
}

stg_status stg_measure_signals(stg_solver *solver, stg_field **state, stg_history *history,
                               stg_error *error)
{
    const double gain = closure_gain(solver->grid);
    const double ratio = gain * solver->sponge_gain * solver->scheme.frequency_ratio;
    stg_sink sinks[2];
    solver->engine.parameter[STG_PARAMETER_WAVE_NUMBER] =
        history->wave_number > 0 ? history->wave_number / gain : INFINITY;
    STG_TRY(stg_job_run(solver, STG_JOB_FREQUENCY, state, NULL, NULL, sinks, error));
    history->frequency = sinks[0].largest * ratio + solver->fastest_rotation;
    history->speed = sinks[1].largest;
    history->stable_step = stg_stable_step(solver, history);
    return STG_OK;
}

bool stg_is_free_to_choose(const stg_solver *solver)
{
    const double *value = solver->config.value;
    return value[STG_METHOD] == STG_AUTO && value[STG_DT] == 0 && !solver->scheme.apply &&
           !stg_solver_has_losses(solver);
}

bool stg_steps_at_the_limit(const stg_solver *solver, const stg_pair *pair)
{
    return pair->is_for_waves || stg_is_free_to_choose(solver);
}

double stg_stable_step(const stg_solver *solver, const stg_history *history)
{
    const stg_pair *pair = stg_history_pair(history);
    const double share = stg_steps_at_the_limit(solver, pair) ? NARROW_MARGIN : WIDE_MARGIN;
    return fmin(share * pair->stability_limit / history->frequency, NO_LIMIT);
}

/* On a uniform grid the local bound is exact, or with walls nearly so; and DIV GRAD knows nothing
 * of losses. */
static bool can_sharpen(const stg_solver *solver)
{
    return !stg_grid_is_uniform(solver->grid) && !solver->scheme.apply &&
           !stg_solver_has_losses(solver) && solver->history.frequency > 0;
}

stg_status stg_sharpen_frequency(stg_solver *solver, stg_error *error)
{
    stg_history *history = &solver->history;
    if (history->wave_number > 0 || !can_sharpen(solver))
        return STG_OK;
    const double guess = (history->frequency - solver->fastest_rotation) / history->speed;
    STG_TRY(stg_largest_wave_number(solver, guess, &history->wave_number, error));
    if (stg_solver_model(solver)->linear)
        history->evaluations += STG_LANCZOS_STEPS;
    return stg_measure_signals(solver, solver->state, history, error);
}

void stg_raise_frequency(stg_solver *solver, double factor)
{
    stg_history *history = &solver->history;
    history->frequency *= factor;
    history->wave_number = history->frequency / history->speed;
    history->stable_step = stg_stable_step(solver, history);
}

double stg_solver_stable_step(const stg_solver *solver)
{
    return solver->history.stable_step;
}
