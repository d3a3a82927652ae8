/* The parallelepiped by which a grid repeats, and a little vector algebra. */
#ifndef STG_BOX_H
#define STG_BOX_H

#include "stagger.h"

#include <math.h>

/* Axes beyond the dimension hold unit vectors, so that all arithmetic is three-dimensional. */
typedef struct {
    int dim;
    double period[3][3]; /* [axis][component] */
    double dual[3][3];   /* dual[a] . period[b] is 1 if a = b, and otherwise 0 */
} stg_box;

/* `periods` as in stg_grid_set_nodes(). */
stg_box stg_box_from_periods(int dim, const double *periods);
stg_box stg_box_of_grid(const stg_grid *grid);

/* The same; or the sides of the bounding box, if the grid is so bent that those vectors span little
 * of it, as in a ring. Every process calls it. */
stg_box stg_box_around(const stg_grid *grid);

/* The gradient of k . (the position in units of the period vectors). */
void stg_box_wave_vector(const stg_box *box, const double k[3], double vector[3]);

/* The largest number of cells in a unit of length, along any axis, were the grid lines straight. */
double stg_cells_per_length(const stg_grid *grid);

static inline double stg_dot3(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double stg_norm3(const double a[3])
{
    return sqrt(stg_dot3(a, a));
}

static inline void stg_cross3(const double a[3], const double b[3], double product[3])
{
    for (int c = 0; c < 3; c++)
        product[c] = a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
}

#endif
