/* A curvilinear model derives its geometry by the library's own code, in its one-process form. The
 * functions become static, so that several models and the library can share a program. */
#ifndef GEN_EMIT_CARRIED_H
#define GEN_EMIT_CARRIED_H

#include "text.h"

void add_geometry_source(text *out);

#endif
