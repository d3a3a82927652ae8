/* heat.stg on a periodic grid. However it is stored, planned
 * and divided among calls, it must give the same bits, and those of plain loops to rounding.
 * my.c is built to make copies, and to call limited_malloc(). */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "my.h"

enum {
    NX = 512,
    NY = 8,
    NZ = 192,
    CELLS = NX * NY * NZ,
    BYTES = CELLS * sizeof(double),
    STEPS = 48
};

static double k[CELLS], start[CELLS], plain[2][CELLS], first[CELLS], u[CELLS];
static size_t limit, largest;

void *limited_malloc(size_t bytes);

void *limited_malloc(size_t bytes)
{
    largest = bytes <= limit && bytes > largest ? bytes : largest;
    return bytes <= limit ? malloc(bytes) : NULL;
}

static double at(const double *f, int x, int y, int z)
{
    return f[(x + NX) % NX + (y + NY) % NY * NX + (z + NZ) % NZ * NX * NY];
}

static void step_plainly(const double *from, double *to)
{
    for (int i = 0; i < CELLS; i++) {
        const int x = i % NX, y = i / NX % NY, z = i / (NX * NY);
        const double around = at(from, x - 1, y, z) + at(from, x + 1, y, z) +
                              at(from, x, y - 1, z) + at(from, x, y + 1, z) +
                              at(from, x, y, z - 1) + at(from, x, y, z + 1);
        to[i] = from[i] + k[i] * (around - 6 * from[i]) / 4;
    }
}

static int run(size_t most_bytes, int steps_in_call, my_plan *plan)
{
    my_arguments a = {.cells = {NX, NY, NZ},
                      .spacing = {2, 2, 2},
                      .ends = {MY_PERIODIC, MY_PERIODIC, MY_PERIODIC},
                      .u = {u, {NX, (ptrdiff_t)NX * NY}},
                      .k = {k, {NX, (ptrdiff_t)NX * NY}}};
    memcpy(u, start, sizeof u);
    limit = most_bytes;
    largest = 0;
    int status = MY_SUCCESS;
    for (int done = 0; status == MY_SUCCESS && done < STEPS; done += steps_in_call)
        status = my_run_planned(&a, steps_in_call, plan);
    return status;
}

static double distance(const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i < CELLS; i++)
        sum += fabs(a[i] - b[i]);
    return sum / CELLS;
}

static int expect(int holds, const char *what)
{
    if (!holds)
        printf("not so: %s (the largest allocation had %zu bytes)\n", what, largest);
    return !holds;
}

#define EXPECT(condition) expect(condition, #condition)
#define REPEATS(...) (run(__VA_ARGS__) == MY_SUCCESS && distance(u, first) == 0)

int main(void)
{
    for (int i = 0; i < CELLS; i++) {
        plain[0][i] = start[i] = sin(0.37 * i);
        k[i] = 0.02 + 0.01 * cos(0.11 * i);
    }
    for (int step = 0; step < STEPS; step++)
        step_plainly(plain[step % 2], plain[1 - step % 2]);
    const size_t plenty = 4 * (size_t)BYTES;
    int failures = EXPECT(run(plenty, STEPS, NULL) == MY_SUCCESS && distance(u, *plain) < 1e-14);
    failures += EXPECT(largest > 3 * (size_t)BYTES); /* two copies and a twin */
    memcpy(first, u, sizeof u);
    my_plan plan = {{0}};
    failures += EXPECT(REPEATS(plenty, 4, &plan) && largest > BYTES);
    failures += EXPECT(REPEATS(plenty, 1, NULL) && largest < BYTES);
    failures += EXPECT(REPEATS(2 * (size_t)BYTES, STEPS, NULL) && largest > BYTES);
    failures += EXPECT(REPEATS(BYTES / 3, STEPS, NULL));
    return failures +
           EXPECT(run(BYTES / 20, STEPS, NULL) == MY_NO_MEMORY && distance(u, start) == 0);
}
