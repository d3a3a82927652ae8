/* The basin's rates of docs/method.md as plain loops, with dense matrices for the stencils. It
 * takes the closures' weights and the geometry from the library, which other tests cover. */
#ifndef TESTS_PLAIN_BASIN_H
#define TESTS_PLAIN_BASIN_H

#include "support/fixture.h"

/* The same outside each open side. */
typedef struct {
    double level, discharge, wave;
} plain_outside;

/* For a state without a tracer, and no sponge. free() the result. */
double *plain_basin_rate(const fixture *run, const double *state, plain_outside outside);

#endif
