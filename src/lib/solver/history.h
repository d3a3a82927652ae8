/* All that a run depends on besides its grid, configuration and state. */
#ifndef STG_HISTORY_H
#define STG_HISTORY_H

#include "lib/methods.h"
#include "lib/sweep/reduce.h"

/* The flow's own magnitudes, in which errors are measured; see scales.h. */
typedef struct {
    double amplitude; /* of its waves and currents, as a density */
    double density;   /* the largest magnitude, which sets the rounding */
    double impedance; /* the face unknown in a wave of unit density */
    double tracer, tracer_range;
} stg_scales;

/* What lies beyond an open side. */
typedef struct {
    double level, discharge, tracer;
    double crossing_rate; /* the cells that a wave crosses there in a unit of time */
} stg_outside;

enum {
    STG_LOSS_OF_MASS,
    STG_LOSS_OF_ENERGY,
    STG_LOSSES
};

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
    double pace;        /* a running mean of the controller's steps */
    double method;      /* an stg_method, but never STG_AUTO */
    double frequency;   /* a bound on the highest; 0 on a grid of one cell */
    double speed;       /* of the fastest signal */
    double wave_number; /* the grid's largest, or 0 until it is measured */
    double rate_norm;   /* see chebyshev.c; likewise */
    double lost[STG_LOSSES], turnover[STG_LOSSES]; /* the second adds up the steps' magnitudes */
    stg_outside outside[3][2];
} stg_history;

enum {
    STG_HISTORY_VERSION = 2
};

/* That of the method; for the Chebyshev propagator, the one whose steps serve as a yardstick. */
const stg_pair *stg_history_pair(const stg_history *history);

double stg_history_remaining(const stg_history *history, double t_end);

/* Whether a step reaches t_end, if it may be stretched a little rather than leave a sliver. */
bool stg_history_lands(const stg_history *history, double step, double t_end);

/* A step that lands ends exactly on t_end, whatever its size. */
void stg_history_add_step(stg_history *history, double step, double t_end, bool lands);

#endif
