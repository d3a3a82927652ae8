/* Which method steps. STG_AUTO starts with the pair for waves, and leaves it for good: for the
 * Chebyshev propagator as soon as that can take a long enough span, or for DOP853 if the tolerance
 * keeps its steps too short. Only the history decides, so a restart chooses alike. */
#ifndef STG_CHOICE_H
#define STG_CHOICE_H

#include "lib/solver/solver.h"

/* Refuses a named method that does not suit the equations. */
stg_status stg_check_method(const stg_solver *solver, stg_error *error);

stg_method stg_first_method(const stg_solver *solver);
bool stg_may_use_method(const stg_solver *solver, stg_method method);

/* Each may change the history's method: before a step, and once a step has shown how long the
 * tolerance lets steps be. */
void stg_choose_for_leg(stg_solver *solver, double t_end);
void stg_choose_for_accuracy(stg_solver *solver, double accurate_step, double t_end);

#endif
