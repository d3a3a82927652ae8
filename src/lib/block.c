#include "lib/block.h"

#include "lib/sum.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

enum {
    BLOCK_CHUNK = 512, /* values handled at once; part of the definition of the dot product */
    BLOCK_LANES = 8,   /* partial sums in a chunk; the same whatever the processor's vectors */
    BLOCK_TERMS = 4,   /* terms of a stencil in one pass over a chunk */
    BLOCK_TAPS = sizeof((stg_stencil *)0)->weight / sizeof(double)
};

static size_t chunks_in(size_t length)
{
    return (length + BLOCK_CHUNK - 1) / BLOCK_CHUNK;
}

static size_t chunk_length(size_t start, size_t length)
{
    return length - start < BLOCK_CHUNK ? length - start : BLOCK_CHUNK;
}

size_t stg_block_runs(const stg_block *block)
{
    return chunks_in(block->count[0]) * block->count[1] * block->count[2];
}

stg_run stg_block_run(const stg_block *block, size_t number)
{
    const size_t n = block->count[0], chunks = chunks_in(n), x = number % chunks * BLOCK_CHUNK;
    stg_run run = {number / chunks * n + x, chunk_length(x, n), {0}};
    stg_block_index(block, run.start, run.index);
    return run;
}

static double least_of_all(const stg_block *block, double value)
{
    return block->peers ? block->peers->least(block, value) : value;
}

