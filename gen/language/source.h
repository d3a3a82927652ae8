/* A program's text, and messages that point into it. */
#ifndef GEN_LANGUAGE_SOURCE_H
#define GEN_LANGUAGE_SOURCE_H

#include "text.h"

enum {
    MAX_SOURCE_BYTES = 256 * 1024
};

typedef struct {
    const char *path;
    text content; /* without a byte-order mark; each line ends in one line feed */
} source;

/* `-` is the standard input. */
source source_read(const char *path);
source source_of_bytes(const char *path, const unsigned char *bytes, size_t count);
void source_free(source *s);

/* `at` points into the content. The first of these ends the program with EXIT_USAGE. */
_Noreturn void refuse(const source *s, const char *at, const char *format, ...) PRINTF_LIKE(3);
void warn_at(const source *s, const char *at, const char *format, ...) PRINTF_LIKE(3);

int line_number(const source *s, const char *at);

#endif
