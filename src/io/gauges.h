/* The flow at a few fixed points. */
#ifndef STG_IO_GAUGES_H
#define STG_IO_GAUGES_H

#include "io/units.h"

enum {
    STG_MAX_GAUGES = 32,
    STG_GAUGE_SERIES = 6
};

typedef struct {
    const char *name, *description;
    stg_powers powers;
    double value[STG_MAX_GAUGES];
} stg_gauge_series;

typedef struct {
    int count, dim;
    double position[STG_MAX_GAUGES][3], index[STG_MAX_GAUGES][3];
    double time; /* of the latest reading, which follows */
    int quantities;
    stg_gauge_series series[STG_GAUGE_SERIES];
} stg_gauges;

/* Finds the points of a list such as "1,2;3.5,4", and refuses those outside the grid. */
stg_status stg_gauges_place(stg_gauges *gauges, const char *list, const stg_grid *grid,
                            stg_error *error);

stg_status stg_gauges_read(stg_gauges *gauges, const stg_config *config, stg_solver *solver,
                           stg_error *error);

#endif
