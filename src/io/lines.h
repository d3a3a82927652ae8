/* Coordinates along one line of a grid: their rounding, and the points between them. */
#ifndef STG_IO_LINES_H
#define STG_IO_LINES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double *values;
    size_t count, stride;
} stg_line;

/* The value at an index that need not be whole, and may lie just beyond an end, by the polynomial
 * of the highest degree that the line's smoothness bears. Raises *doubt to the likely error. */
double stg_line_at(stg_line line, double index, double *doubt);

/* The distance between single-precision numbers of this size. */
double stg_single_step(double largest);

/* The distance between the numbers that the line's precision can tell apart, however it was
 * stored. `step` is that of its packing, or 0. */
double stg_line_step(stg_line line, double step);

/* The length of `cells` equal cells, within `slack` of `length`, that has the fewest digits either
 * itself or for one cell. Rounded coordinates thus give back the size that was meant. */
double stg_plainest_length(double length, size_t cells, double slack);

/* Whether the values are equally spaced but for rounding. If so, gives the first node and the
 * length of `cells` such cells, the line's first value lying `offset` cells beyond that node. */
bool stg_line_is_even(stg_line line, double step, double offset, size_t cells, double *origin,
                      double *length);

#endif
