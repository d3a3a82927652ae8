/* The value of a sample's expression at one entry, which may lie beyond an end of the grid. */
#ifndef VALUES_H
#define VALUES_H

#include "plain_array.h"

/* A sample's arrays at some point of a step. */
typedef struct state {
    const sample *sample;
    const trial *trial;
    int step;                   /* counted from the start of the trial */
    const struct state *before; /* each line of this step */
    plain_array array[MEMBERS];
} state;

/* The entry that an index stands for, and the side of the mirror that it lay beyond. */
typedef struct {
    ptrdiff_t index;
    bool is_mirrored;
    int side;
} image;

image image_of(const trial *t, unsigned place, int axis, ptrdiff_t index);

/* The v of an odd parity. */
double value_on_mirror(const state *now, parity p);

/* Derivative 0, 1 or 2 at 0 of the Lagrange polynomial of point j, among those from `first` on. */
double lagrange_weight(int derivative, int count, double first, int j);

double value_at(const state *now, const node *n, const ptrdiff_t at[3]);

#endif
