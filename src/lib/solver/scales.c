#include "lib/solver/scales.h"

#include <float.h>
#include <math.h>

/* Rounding in an error estimate, as a share of the state. DOP853 reaches some hundreds of units in
 * its longest steps, and a few in short ones, which only a tolerance that low asks for. */
#define ROUNDING (2048 * DBL_EPSILON)
#define LEAST_ROUNDING (16 * DBL_EPSILON)

typedef struct {
    double low, high; /* the second is infinite if any value is not finite */
} extremes;

/* Of a field at a place, plus the `summand` or over the `divisor` if there is one. */
static extremes extremes_of(const stg_layout *layout, unsigned place, const stg_field *field,
                            const stg_field *summand, const stg_field *divisor)
{
    const stg_window used = stg_window_at(layout, place);
    double low = INFINITY, high = -INFINITY;
    const bool large = layout->block->size >= STG_PARALLEL_CELLS;
#pragma omp parallel for reduction(min : low) reduction(max : high) if (large)
    for (ptrdiff_t row = 0; row < used.rows; row++) {
        const double *values = stg_window_row(&used, field, row);
        const double *more = summand ? stg_window_row(&used, summand, row) : NULL;
        const double *below = divisor ? stg_window_row(&used, divisor, row) : NULL;
        for (ptrdiff_t x = 0; x < used.width; x++) {
            const double value = below  ? values[x] / below[x]
                                 : more ? values[x] + more[x]
                                        : values[x];
            if (value < low)
                low = value;
            if (!(value <= high))
                high = isnan(value) ? INFINITY : value;
        }
    }
    const stg_comm *comm = stg_block_comm(layout->block);
    return (extremes){stg_comm_least(comm, low), -stg_comm_least(comm, -high)};
}

static double magnitude(extremes e)
{
    return fmax(fabs(e.low), fabs(e.high));
}

/* A wave that has all its energy in the velocity has the same amplitude as half a period later. */
static void raise_to(stg_scales *scales, const stg_solver *solver, stg_field *const *state,
                     extremes density)
{
    const stg_field *bottom = solver->grid->bottom ? solver->geometry[STG_BOTTOM_HEIGHT] : NULL;
    const extremes level =
        bottom ? extremes_of(stg_solver_layout(solver), 0, state[0], bottom, NULL) : density;
    double amplitude = level.high - level.low;
    for (int b = 0; b < solver->equations.dim; b++) {
        const extremes face =
            extremes_of(stg_solver_layout(solver), 1U << b, state[1 + b], NULL, NULL);
        amplitude = fmax(amplitude, 2 * magnitude(face) / scales->impedance);
    }
    if (!isfinite(amplitude) || !isfinite(density.high))
        return;
    scales->amplitude = fmax(scales->amplitude, amplitude);
    scales->density = fmax(scales->density, fmax(magnitude(density), magnitude(level)));
}

/* The density by which a face unknown has to be multiplied to give a mass flux. */
static double carried_density(const stg_solver *solver, double largest)
{
    if (stg_find_kernel(&solver->equations, STG_TERM_FACE_DENSITY))
        return 1;
    return stg_solver_model(solver)->linear ? solver->config.value[STG_RHO0] : largest;
}

stg_scales stg_scales_of(const stg_solver *solver, stg_field *const *state, double speed)
{
    const stg_layout *layout = stg_solver_layout(solver);
    const extremes density = extremes_of(layout, 0, state[0], NULL, NULL);
    stg_scales scales = {.impedance = speed / carried_density(solver, density.high)};
    raise_to(&scales, solver, state, density);
    if (stg_solver_has_tracer(solver)) {
        const extremes tracer =
            extremes_of(layout, 0, state[1 + solver->equations.dim], NULL, state[0]);
        scales.tracer = magnitude(tracer);
        scales.tracer_range = tracer.high - tracer.low;
    }
    return scales;
}

void stg_scales_raise(stg_solver *solver, stg_field *const *state)
{
    raise_to(&solver->history.scales, solver, state,
             extremes_of(stg_solver_layout(solver), 0, state[0], NULL, NULL));
}

/* Where nothing is allowed, as in a state of zeros, any error rejects the step; its end then gives
 * the scales. A fixed step only has to be finite, which shows at any weight. */
void stg_scales_set_weights(stg_solver *solver)
{
    const stg_scales *s = &solver->history.scales;
    const double tolerance = solver->config.value[STG_TOLERANCE];
    const double rounding = fmax(fmin(tolerance, ROUNDING), LEAST_ROUNDING);
    const double density = tolerance * s->amplitude + rounding * fmax(s->density, s->amplitude);
    const double allowed[STG_ERROR_KINDS] = {
        [STG_ERROR_OF_DENSITY] = density,
        [STG_ERROR_OF_FACES] = density * s->impedance,
        [STG_ERROR_OF_TRACER] = density * s->tracer + tolerance * s->density * s->tracer_range};
    for (int kind = 0; kind < STG_ERROR_KINDS; kind++)
        solver->engine.parameter[STG_PARAMETER_ERROR_WEIGHT + kind] =
            solver->config.value[STG_DT] > 0 ? 0 : 1 / fmax(allowed[kind], DBL_MIN);
}
