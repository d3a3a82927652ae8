/* A run's gauges, and the times at which they are read for its tables. */
#ifndef CLI_SAMPLER_H
#define CLI_SAMPLER_H

#include "cli/problem.h"
#include "cli/restart.h"
#include "io/gauge_table.h"

typedef struct {
    const problem *subject;
    double every; /* 0 for each step */
    stg_gauges gauges;
    int tables;
    stg_gauge_table table[MAX_OUTPUTS];
} sampler;

/* Rounded so that the third of 0.1 is the 0.3 that one would type. */
double multiple_after(double every, double time);

/* For a sampler that has its subject and its tables. */
stg_status sampler_plan(sampler *self, stg_error *error);

/* The time that the next step must not pass, if it may otherwise go to `stop`. */
double sampler_next_stop(const sampler *self, double stop);

/* Writes a row if one is due, or in any case. */
stg_status sampler_step(sampler *self, bool in_any_case, stg_error *error);

stg_status sampler_sync(const sampler *self, stg_error *error);
void sampler_close(sampler *self);

#endif
