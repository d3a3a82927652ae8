#include "lib/sweep/stencils.h"

#include "closure.h"
#include "lib/mapping.h"

enum {
    MOST_TAPS = STG_MAX_ORDER
};

_Static_assert(STG_WIDEST_CLOSURE + STG_HIGHEST_WALL_ORDER / 2 <= MOST_TAPS, "taps must fit");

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
static void interior_along(const application *a, const double *row, ptrdiff_t count, double *out)
{
    const vec sign = vec_set(a->sign);
    for (ptrdiff_t x = 0; x < count; x += VEC_WIDTH) {
        const double *above = row + x + a->use->to_faces;
        vec sum = vec_set(0.0);
        for (int k = a->pairs - 1; k >= 0; k--) {
            const vec pair = vec_fma(sign, vec_load_any(above - 1 - k), vec_load_any(above + k));
            sum = vec_fma(vec_set(a->weights[k]), pair, sum);
        }
        vec_store_any(out + x, sum);
    }
}

static void interior_across(const application *a, const double *const *above, ptrdiff_t first,
                            ptrdiff_t width, double *out)
{
    const vec sign = vec_set(a->sign);
    for (ptrdiff_t x = first; x < first + width; x += VEC_WIDTH, out += VEC_WIDTH) {
        vec sum = vec_set(0.0);
        for (int k = a->pairs - 1; k >= 0; k--) {
            const vec pair = vec_fma(sign, vec_load(above[-1 - k] + x), vec_load(above[k] + x));
            sum = vec_fma(vec_set(a->weights[k]), pair, sum);
        }
        vec_store(out, sum);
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
        close_along(&a->walls->low, row + a->use->to_faces, out + !a->use->to_faces);
    }
    interior_along(a, row + clear, clear_end - clear, out + (clear - first));
    if (high)
        close_along(&a->walls->high, row + count - a->walls->high.points,
                    out + (clear_end - first));
}

static void list_taps(const application *a, ptrdiff_t y, ptrdiff_t z, ptrdiff_t first, int count,
                      const double **tap)
{
    if (a->use->axis == STG_Z)
        for (int j = 0; j < count; j++)
            tap[j] = row_at(a, y, first + j);
    else
        for (int j = 0; j < count; j++)
            tap[j] = row_at(a, first + j, z);
}

static void across_rows(const application *a, ptrdiff_t y, ptrdiff_t z, ptrdiff_t first,
                        ptrdiff_t width, double *out)
{
    const int axis = a->use->axis, to_faces = a->use->to_faces;
    const ptrdiff_t at = axis == STG_Z ? z : y, count = a->layout->count[axis];
    const bool low = a->layout->wall[axis][0] && at < a->walls->low.rows + !to_faces;
    const bool high = a->layout->wall[axis][1] && at >= count - a->walls->high.rows;
    const double *tap[MOST_TAPS];
    if (!low && !high) {
        list_taps(a, y, z, at + to_faces - a->pairs, 2 * a->pairs, tap);
        interior_across(a, tap + a->pairs, first, width, out);
        return;
    }
    const closure_end *end = low ? &a->walls->low : &a->walls->high;
    const ptrdiff_t row = low ? at - (at > 0 && !to_faces) : at - (count - end->rows);
    list_taps(a, y, z, low ? to_faces : count - end->points, end->points, tap);
    for (ptrdiff_t x = 0; x < width; x += VEC_WIDTH)
        vec_store(out + x, close_across(end, (int)row, tap, first + x));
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
