/* The ends of a grid's axes as text, such as "open:wall,periodic". Options, checkpoints and NetCDF
 * files all have them in this form. */
#ifndef STG_IO_ENDS_H
#define STG_IO_ENDS_H

#include "io/text.h"

typedef struct {
    int axes; /* that were named; a single one stands for all */
    stg_end of[3][2];
} stg_ends;

stg_status stg_ends_read(const char *text, stg_ends *ends, stg_error *error);
stg_text stg_ends_text(const stg_ends *ends, int dim);

stg_ends stg_ends_of(const stg_grid *grid);
stg_status stg_ends_apply(const stg_ends *ends, stg_grid *grid, stg_error *error);

bool stg_ends_match(const stg_ends *first, const stg_ends *second, int dim);
int stg_ends_count(const stg_ends *ends, int dim, stg_end kind);

static inline bool stg_axis_is_closed(const stg_grid *grid, int axis)
{
    return stg_grid_end(grid, axis, 0) != STG_PERIODIC;
}

static inline bool stg_grid_is_periodic(const stg_grid *grid)
{
    return !stg_axis_is_closed(grid, 0) && !stg_axis_is_closed(grid, 1) &&
           !stg_axis_is_closed(grid, 2);
}

/* Whether mass or energy can leave a run, or be dissipated. */
bool stg_run_has_losses(const stg_grid *grid, const stg_config *config);

#endif
