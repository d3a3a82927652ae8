/* shallow_shot.stg at order 8, against the Green's function and its image: a Ricker wavelet of 20
 * cells a wavelength, heard 50 cells away at its own depth. The speed and the spacing are 1. */
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "expect.h"
#include "shallow_shot.h"

enum {
    WIDE = 176,
    DEEP = 72,
    WAVELENGTH = 20,
    DISTANCE = 50,
    STEPS = 2200
};

static const double dt = 0.05, pi = 3.14159265358979323846;

static double ricker(double t)
{
    const double square = pow(pi * (t / WAVELENGTH - 1.5), 2);
    return (1 - 2 * square) * exp(-square);
}

/* The wavelet folded with the Green's function, whose pole a delay of r cosh(u) takes away. */
static double heard(double r, double t)
{
    const double du = 0.01;
    double sum = ricker(t - r) / 2;
    for (int i = 1; r * cosh(i * du) < t; i++)
        sum += ricker(t - r * cosh(i * du));
    return sum * du / (2 * pi);
}

/* Relative, in the 2-norm. */
static double error_of(const double *trace, int depth)
{
    double error = 0, size = 0;
    for (int step = 0; step < STEPS; step++) {
        const double t = (step + 1) * dt;
        const double exact = heard(DISTANCE, t) - heard(hypot(DISTANCE, 2 * depth), t);
        error += pow(trace[step] - exact, 2);
        size += exact * exact;
    }
    return sqrt(error / size);
}

/* The wavelet enters on that row of faces, as a source or else by a coefficient. */
static double error_at(size_t row, bool is_source)
{
    static double arrays[3][DEEP + 1][WIDE], wavelet[STEPS], silence[STEPS], trace[STEPS];
    double weights[DEEP + 1];
    const size_t from[] = {10, row}, to[] = {10 + DISTANCE, row};
    memset(arrays, 0, sizeof arrays);
    arrays[2][row][from[0]] = 1;
    for (int step = 0; step < STEPS; step++)
        wavelet[step] = ricker(step * dt);
    shallow_shot_arguments a = {.cells = {WIDE, DEEP},
                                .spacing = {1, 1},
                                .ends = {SHALLOW_SHOT_PERIODIC, SHALLOW_SHOT_WALL},
                                .p = {arrays[0][0], {WIDE}},
                                .previous = {arrays[1][0], {WIDE}},
                                .spot = {arrays[2][0], {WIDE}},
                                .w = weights,
                                .dt = dt,
                                .forcing = is_source ? silence : wavelet,
                                .shot = {1, from, is_source ? wavelet : silence, NULL},
                                .trace = {1, to, trace, NULL}};
    if (shallow_shot_face_weights(DEEP, SHALLOW_SHOT_WALL, weights) || shallow_shot_run(&a, STEPS))
        return NAN;
    return error_of(trace, (int)(row < DEEP / 2 ? row : DEEP - row));
}

/* Forcing by a coefficient is not projected, and shows what the projection prevents. */
int main(void)
{
    static const size_t depths[] = {1, 2, 3, 5, 8};
    static const double designed[] = {0.016, 0.007, 0.002, 0.002, 0.002}; /* to three decimals */
    static const double unprojected[] = {475, 48, 10, 5, 1};
    int failures = 0;
    for (int i = 0; i < 5; i++) {
        const double low = error_at(depths[i], true), high = error_at(DEEP - depths[i], true);
        const double forced = error_at(depths[i], false);
        printf("depth %zu: %.5f, at the high wall %.5f, by a coefficient %.1f\n", depths[i], low,
               high, forced);
        failures +=
            EXPECT(low < designed[i] + 0.0005 && high < designed[i] + 0.0005, (double)depths[i]);
        failures += EXPECT(fabs(forced / unprojected[i] - 1) < 0.05, (double)depths[i]);
    }
    return failures != 0;
}
