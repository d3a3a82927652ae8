/* Grids to test on. */
#ifndef TESTS_GRIDS_H
#define TESTS_GRIDS_H

#include "support/testing.h"

typedef enum {
    GRID_UNIFORM,
    GRID_BOX,         /* uniform, with random sides and origin */
    GRID_SKEW,        /* the built-in one */
    GRID_RANDOM,      /* a smooth random displacement of the unit box */
    GRID_OBLIQUE,     /* the same, then sheared, rotated, scaled and moved */
    GRID_LEFT_HANDED, /* the same, then mirrored */
    GRID_KINDS
} grid_kind;

/* The counts that are not zero give the dimension. */
typedef struct {
    size_t cells[3];
} shape;

int shape_dim(shape size);

/* Also describes the case. */
stg_grid *make_grid(grid_kind kind, shape size, int order, uint64_t seed);

/* `ends` has a letter for each side of each axis: p, w or o, as in "ppow". NULL is periodic. */
stg_grid *make_closed_grid(grid_kind kind, shape size, const char *ends, int order, uint64_t seed);
size_t grid_points(const stg_grid *grid, stg_location where);
const char *grid_kind_name(grid_kind kind);

/* dim fields; free() them. */
double *grid_positions(const stg_grid *grid, stg_location where);

/* The highest order in this build up to `wanted`, or else the lowest. */
int order_near(int wanted);

#endif
