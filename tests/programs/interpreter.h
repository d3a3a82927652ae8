/* Takes a step of a sample cell by cell, straight from the manual. Of the generator it uses only
 * the exact closures, which have tests of their own. */
#ifndef INTERPRETER_H
#define INTERPRETER_H

#include "trial.h"

/* The entries from low up to high, which include any ghosts. Others read as NaN. */
typedef struct {
    ptrdiff_t low[3], high[3];
    double *values;
} plain_array;

plain_array plain_array_new(const ptrdiff_t low[3], const ptrdiff_t high[3]);
double *plain_entry(const plain_array *a, const ptrdiff_t index[3]);

/* The arrays' values are freed and replaced. */
void interpret_step(const sample *s, const trial *t, plain_array arrays[ARRAYS],
                    const double *source, double *receiver);

#endif
