/* The parities of a program's arrays. Each input has that of the name under which it is read. */
#ifndef GEN_GRAPH_MIRRORS_H
#define GEN_GRAPH_MIRRORS_H

#include "graph/step.h"

/* Returns its number. Every side gets that sign. */
int add_parity(step *s, const char *name, unsigned faces, int region, int sign);

/* Whether entries that lie on a mirror have a fixed value. */
bool has_pins(const step *s, int number);

/* Setting those entries ends a stage, so it waits until one of the arrays is read. */
void pin_arrays(step *s);

void swap_parities(step *s, int first_array, int second_array);

/* Finds where an action reads beyond a side without a parity. */
void note_gaps(step *s, action *a);

/* After the last action. */
void finish_mirrors(step *s, bool are_declared);

#endif
