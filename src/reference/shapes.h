/* The built-in grids (docs/cases.md). */
#ifndef STG_SHAPES_H
#define STG_SHAPES_H

#include "stagger.h"

typedef struct {
    const char *name;
    const char *ends; /* that it has unless told otherwise; NULL for periodic ones */
    stg_status (*move_nodes)(stg_grid *grid, stg_error *error); /* NULL for equal cells */
} stg_built_in_grid;

/* NULL if there is none of that name. */
const stg_built_in_grid *stg_built_in_grid_named(const char *name);

#define STG_BUILT_IN_GRIDS "uniform, skew, skew-box, ring"

#endif
