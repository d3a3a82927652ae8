/* Exact sums of doubles. Nothing is rounded until the end, so the order of the terms, and with it
 * the number of threads, tiles and ranks, cannot change the result. */
#ifndef STG_SUM_H
#define STG_SUM_H

#include <stdint.h>

enum {
    STG_SUM_DIGITS = 68
};

/* Zero-initialise it. Two sums merge by adding their integers. */
typedef struct {
    int64_t digit[STG_SUM_DIGITS]; /* fixed point, base 2^32, from 2^-1074 up */
    int64_t non_finite;            /* the number of NaNs and infinities added */
    int64_t uncarried;             /* terms added since the digits were last brought into range */
} stg_sum;

void stg_sum_add(stg_sum *sum, double term);
void stg_sum_merge(stg_sum *sum, const stg_sum *other);
double stg_sum_value(const stg_sum *sum); /* NaN if any term was not finite */

/* For reduction(stg_exact : sum). A critical section would share its lock with the caller's. */
#ifdef _OPENMP
#pragma omp declare reduction(stg_exact:stg_sum : stg_sum_merge(&omp_out, &omp_in))
#endif

#endif
