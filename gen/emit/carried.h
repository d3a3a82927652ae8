/* A curvilinear model derives its geometry by the library's own code, in its one-process form, and
 * a program takes its exact sums from there. The functions become static, so that several models
 * and the library can share a program. */
#ifndef GEN_EMIT_CARRIED_H
#define GEN_EMIT_CARRIED_H

#include "text.h"

/* The files whose paths start so. */
void add_carried_source(text *out, const char *start);

#endif
