/* Weights fitted to a band: all waves that are at least `band` cells long. They have the least
 * largest relative error in a wave's speed or, for interpolation, in its height. A band counts as
 * the nearest double. A request that has no answer ends the program with EXIT_USAGE. */
#ifndef GEN_WEIGHTS_BAND_H
#define GEN_WEIGHTS_BAND_H

#include "weights/stencil.h"

#include <stdbool.h>

/* NULL, or a message that says why the band is refused. */
const char *band_fault(mpq_srcptr band);

/* Whether a band changes the weights: order 2 leaves no choice, and a copy has no error. */
bool band_matters(int derivative, int order, stencil_shape shape);

/* On the points of stencil_of_order(), CENTRED or STAGGERED. Its order is the true one. */
stencil stencil_for_band(int derivative, int order, stencil_shape shape, mpq_srcptr band);

/* The largest error of that stencil over the band. */
double band_error(int derivative, int order, stencil_shape shape, mpq_srcptr band);

/* Interpolation from the points j - (order - 1) / 2 to any s from -1/2 to 1/2. The weight of point
 * j is the sum of c[j * terms + n] s^n, to double rounding. At s = 0 these are the weights of
 * stencil_for_band(), and at either end they pick one point. The caller frees the order * terms
 * rationals. */
mpq_t *band_interpolation(int order, mpq_srcptr band, int *terms);

#endif
