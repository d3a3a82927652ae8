/* The options that are settings of the library's configuration. */
#ifndef CLI_CONFIGURE_H
#define CLI_CONFIGURE_H

#include "cli/options.h"

/* Free the configuration whatever the outcome. */
stg_status configure(const options *given, stg_model model, stg_config **made, stg_error *error);

/* The value in the configuration of an option such as --gamma; 0 if the model does not take it. */
double configured(const stg_config *config, option_id id);

#endif
