/* The built-in flows, with their exact solutions (docs/cases.md). */
#ifndef STG_CASES_H
#define STG_CASES_H

#include "stagger.h"

#include <stdbool.h>

typedef struct stg_case stg_case;

typedef enum {
    STG_WAVE,
    STG_PULSE,
    STG_VORTEX,
    STG_SEICHE, /* this and the rest have a basin of their own */
    STG_SLOSHING,
    STG_EDDY,
    STG_BUMP,
    STG_DAM_BREAK
} stg_case_kind;

/* Keeps neither argument. Reads the grid's dimension, ends and periods; and, if it has closed axes,
 * its nodes. A case with a basin of its own trusts that the grid and the model are those. */
stg_status stg_case_create(stg_case_kind kind, const stg_grid *grid, const stg_config *config,
                           stg_case **flow, stg_error *error);

/* The exact evolution of a user's own fields, given as to stg_solver_set_flow(). There is one only
 * for `linear` on a uniform, periodic grid that this process holds whole; otherwise *flow becomes
 * NULL. */
stg_status stg_case_from_fields(const stg_grid *grid, const stg_config *config,
                                const double *density, stg_placement placement,
                                const double *velocity, stg_case **flow, stg_error *error);

void stg_case_free(stg_case *flow);

/* Gives the grid the case's bottom, if it has one; and then the solver the first state, with what
 * lies beyond any open sides. */
stg_status stg_case_set_bottom(const stg_case *flow, stg_grid *grid, stg_error *error);
stg_status stg_case_start(stg_case *flow, stg_solver *solver, stg_error *error);

/* For a run with something that the case does not know of, such as an incoming wave. */
void stg_case_disturb(stg_case *flow);

double stg_case_default_end(const stg_case *flow);
double stg_case_shock_time(const stg_case *flow); /* infinite if none is known */
bool stg_case_is_exact(const stg_case *flow, double time);

/* Sets the time that stg_case_flow() describes: 0, as it is at first for a built-in case, or any
 * at which the case is exact. */
stg_status stg_case_seek(stg_case *flow, double time, stg_error *error);

/* An stg_flow_function whose context is the case. */
void stg_case_flow(void *context, const double position[3], stg_flow *flow);

/* The solver's errors at its current time, each NaN if there is no exact solution. Seek again
 * before the next use of stg_case_flow(). */
stg_status stg_case_errors(stg_case *flow, const stg_grid *grid, stg_solver *solver,
                           double *density_error, double *tracer_error, stg_error *error);

#endif
