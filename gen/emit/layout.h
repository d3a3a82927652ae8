/* Keeps emitted lines within the margin. Each function continues the last line of `out`. */
#ifndef GEN_EMIT_LAYOUT_H
#define GEN_EMIT_LAYOUT_H

#include "text.h"
#include "weights/weights.h"

/* Each word after a space; a new line starts with `margin`. */
void add_words(text *out, const char *margin, const char *words);

/* The same for a command, which is broken only before an option. */
void add_command(text *out, const char *margin, const char *command);

/* The items of a list that has ", " between them, then `closing`. New lines start under the first
 * item, and broken ones end in `continuation`. */
void add_list(text *out, const char *list, const char *closing, const char *continuation);

/* A whole C comment of one paragraph. */
void add_comment(text *out, const char *paragraph);

/* Lines of the form "code\tremark", as code with aligned C comments. */
void add_remarked(text *out, const char *lines);

/* The lines of an initialiser: each constant beside its fraction. */
void add_weights(text *out, int count, mpq_t *weights, real_type type);

#endif
