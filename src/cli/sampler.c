#include "cli/sampler.h"

#include "lib/extension.h"
#include "lib/status.h"

#include <math.h>
#include <stdlib.h>

static const double MOST_ROWS = 1e9;

static double multiple(double every, double count)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.15g", every * count);
    return strtod(digits, NULL);
}

double multiple_after(double every, double time)
{
    double count = floor(time / every);
    while (multiple(every, count) <= time)
        count++;
    return multiple(every, count);
}

stg_status sampler_plan(sampler *self, stg_error *error)
{
    const options *given = self->subject->given;
    const char *list = given->value[OPT_GAUGE].text;
    self->every = given->value[OPT_GAUGE_EVERY].number;
    if (self->tables > 0 && !list)
        return STG_FAIL(error, STG_INVALID, "%.300s: a .csv output needs --gauge",
                        self->table->to.path);
    if (self->every > 0 && self->tables == 0 && !given->restart)
        return STG_FAIL(error, STG_INVALID, "--gauge-every needs an --output that ends in .csv");
    if (self->every > 0 && self->subject->t_end > MOST_ROWS * self->every)
        return STG_FAIL(error, STG_INVALID, "--gauge-every %g would make more than %g readings",
                        self->every, MOST_ROWS);
    for (int n = 0; n < self->tables; n++)
        STG_TRY(stg_gauge_table_check(&self->table[n], error));
    return list ? stg_gauges_place(&self->gauges, list, self->subject->grid, error) : STG_OK;
}

/* One step of `chebyshev` would otherwise span hundreds of those that resolve the flow. */
static bool may_take_spans(const problem *subject)
{
    const stg_method method = (stg_method)stg_config_get(subject->config, STG_METHOD);
    return subject->chosen.model == STG_LINEAR && (method == STG_CHEBYSHEV || method == STG_AUTO) &&
           !stg_run_has_losses(subject->grid, subject->config);
}

double sampler_next_stop(const sampler *self, double stop)
{
    const stg_solver *solver = self->subject->solver;
    const double now = stg_solver_time(solver), slack = 1e-9 * self->every;
    double next = stop;
    if (self->every > 0)
        next = multiple_after(self->every, now + slack);
    else if (self->tables > 0 && may_take_spans(self->subject))
        next = now + stg_solver_stable_step(solver);
    return next < stop - slack ? next : stop;
}

stg_status sampler_step(sampler *self, bool in_any_case, stg_error *error)
{
    const double now = stg_solver_time(self->subject->solver), slack = 1e-9 * self->every;
    const bool due =
        in_any_case || self->every == 0 || multiple_after(self->every, now - slack) <= now + slack;
    if (self->tables == 0 || !due)
        return STG_OK;
    STG_TRY(stg_gauges_read(&self->gauges, self->subject->config, self->subject->solver, error));
    for (int n = 0; n < self->tables; n++)
        STG_TRY(stg_gauge_table_add(&self->table[n], &self->gauges, error));
    return STG_OK;
}

stg_status sampler_sync(const sampler *self, stg_error *error)
{
    for (int n = 0; n < self->tables; n++)
        STG_TRY(stg_gauge_table_sync(&self->table[n], error));
    return STG_OK;
}

void sampler_close(sampler *self)
{
    for (int n = 0; n < self->tables; n++)
        stg_gauge_table_close(&self->table[n]);
}
