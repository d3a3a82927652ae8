#include "lib/block.h"

#include "lib/sum.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

enum {
    BLOCK_LANES = 8 /* partial sums in a run; the same whatever the processor's vectors */
};

size_t stg_block_runs(const stg_block *block)
{
    return stg_runs_in(block->count[0]) * block->count[1] * block->count[2];
}

stg_run stg_block_run(const stg_block *block, size_t number)
{
    const size_t n = block->count[0], chunks = stg_runs_in(n), x = number % chunks * STG_RUN;
    stg_run run = {number / chunks * n + x, stg_run_length(x, n), {0}};
    stg_block_index(block, run.start, run.index);
    return run;
}

double *stg_block_allocate(const stg_block *block, int fields)
{
    const bool fits = block->size > 0 && block->size <= SIZE_MAX / sizeof(double) / (size_t)fields;
    const size_t bytes = stg_block_offset(block, fields) * sizeof(double);
    void *memory = fits ? malloc(bytes) : NULL;
    if (stg_lattice_least(block, memory != NULL) == 0) {
        free(memory);
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    /* Faults on small pages would take a quarter of the set-up time. */
    const size_t huge = (size_t)1 << 21, skip = huge - (uintptr_t)memory % huge;
    if (memory && bytes >= skip + huge)
        madvise((char *)memory + skip, (bytes - skip) / huge * huge, MADV_HUGEPAGE);
#endif
    return memory;
}

/* ---- Reductions ---- */

static double chunk_dot(const double *a, const double *b, size_t length)
{
    double lane[BLOCK_LANES] = {0}, total = 0;
    size_t i = 0;
    for (; i + BLOCK_LANES <= length; i += BLOCK_LANES)
        for (size_t k = 0; k < BLOCK_LANES; k++)
            lane[k] += a[i + k] * b[i + k];
    for (; i < length; i++)
        total += a[i] * b[i];
    for (size_t k = 0; k < BLOCK_LANES; k++)
        total += lane[k];
    return total;
}

/* Rows are never split between processes, so their chunks' sums are the same everywhere. */
double stg_block_dot(const stg_block *block, int fields, const double *a, const double *b)
{
    const size_t n = block->count[0], chunks = stg_runs_in(n);
    const size_t jobs = stg_block_offset(block, fields) / n * chunks;
    stg_sum total = {{0}, 0, 0};
    STG_PRAGMA(omp parallel for reduction(stg_exact : total) if (block->size >= STG_PARALLEL_CELLS))
    for (size_t job = 0; job < jobs; job++) {
        const size_t start = job % chunks * STG_RUN, at = job / chunks * n + start;
        stg_sum_add(&total, chunk_dot(a + at, b + at, stg_run_length(start, n)));
    }
    stg_lattice_add(block, &total);
    return stg_sum_value(&total);
}

double stg_block_max_abs(const stg_block *block, int fields, const double *a)
{
    const size_t size = stg_block_offset(block, fields);
    double largest = 0;
    STG_PRAGMA(omp parallel for reduction(max : largest) if (block->size >= STG_PARALLEL_CELLS))
    for (size_t i = 0; i < size; i++)
        if (!(fabs(a[i]) <= largest))
            largest = fabs(a[i]) <= DBL_MAX ? fabs(a[i]) : HUGE_VAL;
    return -stg_lattice_least(block, -largest);
}

double stg_block_value(const stg_block *block, const double *a, const size_t index[3])
{
    size_t entry = 0;
    bool held = true;
    for (int axis = 2; axis >= 0; axis--) {
        const size_t own = index[axis] - block->first[axis];
        held = held && own < block->count[axis];
        entry = entry * block->count[axis] + own;
    }
    return stg_lattice_least(block, held ? a[entry] : HUGE_VAL);
}

/* A double holds the number of any cell exactly. */
bool stg_block_first_cell(const stg_block *block, size_t entry, size_t index[3])
{
    const size_t *cells = block->cells;
    size_t own[3];
    stg_block_index(block, entry, own);
    const size_t number = (own[2] * cells[1] + own[1]) * cells[0] + own[0];
    const double first = stg_lattice_least(block, entry == SIZE_MAX ? HUGE_VAL : (double)number);
    if (first > DBL_MAX)
        return false;
    index[0] = (size_t)first % cells[0];
    index[1] = (size_t)first / cells[0] % cells[1];
    index[2] = (size_t)first / cells[0] / cells[1];
    return true;
}

bool stg_block_all_positive(const stg_block *block, const double *a, size_t index[3])
{
    size_t first = SIZE_MAX;
    STG_PRAGMA(omp parallel for reduction(min : first) if (block->size >= STG_PARALLEL_CELLS))
    for (size_t i = 0; i < block->size; i++)
        if (!(a[i] > 0 && a[i] <= DBL_MAX) && i < first)
            first = i;
    return !stg_block_first_cell(block, first, index);
}
