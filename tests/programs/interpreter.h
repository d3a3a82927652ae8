/* Takes a step of a sample cell by cell, straight from the manual. Of the generator it uses only
 * the exact closures, which have tests of their own. */
#ifndef INTERPRETER_H
#define INTERPRETER_H

#include "plain_array.h"

/* How much more rounding each value of a receiver or total gathers than one entry does. */
typedef struct {
    double of[MEMBERS][POINTS];
} error_gains;

/* The arrays' values are freed and replaced. The step counts from the start of the trial. */
error_gains interpret_step(const sample *s, const trial *t, int step, plain_array arrays[MEMBERS]);

#endif
