/* The content of the files that a command reads: from the checkpoint, if there is one, and
 * otherwise from the grid file and --initial. */
#ifndef CLI_LOAD_H
#define CLI_LOAD_H

#include "cli/options.h"
#include "io/forcing.h"
#include "io/netcdf_files.h"

/* What the files have said so far. Zero-initialise it. */
typedef struct {
    bool has_grid;
    stg_grid_facts grid;
    stg_units units;
} provenance;

stg_status load_nodes(const options *given, const char *path, stg_grid *grid, provenance *known,
                      stg_error *error);

/* The next two come before and after the solver is made. The first gives the grid its bottom. They
 * leave the initial fields in `flow`, if those are known. */
stg_status load_fields(const options *given, stg_grid *grid, provenance *known,
                       stg_flow_fields *flow, stg_error *error);
stg_status load_state(const options *given, const stg_grid *grid, stg_solver *solver,
                      stg_flow_fields *flow, stg_error *error);

/* Reads --forcing, if there is any, for a solver that has its state and is to reach t_end. */
stg_status load_forcing(const options *given, const stg_grid *grid, stg_solver *solver,
                        const stg_units *units, double t_end, stg_forcing *forcing,
                        stg_error *error);

#endif
