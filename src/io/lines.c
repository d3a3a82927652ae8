#include "io/lines.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_POINTS = 12
};

static double value(stg_line line, size_t n)
{
    return line.values[n * line.stride];
}

/* Neville's scheme through the nearest points. Relative to the first, so that rounding is small. */
static double polynomial_at(stg_line line, double index, size_t points)
{
    const double centred = floor(index) + 1 - floor((double)points / 2);
    const size_t first = (size_t)fmax(0, fmin(centred, (double)(line.count - points)));
    const double t = index - (double)first;
    double p[MOST_POINTS] = {0};
    for (size_t n = 0; n < points; n++)
        p[n] = value(line, first + n) - value(line, first);
    for (size_t degree = 1; degree < points; degree++)
        for (size_t n = 0; n + degree < points; n++)
            p[n] += (t - (double)n) * (p[n + 1] - p[n]) / (double)degree;
    return value(line, first) + p[0];
}

double stg_line_at(stg_line line, double index, double *doubt)
{
    double best = polynomial_at(line, index, line.count < 2 ? 1 : 2), change = INFINITY;
    for (size_t points = 4; points <= MOST_POINTS && points <= line.count; points += 2) {
        const double next = polynomial_at(line, index, points);
        if (fabs(next - best) >= change)
            break;
        change = fabs(next - best);
        best = next;
    }
    *doubt = fmax(*doubt, isfinite(change) ? change : 0);
    return best;
}

double stg_single_step(double largest)
{
    return largest > 0 ? ldexp(FLT_EPSILON, ilogb(largest)) : 0;
}

double stg_line_step(stg_line line, double step)
{
    double largest = 0;
    bool single = true;
    for (size_t n = 0; n < line.count; n++) {
        const double x = value(line, n);
        largest = fmax(largest, fabs(x));
        single = single && fabs(x) < FLT_MAX && x == (float)x;
    }
    return fmax(step, single ? stg_single_step(largest) : 4 * DBL_EPSILON * largest);
}

static double rounded(double x, int digits)
{
    char text[32];
    snprintf(text, sizeof text, "%.*e", digits - 1, x);
    return strtod(text, NULL);
}

double stg_plainest_length(double length, size_t cells, double slack)
{
    for (int digits = 1; digits < DBL_DIG; digits++) {
        const double by_cell = rounded(length / (double)cells, digits) * (double)cells;
        if (fabs(by_cell - length) <= slack)
            return rounded(by_cell, DBL_DIG);
        if (fabs(rounded(length, digits) - length) <= slack)
            return rounded(length, digits);
    }
    return length;
}

bool stg_line_is_even(stg_line line, double step, double offset, size_t cells, double *origin,
                      double *length)
{
    const double first = value(line, 0), last = value(line, line.count - 1);
    const double gaps = (double)line.count - 1, spacing = (last - first) / gaps;
    /* Beyond the last rounding there is room for those of a formula, while they hardly matter. */
    const double formula = fmin(fmax(16 * step, 1e-12 * (last - first)), 2e-3 * spacing);
    const double tolerance = fmax(fmin(1.25 * step, spacing / 4), formula);
    double worst = 0;
    for (size_t n = 0; n < line.count; n++)
        worst = fmax(worst, fabs(value(line, n) - first - (double)n * spacing));
    if (worst > tolerance)
        return false;
    /* Numbers that are even to the last bit of a double show no sign of having been rounded. */
    const double exact = 4 * DBL_EPSILON * fmax(fabs(first), fabs(last));
    const double slack = worst <= exact ? exact : fmin(step, spacing / 4),
                 measured = spacing * (double)cells;
    *length = stg_plainest_length(measured, cells, slack * (double)cells / gaps);
    const double start = (first + last) / 2 - (offset + gaps / 2) * *length / (double)cells;
    *origin = fabs(start) <= slack / 2 ? 0 : stg_plainest_length(start, 1, slack / 2);
    return true;
}
