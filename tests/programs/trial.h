/* A sample's arguments, in a form that does not depend on its dimension or type. */
#ifndef TRIAL_H
#define TRIAL_H

#include "sample.h"

#include <stddef.h>

enum {
    GHOST = 0,
    PERIODIC = 4,
    WALL_LOW = 9,
    WALL_HIGH = 10,
    WALL = 11,
    POINTS = 7
};

typedef struct {
    size_t cells[3];
    double spacing[3], parameter[2];
    int ends[3];
    size_t source_cells[3 * POINTS], receiver_cells[3 * POINTS];
} trial;

/* What glue.c passes on, and brings up to date. */
typedef struct {
    const trial *trial;
    void *data[ARRAYS], *source, *receiver;
    ptrdiff_t stride[ARRAYS][2];
    int tile, tile_steps, lean, cache_bytes, threads;
} call_arguments;

static inline ptrdiff_t starts_with_wall(const trial *t, unsigned place, int axis)
{
    return place >> axis & 1 && (t->ends[axis] == WALL_LOW || t->ends[axis] == WALL);
}

static inline ptrdiff_t entries(const trial *t, unsigned place, int axis)
{
    return (ptrdiff_t)t->cells[axis] + starts_with_wall(t, place, axis);
}

#endif
