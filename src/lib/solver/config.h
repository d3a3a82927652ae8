/* What the solver sees of a configuration. */
#ifndef STG_CONFIG_H
#define STG_CONFIG_H

#include "stagger.h"

#include <stdbool.h>

enum {
    STG_SETTINGS = STG_SPONGE + 1,
    STG_EQUATION_SIZE = 32
};

/* How much one sweep does; see depth.h. The last two are those of its program. */
typedef struct {
    int stages, most_stencils;
    bool wraps_rows;
} stg_depth;

struct stg_config {
    stg_model model;
    double value[STG_SETTINGS];
    char equation[STG_EQUATION_SIZE];
    stg_depth depth; /* for tests: with any stages, it overrules the cost model */
};

const char *stg_model_name(stg_model model);

/* The state equation that the configuration comes down to, or "". */
stg_status stg_config_resolve_equation(const stg_config *config, const char **name,
                                       stg_error *error);

#endif
