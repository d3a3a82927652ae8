/* A run's results, in the format that a file's extension names.
 *
 * Each file starts with a mark of the run that wrote it. By that mark a restarted run knows its own
 * files: it adds what they lack, and keeps what they have. */
#ifndef STG_IO_OUTPUT_H
#define STG_IO_OUTPUT_H

#include "io/draft.h"
#include "io/record.h"

typedef struct {
    stg_destination to;
    bool numbered;  /* a format with one record a file gets a series: out_0000.png, ... */
    bool continued; /* the run may have written here before */
    uint32_t run;
} stg_output;

/* Whether this build, on this machine, can write the format. */
stg_status stg_output_check_format(const char *path, stg_error *error);

/* Whether one file holds all records. */
bool stg_output_is_cumulative(const stg_output *output);

/* Finds out whether this record could be written. Only the first of a run need be `thorough`. */
stg_status stg_output_check(const stg_output *output, size_t index, double time, bool thorough,
                            stg_error *error);

stg_status stg_output_write(stg_output *output, size_t index, const stg_record *record,
                            stg_error *error);

/* The grid alone, which can also be Plot3D. */
stg_status stg_output_check_grid(stg_destination to, const stg_grid *grid, stg_error *error);
stg_status stg_output_grid(stg_destination to, const stg_grid *grid, const stg_units *units,
                           stg_error *error);

#endif
