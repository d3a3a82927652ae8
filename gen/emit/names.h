/* Names for the values in one emitted function. Each has a suffix, and no capitals, so that
 * whatever a description calls a value, it cannot be a keyword, a macro or a name of the template.
 */
#ifndef GEN_EMIT_NAMES_H
#define GEN_EMIT_NAMES_H

#include "support.h"

typedef struct {
    char text[96];
} identifier;

/* Zero-initialise it. */
typedef struct {
    struct name_count *bucket[256];
} name_set;

/* STEM_1, STEM_2 and so on. */
identifier numbered_name(name_set *names, const char *stem);

/* STEM_SUFFIX, numbered from its second use on. The suffix starts with a letter. */
identifier suffixed_name(name_set *names, const char *stem, const char *suffix);

void names_free(name_set *names);

#endif
