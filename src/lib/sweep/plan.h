/* How a program runs. A sweep visits each tile once and travels through it along z, a block of
 * layers at a time, with every pass running just far enough ahead of those that need it. Passes
 * also cover a margin around the tile, so tiles are independent, and their shape cannot change a
 * bit. */
#ifndef STG_PLAN_H
#define STG_PLAN_H

#include "lib/sweep/sweep.h"

typedef struct {
    stg_program program;
    stg_sweep *sweep;
    int sweeps, sinks;
    int reach[3];
    int peak_fields;          /* the most that it takes from the pool at once */
    struct stg_field **field; /* by value, while it runs */
    int prepared;             /* the engine's mark that every process has room for it */
} stg_plan;

/* Takes over the program, also on failure. NULL if memory ran out. */
stg_plan *stg_plan_new(stg_program *program);
void stg_plan_free(stg_plan *plan);

/* The most fields in use at once, the given ones included. */
int stg_plan_fields(const stg_plan *plan);

#endif
