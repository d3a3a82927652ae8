/* functions.stg in 1D: the pointwise functions over their whole range, a phase late in a run, and
 * totals of NaN and of nothing. */
#include <float.h>
#include <math.h>
#include <stdbool.h>

#include "expect.h"
#include "functions.h"

typedef REAL real;

enum {
    CELLS = 2000,
    FUNCTIONS = 7,
    FRONT = 700
};

static const bool is_float = sizeof(real) == sizeof(float);
static const double unit = sizeof(real) == sizeof(float) ? FLT_EPSILON : DBL_EPSILON;
static const long long first_step = 5000000000;

static real argument[CELLS], ones[CELLS], wave[CELLS], phase[CELLS];
static real results[2][FUNCTIONS][CELLS]; /* of the array, and of the series */
static double totals[7][CELLS];

/* The greatest argument at which sin and cos are promised in full. */
static double reduced_up_to(void)
{
    return is_float ? 1e5 : 1e9;
}

static double some_argument(int k)
{
    const double octaves = is_float ? 125 : 1021, share = 2.0 * k / CELLS - 1;
    const double sign = k / 6 % 2 ? -1 : 1, quarter_turn = acos(0);
    const double kinds[] = {sign * exp2(share * octaves),
                            share * 25,
                            share * reduced_up_to(),
                            quarter_turn * floor(pow(reduced_up_to() / 2, fabs(share))) * sign,
                            sign * floor(exp2(fabs(share) * (is_float ? 23 : 52))),
                            sign * exp2(share * 60)};
    return kinds[k % 6];
}

static void fill(void)
{
    const double largest = is_float ? FLT_MAX : DBL_MAX;
    const double special[] = {
        0,       -0.0,     1,   -1,       3,         INFINITY,         -INFINITY,
        largest, -largest, NAN, 1 - unit, -1 - unit, 0.5 / unit + 0.5, 1 / unit + 1};
    for (int k = 0; k < CELLS; k++) {
        const int count = (int)(sizeof special / sizeof *special);
        argument[k] = (real)(k < count ? special[k] : some_argument(k));
        ones[k] = 1;
    }
}

static bool is_within(double found, double exact, double tolerance)
{
    return isnan(exact) ? isnan(found) : found == exact || fabs(found - exact) <= tolerance;
}

static bool is_a_wave(double found, double exact, double a, double size)
{
    const double scale = fabs(a) <= reduced_up_to() ? size : fabs(a);
    return is_within(found, exact, 3 * unit * scale) && !(fabs(found) > 1 + unit);
}

/* Of a divided by -3. Whole numbers leave an exact one; rounding may take others round the end. */
static bool is_the_remainder(double found, double a)
{
    const double exact = fmod(a, 3) > 0 ? fmod(a, 3) - 3 : fmod(a, 3);
    if (!isfinite(a) || (a == floor(a) && fabs(a) * unit < 1))
        return is_within(found, exact, 0);
    if (isnan(found)) /* the multiple of 3 next to the largest number overflows */
        return fabs(a) == (is_float ? FLT_MAX : DBL_MAX);
    return found <= 0 && found >= -3 && fabs(remainder(found - exact, 3)) <= unit * (fabs(a) + 3);
}

static int check_values(real found[FUNCTIONS][CELLS])
{
    int failures = 0;
    for (int k = 0; k < CELLS && failures < 10; k++) {
        const double a = argument[k];
        const int compared =
            (a == 1) + 2 * (a != 1) + 4 * !(a < 1) + 8 * (a < -1 || (a > 0 && a < 2));
        failures += EXPECT(is_a_wave(found[0][k], sin(a), a, fmin(1, fabs(a))), a);
        failures += EXPECT(is_a_wave(found[1][k], cos(a), a, 1), a);
        failures += EXPECT(is_within(found[2][k], tanh(a), 4 * unit * fabs(tanh(a))), a);
        failures += EXPECT(is_within(found[3][k], floor(a), 0), a);
        failures += EXPECT(is_within(found[4][k], a > 0 ? 1 : a < 0 ? -1 : a, 0), a);
        failures += EXPECT(is_the_remainder(found[5][k], a), a);
        failures += EXPECT(found[6][k] == (real)compared, a);
    }
    return failures;
}

/* The phase is some 1e7, which a float would not know to one radian. */
static int check_steps(double turn)
{
    int failures = 0;
    for (int k = 0; k < CELLS && !failures; k++) {
        failures += EXPECT(fabs(phase[k] - cos(turn * (double)(first_step + k))) < 2e-7, k);
        failures += EXPECT(isnan(totals[0][k]) && isnan(totals[1][k]) && isnan(totals[2][k]), k);
        failures += EXPECT(totals[3][k] == 0 && totals[6][k] == FRONT - 1, k);
        failures += EXPECT(totals[4][k] == -INFINITY && totals[5][k] == INFINITY, k);
    }
    return failures;
}

static void set_results(functions_arguments *a)
{
    static const size_t cell[] = {CELLS - 1};
    functions_field *fields[] = {&a->sine,       &a->cosine, &a->bounded, &a->whole,
                                 &a->signed_one, &a->thirds, &a->compared};
    functions_receiver *receivers[] = {&a->same_sine,    &a->same_cosine, &a->same_bounded,
                                       &a->same_whole,   &a->same_sign,   &a->same_thirds,
                                       &a->same_compared};
    double **sums[] = {&a->all,     &a->most,     &a->least,     &a->no_sum,
                       &a->no_most, &a->no_least, &a->last_index};
    for (int i = 0; i < FUNCTIONS; i++) {
        fields[i]->data = results[0][i];
        *receivers[i] = (functions_receiver){1, cell, results[1][i], NULL};
        *sums[i] = totals[i];
    }
    a->phase = (functions_receiver){1, cell, phase, NULL};
}

/* A float cannot count such cells. No steps are asked for, so the arrays need not be that long. */
static int check_long_axis(functions_arguments a)
{
    a.cells[0] = (1 << 24) + 1;
    return is_float && EXPECT(functions_run(&a, 0) == FUNCTIONS_BAD_ARGUMENT, 0);
}

int main(void)
{
    functions_arguments a = {.cells = {CELLS},
                             .spacing = {1},
                             .ends = {FUNCTIONS_PERIODIC},
                             .a = {.data = argument},
                             .one = {.data = ones},
                             .q = argument,
                             .omega = 2.7F,
                             .dt = 0.0011F,
                             .none = {{9}, {9}},
                             .front = {{3}, {FRONT}},
                             .wave = {.data = wave},
                             .step = first_step};
    fill();
    set_results(&a);
    if (check_long_axis(a) || EXPECT(functions_run(&a, CELLS) == FUNCTIONS_SUCCESS, 0))
        return 1;
    int failures = EXPECT(check_values(results[0]) == 0, 0);
    failures += EXPECT(check_values(results[1]) == 0, 1);
    return failures + check_steps((double)a.omega * a.dt) != 0;
}
