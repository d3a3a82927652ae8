/* Opening files to read, and decoding their words. Leader only. */
#ifndef STG_IO_INPUT_H
#define STG_IO_INPUT_H

#include "stagger.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum {
    STG_HEAD_BYTES = 512
};

typedef struct {
    FILE *file; /* at its start */
    uint64_t bytes;
    bool netcdf;
    unsigned char head[STG_HEAD_BYTES]; /* the first bytes, then zeros */
} stg_input;

/* Only regular files will do, because readers check sizes first and read twice. */
stg_status stg_input_open(stg_input *input, const char *path, stg_error *error);
void stg_input_close(stg_input *input);

/* A short read is an error. */
stg_status stg_input_read(FILE *file, void *data, size_t bytes, stg_error *error);

/* Whether the file exists and has this text within its first STG_HEAD_BYTES. */
bool stg_file_is_marked(const char *path, const char *mark);

/* Words of 4 or 8 bytes. */
int64_t stg_decode_integer(const unsigned char *word, size_t bytes, bool big_endian);
double stg_decode_real(const unsigned char *word, size_t bytes, bool big_endian);

#endif
