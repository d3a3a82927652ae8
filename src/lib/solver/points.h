/* Calls a user's flow function at the points of a grid. */
#ifndef STG_POINTS_H
#define STG_POINTS_H

#include "lib/mapping.h"
#include "lib/solver/solver.h"

enum {
    STG_PARALLEL_SAMPLES = 1024 /* flow functions are slow, so threads pay off early */
};

/* Zero-initialise it, apart from the function and its context. */
typedef struct {
    stg_flow_function *function;
    void *context;
    const stg_grid *grid;
    stg_location where;
    double *positions; /* NULL on a uniform grid, which needs no memory for them */
    stg_mapping map;   /* from which they come */
} stg_points;

stg_status stg_points_locate(stg_points *points, const stg_grid *grid, stg_location where,
                             stg_error *error);

/* At entry i of a plain array of the block. */
void stg_points_flow(const stg_points *points, size_t i, stg_flow *flow);

void stg_points_free(stg_points *points);

#endif
