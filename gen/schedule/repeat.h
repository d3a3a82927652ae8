/* Trades storage for arithmetic, without changing a bit of any result. */
#ifndef GEN_SCHEDULE_REPEAT_H
#define GEN_SCHEDULE_REPEAT_H

#include "graph/graph.h"

/* A closure belongs to its own cell, and needs its operand stored. */
bool can_repeat(expr value);

/* Rewrites the results so that `value` is computed again wherever a neighbour's was read. */
void repeat_instead_of_storing(expr value, expr *results, int count);

#endif
