/* Command-line options. Whatever is malformed ends the program with EXIT_USAGE. */
#ifndef GEN_COMMAND_OPTIONS_H
#define GEN_COMMAND_OPTIONS_H

#include <stdbool.h>

#include "weights/stencil.h"

typedef struct {
    const char *name; /* with its dashes */
    bool is_flag;
    const char *value; /* NULL unless given */
} option;

/* Reads `--name value`, `--name=value` and flags after argv[0]. `--help` prints `usage` and ends
 * the program. */
void options_read(int argc, char **argv, option *options, int count, const char *usage);

const char *option_required(const option *given);

/* Refuses the option if it was given. The message is its name, then `reason`. */
void option_forbid(const option *given, const char *reason);

int option_integer(const option *given, int fallback, int lowest, int highest);

/* The index of the value among the choices; 0 if the option was not given. */
int option_choice(const option *given, const char *const *choices, int count);

/* Reads a band into `cells`, and returns that; NULL if the option was not given. */
mpq_srcptr option_band(const option *given, mpq_t cells);

/* The stencil on a list of at most `capacity` numbers and ranges FIRST..LAST, about a point that
 * is 0 unless given. */
stencil option_stencil(const option *offsets, const option *at, int derivative, int capacity);

#endif
