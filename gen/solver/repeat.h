/* Trades storage for arithmetic, without changing a bit of any result. */
#ifndef GEN_REPEAT_H
#define GEN_REPEAT_H

#include "solver/graph.h"

/* Rewrites the results so that `value` is computed again wherever a neighbour's was read. */
void repeat_instead_of_storing(expr value, expr *results, int count);

#endif
