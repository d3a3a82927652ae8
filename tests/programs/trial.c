#include "trial.h"

#include "weights/closure.h"

#include <stdio.h>

enum {
    LONG_TRIALS = 2
};

static int some_ends(const sample *s, unsigned *random)
{
    static const int plain[] = {GHOST, PERIODIC, WALL, WALL_LOW, WALL_HIGH};
    static const int mirrors[] = {MIRROR, MIRROR, MIRROR_LOW, MIRROR_HIGH};
    if (s->features & WITH_MIRRORS && random_below(random, 5) < 3)
        return mirrors[random_below(random, 4)];
    return plain[random_below(random, s->is_staggered ? 5 : 2)];
}

static int fewest_cells(const sample *s, const needs *n, const trial *t, int axis)
{
    if (has_wall(t, axis, 0) || has_wall(t, axis, 1))
        return 2 * wall_closure_of(s->order < 4 ? 4 : s->order)->width;
    if (!has_mirror(t, axis, 0) && !has_mirror(t, axis, 1))
        return 1;
    bool folds = false;
    for (int list = 0; list < TOTAL - SOURCE; list++)
        folds |= t->points[list].is_between_cells;
    return n->mirror_cells[axis] + (folds ? s->order / 2 : 0);
}

/* Sums are taken in pieces of rows, so a long trial has rows of several pieces. */
static int more_cells(const sample *s, int axis, bool is_long, unsigned *random)
{
    static const int longest[3][3] = {{300}, {110, 36}, {40, 14, 12}};
    static const int long_rows[3] = {3000, 800, 520};
    if (is_long && axis == 0)
        return long_rows[s->dim - 1] + random_below(random, long_rows[s->dim - 1] / 2);
    return random_below(random,
                        !is_long && random_below(random, 4) ? longest[s->dim - 1][axis] : 4);
}

/* Boxes often touch an end, or come close to it, and are sometimes empty. */
static box some_region(const sample *s, const trial *t, unsigned *random)
{
    box b = {{0, 0, 0}, {1, 1, 1}};
    for (int axis = 0; axis < s->dim; axis++) {
        const int cells = (int)t->cells[axis];
        const int low = random_below(random, random_below(random, 2) || cells < 2 ? cells : 2);
        const int room = cells - low;
        b.low[axis] = low;
        b.high[axis] = cells - random_below(random, random_below(random, 2) || room < 2 ? room : 2);
    }
    const int flat_axis = random_below(random, 8 * s->dim);
    if (flat_axis < s->dim)
        b.high[flat_axis] = b.low[flat_axis];
    return b;
}

/* In sixteenths of a cell from the low face of the grid, which keeps positions exact. */
static int some_sixteenths(const trial *t, int axis, unsigned *random)
{
    const int last = 16 * (int)t->cells[axis] + (t->ends[axis] == PERIODIC ? 8 : 0);
    const int range = random_below(random, 2) || last < 64 ? last : 64;
    const int distance = random_below(random, range + 1);
    const int rounded = random_below(random, 4) ? distance : distance / 16 * 8;
    return random_below(random, 2) ? rounded : last - rounded;
}

/* The last point repeats the first. */
static void choose_points(point_list *p, const sample *s, const trial *t, unsigned place,
                          unsigned *random)
{
    for (int i = 0; i < POINTS * s->dim; i++) {
        const int axis = i % s->dim, count = (int)entries(t, place, axis);
        const int sixteenths = some_sixteenths(t, axis, random);
        const bool repeats = i >= (POINTS - 1) * s->dim;
        p->cells[i] = (size_t)(sixteenths / 16 < count ? sixteenths / 16 : count - 1);
        p->positions[i] = t->origin[axis] + (sixteenths / 16.0 - 0.5) * t->spacing[axis];
        p->cells[i] = p->cells[repeats ? axis : i];
        p->positions[i] = p->positions[repeats ? axis : i];
    }
}

static void choose_all_points(const sample *s, trial *t, unsigned *random)
{
    for (const line *l = s->line; l < s->line + s->lines; l++) {
        if (l->kind == RECORD)
            choose_points(&t->points[l->target - SOURCE], s, t, l->value->place, random);
        else if (l->kind >= INJECT && l->kind < RECORD)
            choose_points(&t->points[l->other - SOURCE], s, t, s->place[l->target], random);
    }
}

trial make_trial(const sample *s, const needs *n, int number, unsigned *random)
{
    trial t = {.cells = {1, 1, 1},
               .spacing = {0.75, 1.25, -1.5},
               .origin = {-2.5, 0.125, 7},
               .parameter = {0.375, -1.125},
               .ends = {GHOST, GHOST, GHOST},
               .first_step = random_below(random, 40) - 8};
    for (int list = 0; list < TOTAL - SOURCE; list++)
        t.points[list].is_between_cells = number % 3 != 2 && random_below(random, 4);
    for (int axis = 0; axis < s->dim; axis++) {
        const bool is_long = number < LONG_TRIALS && s->features;
        t.ends[axis] = some_ends(s, random);
        const int cells = fewest_cells(s, n, &t, axis) + more_cells(s, axis, is_long, random);
        t.cells[axis] = (size_t)cells;
    }
    for (int region = 0; region < 2; region++)
        t.region[region] = some_region(s, &t, random);
    choose_all_points(s, &t, random);
    return t;
}

static void print_points(const sample *s, const point_list *p)
{
    for (int i = 0; i < POINTS * s->dim; i++)
        printf("%s%g", i % s->dim ? "," : " ",
               p->is_between_cells ? p->positions[i] : (double)p->cells[i]);
    putchar('\n');
}

void print_trial(const sample *s, const trial *t)
{
    for (int axis = 0; axis < s->dim; axis++)
        printf("%c: %zu cells of %g from %g, ends %d, b0 %td:%td, b1 %td:%td\n", 'x' + axis,
               t->cells[axis], t->spacing[axis], t->origin[axis], t->ends[axis],
               t->region[0].low[axis], t->region[0].high[axis], t->region[1].low[axis],
               t->region[1].high[axis]);
    for (int list = 0; list < TOTAL - SOURCE; list++) {
        printf("%s at %s", name_of(SOURCE + list),
               t->points[list].is_between_cells ? "positions" : "cells");
        print_points(s, &t->points[list]);
    }
}
