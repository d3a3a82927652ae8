/* Next to a wall, a derivative from faces to centres is blind to one pattern, which no source may
 * drive. */
#ifndef GEN_GRAPH_BLIND_H
#define GEN_GRAPH_BLIND_H

#include "graph/step.h"

/* Sets the sources' wall orders, after the last action. */
void find_blind_derivatives(step *s);

#endif
