/* All that a run depends on besides its grid, configuration and state. */
#ifndef STG_HISTORY_H
#define STG_HISTORY_H

#include "lib/sweep/reduce.h"

/* The flow's own magnitudes, in which errors are measured; see scales.h. */
typedef struct {
    double amplitude; /* of its waves and currents, as a density */
    double density;   /* the largest magnitude, which sets the rounding */
    double impedance; /* the face unknown in a wave of unit density */
    double tracer, tracer_range;
} stg_scales;

/* The public history is these doubles in this order. Users store it: only ever append to it, and
 * then raise the version. An older one leaves the newer members as stg_solver_set_state() did. */
typedef struct {
    double version;
    double time, time_error; /* the second is what rounding has dropped from the first */
    double steps, rejected, evaluations;
    double rate_is_counted; /* whether the rate at the current state is among the evaluations */
    double next_step, last_errors[2];
    double stable_step, first_stable_step;
    double initial_totals[STG_MAX_SINKS];
    /* From version 2 */
    stg_scales scales;
    double pace; /* a running mean of the controller's steps */
} stg_history;

enum {
    STG_HISTORY_VERSION = 2
};

#endif
