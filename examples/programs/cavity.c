/* maxwell.stg between six walls: finds the frequency of a mode of the cavity. */
#include <math.h>
#include <stdio.h>

#include "maxwell.h"

/* An array on the faces of a walled axis has one more entry. All get room for that. */
enum {
    NX = 20,
    NY = 16,
    NZ = 12,
    ROW = NX + 1,
    PLANE = ROW * (NY + 1),
    ENTRIES = PLANE * (NZ + 1),
    HALF_PERIODS = 6
};

static const double side[] = {1, 0.8, 0.6}, dt = 2e-3, pi = 3.14159265358979323846;
static double e[3][ENTRIES], h[3][ENTRIES];

/* The walls are magnetic, so H along them is zero. Faces lie at whole cells, and centres between.
 */
static void start(void)
{
    for (int at = 0; at < ENTRIES; at++) {
        const int i = at % ROW, j = at % PLANE / ROW, k = at / PLANE;
        h[0][at] = side[0] * cos(pi * (i + 0.5) / NX) * sin(pi * j / NY) * sin(pi * k / NZ);
        h[1][at] = -side[1] * sin(pi * i / NX) * cos(pi * (j + 0.5) / NY) * sin(pi * k / NZ);
    }
}

int main(void)
{
    maxwell_arguments a = {.cells = {NX, NY, NZ},
                           .spacing = {side[0] / NX, side[1] / NY, side[2] / NZ},
                           .ends = {MAXWELL_WALL, MAXWELL_WALL, MAXWELL_WALL},
                           .ex = {e[0], {ROW, PLANE}},
                           .ey = {e[1], {ROW, PLANE}},
                           .ez = {e[2], {ROW, PLANE}},
                           .hx = {h[0], {ROW, PLANE}},
                           .hy = {h[1], {ROW, PLANE}},
                           .hz = {h[2], {ROW, PLANE}},
                           .dt = dt,
                           .epsilon = 1,
                           .mu = 1};
    start();

    /* The time between the first and the last zero of H at a probe. */
    const double *probe = &h[0][4 + NY / 2 * ROW + NZ / 2 * PLANE];
    double first = 0, last = 0;
    for (int step = 0, zeros = 0; zeros <= HALF_PERIODS && step < 10000; step += 4) {
        const double before = *probe;
        if (maxwell_run(&a, 4) != MAXWELL_SUCCESS)
            return 1;
        if (before * *probe < 0) {
            last = dt * (step + 4 * before / (before - *probe));
            first = zeros++ ? first : last;
        }
    }
    const double found = HALF_PERIODS / (2 * (last - first));
    const double exact = hypot(hypot(1 / side[0], 1 / side[1]), 1 / side[2]) / 2;
    printf("cavity: frequency %.5f, against %.5f\n", found, exact);
    return fabs(found / exact - 1) < 1e-3 ? 0 : 1;
}
