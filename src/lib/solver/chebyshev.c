#include "lib/solver/chebyshev.h"

#include "lib/bessel.h"
#include "lib/solver/jobs.h"
#include "lib/solver/recurrences.h"
#include "lib/solver/stability.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The angle of a span is its length times the highest frequency. It takes that many terms and about
 * 11 times the cube root more, so long spans are cheap; but a run can be saved only between them.
 */
#define SHORTEST_FULL_ANGLE 512.0
#define LONGEST_ANGLE 4096.0
#define WORK_OF_A_SPAN 0x1p26 /* cells times terms, between those limits */
#define SMALLEST_ANGLE 1e-3
#define ANGLE_TO_SHARPEN 256.0    /* in a shorter run, a sharper bound saves less than it costs */
#define WORK_BETWEEN_LOOKS 0x1p24 /* cells times terms */
#define MARGIN 1.001 /* the recurrence amplifies rounding at the very edge of its range */
#define FIRST_RAISE 1.1
#define FAINTEST_NORM 1e-130 /* below it, energies lose their digits to underflow */

enum {
    MOST_ATTEMPTS = 7
};

typedef struct {
    double length, angle;
    bool lands, abandoned;
    double *bessel;
    int terms;
    stg_field *b[2 * STG_MAX_STATE]; /* the newer of Clenshaw's sums, and then the older */
} span;

static double cells_of(const stg_solver *solver)
{
    const size_t *cells = solver->grid->block.cells;
    return (double)(cells[0] * cells[1] * cells[2]);
}

static span plan_span(const stg_solver *solver, double t_end)
{
    const double frequency = MARGIN * solver->history.frequency;
    const double dt = solver->config.value[STG_DT];
    const double angle =
        fmin(fmax(WORK_OF_A_SPAN / cells_of(solver), SHORTEST_FULL_ANGLE), LONGEST_ANGLE);
    const double longest = fmin(angle / frequency, dt > 0 ? dt : INFINITY);
    span s = {.lands = stg_history_lands(&solver->history, longest, t_end)};
    s.length = s.lands ? stg_history_remaining(&solver->history, t_end) : longest;
    s.angle = fmax(s.length * frequency, SMALLEST_ANGLE);
    return s;
}

static void clear(const stg_layout *layout, stg_field **fields, int count)
{
    STG_PARALLEL_FOR(layout->block)
    for (ptrdiff_t row = 0; row < stg_layout_rows(layout); row++)
        for (int i = 0; i < count; i++)
            memset(stg_field_nth_row(layout, fields[i], row), 0,
                   (size_t)layout->count[STG_X] * sizeof(double));
}

/* The terms from `highest` down. Those beyond the series leave the sums at zero, so the size of a
 * batch changes no bit. */
static stg_status run_batch(stg_solver *solver, span *s, int highest, stg_error *error)
{
    const int job = STG_JOB_STEP + STG_CHEBYSHEV;
    double rows[STG_MAX_BATCH][STG_SERIES_COEFFICIENTS];
    for (int i = 0, k = highest; i < solver->batch; i++, k--) {
        rows[i][STG_SERIES_RATE] = k ? 2 : 1;
        rows[i][STG_SERIES_START] = k < s->terms ? (k ? 2 : 1) * s->bessel[k] : 0;
    }
    stg_set_rows(&solver->plan[job]->program, rows[0], STG_SERIES_COEFFICIENTS);
    solver->engine.parameter[STG_PARAMETER_STEP] = s->length / s->angle;
    return stg_job_run(solver, job, solver->state, s->b, s->b, NULL, error);
}

static bool is_called_off(const stg_solver *solver, const span *s, int terms_left)
{
    const double done = fmax(1 - (double)terms_left / s->terms, 0);
    return solver->watcher &&
           !solver->watcher(solver->watcher_context, solver->history.time + done * s->length);
}

static stg_status sum_series(stg_solver *solver, span *s, stg_error *error)
{
    const int fields = 2 * solver->equations.fields;
    STG_TRY(stg_solver_take(solver, s->b, fields, error));
    clear(stg_solver_layout(solver), s->b, fields);
    double work = 0;
    for (int left = (int)stg_round_up(s->terms, solver->batch); left > 0 && !s->abandoned;
         left -= solver->batch) {
        STG_TRY(run_batch(solver, s, left - 1, error));
        work += solver->batch * cells_of(solver);
        if (work >= WORK_BETWEEN_LOOKS && left > solver->batch) {
            s->abandoned = is_called_off(solver, s, left);
            work = 0;
        }
    }
    return STG_OK;
}

