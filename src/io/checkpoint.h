/* All that a run needs to go on bit for bit. docs/files.md gives the format. */
#ifndef STG_IO_CHECKPOINT_H
#define STG_IO_CHECKPOINT_H

#include "io/draft.h"
#include "io/input.h"
#include "io/notes.h"

typedef struct {
    const stg_grid *grid;
    const stg_solver *solver;
    const stg_notes *notes; /* the configuration, and whatever else the caller will need */
    const double *extra;    /* more fields to keep, such as the initial flow */
    int extra_fields;
} stg_snapshot;

stg_status stg_checkpoint_write(stg_destination to, const stg_snapshot *snapshot, stg_error *error);

/* The checksum of what would be written, which tells one run from another. */
stg_status stg_checkpoint_fingerprint(const stg_snapshot *snapshot, uint32_t *fingerprint,
                                      stg_error *error);

typedef struct {
    int dim, order, state_fields, extra_fields;
    size_t cells[3], history_size;
    bool uniform, closed[3], has_bottom;
} stg_checkpoint_shape;

typedef struct {
    const char *path;
    stg_input input;
    stg_checkpoint_shape shape;
    stg_notes notes;
} stg_checkpoint;

/* Verifies the whole file, and takes no memory. Close it whether or not this succeeds. */
stg_status stg_checkpoint_open(stg_checkpoint *checkpoint, const char *path, stg_error *error);

/* These come in this order, with a grid of the checkpoint's shape and a solver of its settings.
 * The grid gets its bottom too. `extra` has room for the extra fields. */
stg_status stg_checkpoint_read_grid(stg_checkpoint *checkpoint, stg_grid *grid, stg_error *error);
stg_status stg_checkpoint_read_state(stg_checkpoint *checkpoint, const stg_grid *grid,
                                     stg_solver *solver, double *extra, stg_error *error);

void stg_checkpoint_close(stg_checkpoint *checkpoint);

#endif
