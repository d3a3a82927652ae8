/* Bad arguments to an emitted 2D Laplacian of order 4, whose prefix is `heat`. */
#include <math.h>
#include <stdio.h>

#include "heat.h"

enum {
    SIDE = 8
};

#define EXPECT(status, ...) expect(heat_laplacian(__VA_ARGS__) == (status), #__VA_ARGS__)

static int expect(int holds, const char *arguments)
{
    if (!holds)
        printf("wrong result for %s\n", arguments);
    return !holds;
}

int main(void)
{
    const size_t n[] = {SIDE, SIDE}, thin[] = {SIDE, 5}, none[] = {SIDE, 0};
    const size_t negative[] = {(size_t)-1, SIDE};
    const double h[] = {1, 1}, zero[] = {1, 0}, tiny[] = {1e-200, 1},
                 not_finite[] = {1, (double)NAN};
    const int ends[] = {HEAT_PERIODIC, HEAT_CLOSED}, unknown[] = {0, 5};
    const int periodic[] = {HEAT_PERIODIC, HEAT_PERIODIC}, bad = HEAT_BAD_ARGUMENT;
    const int mirrors[] = {HEAT_MIRROR, HEAT_MIRROR_HIGH | HEAT_OPPOSITE_HIGH};
    const int no_mirror[] = {HEAT_PERIODIC | HEAT_OPPOSITE, HEAT_PERIODIC};
    const size_t narrow[] = {2, SIDE};
    const ptrdiff_t row[] = {SIDE}, short_row[] = {SIDE - 1};
    double in[SIDE * SIDE] = {1}, out[SIDE * SIDE] = {0};

    int failures = EXPECT(HEAT_TOO_SHORT, thin, h, ends, in, row, out, row);
    failures += EXPECT(HEAT_SUCCESS, none, h, periodic, in, row, out, row);
    failures += EXPECT(bad, negative, h, ends, in, row, out, row);
    failures += EXPECT(bad, NULL, h, ends, in, row, out, row);
    failures += EXPECT(bad, n, zero, ends, in, row, out, row);
    failures += EXPECT(bad, n, tiny, ends, in, row, out, row);
    failures += EXPECT(bad, n, not_finite, ends, in, row, out, row);
    failures += EXPECT(bad, n, h, unknown, in, row, out, row);
    failures += EXPECT(bad, n, h, no_mirror, in, row, out, row);
    failures += EXPECT(HEAT_TOO_SHORT, narrow, h, mirrors, in, row, out, row);
    failures += EXPECT(bad, n, h, ends, NULL, row, out, row);
    failures += EXPECT(bad, n, h, ends, in, NULL, out, row);
    failures += EXPECT(bad, n, h, ends, out, row, out, row);
    failures += EXPECT(bad, n, h, ends, in, row, out, short_row);
    for (int i = 0; i < SIDE * SIDE; i++)
        failures += expect(out[i] == 0, "an output that should be untouched");
    failures += EXPECT(HEAT_SUCCESS, n, h, ends, in, row, out, row);
    return failures != 0 || out[0] == 0;
}
