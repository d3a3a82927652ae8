/* acoustic.stg on a periodic box, against a plane wave. */
#include <math.h>
#include <stdio.h>

#include "acoustic.h"

enum {
    NX = 48,
    NY = 32,
    STEPS = 1001
};

static const double speed = 1.5, dt = 1e-3, pi = 3.14159265358979323846;

static double exact(int i, int j, double t)
{
    return sin(2 * pi * ((double)i / NX + (double)j / NY - sqrt(2) * speed * t));
}

int main(void)
{
    static double u[NY][NX], previous[NY][NX], c[NY][NX];
    for (int j = 0; j < NY; j++) {
        for (int i = 0; i < NX; i++) {
            u[j][i] = exact(i, j, 0);
            previous[j][i] = exact(i, j, -dt);
            c[j][i] = speed;
        }
    }
    acoustic_arguments a = {.cells = {NX, NY},
                            .spacing = {1.0 / NX, 1.0 / NY},
                            .ends = {ACOUSTIC_PERIODIC, ACOUSTIC_PERIODIC},
                            .u = {u[0], {NX}},
                            .previous = {previous[0], {NX}},
                            .c = {c[0], {NX}},
                            .dt = dt};
    if (acoustic_run(&a, STEPS) != ACOUSTIC_SUCCESS)
        return 1;

    /* After an odd number of swaps, a.u points into `previous`. */
    double error = 0;
    for (int k = 0; k < NX * NY; k++)
        error = fmax(error, fabs(a.u.data[k] - exact(k % NX, k / NX, STEPS * dt)));
    printf("sound: error %.1e\n", error);
    return error < 2e-4 ? 0 : 1;
}
