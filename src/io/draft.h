/* Writing a file so that nothing is lost: a draft grows under a hidden name beside its destination,
 * and takes that name only when it is complete and on the disk. */
#ifndef STG_IO_DRAFT_H
#define STG_IO_DRAFT_H

#include "io/pieces.h"

#include <limits.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    const char *path;
    bool overwrite; /* an existing file may be replaced */
} stg_destination;

/* A zeroed draft has no file, and only keeps the checksum. */
typedef struct {
    FILE *file; /* on the leader */
    bool overwrite;
    int failure;       /* the errno of the first write that failed */
    uint32_t checksum; /* CRC-32 of all that was written */
    char path[PATH_MAX], hidden[PATH_MAX];
} stg_draft;

stg_status stg_draft_open(stg_draft *draft, stg_destination to, stg_error *error);

/* Publishes the draft if `status` is STG_OK and every write succeeded, and else removes it. */
stg_status stg_draft_close(stg_draft *draft, stg_status status, stg_error *error);

/* Failures are reported on closing. Numbers take eight bytes, the most significant first. */
void stg_draft_bytes(stg_draft *draft, const void *data, size_t bytes);
void stg_draft_print(stg_draft *draft, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void stg_draft_integer(stg_draft *draft, uint64_t value);
void stg_draft_reals(stg_draft *draft, const double *values, size_t count);

/* Writes `count` consecutive fields, one after another. */
stg_status stg_draft_fields(stg_draft *draft, const stg_grid *grid, stg_location where,
                            const double *fields, int count, stg_error *error);

/* Finds out, before any work is spent, whether a draft could be opened. */
stg_status stg_destination_check(stg_destination to, stg_error *error);

/* Leader only. The absolute path of a file whose folder exists. The second also follows the file's
 * own name, if that is a link. */
stg_status stg_absolute_path(const char *path, char resolved[PATH_MAX], stg_error *error);
stg_status stg_resolve_path(const char *path, char resolved[PATH_MAX], stg_error *error);

/* Leader only. Keeps other runs from writing an open file, until it is closed. */
stg_status stg_lock_file(int descriptor, stg_error *error);

#endif
