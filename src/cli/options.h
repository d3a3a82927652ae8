/* The command line. A new option is a name here and a row in the table in options.c. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "cli/values.h"
#include "io/checkpoint.h"

typedef enum {
    COMMAND_RUN = 1 << 0,
    COMMAND_CONVERGE = 1 << 1,
    COMMAND_CHECK = 1 << 2,
    COMMAND_BENCH = 1 << 3,
    COMMAND_GRID = 1 << 4
} command_id;

typedef enum {
    OPT_MODEL,
    OPT_GRID,
    OPT_CELLS,
    OPT_LENGTH,
    OPT_ENDS,
    OPT_ORDER,
    OPT_SCHEME,
    OPT_CASE,
    OPT_INITIAL,
    OPT_RECORD,
    OPT_VARIABLE,
    OPT_FACES,
    OPT_C,
    OPT_RHO0,
    OPT_G,
    OPT_GAMMA,
    OPT_EQUATION,
    OPT_TRACER,
    OPT_CORIOLIS,
    OPT_DRAG,
    OPT_SHOCKS,
    OPT_SPONGE,
    OPT_FORCING,
    OPT_T_END,
    OPT_METHOD,
    OPT_TOL,
    OPT_DT,
    OPT_RELAX,
    OPT_TILE,
    OPT_TILE_STAGES,
    OPT_SEED,
    OPT_SECONDS,
    OPT_OUTPUT,
    OPT_EVERY,
    OPT_GAUGE,
    OPT_GAUGE_EVERY,
    OPT_CHECKPOINT,
    OPT_SAVE_AFTER,
    OPT_RESTART,
    OPT_PLOT,
    OPT_OVERWRITE,
    OPT_JSON,
    OPT_CSV,
    OPT_HELP,
    OPTION_COUNT
} option_id;

enum {
    MODEL_COUNT = STG_EULER + 1
};

/* An option that was not given holds its default for the command, if it has one. */
typedef struct {
    command_id command;
    const char *command_name;
    option_value value[OPTION_COUNT];
    stg_checkpoint *restart; /* open, if --restart was given */
} options;

/* Reads the arguments that follow the command's name, and keeps pointers into them. */
stg_status options_parse(options *self, command_id command, const char *command_name, int count,
                         char *const *arguments, stg_error *error);

/* As if the option had been given once more. Keeps the pointer. */
stg_status options_add(options *self, option_id id, const char *text, stg_error *error);

void options_print_help(command_id command);

const char *option_name(option_id id); /* with its dashes */
const char *model_name(stg_model model);
const char *method_name(stg_method method);

static inline bool option_given(const options *self, option_id id)
{
    return self->value[id].given;
}

/* Where an option such as --output says to write. */
static inline stg_destination destination_of(const options *self, option_id id)
{
    return (stg_destination){self->value[id].text, option_given(self, OPT_OVERWRITE)};
}

#endif
