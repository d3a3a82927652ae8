/* Lays out emitted text with the templates inside the generator. In a template:
 *
 *     M4_NAME              the value of that placeholder, verbatim
 *     M4_NAME()            the same, where a letter or a parenthesis follows: M4_NAME()_rate(x)
 *     m4_include(FILE)     another template
 *     m4_ifelse, m4_dnl    and the other builtins of `m4 -P`; the quotes are @{ and }@
 *
 * Any M4_ or m4_ of a template that survives expansion is an error. */
#ifndef GEN_EMIT_M4_H
#define GEN_EMIT_M4_H

#include "text.h"

typedef struct {
    const char *name, *value; /* the name includes its M4_ */
} placeholder;

/* Appends the expansion of templates/NAME. */
void m4_expand(text *out, const char *template_name, const placeholder *values, int count);

/* An embedded file as it is. */
const char *embedded_text(const char *name);

/* Replaces the file whole, or not at all. */
void write_file(const char *path, const text *content);

#endif
