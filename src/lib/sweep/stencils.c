#include "lib/sweep/stencils.h"

#include "closure.h"
#include "lib/mapping.h"

enum {
    MOST_TAPS = STG_WIDEST_CLOSURE + STG_HIGHEST_WALL_ORDER / 2
};

typedef struct {
    const stg_layout *layout;
    const stg_stencil_use *use;
    double *const *layer;
    ptrdiff_t pitch;
    const double *weights; /* of the interior's pairs */
    int pairs;
    double sign;          /* of a pair's lower tap */
    const closure *walls; /* NULL if the block has none on this axis */
} application;

static const double *row_at(const application *a, ptrdiff_t y, ptrdiff_t z)
{
    return a->layer[z] + y * a->pitch;
}

/* Pair k is above[k] and above[-1 - k]. The outermost, which are the smallest, go first. */
static inline void pairs_along(const application *a, int pairs, const double *row, ptrdiff_t count,
                               double *out)
{
    const vec sign = vec_set(a->sign);
    const double *restrict weights = a->weights;
    row += a->use->to_faces;
    for (ptrdiff_t x = 0; x < count; x += VEC_WIDTH) {
        const double *above = row + x;
        vec sum = vec_set(0.0);
#pragma GCC unroll 6
        for (int k = pairs - 1; k >= 0; k--) {
            const vec pair = vec_fma(sign, vec_load_any(above - 1 - k), vec_load_any(above + k));
            sum = vec_fma(vec_set(weights[k]), pair, sum);
        }
        vec_store_any(out + x, sum);
    }
}

static inline void pairs_across(const application *a, int pairs, ptrdiff_t y, ptrdiff_t z,
                                ptrdiff_t first, ptrdiff_t width, double *out)
{
    const vec sign = vec_set(a->sign);
    const double *restrict weights = a->weights;
    const ptrdiff_t dz = a->use->axis == STG_Z, step = dz ? 0 : a->pitch, to = a->use->to_faces;
    double *const *restrict layer = a->layer + z + dz * to;
    first += y * a->pitch + to * step;
    for (ptrdiff_t x = first; x < first + width; x += VEC_WIDTH, out += VEC_WIDTH) {
        vec sum = vec_set(0.0);
#pragma GCC unroll 6
        for (int k = pairs - 1; k >= 0; k--) {
            const vec below = vec_load(layer[(-1 - k) * dz] + x - (1 + k) * step);
            const vec pair = vec_fma(sign, below, vec_load(layer[k * dz] + x + k * step));
            sum = vec_fma(vec_set(weights[k]), pair, sum);
        }
        vec_store(out, sum);
    }
}

/* Strips are so narrow that a loop over the pairs would be mispredicted more than run. */
#define WITH_PAIRS(function, a, ...)                                                               \
    ((a)->pairs == 2   ? function(a, 2, __VA_ARGS__)                                               \
     : (a)->pairs == 3 ? function(a, 3, __VA_ARGS__)                                               \
     : (a)->pairs == 4 ? function(a, 4, __VA_ARGS__)                                               \
                       : function(a, (a)->pairs, __VA_ARGS__))

/* These keep two sums at once, since each addition waits for the one before. */
static void close_row(const closure_end *end, const double *in, double *out)
{
    for (int row = 0; row < end->rows; row += 2 * VEC_WIDTH) {
        const double *weights = end->weights + row;
        const int next = row + VEC_WIDTH < end->rows ? VEC_WIDTH : 0;
        const vec base = vec_set(in[0]);
        vec sum = vec_load_any(weights) * base, other = vec_load_any(weights + next) * base;
        for (int j = 1; j < end->points; j++) {
            const vec rise = vec_set(in[j]) - base;
            weights += end->rows;
            sum = vec_fma(vec_load_any(weights), rise, sum);
            other = vec_fma(vec_load_any(weights + next), rise, other);
        }
        vec_store_any(out + row, sum);
        vec_store_any(out + row + next, other);
    }
}

