/* The flow at one time, as the writers take it. */
#ifndef STG_IO_RECORD_H
#define STG_IO_RECORD_H

#include "io/gauges.h"
#include "io/notes.h"
#include "io/units.h"

enum {
    STG_RECORD_TOTALS = 16
};

typedef struct {
    const char *name, *description;
    double value;
    stg_powers powers;
} stg_total;

/* With only `grid` set, it stands for the grid alone. */
typedef struct {
    const stg_grid *grid;
    const stg_notes *settings;
    const stg_units *units; /* NULL if none are known */
    double time;
    double *density, *velocity, *tracer; /* at the centres; no tracer is NULL */
    const double *surface, *bottom;      /* if the density is a depth; else NULL */
    const stg_gauges *gauges;            /* NULL if there are none */
    int totals;
    stg_total total[STG_RECORD_TOTALS];
} stg_record;

/* Free the record whether or not this succeeds. */
stg_status stg_record_take(stg_record *record, const stg_grid *grid, const stg_config *config,
                           stg_solver *solver, const stg_notes *settings, stg_error *error);
void stg_record_free(stg_record *record);

#endif
