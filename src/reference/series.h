/* A real Fourier series in up to three variables, summed at any point in a time that does not grow
 * with the number of its modes. */
#ifndef STG_SERIES_H
#define STG_SERIES_H

#include <complex.h>
#include <stdbool.h>

typedef struct stg_series stg_series;

/* The coefficient of exp(2 pi i mode . x). It is asked only for mode[0] >= 0, and from several
 * threads at once. */
typedef double complex stg_coefficient_function(const void *context, const int mode[3]);

/* The series has the modes with |mode[a]| <= cells[a] / 2. NULL if memory ran out. */
stg_series *stg_series_create(const int cells[3], stg_coefficient_function *coefficient,
                              const void *context);
void stg_series_free(stg_series *series);

double stg_series_value(const stg_series *series, const double x[3]);

/* FFTW aborts if it cannot get memory of its own, so ask this just before planning a transform. */
bool stg_fft_has_room(const int points[3]);

#endif
