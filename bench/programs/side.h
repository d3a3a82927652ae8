/* What every side of the race exports. The build defines REAL, DIM, N, GHOSTS, ROW and PLANE. */
#ifndef BENCH_PROGRAMS_SIDE_H
#define BENCH_PROGRAMS_SIDE_H

#include <stddef.h>

typedef REAL real;

#define SHOT ((N / 2) * ROW + N / 2)
#define GEOPHONE (SHOT + 2)

typedef struct {
    real *array[10]; /* in the order of cases.py, past their ghosts; a swap exchanges them */
    real *shot, *trace;
    real parameter[3];
    int threads, tile[2]; /* rows in a block, along the last axis and the one before it */
} job;

int run(job *j, int steps);

/* For the peers, after each step. */
static inline void swap_levels(job *j)
{
    real *const newest = j->array[1];
    j->array[1] = j->array[0];
    j->array[0] = newest;
}

static inline void shoot_and_record(job *j, int step)
{
    j->array[2][SHOT] += j->shot[step];
    j->array[3][SHOT] += j->shot[step];
    j->trace[step] = j->array[1][GEOPHONE];
}

#endif
