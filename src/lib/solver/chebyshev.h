/* The Chebyshev propagator (Tal-Ezer 1986). Where the rate is A u, and A has an imaginary spectrum
 * within the frequency w,
 *     exp(t A) u = J_0(w t) P_0 + 2 J_1(w t) P_1 + 2 J_2(w t) P_2 + ...
 * with P_0 = u, P_1 = A u / w and P_k+1 = 2 A P_k / w + P_k-1. Clenshaw's recurrence sums this from
 * the last term down, in two registers beside u. */
#ifndef STG_CHEBYSHEV_H
#define STG_CHEBYSHEV_H

#include "lib/solver/solver.h"

/* Takes one span, which counts as a step; or none, if the solver's watcher breaks it off. */
stg_status stg_chebyshev_step(stg_solver *solver, double t_end, stg_error *error);

#endif
