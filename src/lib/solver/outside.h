/* What lies beyond the open sides. */
#ifndef STG_OUTSIDE_H
#define STG_OUTSIDE_H

#include "lib/solver/solver.h"

/* At the start of a run: a fluid at rest, with the state's means along each side. */
void stg_outside_of(const stg_solver *solver, stg_field *const *state, stg_outside outside[3][2]);

/* The lowest value that a field at the centres has when it is extrapolated to this process's part
 * of the open sides of an axis; infinite if there is none. `entry` is that face's in the block. */
double stg_lowest_at_open_sides(const stg_solver *solver, const stg_field *field, int a,
                                size_t *entry);

/* Lets the amplitude in which errors are measured include the waves that come in soon. A flow that
 * starts from rest would otherwise be followed as closely as if its first ripples were all. */
void stg_expect_waves(stg_solver *solver, double t_end);

#endif
