/* A sample's arguments, in a form that does not depend on its dimension or type. */
#ifndef TRIAL_H
#define TRIAL_H

#include "sample.h"

#include <stddef.h>

/* The kinds of end, as the emitted header numbers them. Bit 0 is the low side, and 1 the high. */
enum {
    GHOST = 16,
    PERIODIC = 4,
    WALL_LOW = 9,
    WALL_HIGH = 10,
    WALL = 11,
    MIRROR_LOW = 33,
    MIRROR_HIGH = 34,
    MIRROR = 35
};

enum {
    POINTS = 7
};

/* From low up to, but without, high. */
typedef struct {
    ptrdiff_t low[3], high[3];
} box;

typedef struct {
    bool is_between_cells;
    size_t cells[3 * POINTS];
    double positions[3 * POINTS];
} point_list;

typedef struct {
    size_t cells[3];
    double spacing[3], origin[3], parameter[2];
    int ends[3];
    long long first_step;
    box region[2];
    point_list points[TOTAL - SOURCE];
} trial;

/* What glue.c passes on, and brings up to date. */
typedef struct {
    const trial *trial;
    void *data[MEMBERS];
    ptrdiff_t stride[GRID_ARRAYS][2];
    long long step;
    int tile, tile_steps, lean, cache_bytes, threads;
} call_arguments;

/* What the generator says that a sample needs. */
typedef struct {
    bool corners[GRID_ARRAYS];
    int ghosts[GRID_ARRAYS][3][2], mirror_cells[3];
} needs;

/* The first trials have long rows. */
trial make_trial(const sample *s, const needs *n, int number, unsigned *random);
void print_trial(const sample *s, const trial *t);

static inline bool has_wall(const trial *t, int axis, int side)
{
    return t->ends[axis] == WALL || t->ends[axis] == WALL_LOW + side;
}

static inline bool has_mirror(const trial *t, int axis, int side)
{
    return t->ends[axis] == MIRROR || t->ends[axis] == MIRROR_LOW + side;
}

static inline bool has_ghosts(const trial *t, int axis, int side)
{
    return t->ends[axis] != PERIODIC && !has_wall(t, axis, side) && !has_mirror(t, axis, side);
}

static inline ptrdiff_t has_lowest_face(const trial *t, unsigned place, int axis)
{
    return place >> axis & 1 && (has_wall(t, axis, 0) || has_mirror(t, axis, 0));
}

static inline ptrdiff_t entries(const trial *t, unsigned place, int axis)
{
    return (ptrdiff_t)t->cells[axis] + has_lowest_face(t, place, axis);
}

/* Where entry 0 lies, in cells from the centre of cell 0. */
static inline double first_entry(const trial *t, unsigned place, int axis)
{
    return has_lowest_face(t, place, axis) ? -0.5 : place >> axis & 1 ? 0.5 : 0;
}

/* The entries of a place that lie in a region, or with NO_REGION in the grid. */
static inline box entries_in(const trial *t, unsigned place, int region)
{
    box b = {{0}, {0}};
    for (int axis = 0; axis < 3; axis++) {
        const ptrdiff_t skipped = has_lowest_face(t, place, axis);
        b.low[axis] = region == NO_REGION ? 0 : t->region[region].low[axis] + skipped;
        b.high[axis] =
            region == NO_REGION ? entries(t, place, axis) : t->region[region].high[axis] + skipped;
    }
    return b;
}

#endif
