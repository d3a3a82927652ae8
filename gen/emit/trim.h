/* Leaves in an emitted source only what its functions use. */
#ifndef GEN_EMIT_TRIM_H
#define GEN_EMIT_TRIM_H

#include "text.h"

/* Settles each `#if WITH_NAME`, which holds if `features` has " NAME ", and each `#ifdef NAME` or
 * `#ifndef NAME` for which it has " +NAME " or " -NAME ". Drops all but the first #include of a
 * quoted file, since the others have been pasted in. Then drops the static functions and the macros
 * that nothing refers to. */
void trim_source(text *source, const char *features);

#endif
