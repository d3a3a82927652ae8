/* The files that a run writes as it goes: records of the flow, and checkpoints.
 *
 * Steps land on the times of the records, which depend on --every and --t-end alone. A checkpoint
 * is written between two steps, after any record that is due, and so never changes the run. */
#ifndef CLI_RECORDER_H
#define CLI_RECORDER_H

#include "cli/sampler.h"
#include "io/output.h"

typedef struct {
    problem *subject;
    double every; /* 0 for records at the two ends only */
    int outputs;
    stg_output output[MAX_OUTPUTS];
    sampler points;
    stg_destination checkpoint; /* with no path, if there is to be none */
    bookmark reached;
    double next_time; /* of a record: no step may pass it */
    double next_save; /* by the clock */
} recorder;

/* Refuses files that could not be written, or must not be, before anything is. */
stg_status recorder_plan(recorder *self, problem *planned, stg_error *error);

/* Before the first step, and after each. The second fails if a signal has asked the run to stop. */
stg_status recorder_start(recorder *self, stg_error *error);
stg_status recorder_step(recorder *self, stg_error *error);

/* The time that the next step must not pass. */
double recorder_next_stop(const recorder *self);

/* Whether such a signal has come, to any process. */
bool recorder_is_asked_to_stop(void);

/* After a step has failed: records the last good state, and leaves the checkpoint as it is. */
void recorder_salvage(recorder *self);

/* Also for a recorder that is all zeros. */
void recorder_close(recorder *self);

#endif