static void close_layer(const closure_end *end, ptrdiff_t row, const double *const *in,
                        ptrdiff_t first, ptrdiff_t width, double *out)
{
    for (ptrdiff_t x = first; x < first + width; x += 2 * VEC_WIDTH, out += 2 * VEC_WIDTH) {
        const double *weight = end->weights + row;
        const int next = x + VEC_WIDTH < first + width ? VEC_WIDTH : 0;
        const vec base = vec_load(in[0] + x), next_base = vec_load(in[0] + x + next);
        vec sum = vec_set(*weight) * base, other = vec_set(*weight) * next_base;
        for (int j = 1; j < end->points; j++) {
            weight += end->rows;
            sum = vec_fma(vec_set(*weight), vec_load(in[j] + x) - base, sum);
            other = vec_fma(vec_set(*weight), vec_load(in[j] + x + next) - next_base, other);
        }
        vec_store(out, sum);
        vec_store(out + next, other);
    }
}

/* Each piece overruns into the next, so they go from low to high. */
static void along_row(const application *a, const double *row, ptrdiff_t first, ptrdiff_t end,
                      double *out)
{
    const ptrdiff_t count = a->layout->count[STG_X];
    const bool low = a->walls && first == 0, high = a->walls && end == count;
    const ptrdiff_t clear = low ? a->walls->low.rows + !a->use->to_faces : first;
    const ptrdiff_t clear_end = high ? count - a->walls->high.rows : end;
    if (low) {
        out[0] = 0;
        close_row(&a->walls->low, row + a->use->to_faces, out + !a->use->to_faces);
    }
    WITH_PAIRS(pairs_along, a, row + clear, clear_end - clear, out + (clear - first));
    if (high)
        close_row(&a->walls->high, row + count - a->walls->high.points, out + (clear_end - first));
}

/* There is at least one. */
static void list_taps(const application *a, ptrdiff_t y, ptrdiff_t z, ptrdiff_t first, int count,
                      const double **tap)
{
    const bool along_z = a->use->axis == STG_Z;
    int j = 0;
    do
        tap[j] = along_z ? row_at(a, y, first + j) : row_at(a, first + j, z);
    while (++j < count);
}

static void across_rows(const application *a, ptrdiff_t y, ptrdiff_t z, ptrdiff_t first,
                        ptrdiff_t width, double *out)
{
    const int axis = a->use->axis, to_faces = a->use->to_faces;
    const ptrdiff_t at = axis == STG_Z ? z : y, count = a->layout->count[axis];
    const bool low = a->layout->wall[axis][0] && at < a->walls->low.rows + !to_faces;
    const bool high = a->layout->wall[axis][1] && at >= count - a->walls->high.rows;
    if (!low && !high) {
        WITH_PAIRS(pairs_across, a, y, z, first, width, out);
        return;
    }
    const closure_end *end = low ? &a->walls->low : &a->walls->high;
    const ptrdiff_t row = low ? at - (at > 0 && !to_faces) : at - (count - end->rows);
    const double *tap[MOST_TAPS] = {0};
    list_taps(a, y, z, low ? to_faces : count - end->points, end->points, tap);
    close_layer(end, row, tap, first, width, out);
}

void stg_apply_stencil(const stg_layout *layout, const stg_order *order, const stg_span *span,
                       const stg_stencil_use *use, ptrdiff_t width, double *out)
{
    const closed_stencil *closed = order->closures[use->derivative][use->to_faces];
    const application a = {.layout = layout,
                           .use = use,
                           .layer = span->layer[use->slot],
                           .pitch = span->pitch[use->slot],
                           .weights = use->derivative ? order->alpha : order->beta,
                           .pairs = order->order / 2,
                           .sign = use->derivative ? -1 : 1,
                           .walls = stg_layout_has_wall(layout, use->axis) ? &closed->kind[BY_PARTS]
                                                                           : NULL};
    for (ptrdiff_t z = span->first[STG_Z]; z < span->end[STG_Z]; z++) {
        for (ptrdiff_t y = span->first[STG_Y]; y < span->end[STG_Y]; y++, out += width) {
            if (use->axis == STG_X)
                along_row(&a, row_at(&a, y, z), span->first[STG_X], span->end[STG_X], out);
            else
                across_rows(&a, y, z, span->first[STG_X], width, out);
        }
    }
}
