/* Compiled with a sample's my.c, whose tiles it lets the caller choose at run time. */
#include "trial.h"

#include <omp.h>
#include <string.h>

#include "my.h"

int forced_tile, forced_steps, forced_cache, forced_lean;

int run_sample(call_arguments *c, int steps);

#define SET_ARRAY(member, number)                                                                  \
    a.member.data = c->data[number];                                                               \
    memcpy(a.member.stride, c->stride[number], sizeof a.member.stride)
#define GET_ARRAY(member, number)                                                                  \
    c->data[number] = a.member.data;                                                               \
    memcpy(c->stride[number], a.member.stride, sizeof a.member.stride)

int run_sample(call_arguments *c, int steps)
{
    const trial *t = c->trial;
    my_arguments a = {.a0 = c->data[WHOLE_ARRAYS],
                      .a1 = c->data[WHOLE_ARRAYS + 1],
                      .p0 = t->parameter[0],
                      .p1 = t->parameter[1],
                      .s = {POINTS, t->source_cells, c->source},
                      .r = {POINTS, t->receiver_cells, c->receiver}};
    for (size_t axis = 0; axis < sizeof a.cells / sizeof *a.cells; axis++) {
        a.cells[axis] = t->cells[axis];
        a.spacing[axis] = t->spacing[axis];
        a.ends[axis] = t->ends[axis] == GHOST ? MY_GHOST : t->ends[axis];
    }
    SET_ARRAY(f0, 0);
    SET_ARRAY(f1, 1);
    SET_ARRAY(f2, 2);
    SET_ARRAY(f3, 3);
    SET_ARRAY(c0, 4);
    SET_ARRAY(c1, 5);
    forced_tile = c->tile;
    forced_steps = c->tile_steps;
    forced_lean = c->lean;
    forced_cache = c->cache_bytes;
    omp_set_num_threads(c->threads);
    const int status = my_run(&a, steps);
    GET_ARRAY(f0, 0);
    GET_ARRAY(f1, 1);
    GET_ARRAY(f2, 2);
    GET_ARRAY(f3, 3);
    c->source = (void *)a.s.values;
    c->receiver = a.r.values;
    return status;
}
