#include "io/chart.h"

#include "io/gnuplot.h"
#include "io/text.h"
#include "lib/status.h"

#include <math.h>
#include <string.h>

static bool is_drawn(const stg_chart_point *point)
{
    return point->error > 0 && isfinite(point->error);
}

/* Whether point n is the first that is drawn of its order. */
static bool starts_line(const stg_chart *chart, size_t n)
{
    for (size_t m = 0; m < n; m++)
        if (is_drawn(&chart->points[m]) && chart->points[m].order == chart->points[n].order)
            return false;
    return is_drawn(&chart->points[n]);
}

/* Prints an order's errors, and then its reference slope. That runs just below them where they are
 * steepest, since coarse grids and rounding both flatten the curve. */
static void print_order(FILE *script, const stg_chart *chart, int order)
{
    double coarsest = INFINITY, finest = 0, level = -INFINITY, least = INFINITY;
    const stg_chart_point *previous = NULL;
    double steepest = -INFINITY;
    fprintf(script, "$errors%d << END\n", order);
    for (const stg_chart_point *p = chart->points; p < chart->points + chart->count; p++) {
        if (p->order != order || !is_drawn(p))
            continue;
        fprintf(script, "%.17g %.17g\n", p->cells, p->error);
        coarsest = fmin(coarsest, p->cells);
        finest = fmax(finest, p->cells);
        least = fmin(least, p->error);
        const double rate =
            previous ? log(previous->error / p->error) / log(p->cells / previous->cells) : 0;
        if (!previous || rate > steepest) {
            steepest = previous ? rate : -INFINITY;
            level = log(p->error / 2) + order * log(p->cells);
        }
        previous = p;
    }
    fprintf(script, "END\n$slope%d << END\n", order);
    const double ends[2] = {coarsest, fmin(finest, exp((level - log(least / 4)) / order))};
    for (int n = 0; n < 2; n++)
        fprintf(script, "%.17g %.17g\n", ends[n], exp(level - order * log(ends[n])));
    fputs("END\n", script);
}

static void print_chart(FILE *script, const void *subject)
{
    const stg_chart *chart = subject;
    fprintf(script, "set title 'Convergence of the %s model'\n", chart->model);
    fprintf(script, "set ylabel 'relative error in the %s'\n",
            strcmp(chart->model, "shallow-water") == 0 ? "depth" : "density");
    fputs("set logscale xy; set format y '10^{%L}'; set grid; set key outside right top Left "
          "reverse\n"
          "set xlabel 'cells along the first axis'\n"
          "set linetype 5 lc '#d55e00'; set xtics (); unset mxtics\n",
          script);
    double coarsest = INFINITY, finest = 0;
    for (size_t n = 0; n < chart->count; n++) {
        const stg_chart_point *p = &chart->points[n];
        fprintf(script, "set xtics add ('%.0f' %.1f)\n", p->cells, p->cells);
        coarsest = fmin(coarsest, p->cells);
        finest = fmax(finest, p->cells);
        if (starts_line(chart, n))
            print_order(script, chart, p->order);
    }
    fprintf(script, "set xrange [%.17e:%.17e]\nplot", coarsest / 1.15, finest * 1.15);
    for (size_t n = 0, colour = 0; n < chart->count; n++) {
        if (!starts_line(chart, n))
            continue;
        const int order = chart->points[n].order;
        colour++;
        fprintf(script, "%s $errors%d with linespoints lc %zu lw 2 pt 7 title 'order %d',",
                colour > 1 ? "," : "", order, colour, order);
        fprintf(script, " $slope%d with lines lc %zu dt 2 title 'slope %d'", order, colour, -order);
    }
    fputc('\n', script);
}

stg_status stg_chart_check(stg_destination to, stg_error *error)
{
    STG_TRY(stg_about_file(to.path, stg_gnuplot_check(to.path, error), error));
    return stg_about_file(to.path, stg_destination_check(to, error), error);
}

stg_status stg_chart_write(stg_destination to, const stg_chart *chart, stg_error *error)
{
    const stg_drawing drawing = {800, 560, NULL, print_chart, chart};
    for (size_t n = 0; n < chart->count; n++)
        if (is_drawn(&chart->points[n]))
            return stg_about_file(to.path, stg_gnuplot_draw(to, &drawing, error), error);
    return stg_about_file(to.path, STG_FAIL(error, STG_INVALID, "there is no error to plot"),
                          error);
}
