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

/* Whether `path` ends in `extension`, in either case. */
bool stg_has_extension(const char *path, const char *extension);

/* Puts "PATH: " before the message of a failure, and passes the status on. */
stg_status stg_about_file(const char *path, stg_status status, stg_error *error);

#endif
