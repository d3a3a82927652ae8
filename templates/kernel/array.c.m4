M4_BANNER
/* Each output is a sum of stencils, at most one along each axis. The file holds, in this order,
 * the weights, the unrolled kernels, the loops that steer those past the ends of the arrays, and
 * the functions of M4_PREFIX.h. */
#include "M4_PREFIX.h"

#include <math.h>
#include <stdint.h>
#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

typedef M4_TYPE real;

m4_include(kernel/array_vectors.m4)
/* ---- Weights, for unit spacing ---- */

typedef struct {
    int derivative;
    int first, last;        /* output i reads inputs i + first to i + last */
    const real *weights;    /* one for each of those */
    int shortest;           /* the fewest inputs that allow a closed end */
    int closure_points;     /* each output near a closed end reads this many inputs at that end */
    const real *low, *high; /* the weights of those outputs, in turn */
} stencil;

M4_TABLES()m4_dnl
/* ---- Kernels ---- */

enum {
    X,
    Y,
    Z
};

enum {
    AXES = M4_DIM,
    /* The weights in a stencil, and its farthest offset. */
    TAPS = M4_TAPS,
    REACH = M4_REACH,
    /* Rows in a pass, which share their neighbours along y. In 1D they are successive vectors. */
    ROWS = M4_ROWS,
    /* How far ahead a long row is prefetched. */
    FAR_AHEAD = 2048 / sizeof(real)
};

/* Where one term finds its inputs. For column i of row j + r in the pass that starts at row j, and
 * with here = in + i + j * row, tap k is
 *     along x: here[r * row + at[0] + k]
 *     along y: here[at[r + k]]
 *     along z: here[r * row + at[k]]
 * What lies `ahead` entries beyond the rows that a pass meets first will be needed soon. */
typedef struct {
    const real *in;
    ptrdiff_t row, ahead, at[TAPS + ROWS - 1];
    real weights[TAPS];
} source;

/* The columns from <= i < to of some rows of an output. They fill at least one pass. The second
 * pass starts `head` columns on and the last one ends at `to`: these may overlap the ones before
 * them, which lets all the others be aligned. */
typedef struct {
    real *out;
    ptrdiff_t row, ahead, rows, from, to, head;
    source along[3];
} patch;

typedef void kernel(const patch *p);

static inline ptrdiff_t smaller(ptrdiff_t a, ptrdiff_t b)
{
    return a < b ? a : b;
}

static inline ptrdiff_t larger(ptrdiff_t a, ptrdiff_t b)
{
    return a > b ? a : b;
}

/* load(in + k), for a constant k < TAPS. A 64-byte load that is not aligned always straddles two
 * cache lines, so at that width most taps of a row are cut out of the vectors around them. Loading
 * a few keeps both kinds of execution unit busy. */
UNROLLED lanes load_tap(const real *in, int k)
{
#if VECTOR_BYTES == 64
    const int low = k / LANES * LANES, high = low + LANES < TAPS ? low + LANES : TAPS - 1;
    if (k != low && k != high && k % 8 != 1 && k % 8 != 2)
        return splice(load(in + low), load(in + high), high - low, k - low);
#endif
    return load(in + k);
}

M4_KERNELS()m4_dnl
m4_include(kernel/array_terms.m4)
m4_include(kernel/array_loops.m4)
/* ---- The interface ---- */
M4_DEFINITIONS()m4_dnl
