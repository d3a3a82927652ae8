/* Compiled with a sample's my.c, whose tiles it lets the caller choose at run time. PLAIN is for a
 * sample that declares only the members that it can use. */
#include "trial.h"

#include <omp.h>
#include <string.h>

#include "my.h"

int forced_tile, forced_steps, forced_cache, forced_lean;

int run_sample(call_arguments *c, int steps);

/* Each of these is applied to a member's name and number. */
#define PLAIN_MEMBERS(grid, list, points)                                                          \
    grid(f0, 0);                                                                                   \
    grid(f1, 1);                                                                                   \
    grid(f2, 2);                                                                                   \
    grid(f3, 3);                                                                                   \
    grid(c0, COEFFICIENT);                                                                         \
    grid(c1, COEFFICIENT + 1);                                                                     \
    list(a0, ALONG);                                                                               \
    list(a1, ALONG + 1);                                                                           \
    points(s0, SOURCE);                                                                            \
    points(r0, RECEIVER)
#define OTHER_MEMBERS(grid, list, points)                                                          \
    grid(g0, BOXED_FIELD);                                                                         \
    grid(g1, BOXED_FIELD + 1);                                                                     \
    grid(k, BOXED_COEFFICIENT);                                                                    \
    list(q, THE_SERIES);                                                                           \
    list(t0, TOTAL);                                                                               \
    list(t1, TOTAL + 1);                                                                           \
    points(s1, SOURCE + 1);                                                                        \
    points(r1, RECEIVER + 1)

#define SET_LIST(member, number) a->member = c->data[number]
#define GET_LIST(member, number) c->data[number] = (void *)a->member
#define SET_GRID(member, number)                                                                   \
    a->member.data = c->data[number];                                                              \
    memcpy(a->member.stride, c->stride[number], sizeof a->member.stride)
#define GET_GRID(member, number)                                                                   \
    c->data[number] = (void *)a->member.data;                                                      \
    memcpy(c->stride[number], a->member.stride, sizeof a->member.stride)
#define SET_POINTS(member, number)                                                                 \
    a->member.values = c->data[number];                                                            \
    a->member.count = POINTS;                                                                      \
    set_points(&c->trial->points[(number)-SOURCE], &a->member.cells, &a->member.positions)
#define GET_POINTS(member, number) c->data[number] = (void *)a->member.values

static void set_points(const point_list *p, const size_t **cells, const double **positions)
{
    *cells = p->is_between_cells ? NULL : p->cells;
    *positions = p->is_between_cells ? p->positions : NULL;
}

static void set_grid(my_arguments *a, const trial *t)
{
    for (size_t axis = 0; axis < sizeof a->cells / sizeof *a->cells; axis++) {
        a->cells[axis] = t->cells[axis];
        a->spacing[axis] = t->spacing[axis];
        a->origin[axis] = t->origin[axis];
        a->ends[axis] = t->ends[axis];
#ifndef PLAIN
        a->b0.low[axis] = (size_t)t->region[0].low[axis];
        a->b0.high[axis] = (size_t)t->region[0].high[axis];
        a->b1.low[axis] = (size_t)t->region[1].low[axis];
        a->b1.high[axis] = (size_t)t->region[1].high[axis];
#endif
    }
}

static void set_members(my_arguments *a, const call_arguments *c)
{
    a->p0 = c->trial->parameter[0];
    a->p1 = c->trial->parameter[1];
    a->step = c->step;
    PLAIN_MEMBERS(SET_GRID, SET_LIST, SET_POINTS);
#ifndef PLAIN
    OTHER_MEMBERS(SET_GRID, SET_LIST, SET_POINTS);
#endif
}

static void get_members(const my_arguments *a, call_arguments *c)
{
    c->step = a->step;
    PLAIN_MEMBERS(GET_GRID, GET_LIST, GET_POINTS);
#ifndef PLAIN
    OTHER_MEMBERS(GET_GRID, GET_LIST, GET_POINTS);
#endif
}

int run_sample(call_arguments *c, int steps)
{
    my_arguments a = {.cells = {0}};
    set_grid(&a, c->trial);
    set_members(&a, c);
    forced_tile = c->tile;
    forced_steps = c->tile_steps;
    forced_lean = c->lean;
    forced_cache = c->cache_bytes;
    omp_set_num_threads(c->threads);
    const int status = my_run(&a, steps);
    get_members(&a, c);
    return status;
}
