/* The grid's largest wave number, which is the norm of GRAD, by Lanczos's iteration. */
#ifndef STG_LANCZOS_H
#define STG_LANCZOS_H

#include "lib/solver/solver.h"

enum {
    STG_LANCZOS_STEPS = 16
};

/* An estimate from above, though not a proof. `guess` keeps the numbers in range, and has to be
 * within a factor of 8. */
stg_status stg_largest_wave_number(stg_solver *solver, double guess, double *wave_number,
                                   stg_error *error);

#endif
