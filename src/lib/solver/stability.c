#include "lib/solver/stability.h"

#include "lib/solver/jobs.h"
#include "lib/solver/lanczos.h"

#include <math.h>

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
    history->stable_step = stg_stable_step(history);
    return STG_OK;
}

double stg_stable_step(const stg_history *history)
{
    const stg_pair *pair = stg_history_pair(history);
    const double reach = pair->stability_margin * pair->stability_limit;
    return fmin(reach / history->frequency, NO_LIMIT);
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

void stg_raise_frequency(stg_history *history, double factor)
{
    history->frequency *= factor;
    history->wave_number = history->frequency / history->speed;
    history->stable_step = stg_stable_step(history);
}

double stg_solver_stable_step(const stg_solver *solver)
{
    return solver->history.stable_step;
}