double *stg_block_allocate(const stg_block *block, int fields)
{
    const bool fits = block->size > 0 && block->size <= SIZE_MAX / sizeof(double) / (size_t)fields;
    const size_t bytes = stg_block_offset(block, fields) * sizeof(double);
    void *memory = fits ? malloc(bytes) : NULL;
    if (least_of_all(block, memory != NULL) == 0) {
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

/* ---- Stencils ---- */

/* (i + shift) modulo n, for a shift of any number of periods. */
static size_t wrapped(size_t i, int shift, size_t n)
{
    ptrdiff_t j = (ptrdiff_t)i + shift;
    while (j < 0)
        j += (ptrdiff_t)n;
    while (j >= (ptrdiff_t)n)
        j -= (ptrdiff_t)n;
    return (size_t)j;
}

/* weight * (tap[right] + sign * tap[left]) */
typedef struct {
    int left, right;
    double sign, weight;
} stencil_term;

/* Padded with terms of weight zero to whole passes. */
typedef struct {
    int first, taps, terms;
    stencil_term term[BLOCK_TAPS];
} paired_stencil;

static void append_term(paired_stencil *paired, int left, int right, double sign, double weight)
{
    const stencil_term term = {left, right, sign, weight};
    paired->term[paired->terms++] = term;
}

/* The outer weights are the smallest, so they go first. */
static paired_stencil pair_up(const stg_stencil *stencil)
{
    paired_stencil paired = {stencil->first, stencil->count, 0, {{0, 0, 0, 0}}};
    for (int left = 0, right = stencil->count - 1; left <= right; left++, right--) {
        const double low = stencil->weight[left], high = stencil->weight[right];
        if (left < right && fabs(low) == fabs(high)) {
            append_term(&paired, left, right, low == high ? 1 : -1, high);
            continue;
        }
        append_term(&paired, left, left, 0, low);
        if (left < right)
            append_term(&paired, right, right, 0, high);
    }
    return paired;
}

/* tap[k] holds the values under weight k. */
static void combine_taps(const paired_stencil *stencil, const double *const *tap, size_t length,
                         bool add, double *out)
{
    static const double zeros[BLOCK_CHUNK] = {0};
    for (int k = 0; k < stencil->terms; k += BLOCK_TERMS) {
        const double *sum = add || k > 0 ? out : zeros;
        const stencil_term p = stencil->term[k], q = stencil->term[k + 1];
        const stencil_term r = stencil->term[k + 2], s = stencil->term[k + 3];
        const double *pl = tap[p.left], *ql = tap[q.left], *rl = tap[r.left], *sl = tap[s.left];
        const double *pr = tap[p.right], *qr = tap[q.right], *rr = tap[r.right], *sr = tap[s.right];
        STG_PRAGMA(omp simd)
        for (size_t i = 0; i < length; i++)
            out[i] = sum[i] + p.weight * (pr[i] + p.sign * pl[i]) +
                     q.weight * (qr[i] + q.sign * ql[i]) + r.weight * (rr[i] + r.sign * rl[i]) +
                     s.weight * (sr[i] + s.sign * sl[i]);
    }
}

/* Copies `length` values of a periodic row of n, from `start` on. */
static void copy_periodic(const double *row, size_t n, size_t start, size_t length, double *out)
{
    for (size_t done = 0; done < length; start = 0) {
        const size_t run = n - start < length - done ? n - start : length - done;
        memcpy(out + done, row + start, run * sizeof *out);
        done += run;
    }
}

static void stencil_along_rows(const stg_block *block, const paired_stencil *stencil,
                               const double *in, bool add, double *out)
{
    const size_t n = block->count[0], chunks = chunks_in(n), jobs = stg_block_runs(block);
    STG_PARALLEL_FOR(block)
    for (size_t job = 0; job < jobs; job++) {
        const size_t row = job / chunks * n, start = job % chunks * BLOCK_CHUNK;
        const size_t length = chunk_length(start, n);
        double padded[BLOCK_CHUNK + BLOCK_TAPS];
        const double *tap[BLOCK_TAPS];
        copy_periodic(in + row, n, wrapped(start, stencil->first, n),
                      length + (size_t)stencil->taps - 1, padded);
        for (int k = 0; k < stencil->taps; k++)
            tap[k] = padded + k;
        combine_taps(stencil, tap, length, add, out + row + start);
    }
}

/* The layers of a field along an axis. Those beyond the block are in the margins, or else wrap. */
typedef struct {
    const double *field, *margins;
    size_t count, depth, stride;
} layer_stack;

/* `pile` counts along the later axes. */
static const double *layer_at(const layer_stack *stack, size_t pile, size_t j, int shift)
{
    const size_t n = stack->count, depth = stack->depth, at = j + depth + (size_t)shift;
    if (!stack->margins || (at >= depth && at < depth + n))
        return stack->field + (pile * n + wrapped(j, shift, n)) * stack->stride;
    return stack->margins + (pile * 2 * depth + (at < depth ? at : at - n)) * stack->stride;
}

/* Consecutive jobs move along the axis, so that all but one of their taps are still in cache. */
static bool stencil_across_rows(const stg_block *block, int axis, const paired_stencil *stencil,
                                const double *in, bool add, double *out)
{
    const size_t n = block->count[axis];
    const size_t stride = block->count[0] * (axis == 2 ? block->count[1] : 1);
    const size_t chunks = chunks_in(stride), jobs = block->size / stride * chunks;
    const int last = stencil->first + stencil->taps - 1;
    const int depth = last > -stencil->first ? last : -stencil->first;
    layer_stack stack = {in, NULL, n, (size_t)depth, stride};
    if (n < block->cells[axis] && depth > 0) {
        stack.margins = block->peers->margins(block, axis, depth, in);
        if (!stack.margins)
            return false;
    }
    STG_PARALLEL_FOR(block)
    for (size_t job = 0; job < jobs; job++) {
        const size_t j = job % n, start = job / n % chunks * BLOCK_CHUNK;
        const size_t pile = job / n / chunks;
        const double *tap[BLOCK_TAPS];
        for (int k = 0; k < stencil->taps; k++)
            tap[k] = layer_at(&stack, pile, j, stencil->first + k) + start;
        combine_taps(stencil, tap, chunk_length(start, stride), add,
                     out + (pile * n + j) * stride + start);
    }
    return true;
}

static bool apply_stencil(const stg_block *block, int axis, const stg_stencil *stencil,
                          const double *in, bool add, double *out)
{
    const paired_stencil paired = pair_up(stencil);
    if (axis != 0)
        return stencil_across_rows(block, axis, &paired, in, add, out);
    stencil_along_rows(block, &paired, in, add, out);
    return true;
}

bool stg_block_stencil(const stg_block *block, int axis, const stg_stencil *stencil,
                       const double *in, double *out)
{
    return apply_stencil(block, axis, stencil, in, false, out);
}

bool stg_block_stencil_add(const stg_block *block, int axis, const stg_stencil *stencil,
                           const double *in, double *out)
{
    return apply_stencil(block, axis, stencil, in, true, out);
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
    const size_t n = block->count[0], chunks = chunks_in(n);
    const size_t jobs = stg_block_offset(block, fields) / n * chunks;
    stg_sum total = {{0}, 0, 0};
    STG_PRAGMA(omp parallel for reduction(stg_exact : total) if (block->size >= STG_PARALLEL_CELLS))
    for (size_t job = 0; job < jobs; job++) {
        const size_t start = job % chunks * BLOCK_CHUNK, at = job / chunks * n + start;
        stg_sum_add(&total, chunk_dot(a + at, b + at, chunk_length(start, n)));
    }
    if (block->peers)
        block->peers->add(block, &total);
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
    return -least_of_all(block, -largest);
}

double stg_block_first_value(const stg_block *block, const double *a)
{
    return least_of_all(block, block->first[1] == 0 && block->first[2] == 0 ? a[0] : HUGE_VAL);
}

/* A double holds the number of any cell exactly. */
bool stg_block_first_cell(const stg_block *block, size_t entry, size_t index[3])
{
    const size_t *cells = block->cells;
    size_t own[3];
    stg_block_index(block, entry, own);
    const size_t number = (own[2] * cells[1] + own[1]) * cells[0] + own[0];
    const double first = least_of_all(block, entry == SIZE_MAX ? HUGE_VAL : (double)number);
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
