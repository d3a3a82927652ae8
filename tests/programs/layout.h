/* The memory of one run of a sample, fenced in. */
#ifndef LAYOUT_H
#define LAYOUT_H

#include "plain_array.h"

enum {
    MOST_STEPS = 12
};

typedef struct {
    const sample *sample;
    const needs *needs;
    fenced array[MEMBERS];
    call_arguments call;
} layout;

/* The values depend only on the trial; `way` decides where they lie. */
void lay_out(layout *l, const trial *t, int way);

/* What a member stands for now, by the indices of the grid. */
plain_array copy_of(const layout *l, int member);

#endif
