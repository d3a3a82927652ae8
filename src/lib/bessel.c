#include "lib/bessel.h"

#include <math.h>
#include <stdlib.h>

#define NEGLIGIBLE 1e-15

/* Miller's algorithm: downwards from an order where J_k is below 1e-30, the recurrence forgets its
 * start, and gives all values times one factor. */
static void recur_downwards(double x, int count, long double *j)
{
    j[count - 1] = 0;
    j[count - 2] = 1e-150L;
    for (int k = count - 2; k > 0; k--)
        j[k - 1] = 2 * k / (long double)x * j[k] - j[k + 1];
}

static long double even_sum(const long double *j, int count)
{
    long double sum = -j[0];
    for (int k = 0; k < count; k += 2)
        sum += 2 * j[k];
    return sum;
}

double *stg_bessel_sequence(double x, int *count)
{
    *count = (int)(x + 20 * cbrt(x)) + 16;
    long double *j = calloc((size_t)*count, sizeof *j);
    double *values = j ? malloc((size_t)*count * sizeof *values) : NULL;
    if (values) {
        recur_downwards(x, *count, j);
        const long double negligible = NEGLIGIBLE * even_sum(j, *count);
        while (*count > 1 && j[*count - 1] < negligible)
            --*count;
        const long double sum = even_sum(j, *count);
        for (int k = 0; k < *count; k++)
            values[k] = (double)(j[k] / sum);
    }
    free(j);
    return values;
}
