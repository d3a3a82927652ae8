/* MY_WALL in the 1D operators `d`, a staggered derivative, and `i`, interpolation; and the
 * Laplacian `l` of a constant. usage: check_walls STEPS */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "d.h"
#include "i.h"
#include "l.h"

enum {
    CELLS = 64
};

static const size_t n[] = {CELLS};
static const double h[] = {1.0 / CELLS};
static const int walls[] = {D_WALL};
static double centre_weights[CELLS], face_weights[CELLS + 1];

static int expect(int holds, const char *what)
{
    if (!holds)
        printf("not so: %s\n", what);
    return !holds;
}

#define EXPECT(condition) expect(condition, #condition)

static double inner(const double *weights, int count, const double *a, const double *b)
{
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += weights[k] * a[k] * b[k];
    return sum;
}

static int check_adjoints(void)
{
    double p[CELLS], v[CELLS + 1], on_faces[CELLS + 1], on_centres[CELLS];
    for (int k = 0; k <= CELLS; k++)
        v[k] = p[k % CELLS] = sin(k * k + 1);
    int failures = d_derivative_to_faces_x(n, h, walls, p, on_faces);
    failures += d_derivative_to_centres_x(n, h, walls, v, on_centres);
    failures += EXPECT(fabs(inner(face_weights, CELLS + 1, v, on_faces) +
                            inner(centre_weights, CELLS, p, on_centres)) < 1e-11);
    failures += i_interpolate_to_faces_x(n, walls, p, on_faces);
    failures += i_interpolate_to_centres_x(n, walls, v, on_centres);
    return failures + EXPECT(fabs(inner(face_weights, CELLS + 1, v, on_faces) -
                                  inner(centre_weights, CELLS, p, on_centres)) < 1e-13);
}

/* The wall faces are left free. The leapfrog rule's energy swings by some parts in a hundred. */
static int check_leapfrog(long steps)
{
    double p[CELLS], v[CELLS + 1] = {0}, slope[CELLS + 1], start = 0, most = 0, least = INFINITY;
    const double dt = 0.5 * h[0];
    for (int k = 0; k < CELLS; k++)
        p[k] = exp(-pow((k - 20) / 5.0, 2)) + 1e-3 * sin(k * k);
    for (long step = 0; step < steps; step++) {
        if (step % 97 == 0) {
            const double energy =
                inner(centre_weights, CELLS, p, p) + inner(face_weights, CELLS + 1, v, v);
            start = step ? start : energy;
            most = energy < most ? most : energy;
            least = fmin(least, energy);
        }
        d_derivative_to_faces_x(n, h, walls, p, slope);
        for (int k = 0; k <= CELLS; k++)
            v[k] -= dt * slope[k];
        d_derivative_to_centres_x(n, h, walls, v, slope);
        for (int k = 0; k < CELLS; k++)
            p[k] -= dt * slope[k];
    }
    return EXPECT(most < 1.1 * start && least > 0.9 * start);
}

static int check_constants(void)
{
    float pressure[CELLS], curvature[CELLS];
    double level[CELLS], slope[CELLS + 1];
    for (int k = 0; k < CELLS; k++)
        level[k] = (double)(pressure[k] = 101325) + 0.1;
    int failures =
        l_laplacian(n, (const float[]){0.01F}, (const int[]){L_CLOSED}, pressure, curvature);
    failures += d_derivative_to_faces_x(n, h, walls, level, slope);
    for (int k = 0; k < CELLS; k++)
        failures += EXPECT(curvature[k] == 0 && slope[k] == 0 && slope[k + 1] == 0);
    return failures +
           EXPECT(l_laplacian(n, (const float[]){1}, walls, pressure, curvature) == L_BAD_ARGUMENT);
}

/* A face on a mirror is shared with the other half of the doubled grid. */
static int check_mirror_weights(void)
{
    double centres[CELLS], faces[CELLS + 1], upper_faces[CELLS];
    int failures = d_centre_weights(CELLS, D_MIRROR, centres);
    failures += d_face_weights(CELLS, D_MIRROR, faces);
    failures += d_face_weights(CELLS, D_MIRROR_HIGH, upper_faces);
    for (int k = 0; k < CELLS && !failures; k++) {
        failures += EXPECT(centres[k] == 1 && faces[k] == (k == 0 ? 0.5 : 1));
        failures += EXPECT(upper_faces[k] == (k == CELLS - 1 ? 0.5 : 1));
    }
    return failures || EXPECT(faces[CELLS] == 0.5);
}

int main(int argc, char **argv)
{
    double in[4] = {0}, out[4];
    int failures = d_centre_weights(CELLS, D_WALL, centre_weights);
    failures += d_face_weights(CELLS, D_WALL, face_weights);
    failures += EXPECT(d_face_weights(3, D_WALL, out) == D_TOO_SHORT);
    failures +=
        EXPECT(d_derivative_to_faces_x((const size_t[]){3}, h, walls, in, out) == D_TOO_SHORT);
    failures += check_adjoints() + check_constants() + check_mirror_weights();
    return failures + check_leapfrog(argc > 1 ? strtol(argv[1], NULL, 10) : 1) != 0;
}
