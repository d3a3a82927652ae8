/* The highest frequency of the equations, and the step that it allows. */
#ifndef STG_STABILITY_H
#define STG_STABILITY_H

#include "lib/solver/solver.h"

typedef struct {
    double frequency; /* a bound from each cell's geometry; 0 on a grid of one cell */
    double speed;     /* of the fastest signal */
} stg_signals;

stg_status stg_signals_of(stg_solver *solver, stg_field **state, stg_signals *signals,
                          stg_error *error);

/* A steady flow has no error to limit its steps, but rounding would grow beyond this size. */
double stg_stable_step(const stg_solver *solver, stg_signals signals);

#endif
