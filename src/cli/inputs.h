/* What the files of --grid, --initial and --restart say about the other options. */
#ifndef CLI_INPUTS_H
#define CLI_INPUTS_H

#include "cli/restart.h"
#include "io/flow_request.h"

typedef struct {
    stg_checkpoint checkpoint;
    output_paths outputs;
    char variables[1000], gauges[4000];
    stg_text ends;
} inputs;

/* Fills in the options that the files settle, such as --cells. The options then point into `self`.
 * Close it whatever the outcome. */
stg_status inputs_open(inputs *self, options *given, stg_error *error);
void inputs_close(inputs *self);

bool is_grid_file(const char *name);

/* Fills in and returns `request`; or returns NULL without --initial. */
const stg_flow_request *initial_request(const options *given, stg_flow_request *request);

#endif
