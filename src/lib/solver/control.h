/* Step-size control. An error of 1 is the tolerance. */
#ifndef STG_CONTROL_H
#define STG_CONTROL_H

#include "lib/solver/solver.h"

/* From the sums of squares that a step leaves in its sinks, over so many unknowns. */
double stg_error_norm(const stg_pair *pair, const stg_sink *sinks, double unknowns);

void stg_control_start(stg_history *history, const stg_pair *pair, double tolerance);

/* The step that would have met the tolerance, with some safety. */
double stg_control_accurate_step(const stg_pair *pair, double step, double error);

/* Each sets the history's next step, after a step of the given size. */
void stg_control_accept(stg_history *history, const stg_pair *pair, double step, double error,
                        bool may_grow);
void stg_control_reject(stg_history *history, const stg_pair *pair, double step, double error);

/* Whether this step is next to nothing, or the last few hundred have all been far too short. */
bool stg_control_has_collapsed(const stg_history *history, const stg_pair *pair, double tolerance,
                               double step);

#endif
