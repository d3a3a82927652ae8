/* The heights of the waves that come in at open sides, from a table (docs/files.md). */
#ifndef STG_IO_FORCING_H
#define STG_IO_FORCING_H

#include "io/units.h"

#include <stdint.h>

typedef struct {
    size_t rows;
    int columns;      /* the time first */
    int column[3][2]; /* of each side; 0 for one without a wave */
    uint32_t checksum;
    double *values; /* row after row, in the run's units */
} stg_forcing;

/* Free it whether or not this succeeds. */
stg_status stg_forcing_read(stg_forcing *forcing, const char *path, const stg_grid *grid,
                            const stg_units *units, stg_error *error);
void stg_forcing_free(stg_forcing *forcing);

/* Refuses a table that does not span these times. */
stg_status stg_forcing_covers(const stg_forcing *forcing, double start, double end,
                              stg_error *error);

/* An stg_wave_function whose context is the forcing. It goes on straight beyond the table's ends.
 */
double stg_forcing_height(void *context, int axis, int side, double time);

#endif
