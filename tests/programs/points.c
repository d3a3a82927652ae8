#include "points.h"

#include "values.h"
#include "weights/closure.h"

#include <math.h>
#include <stdlib.h>

enum {
    FACES = 40, /* from a wall, beyond which its z is lost in rounding */
    CENTRES = FACES + 4
};

/* `where` counts entries. The window slides away from an end that has nothing beyond it. */
static void interpolate_along(footprint *f, const trial *t, unsigned place, int axis, int order,
                              double where)
{
    const ptrdiff_t count = entries(t, place, axis);
    const bool wraps = t->ends[axis] == PERIODIC;
    const bool stops_below = !wraps && !has_mirror(t, axis, 0);
    const bool stops_above = !wraps && !has_mirror(t, axis, 1);
    const int points = stops_below && stops_above && count < order ? (int)count : order;
    ptrdiff_t first = (ptrdiff_t)floor(where) + 1 - order / 2;
    if (stops_above && first + points > count)
        first = count - points;
    if (stops_below && first < 0)
        first = 0;
    f->box.low[axis] = first;
    f->box.high[axis] = first + points;
    for (int j = 0; j < points; j++)
        f->weight[axis][j] = lagrange_weight(0, points, (double)first - where, j);
}

footprint footprint_of(const sample *s, const trial *t, int member, int k, unsigned place)
{
    const point_list *p = &t->points[member - SOURCE];
    footprint f = {{{0, 0, 0}, {1, 1, 1}}, {{1}, {1}, {1}}};
    for (int axis = 0; axis < s->dim; axis++) {
        const int i = k * s->dim + axis;
        const double in_cells = (p->positions[i] - t->origin[axis]) / t->spacing[axis];
        f.box.low[axis] = (ptrdiff_t)p->cells[i];
        f.box.high[axis] = f.box.low[axis] + 1;
        if (p->is_between_cells)
            interpolate_along(&f, t, place, axis, s->order, in_cells - first_entry(t, place, axis));
    }
    return f;
}

double weight_at(const footprint *f, const ptrdiff_t index[3])
{
    double weight = 1;
    for (int axis = 0; axis < 3; axis++)
        weight *= f->weight[axis][index[axis] - f->box.low[axis]];
    return weight;
}

double gain_of(const footprint *f)
{
    double gain = 0;
    FOR_BOX (index, f->box)
        gain += fabs(weight_at(f, index));
    return gain;
}

/* A row of the derivative to the faces, and how it is combined from the original rows. */
typedef struct {
    long double weight[CENTRES], share[FACES];
} combination;

static long double precisely(const mpq_t value)
{
    mpq_t rest;
    mpq_init(rest);
    mpq_set_d(rest, mpq_get_d(value));
    mpq_sub(rest, value, rest);
    const long double sum = (long double)mpq_get_d(value) + mpq_get_d(rest);
    mpq_clear(rest);
    return sum;
}

static long double product_of(const combination *a, const combination *b)
{
    long double sum = 0;
    for (int j = 0; j < CENTRES; j++)
        sum += a->weight[j] * b->weight[j];
    return sum;
}

static void make_orthogonal(combination *row, const combination *earlier)
{
    const long double part = product_of(row, earlier) / product_of(earlier, earlier);
    for (int j = 0; j < CENTRES; j++)
        row->weight[j] -= part * earlier->weight[j];
    for (int i = 0; i < FACES; i++)
        row->share[i] -= part * earlier->share[i];
}

static combination row_to_faces(const wall_closure *wall, int face)
{
    combination row = {{0}, {0}};
    row.share[face] = 1;
    for (int j = 0; face < wall->width && j < wall->points; j++)
        row.weight[j] = precisely(wall->rows[1][1][face * wall->points + j]);
    for (int j = 0; face >= wall->width && j < wall->order; j++)
        row.weight[face - wall->order / 2 + j] =
            lagrange_weight(1, wall->order, (1 - wall->order) / 2.0, j);
    return row;
}

/* D- z = 0 says that the rows of D+, times W z, add up to nothing. Gram-Schmidt finds W z. */
static combination vanishing_combination(const wall_closure *wall)
{
    static combination rows[FACES];
    for (int i = FACES - 1; i >= 0; i--) {
        rows[i] = row_to_faces(wall, i);
        for (int done = FACES - 1; done > i; done--)
            make_orthogonal(&rows[i], &rows[done]);
    }
    if (product_of(&rows[0], &rows[0]) > 1e-28)
        abort();
    return rows[0];
}

/* `d` is the wall's entry in a line of the pattern, which goes on `stride` apart. */
static void take_blind_part(double *result, const double *d, ptrdiff_t stride, ptrdiff_t length,
                            const wall_closure *wall, const long double *weighted)
{
    long double z[FACES], along = 0, norm = 0;
    for (int i = 0; i < FACES; i++) {
        z[i] = weighted[i] / (i < wall->width ? mpq_get_d(wall->face_weights[i]) : 1);
        along += i < length ? weighted[i] * d[i * stride] : 0;
        norm += weighted[i] * z[i];
    }
    for (int i = 0; i < FACES && i < length; i++)
        result[i * stride] -= (double)(z[i] * along / norm);
}

/* On a short axis the two walls' z overlap, so each is compared with the pattern as it came. */
void project_at_walls(const plain_array *pattern, const trial *t, int axis, int order)
{
    const wall_closure *wall = wall_closure_of(order);
    const combination blind = vanishing_combination(wall);
    const plain_array original = plain_array_copy(pattern);
    const ptrdiff_t *count = pattern->box.high;
    const ptrdiff_t stride = (axis > 0 ? count[0] : 1) * (axis > 1 ? count[1] : 1);
    for (int side = 0; side < 2; side++) {
        box on_wall = pattern->box;
        on_wall.low[axis] = side ? count[axis] - 1 : 0;
        on_wall.high[axis] = on_wall.low[axis] + has_wall(t, axis, side);
        FOR_BOX (index, on_wall)
            take_blind_part(plain_entry(pattern, index), plain_entry(&original, index),
                            side ? -stride : stride, count[axis], wall, blind.share);
    }
    free(original.values);
}
