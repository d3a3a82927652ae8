/* A run's options as the notes of a checkpoint, and back. A note has its option's name, with
 * underscores for dashes, and its value as one would type it. */
#ifndef CLI_RESTART_H
#define CLI_RESTART_H

#include "cli/options.h"
#include "io/units.h"

#include <stdint.h>

enum {
    MAX_OUTPUTS = 8
};

/* How far a run has come with its outputs. */
typedef struct {
    uint32_t run;     /* the mark of its files */
    size_t records;   /* so far */
    double last_time; /* of the last of them */
    double time;      /* of the checkpoint */
} bookmark;

/* Notes the settings that decide the results, which a restart cannot change. */
void note_settings(const options *given, const stg_config *config, const stg_grid *grid,
                   stg_notes *notes);

/* Notes the rest. */
stg_status note_progress(const options *given, double t_end, stg_placement initial,
                         const bookmark *reached, stg_notes *notes, stg_error *error);
void note_units(const stg_units *units, stg_notes *notes);

/* A restart that reads its forcing again must find the same, unless --forcing is given. */
void note_forcing(uint32_t checksum, stg_notes *notes);
stg_status restart_check_forcing(const options *given, uint32_t checksum, stg_error *error);

typedef struct {
    char path[MAX_OUTPUTS][PATH_MAX], forcing[PATH_MAX];
} output_paths;

/* Adds the options of `given->restart`, and refuses those that contradict it. */
stg_status restart_options(options *given, output_paths *outputs, stg_error *error);

stg_status restart_bookmark(const stg_checkpoint *checkpoint, bookmark *reached, stg_error *error);
stg_placement restart_placement(const stg_checkpoint *checkpoint); /* of the initial velocity */
stg_units restart_units(const stg_checkpoint *checkpoint);

#endif