/* The energy norm of the rate, times a time that keeps it in range. It is conserved like the
 * energy, but is blind to a mean and weighs short waves most. */
static stg_status measure_rate(stg_solver *solver, stg_field **state, double *norm,
                               stg_error *error)
{
    stg_sink sinks[2];
    solver->engine.parameter[STG_PARAMETER_STEP] = solver->history.first_stable_step;
    STG_TRY(stg_job_run(solver, STG_JOB_RATE_ENERGY, state, NULL, NULL, sinks, error));
    *norm = sqrt(stg_sum_value(&sinks[STG_TOTAL_ENERGY].sum) * solver->uniform_volume);
    solver->history.evaluations++;
    return STG_OK;
}

/* A mode above the assumed frequency grows exponentially with the terms, from rounding if need be.
 */
static bool is_sound(const stg_history *history, const span *s, double rate_norm)
{
    const double state_norm = fmax(sqrt(history->initial_totals[STG_TOTAL_ENERGY]), FAINTEST_NORM);
    const double rounding = s->terms * history->rate_norm + sqrt(s->terms) * state_norm;
    return fabs(rate_norm - history->rate_norm) <= 64 * DBL_EPSILON * rounding;
}

/* Takes the span if it is sound. */
static stg_status attempt(stg_solver *solver, span *s, double t_end, bool *taken, stg_error *error)
{
    stg_history *history = &solver->history;
    s->bessel = stg_bessel_sequence(s->angle, &s->terms);
    if (!stg_comm_all(stg_solver_comm(solver), s->bessel != NULL))
        return STG_OUT_OF_MEMORY(error);
    STG_TRY(sum_series(solver, s, error));
    if (s->abandoned)
        return STG_OK;
    double rate_norm;
    history->evaluations += s->terms;
    STG_TRY(measure_rate(solver, s->b, &rate_norm, error));
    *taken = is_sound(history, s, rate_norm);
    if (*taken) {
        stg_solver_replace_state(solver, s->b, NULL);
        history->rate_is_counted = false;
        history->rate_norm = rate_norm;
        stg_history_add_step(history, s->length, t_end, s->lands);
    }
    return STG_OK;
}

static stg_status prepare(stg_solver *solver, double t_end, stg_error *error)
{
    stg_history *history = &solver->history;
    const double end = history->time + plan_span(solver, t_end).length;
    stg_solver_give(solver, solver->rate, STG_MAX_STATE);
    if (end * history->frequency >= ANGLE_TO_SHARPEN)
        STG_TRY(stg_sharpen_frequency(solver, error));
    if (history->rate_norm == 0)
        STG_TRY(measure_rate(solver, solver->state, &history->rate_norm, error));
    return STG_OK;
}

static stg_status take_span(stg_solver *solver, double t_end, bool *taken, stg_error *error)
{
    stg_history *history = &solver->history;
    STG_TRY(prepare(solver, t_end, error));
    for (int failures = 0; failures < MOST_ATTEMPTS; failures++) {
        span s = plan_span(solver, t_end);
        if (!s.lands && !(s.length > 4 * DBL_EPSILON * history->time))
            return STG_FAIL(error, STG_STEP_COLLAPSED,
                            "the step has collapsed to %.3g at t = %.9g, and is lost in the "
                            "rounding of the time",
                            s.length, history->time);
        const stg_status status = attempt(solver, &s, t_end, taken, error);
        stg_solver_give(solver, s.b, 2 * STG_MAX_STATE);
        free(s.bessel);
        if (status != STG_OK || *taken || s.abandoned)
            return status;
        history->rejected++;
        stg_raise_frequency(solver, pow(FIRST_RAISE, 1 << failures));
    }
    return STG_FAIL(error, STG_NOT_FINITE,
                    "the Chebyshev series diverges at t = %.9g, even for frequencies up to %.3g",
                    history->time, history->frequency);
}

stg_status stg_chebyshev_step(stg_solver *solver, double t_end, stg_error *error)
{
    const stg_history before = solver->history;
    bool taken = false;
    const stg_status status = take_span(solver, t_end, &taken, error);
    if (!taken)
        solver->history = before;
    return status;
}
