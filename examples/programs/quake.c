/* elastic.stg in a uniform rock: a pressure wave and a shear wave along x, against their
 * exact values, also at a geophone. Then a shot, all of whose stress must stay in the box. */
#include <math.h>
#include <stdio.h>

#include "elastic.h"

enum {
    NX = 64,
    NY = 24,
    CELLS = NX * NY,
    STEPS = 400
};

static const double lame = 2, mu = 1, dt = 1e-3, pi = 3.14159265358979323846;
static double vx[CELLS], vy[CELLS], sxx[CELLS], syy[CELLS], sxy[CELLS];
static double ones[CELLS], lames[CELLS], mus[CELLS], trace[2 * STEPS], shot[2 * STEPS];

/* With a density of 1. Velocities are half a step behind the stresses. */
static double wave(double modulus, double column, double t)
{
    return sin(2 * pi * (column / NX - sqrt(modulus) * t));
}

static void start(void)
{
    const double p = lame + 2 * mu;
    for (int k = 0; k < CELLS; k++) {
        const int i = k % NX;
        vx[k] = wave(p, i + 0.5, -dt / 2);
        sxx[k] = -sqrt(p) * wave(p, i, 0);
        syy[k] = lame / p * sxx[k];
        vy[k] = wave(mu, i, -dt / 2);
        sxy[k] = -sqrt(mu) * wave(mu, i + 0.5, 0);
        ones[k] = 1;
        lames[k] = lame;
        mus[k] = mu;
    }
    for (int step = STEPS; step < 2 * STEPS; step++)
        shot[step] = 0.25;
}

int main(void)
{
    const size_t centre[] = {NX / 2, NY / 2}, geophone[] = {5, 7};
    elastic_arguments a = {.cells = {NX, NY},
                           .spacing = {1.0 / NX, 1.0 / NX},
                           .ends = {ELASTIC_PERIODIC, ELASTIC_PERIODIC},
                           .vx = {vx, {NX}},
                           .vy = {vy, {NX}},
                           .sxx = {sxx, {NX}},
                           .syy = {syy, {NX}},
                           .sxy = {sxy, {NX}},
                           .buoyancy = {ones, {NX}},
                           .lame = {lames, {NX}},
                           .mu = {mus, {NX}},
                           .taper_x = ones,
                           .taper_y = ones,
                           .dt = dt,
                           .shot = {.count = 1, .cells = centre, .values = shot},
                           .trace = {.count = 1, .cells = geophone, .values = trace}};
    start();
    if (elastic_run(&a, STEPS) != ELASTIC_SUCCESS)
        return 1;
    double error = 0, stress = 0;
    for (int k = 0; k < CELLS; k++)
        error = fmax(error, fabs(vx[k] - wave(lame + 2 * mu, k % NX + 0.5, (STEPS - 0.5) * dt)));
    for (int step = 0; step < STEPS; step++)
        error = fmax(error, fabs(trace[step] - wave(mu, (double)geophone[0], (step + 0.5) * dt)));

    /* The second call goes on where the first left off in `shot` and `trace`. */
    if (elastic_run(&a, STEPS) != ELASTIC_SUCCESS)
        return 1;
    for (int k = 0; k < CELLS; k++)
        stress += sxx[k];
    printf("quake: error %.1e; %.9f of the shot is in the box\n", error, stress / (0.25 * STEPS));
    return error < 1e-4 && fabs(stress - 0.25 * STEPS) < 1e-9 ? 0 : 1;
}
