/* Bessel functions of the first kind, of all orders at once. */
#ifndef STG_BESSEL_H
#define STG_BESSEL_H

/* J_k(x) for k = 0, 1, ..., as far as they exceed rounding; x is from 1e-3 to 1e6. They satisfy
 * J_0 + 2 J_2 + 2 J_4 + ... = 1 as they stand. NULL if memory ran out; use free(). */
double *stg_bessel_sequence(double x, int *count);

#endif
