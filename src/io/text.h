/* Short pieces of text for messages and headers. They are returned by value, so that a call can
 * stand among the arguments of a printf. */
#ifndef STG_IO_TEXT_H
#define STG_IO_TEXT_H

#include "stagger.h"

#include <stdbool.h>

typedef struct {
    char text[80];
} stg_text;

stg_text stg_index_text(int dim, const size_t index[3]); /* (3, 7) */
stg_text stg_shape_text(int dim, const size_t shape[3]); /* 64x48 */
stg_text stg_number_text(double value);                  /* short, and reads back exactly */
stg_text stg_bytes_text(double bytes);                   /* 2.16 TB */

stg_text stg_text_of(const char *text); /* cut short if need be */

/* Whether `word` is one of the `words`, which spaces or commas separate, in either case. */
bool stg_is_among(const char *word, const char *words);

/* Adds to the string in `text`, which has `room` bytes, and ends it in dots if it does not fit. */
void stg_append(char *text, size_t room, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Whether `path` ends in `extension`, in either case. */
bool stg_has_extension(const char *path, const char *extension);

/* Puts "PATH: " before the message of a failure, and passes the status on. */
stg_status stg_about_file(const char *path, stg_status status, stg_error *error);

#endif
