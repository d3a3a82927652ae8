#include "cli/stepping.h"

#include "cli/console.h"
#include "lib/extension.h"
#include "lib/status.h"
#include "reference/timing.h"

#include <math.h>
#include <stdio.h>

static stg_status timed_step(problem *self, double t_stop, stg_error *error)
{
    const double start = stg_clock();
    const stg_status status = stg_solver_step(self->solver, t_stop, error);
    self->seconds += stg_clock() - start;
    return status;
}

/* A span that is broken off leaves the state at its start, which is then saved. */
static bool watch_span(void *line, double time)
{
    progress_update(line, time);
    return !recorder_is_asked_to_stop();
}

stg_status advance_problem(problem *self, recorder *files, stg_error *error)
{
    char label[128];
    snprintf(label, sizeof label, "%s, order %d", shape_in_words(&self->chosen.cells).text,
             self->chosen.order);
    progress line = progress_begin(label, stg_solver_time(self->solver), self->t_end);
    stg_solver_watch(self->solver, watch_span, &line);
    stg_status status = files ? recorder_start(files, error) : STG_OK;
    while (status == STG_OK && stg_solver_time(self->solver) < self->t_end) {
        status = timed_step(self, files ? recorder_next_stop(files) : self->t_end, error);
        if (files && status == STG_OK)
            status = recorder_step(files, error);
        else if (files)
            recorder_salvage(files);
        progress_update(&line, stg_solver_time(self->solver));
    }
    stg_solver_watch(self->solver, NULL, NULL);
    progress_end(&line);
    return status;
}

static const struct {
    const char *key;
    stg_quantity quantity;
    entry_style style;
    bool of_tracer;
} QUANTITIES[] = {
    {"mass_drift", STG_MASS_DRIFT, AS_BRIEF, false},
    {"momentum_drift", STG_MOMENTUM_DRIFT, AS_BRIEF, false},
    {"energy_drift", STG_ENERGY_DRIFT, AS_BRIEF, false},
    {"tracer_mass_drift", STG_TRACER_MASS_DRIFT, AS_BRIEF, true},
    {"tracer_variance_drift", STG_TRACER_VARIANCE_DRIFT, AS_BRIEF, true},
    {"mass_lost", STG_MASS_LOST, AS_SCIENTIFIC, false},
    {"energy_lost", STG_ENERGY_LOST, AS_SCIENTIFIC, false},
    {"steps", STG_STEPS, AS_COUNT, false},
    {"rejected", STG_REJECTED, AS_COUNT, false},
    {"evaluations", STG_EVALUATIONS, AS_COUNT, false},
};

stg_status measure_problem(problem *self, record *results, stg_error *error)
{
    const bool tracer = stg_config_get(self->config, STG_TRACER) != 0;
    double density_error = NAN, tracer_error = NAN;
    if (self->flow)
        STG_TRY(stg_case_errors(self->flow, self->grid, self->solver, &density_error, &tracer_error,
                                error));
    record_number(results, "error", AS_SCIENTIFIC, density_error);
    if (tracer)
        record_number(results, "tracer_error", AS_SCIENTIFIC, tracer_error);

    for (size_t i = 0; i < sizeof QUANTITIES / sizeof *QUANTITIES; i++) {
        if ((QUANTITIES[i].of_tracer && !tracer) || (QUANTITIES[i].quantity >= STG_MASS_LOST &&
                                                     !stg_run_has_losses(self->grid, self->config)))
            continue;
        double value;
        STG_TRY(stg_solver_measure(self->solver, QUANTITIES[i].quantity, &value, error));
        record_number(results, QUANTITIES[i].key, QUANTITIES[i].style, value);
    }
    record_number(results, "seconds", AS_DECIMAL, self->seconds);
    return STG_OK;
}
