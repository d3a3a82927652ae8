/* Runs plans: it owns the fields, the halos and the threads. */
#ifndef STG_ENGINE_H
#define STG_ENGINE_H

#include "lib/sweep/halo.h"
#include "lib/sweep/tiles.h"
#include "lib/sweep/wavefront.h"

/* Zero-initialise it, and then set the pool's layout, the order and the tuning. */
typedef struct {
    stg_pool pool;
    const stg_order *order;
    stg_tuning tuning;
    double parameter[STG_PARAMETERS];

    /* Stands in for a pass that has no function, and that has a sweep to itself. */
    void (*whole_pass)(void *context, stg_field *const *inputs, stg_field *const *outputs);
    void *context; /* also that of the spans */

    stg_workspace *workspace;
    int workspaces;
    stg_halo *halos;
    int halo_capacity;
    bool backwards;              /* the way that the latest sweep went */
    int fixed_threads, failures; /* on several processes */
} stg_engine;

/* What a plan reads and yields. */
typedef struct {
    stg_field **given[STG_SOURCES]; /* arguments that the plan consumes become NULL */
    stg_field **results;            /* taken from the pool; the caller gives them back */
    stg_sink *sinks;
} stg_bindings;

/* The plan's tiles must have been chosen. False, with nothing changed, if memory ran out on any
 * process. All of them must run plans with the same sweeps, though their tiles may differ. */
bool stg_engine_run(stg_engine *engine, stg_plan *plan, const stg_bindings *bindings);

void stg_engine_free(stg_engine *engine);

#endif
