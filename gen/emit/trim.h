/* Leaves in an emitted source only what its functions use. */
#ifndef GEN_EMIT_TRIM_H
#define GEN_EMIT_TRIM_H

#include "text.h"

/* Settles each `#if WITH_NAME` up to its `#endif`, which repeats the name in a comment: the lines
 * stay if `features` has " NAME ". Drops all but the first #include of a quoted file, since the
 * others have been pasted in. Then drops the static functions and the macros of the vector
 * vocabulary that nothing refers to. */
void trim_source(text *source, const char *features);

#endif
