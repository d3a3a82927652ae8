/* Carries one sweep through one tile, on one thread. */
#ifndef STG_WAVEFRONT_H
#define STG_WAVEFRONT_H

#include "lib/orders.h"
#include "lib/sweep/field.h"
#include "lib/sweep/plan.h"
#include "lib/sweep/reduce.h"

enum {
    STG_TALLEST_TILE = 4096 /* layers; it bounds the tables of pointers into the rings */
};

typedef struct {
    ptrdiff_t first[3], end[3];
} stg_tile;

/* A thread's own memory. Zero-initialise it. */
typedef struct {
    double *rings, *scratch;
    double **layers;        /* the rings' tables, and the list of layers to fetch ahead */
    double *const **tables; /* by stream, and then by slot */
    size_t ring_doubles, scratch_doubles, layer_count, table_count;
    stg_sink sink[STG_MAX_SINKS];
} stg_workspace;

/* Makes room for a sweep. False if memory ran out. */
bool stg_workspace_fit(stg_workspace *workspace, const stg_sweep *sweep, const stg_layout *layout);
void stg_workspace_free(stg_workspace *workspace);

/* What all tiles of a sweep share. */
typedef struct {
    const stg_layout *layout;
    const stg_order *order;
    stg_field *const *fields; /* by value */
    const double *parameters;
    const void *context; /* of stg_span */
} stg_scene;

void stg_run_tile(const stg_sweep *sweep, const stg_tile *tile, const stg_scene *scene,
                  stg_workspace *workspace);

#endif
