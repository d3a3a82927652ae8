/* The entries that a source's or receiver's point stands for, and what a wall does to a source. */
#ifndef POINTS_H
#define POINTS_H

#include "plain_array.h"

enum {
    MOST_POINT_WEIGHTS = 8
};

/* The box goes on beyond mirrors and periodic ends. */
typedef struct {
    box box;
    double weight[3][MOST_POINT_WEIGHTS];
} footprint;

/* Of point k of a source or receiver, for a value at that place. */
footprint footprint_of(const sample *s, const trial *t, int member, int k, unsigned place);
double weight_at(const footprint *f, const ptrdiff_t index[3]);

/* The sum of the weights' magnitudes, which is large where they extrapolate. */
double gain_of(const footprint *f);

/* Takes out of a pattern on the faces what `diff` of that order cannot see at the walls. */
void project_at_walls(const plain_array *pattern, const trial *t, int axis, int order);

#endif
