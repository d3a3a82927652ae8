/* Stencils along one axis of a plain array. */
#include "lib/block.h"

#include <math.h>
#include <string.h>

enum {
    BLOCK_TERMS = 4, /* terms of a stencil in one pass over a run */
    BLOCK_TAPS = sizeof((stg_stencil *)0)->weight / sizeof(double)
};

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
    const stg_stencil_end *end;
} paired_stencil;

static void append_term(paired_stencil *paired, int left, int right, double sign, double weight)
{
    const stencil_term term = {left, right, sign, weight};
    paired->term[paired->terms++] = term;
}

/* The outer weights are the smallest, so they go first. */
static paired_stencil pair_up(const stg_stencil *stencil)
{
    paired_stencil paired = {stencil->first, stencil->count, 0, {{0, 0, 0, 0}}, &stencil->end};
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
    static const double zeros[STG_RUN] = {0};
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

/* The outputs from `first` up to `end`, in the whole lattice, are clear of the walls. */
typedef struct {
    size_t first, end;
} clear_range;

static clear_range clear_of_walls(const stg_block *block, int axis, const stg_stencil_end *end)
{
    clear_range clear = {0, block->cells[axis]};
    if (block->closed[axis]) {
        clear.first += (size_t)end->rows + end->to_centres;
        clear.end -= (size_t)end->rows;
    }
    return clear;
}

/* Layer j of a pile, where that is near a wall: `length` values from `start` on. */
static void close_layer(const stg_block *block, int axis, const stg_stencil_end *end,
                        const layer_stack *stack, size_t pile, size_t j, size_t start,
                        size_t length, double *out)
{
    const ptrdiff_t at = (ptrdiff_t)(block->first[axis] + j);
    const ptrdiff_t to_last = (ptrdiff_t)block->cells[axis] - 1 - at;
    const bool high = to_last < end->rows;
    const ptrdiff_t row = high ? to_last : at - (at > 0 && end->to_centres);
    for (int point = 0; point < end->points; point++) {
        const double weight = end->weights[row * end->points + point] * (high && end->odd ? -1 : 1);
        if (weight == 0)
            continue;
        const ptrdiff_t shift = high ? to_last - point : point + end->from_centres - at;
        const double *tap = layer_at(stack, pile, j, (int)shift) + start;
        for (size_t i = 0; i < length; i++)
            out[i] += weight * tap[i];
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

static void combine_along_row(const paired_stencil *stencil, const double *row, size_t n,
                              size_t start, size_t length, bool add, double *out)
{
    double padded[STG_RUN + BLOCK_TAPS];
    const double *tap[BLOCK_TAPS];
    copy_periodic(row, n, wrapped(start, stencil->first, n), length + (size_t)stencil->taps - 1,
                  padded);
    for (int k = 0; k < stencil->taps; k++)
        tap[k] = padded + k;
    combine_taps(stencil, tap, length, add, out + start);
}

static void stencil_along_rows(const stg_block *block, const paired_stencil *stencil,
                               const double *in, bool add, double *out)
{
    const clear_range clear = clear_of_walls(block, 0, stencil->end);
    const size_t n = block->count[0], rows = block->size / n, width = clear.end - clear.first;
    const size_t chunks = stg_runs_in(width), near_walls = n - width;
    const layer_stack stack = {in, NULL, n, 0, 1};
    STG_PARALLEL_FOR(block)
    for (size_t job = 0; job < rows * chunks; job++) {
        const size_t row = job / chunks * n, start = job % chunks * STG_RUN;
        combine_along_row(stencil, in + row, n, clear.first + start, stg_run_length(start, width),
                          add, out + row);
    }
    STG_PARALLEL_FOR(block)
    for (size_t job = 0; job < rows * near_walls; job++) {
        const size_t row = job / near_walls, k = job % near_walls;
        const size_t x = k < clear.first ? k : k + width;
        out[row * n + x] = add ? out[row * n + x] : 0;
        close_layer(block, 0, stencil->end, &stack, row, x, 0, 1, out + row * n + x);
    }
}

static void combine_across_rows(const paired_stencil *stencil, const layer_stack *stack,
                                size_t pile, size_t j, size_t start, bool add, double *out)
{
    const double *tap[BLOCK_TAPS];
    for (int k = 0; k < stencil->taps; k++)
        tap[k] = layer_at(stack, pile, j, stencil->first + k) + start;
    combine_taps(stencil, tap, stg_run_length(start, stack->stride), add, out);
}

/* Consecutive jobs move along the axis, so that all but one of their taps are still in cache. */
static bool stencil_across_rows(const stg_block *block, int axis, const paired_stencil *stencil,
                                const double *in, bool add, double *out)
{
    const clear_range clear = clear_of_walls(block, axis, stencil->end);
    const size_t n = block->count[axis];
    const size_t stride = block->count[0] * (axis == 2 ? block->count[1] : 1);
    const size_t chunks = stg_runs_in(stride), jobs = block->size / stride * chunks;
    const int last = stencil->first + stencil->taps - 1;
    const int depth = last > -stencil->first ? last : -stencil->first;
    layer_stack stack = {in, NULL, n, (size_t)depth, stride};
    if (depth > 0 && !stg_lattice_margins(block, axis, depth, in, &stack.margins))
        return false;
    STG_PARALLEL_FOR(block)
    for (size_t job = 0; job < jobs; job++) {
        const size_t j = job % n, start = job / n % chunks * STG_RUN, pile = job / n / chunks;
        const size_t at = block->first[axis] + j, length = stg_run_length(start, stride);
        double *values = out + (pile * n + j) * stride + start;
        if (at >= clear.first && at < clear.end) {
            combine_across_rows(stencil, &stack, pile, j, start, add, values);
            continue;
        }
        if (!add)
            memset(values, 0, length * sizeof *values);
        close_layer(block, axis, stencil->end, &stack, pile, j, start, length, values);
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
