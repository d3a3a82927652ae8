/* The part of a lattice that this process holds, and the few operations on plain arrays over it
 * that look beyond one cell. Set-up is written against these alone, so that it neither knows how
 * the lattice is distributed nor depends on it in a single bit.
 *
 * Every cell holds its centre and its upper faces. A closed axis gets one more cell in front, whose
 * upper face is the low wall and whose centre is unused. */
#ifndef STG_BLOCK_H
#define STG_BLOCK_H

#include "lib/sum.h"

#include <stdbool.h>
#include <stddef.h>

#ifdef _OPENMP
#define STG_PRAGMA(directive) _Pragma(#directive)
#else
#define STG_PRAGMA(directive)
#endif

/* Below this many cells, waking the threads costs more than a pass over a field. */
#define STG_PARALLEL_CELLS 32768

/* Precedes a loop whose iterations are independent, and together make a pass over the block. */
#define STG_PARALLEL_FOR(block) STG_PRAGMA(omp parallel for if ((block)->size >= STG_PARALLEL_CELLS))

typedef struct {
    int dim;
    size_t cells[3];           /* of the whole lattice; 1 for unused axes */
    size_t first[3], count[3]; /* of this process's part */
    size_t size;               /* the product of the counts */
    void *peers;               /* what knows of the rest; NULL if this is the whole lattice */
    bool closed[3];
    int wall_cells; /* of a closed axis, those at the low end in which the stencils differ */
} stg_block;

static inline bool stg_block_is_closed(const stg_block *block)
{
    return block->closed[0] || block->closed[1] || block->closed[2];
}

/* Without the extra one of a closed axis. */
static inline size_t stg_block_true_cells(const stg_block *block, int axis)
{
    return block->cells[axis] - block->closed[axis];
}

/* A place in a cell has bit a set if it lies on the upper face of axis a: 0 is the centre. This is
 * the number of unused entries, 0 or 1, with which the block starts along an axis at that place. */
static inline size_t stg_block_unused(const stg_block *block, unsigned place, int axis)
{
    return block->closed[axis] && block->first[axis] == 0 && !(place >> axis & 1);
}

/* The index in the whole lattice of entry i of a field. */
static inline void stg_block_index(const stg_block *block, size_t i, size_t index[3])
{
    const size_t row = i / block->count[0];
    index[0] = block->first[0] + i % block->count[0];
    index[1] = block->first[1] + row % block->count[1];
    index[2] = block->first[2] + row / block->count[1];
}

/* A loop that needs each cell's index goes by runs, which are short pieces of rows. */
typedef struct {
    size_t start, length; /* within a field */
    size_t index[3];      /* of its first cell, in the whole lattice */
} stg_run;

enum {
    STG_RUN = 512 /* cells in the longest; part of the definition of the dot product */
};

static inline size_t stg_runs_in(size_t length)
{
    return (length + STG_RUN - 1) / STG_RUN;
}

static inline size_t stg_run_length(size_t start, size_t length)
{
    return length - start < STG_RUN ? length - start : STG_RUN;
}

size_t stg_block_runs(const stg_block *block);
stg_run stg_block_run(const stg_block *block, size_t number);

/* Where a field starts, if `before` consecutive ones precede it. */
static inline size_t stg_block_offset(const stg_block *block, int before)
{
    return (size_t)before * block->size;
}

/* What takes the place of a stencil in the `rows` outputs nearest to a wall. Both those and the
 * `points` inputs count from the wall. An unused centre gets a copy of its neighbour's value. */
typedef struct {
    int rows, points;
    const double *weights; /* [row * points + point], at the low wall */
    bool from_centres, to_centres;
    bool odd; /* whether the weights change sign at the high wall */
} stg_stencil_end;

/* out[i] = sum over k < count of weight[k] * in[i + first + k], along one axis. Values under equal
 * or opposite weights are combined first, so that a difference keeps its relative accuracy. */
typedef struct {
    int first, count;
    double weight[32];
    stg_stencil_end end; /* on a closed axis */
} stg_stencil;

/* Every process must make each of the calls below, and all get the same result. */

/* Consecutive fields from malloc(), or NULL. */
double *stg_block_allocate(const stg_block *block, int fields);

/* `out` must not overlap `in`; the second form adds to it. False if memory ran out. */
bool stg_block_stencil(const stg_block *block, int axis, const stg_stencil *stencil,
                       const double *in, double *out);
bool stg_block_stencil_add(const stg_block *block, int axis, const stg_stencil *stencil,
                           const double *in, double *out);

/* Over the whole lattice and `fields` consecutive fields. A NaN has an infinite magnitude. */
double stg_block_dot(const stg_block *block, int fields, const double *a, const double *b);
double stg_block_max_abs(const stg_block *block, int fields, const double *a);

/* The value in a cell of the whole lattice, which must not be a NaN. */
double stg_block_value(const stg_block *block, const double *a, const size_t index[3]);

/* Whether any process names an entry of a field, rather than SIZE_MAX. If so, `index` is the first
 * of those in the whole lattice. */
bool stg_block_first_cell(const stg_block *block, size_t entry, size_t index[3]);

/* Whether all values are positive and finite. If not, `index` is the first cell that fails. */
bool stg_block_all_positive(const stg_block *block, const double *a, size_t index[3]);

/* ---- What the functions above need from outside the block ---- */

/* The least of a value, and the total of a sum, over the whole lattice. */
double stg_lattice_least(const stg_block *block, double value);
void stg_lattice_add(const stg_block *block, stg_sum *sum);

/* The `depth` layers before the block along an axis and then those after it, laid out like a field
 * that is 2 depth long there, until the next call; NULL if the block holds the whole axis. False if
 * memory ran out. */
bool stg_lattice_margins(const stg_block *block, int axis, int depth, const double *field,
                         const double **margins);

#endif
