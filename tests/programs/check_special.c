/* special.stg in 1D: functions over their whole range, exact zeros, and refused arguments. */
#include <float.h>
#include <math.h>

#include "expect.h"
#include "my.h"

typedef REAL real;

enum {
    CELLS = 2000
};

static real data[8][CELLS];

#if !defined(STG_KEEP_SUBNORMALS) && (defined(__SSE2__) || defined(__aarch64__))
#define FLUSHES 1
#else
#define FLUSHES 0
#endif

/* As the program takes it. */
static double flushed(double value)
{
    return FLUSHES && fpclassify((real)value) == FP_SUBNORMAL ? 0 : value;
}

static int is_near(real found, double exact)
{
    exact = flushed(exact);
    const int is_float = sizeof(real) == sizeof(float);
    const double rounded = (real)exact, least = is_float ? FLT_TRUE_MIN : DBL_TRUE_MIN;
    if (!isfinite(rounded))
        return isnan(rounded) ? isnan(found) : found == rounded;
    return fabs(found - exact) <= 3 * (is_float ? FLT_EPSILON : DBL_EPSILON) * fabs(exact) + least;
}

static void fill(void)
{
    const double special[] = {0, 1, -1, INFINITY, -INFINITY, NAN, FLT_MAX, DBL_MAX, DBL_TRUE_MIN};
    const double octaves = sizeof(real) == sizeof(float) ? 149 : 1074;
    for (int k = 0; k < CELLS; k++) {
        const double share = 2.0 * k / CELLS - 1;
        data[0][k] = (real)(k < 9 ? special[k] : k % 2 ? exp2(share * octaves) : share * octaves);
        data[6][k] = (real)101325.3;
    }
}

static int check_values(void)
{
    int failures = 0;
    for (int k = 0; k < CELLS && !failures; k++) {
        const double a = flushed(data[0][k]);
        failures += EXPECT(is_near(data[1][k], exp(a)), a);
        failures += EXPECT(is_near(data[2][k], log(a)), a);
        failures += EXPECT(is_near(data[3][k], a * sqrt(a)), a);
        failures +=
            EXPECT(data[7][k] == (a <= 1 ? 1 : 0) + (a >= 1 ? 2 : 0) + (isnan(a) ? 0 : 4), a);
        failures += EXPECT(data[4][k] == 0 && data[5][k] == 517, k);
    }
    return failures;
}

#define REFUSED(change) (b = *a, b.change, EXPECT(my_run(&b, 1) == MY_BAD_ARGUMENT, __LINE__))

static int check_refusals(const my_arguments *a)
{
    static const size_t outside[] = {CELLS};
    my_arguments b = *a;
    int failures =
        EXPECT(my_run(&b, -1) == MY_BAD_ARGUMENT && my_run(NULL, 1) == MY_BAD_ARGUMENT, 0);
    failures += REFUSED(level.data = NULL);
    failures += REFUSED(root.data = b.flat.data);
    failures += REFUSED(spacing[0] = 0);
    failures += REFUSED(ends[0] = MY_WALL);
    failures += REFUSED(ends[0] = 3);
    failures += REFUSED(ends[0] = 0);
    failures += REFUSED(cells[0] = 0);
    failures += REFUSED(added.count = 1);
    failures += REFUSED(added = ((my_source){1, outside, data[6], NULL}));
    b = *a;
    failures += EXPECT(my_run(&b, 0) == MY_SUCCESS, 0);
    return failures + EXPECT(data[5][0] == 0, 0);
}

int main(void)
{
    my_arguments a = {.cells = {CELLS},
                      .spacing = {(real)0.01},
                      .ends = {MY_PERIODIC},
                      .a = {.data = data[0]},
                      .exponential = {.data = data[1]},
                      .logarithm = {.data = data[2]},
                      .root = {.data = data[3]},
                      .flat = {.data = data[4]},
                      .exact = {.data = data[5]},
                      .level = {.data = data[6]},
                      .chosen = {.data = data[7]}};
    fill();
    const int failures = check_refusals(&a);
    const int status = my_run(&a, 1);
    const volatile float least_normal = FLT_MIN;
    return failures || status != MY_SUCCESS || EXPECT(least_normal / 2 > 0, 0) || check_values();
}
