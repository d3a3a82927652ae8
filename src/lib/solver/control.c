#include "lib/solver/control.h"

#include <float.h>
#include <math.h>

#define SAFETY 0.8
#define MOST_GROWTH 5.0
#define MOST_SHRINKAGE 0.2
#define SMALLEST_ERROR 1e-10   /* keeps the powers finite for a steady state */
#define COLLAPSE 1e-9          /* of the first stable step */
#define CRAWL 2e-4             /* likewise, for the pace */
#define CRAWL_OF_ROUGHEST 1e-2 /* or, if that is less, of the step that the roughest flow needs */
#define PACE_MEMORY 64.0       /* steps */

double stg_error_norm(const stg_pair *pair, const stg_sink *sinks, double unknowns)
{
    const double first = stg_sum_value(&sinks[0].sum) / unknowns;
    if (pair->estimates == 1 || first == 0)
        return sqrt(first);
    return first / sqrt(first + stg_sum_value(&sinks[1].sum) / unknowns / 100);
}

/* The share of the stable step that suits the roughest solution that the grid can hold. */
static double roughest_share(const stg_pair *pair, double tolerance)
{
    return pow(tolerance, 1.0 / pair->estimate_order);
}

/* A smooth solution soon lengthens the first step. */
void stg_control_start(stg_history *history, const stg_pair *pair, double tolerance)
{
    history->pace = history->first_stable_step = history->stable_step;
    history->next_step =
        history->stable_step * (pair->is_for_waves ? 1 : roughest_share(pair, tolerance));
    history->last_errors[0] = history->last_errors[1] = 1;
}

/* The safety factor sets the error that is aimed at, so that it means the same for any exponents.
 */
void stg_control_accept(stg_history *history, const stg_pair *pair, double step, double error,
                        bool may_grow)
{
    const double order = pair->estimate_order;
    const double errors[] = {fmax(error, SMALLEST_ERROR) / pow(SAFETY, order),
                             history->last_errors[0], history->last_errors[1]};
    double factor = 1;
    for (int i = 0; i < 3; i++)
        factor *= pow(errors[i], -pair->exponent[i] / order);
    history->next_step = step * fmin(fmax(factor, MOST_SHRINKAGE), may_grow ? MOST_GROWTH : 1);
    history->last_errors[0] = errors[0];
    history->last_errors[1] = errors[1];
    history->pace += (step - history->pace) / PACE_MEMORY;
}

double stg_control_accurate_step(const stg_pair *pair, double step, double error)
{
    return step * SAFETY * pow(error, -1.0 / pair->estimate_order);
}

/* fmax() ignores a NaN, which therefore shrinks the step the most. */
void stg_control_reject(stg_history *history, const stg_pair *pair, double step, double error)
{
    history->next_step = fmax(stg_control_accurate_step(pair, step, error), step * MOST_SHRINKAGE);
}

bool stg_control_has_collapsed(const stg_history *history, const stg_pair *pair, double tolerance,
                               double step)
{
    const double crawl = fmin(CRAWL, CRAWL_OF_ROUGHEST * roughest_share(pair, tolerance));
    return !(step > COLLAPSE * history->first_stable_step &&
             step > 4 * DBL_EPSILON * history->time &&
             history->pace > crawl * history->first_stable_step);
}
