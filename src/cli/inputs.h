/* The files that a command reads: --grid FILE, --initial and --restart. */
#ifndef CLI_INPUTS_H
#define CLI_INPUTS_H

#include "cli/restart.h"
#include "io/netcdf_files.h"

typedef struct {
    stg_checkpoint checkpoint;
    output_paths outputs;
} inputs;

/* Fills in the options that the files settle, such as --cells. The options then point into `self`.
 * Close it whatever the outcome. */
stg_status inputs_open(inputs *self, options *given, stg_error *error);
void inputs_close(inputs *self);

bool is_grid_file(const char *name);

/* From the checkpoint, if there is one, and otherwise from the grid file and --initial. */
stg_status load_nodes(const options *given, const char *path, stg_grid *grid, stg_error *error);

/* Also leaves the initial fields in `flow`, if they are known. */
stg_status load_state(const options *given, const stg_grid *grid, stg_solver *solver,
                      stg_flow_fields *flow, stg_error *error);

#endif
