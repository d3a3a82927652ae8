#include "lib/solver/outside.h"

#include <math.h>

enum {
    LEVEL,
    TRACER,
    CROSSING_RATE,
    MEANS
};

typedef struct {
    const stg_solver *solver;
    stg_field *const *state;
    int a, side;
} side_of_state;

static double value_at(const stg_solver *solver, const stg_field *field, const ptrdiff_t at[3])
{
    return field ? stg_field_row(stg_solver_layout(solver), field, at[STG_Y], at[STG_Z])[at[STG_X]]
                 : 0;
}

static double crossing_rate(const side_of_state *s, const ptrdiff_t at[3])
{
    const stg_solver *solver = s->solver;
    const double *setting = solver->config.value;
    const double speed = stg_solver_model(solver)->linear
                             ? setting[STG_C]
                             : sqrt(setting[STG_G] * value_at(solver, s->state[0], at));
    if (stg_grid_is_uniform(solver->grid))
        return speed * solver->engine.parameter[STG_PARAMETER_INVERSE_SPACING + s->a];
    return speed * fabs(value_at(solver, solver->geometry[STG_FLUX + 4 * s->a], at)) *
           value_at(solver, solver->geometry[STG_CELL_INVERSE], at);
}

/* Adds the share of a cell that is the n-th from the side. */
static void add_cell(const side_of_state *s, const ptrdiff_t at[3], ptrdiff_t n, stg_sum *sums)
{
    const stg_solver *solver = s->solver;
    const double weight = solver->engine.order->walls->extrapolation[n];
    const double density = value_at(solver, s->state[0], at);
    const double bottom = value_at(solver, solver->geometry[STG_BOTTOM_HEIGHT], at);
    stg_sum_add(&sums[LEVEL], weight * (density + bottom));
    if (stg_solver_has_tracer(solver))
        stg_sum_add(&sums[TRACER],
                    weight * value_at(solver, s->state[1 + solver->equations.dim], at) / density);
    if (n == 0)
        stg_sum_add(&sums[CROSSING_RATE], crossing_rate(s, at));
}

static void add_side(const side_of_state *s, int axis, stg_sum *sums)
{
    const stg_layout *layout = stg_solver_layout(s->solver);
    const stg_window used = stg_window_at(layout, 0);
    const int u = (axis + 1) % 3, v = (axis + 2) % 3;
    ptrdiff_t at[3];
    for (ptrdiff_t n = 0; n < s->solver->engine.order->walls->width; n++) {
        at[axis] = s->side ? layout->count[axis] - 1 - n : 1 + n;
        for (at[v] = used.first[v]; at[v] < layout->count[v]; at[v]++)
            for (at[u] = used.first[u]; at[u] < layout->count[u]; at[u]++)
                add_cell(s, at, n, sums);
    }
}

void stg_outside_of(const stg_solver *solver, stg_field *const *state, stg_outside outside[3][2])
{
    const stg_layout *layout = stg_solver_layout(solver);
    for (int end = 0; end < 6; end++) {
        const int axis = end / 2;
        const side_of_state s = {solver, state, stg_block_axis(layout->block, axis), end % 2};
        if (solver->grid->ends[s.a][s.side] != STG_OPEN_SIDE)
            continue;
        stg_sum sums[MEANS] = {0};
        if (layout->wall[axis][s.side])
            add_side(&s, axis, sums);
        stg_comm_add(stg_solver_comm(solver), sums, MEANS);
        const double faces = stg_solver_cells(solver) / (double)stg_grid_cells(solver->grid, s.a);
        outside[s.a][s.side] =
            (stg_outside){.level = stg_sum_value(&sums[LEVEL]) / faces,
                          .tracer = stg_sum_value(&sums[TRACER]) / faces,
                          .crossing_rate = stg_sum_value(&sums[CROSSING_RATE]) / faces};
    }
}

static double extrapolated(const stg_solver *solver, const stg_field *field, int axis,
                           const ptrdiff_t face[3])
{
    const stg_wall_weights *walls = solver->engine.order->walls;
    ptrdiff_t at[3] = {face[STG_X], face[STG_Y], face[STG_Z]};
    double sum = 0;
    for (int n = 0; n < walls->width; n++) {
        at[axis] = face[axis] ? face[axis] - n : 1 + n;
        sum += walls->extrapolation[n] * value_at(solver, field, at);
    }
    return sum;
}

double stg_lowest_at_open_sides(const stg_solver *solver, const stg_field *field, int a,
                                size_t *entry)
{
    const stg_layout *layout = stg_solver_layout(solver);
    const ptrdiff_t *count = layout->count;
    const stg_window used = stg_window_at(layout, 0);
    const int axis = stg_block_axis(layout->block, a), u = (axis + 1) % 3, v = (axis + 2) % 3;
    double lowest = INFINITY;
    ptrdiff_t at[3];
    for (int side = 0; side < 2; side++) {
        if (solver->grid->ends[a][side] != STG_OPEN_SIDE || !layout->wall[axis][side])
            continue;
        at[axis] = side ? count[axis] - 1 : 0;
        for (ptrdiff_t i = 0; i < count[u] * count[v]; i++) {
            at[u] = i % count[u];
            at[v] = i / count[u];
            const double value = extrapolated(solver, field, axis, at);
            if (at[u] < used.first[u] || at[v] < used.first[v] || !(value < lowest))
                continue;
            lowest = value;
            *entry = (size_t)((at[STG_Z] * count[STG_Y] + at[STG_Y]) * count[STG_X] + at[STG_X]);
        }
    }
    return lowest;
}

void stg_expect_waves(stg_solver *solver, double t_end)
{
    stg_history *history = &solver->history;
    for (int end = 0; solver->wave && end < 6; end++) {
        if (solver->grid->ends[end / 2][end % 2] != STG_OPEN_SIDE)
            continue;
        for (int steps = 1; steps <= 16; steps *= 4) {
            const double time = fmin(history->time + steps * history->stable_step, t_end);
            const double height = fabs(solver->wave(solver->wave_context, end / 2, end % 2, time));
            if (isfinite(height))
                history->scales.amplitude = fmax(history->scales.amplitude, height);
        }
    }
}

stg_status stg_solver_set_outside(stg_solver *solver, int axis, int side, double level,
                                  double discharge, stg_error *error)
{
    STG_TRY(stg_solver_require_state(solver, error));
    if ((unsigned)side > 1 || stg_grid_end(solver->grid, axis, side) != STG_OPEN_SIDE)
        return STG_FAIL(error, STG_INVALID, "side %d of axis %d is not open", side, axis);
    if (!isfinite(level) || !isfinite(discharge))
        return STG_FAIL(error, STG_INVALID, "the level and the discharge outside must be finite");
    solver->history.outside[axis][side].level = level;
    solver->history.outside[axis][side].discharge = discharge;
    stg_solver_give(solver, solver->rate, STG_MAX_STATE);
    return STG_OK;
}

stg_status stg_solver_set_wave(stg_solver *solver, stg_wave_function *wave, void *context,
                               stg_error *error)
{
    if (wave && !stg_solver_is_open(solver))
        return STG_FAIL(error, STG_INVALID, "a wave needs an open side to come in at");
    solver->wave = wave;
    solver->wave_context = context;
    stg_solver_give(solver, solver->rate, STG_MAX_STATE);
    return STG_OK;
}
