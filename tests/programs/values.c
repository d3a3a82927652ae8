#include "values.h"

#include "weights/closure.h"

#include <math.h>

image image_of(const trial *t, unsigned place, int axis, ptrdiff_t index)
{
    const ptrdiff_t count = entries(t, place, axis), on_faces = place >> axis & 1;
    if (t->ends[axis] == PERIODIC)
        return (image){.index = (index % count + count) % count};
    if (index < 0 && has_mirror(t, axis, 0))
        return (image){on_faces - 1 - index, true, 0};
    if (index >= count && has_mirror(t, axis, 1))
        return (image){2 * count - 1 - on_faces - index, true, 1};
    return (image){.index = index};
}

static double series_value(const state *now)
{
    return now->array[THE_SERIES].values[now->step];
}

double value_on_mirror(const state *now, parity p)
{
    if (p == ABOUT_THE_SERIES)
        return series_value(now) / 2;
    return p == ABOUT_P0 ? now->trial->parameter[0] : p == ABOUT_A_HALF ? 0.5 : 0;
}

/* NaN stands for a ghost that the array lacks. */
static double array_at(const state *now, int member, const ptrdiff_t at[3])
{
    image seen[3];
    for (int axis = 0; axis < 3; axis++)
        seen[axis] = image_of(now->trial, now->sample->place[member], axis, at[axis]);
    const double *entry = plain_entry(
        &now->array[member], (const ptrdiff_t[]){seen[0].index, seen[1].index, seen[2].index});
    double value = entry ? *entry : region_of(member) == NO_REGION ? NAN : 0;
    for (int axis = 0; axis < 3; axis++) {
        const parity p = now->sample->parity[member][axis][seen[axis].side];
        if (seen[axis].is_mirrored && p != EVEN)
            value = 2 * value_on_mirror(now, p) - value;
    }
    return value;
}

double lagrange_weight(int derivative, int count, double first, int j)
{
    double c[3] = {1, 0, 0};
    for (int m = 0; m < count; m++)
        for (int power = 2; m != j && power >= 0; power--)
            c[power] = ((power ? c[power - 1] : 0) - (first + m) * c[power]) / (j - m);
    return c[derivative] * (derivative == 2 ? 2 : 1);
}

/* Among points that are symmetric about 0. The weights are kept, since they take most of the time.
 */
static double symmetric_weight(int derivative, int count, int j)
{
    static double kept[3][10][10];
    double *weight = &kept[derivative][count][j];
    if (*weight == 0)
        *weight = lagrange_weight(derivative, count, (1 - count) / 2.0, j);
    return *weight;
}

static double operand_at(const state *now, const node *n, const ptrdiff_t at[3], int axis,
                         ptrdiff_t index)
{
    ptrdiff_t there[3] = {at[0], at[1], at[2]};
    there[axis] = index;
    return value_at(now, n->a, there);
}

static double centred(const state *now, const node *n, const ptrdiff_t at[3], int axis,
                      int derivative)
{
    const int half = n->order / 2;
    const double h = now->trial->spacing[axis];
    double sum = 0;
    for (int j = 0; j <= n->order; j++)
        if (derivative == 2 || j != half)
            sum += symmetric_weight(derivative, n->order + 1, j) *
                   operand_at(now, n, at, axis, at[axis] - half + j);
    return sum / (derivative == 2 ? h * h : h);
}

/* The high wall is the low one's mirror image, in which derivatives change sign. */
static double staggered(const state *now, const node *n, const ptrdiff_t at[3])
{
    const trial *t = now->trial;
    const int axis = n->axis, derivative = n->kind == DIFF;
    const int to_faces = (int)(n->place >> axis & 1);
    const wall_closure *wall = wall_closure_of(n->order);
    const ptrdiff_t from_top = entries(t, n->place, axis) - 1 - at[axis];
    const bool low = has_wall(t, axis, 0) && at[axis] < wall->width;
    const bool high = has_wall(t, axis, 1) && from_top < wall->width;
    double sum = 0;
    for (int j = 0; (low || high) && j < wall->points; j++) {
        const ptrdiff_t row = low ? at[axis] : from_top;
        const ptrdiff_t index = low ? j : entries(t, n->a->place, axis) - 1 - j;
        sum += mpq_get_d(wall->rows[derivative][to_faces][row * wall->points + j]) *
               (high && derivative ? -1 : 1) * operand_at(now, n, at, axis, index);
    }
    const ptrdiff_t first = at[axis] - has_lowest_face(t, n->place, axis) - n->order / 2 +
                            to_faces + has_lowest_face(t, n->a->place, axis);
    for (int j = 0; !low && !high && j < n->order; j++)
        sum += symmetric_weight(derivative, n->order, j) * operand_at(now, n, at, axis, first + j);
    return derivative ? sum / t->spacing[axis] : sum;
}

static double stencil_at(const state *now, const node *n, const ptrdiff_t at[3])
{
    if (n->kind == DIFF || n->kind == INTERP)
        return staggered(now, n, at);
    if (n->kind == DERIVATIVE)
        return centred(now, n, at, n->axis, n->index);
    if (n->kind == NEIGHBOUR || n->kind == SHIFT)
        return value_at(
            now, n->a,
            (const ptrdiff_t[]){at[0] + n->offset[0], at[1] + n->offset[1], at[2] + n->offset[2]});
    double sum = 0;
    for (int axis = 0; axis < now->sample->dim; axis++)
        sum += centred(now, n, at, axis, 2);
    return sum;
}

static double function_of(const node *n, double a)
{
    switch (n->kind) {
    case SQUASH:
        return a / (1 + fabs(a));
    case SQUARE:
        return a * a;
    case ROOT:
        return sqrt(1 + fabs(a));
    case BELL:
        return exp(-a * a);
    case SOFT_LOG:
        return log(1 + fabs(a));
    case POWER:
        return pow(1 + fabs(a), -0.3);
    case TANH:
        return tanh(a);
    case SINE:
        return sin(2.5 * a);
    case COSINE:
        return cos(2.5 * a);
    case FLOOR:
        return floor(a * n->number);
    case SIGN:
        return a == 0 ? 0 : a / fabs(a);
    case MOD:
        return a - n->number * floor(a / n->number);
    default:
        return a == 0;
    }
}

/* Conditions are 0 or 1. */
static double joined(node_kind kind, double a, double b)
{
    switch (kind) {
    case ADD:
        return a + b;
    case SUBTRACT:
        return a - b;
    case MINIMUM:
    case MAXIMUM:
        return (a < b) == (kind == MINIMUM) || isnan(a) ? a + 0 * b : b;
    case LESS:
        return a < b;
    case AT_LEAST:
        return a >= b;
    case EQUAL:
        return a == b;
    case UNEQUAL:
        return a != b;
    case OR:
        return a + b > 0;
    default:
        return a * b;
    }
}

static double leaf_at(const state *now, const node *n, const ptrdiff_t at[3])
{
    const trial *t = now->trial;
    const int axis = n->kind == ARRAY ? now->sample->along[n->index - ALONG] : n->axis;
    const ptrdiff_t index = image_of(t, n->place, axis, at[axis]).index;
    switch (n->kind) {
    case NUMBER:
        return n->number;
    case PARAMETER:
        return t->parameter[n->index];
    case SPACING:
        return t->spacing[axis];
    case SERIES:
        return series_value(now);
    case STEP:
        return (double)(t->first_step + now->step);
    case POSITION:
        return t->origin[axis] +
               ((double)index + first_entry(t, n->place, axis)) * t->spacing[axis];
    case INDEX:
        return (double)index;
    default:
        return now->array[n->index].values[index];
    }
}

double value_at(const state *now, const node *n, const ptrdiff_t at[3])
{
    if (n->kind == ARRAY && n->index < GRID_ARRAYS)
        return array_at(now, n->index, at);
    if (n->kind <= ARRAY)
        return leaf_at(now, n, at);
    if (n->kind == LET)
        return value_at(&now->before[n->index], now->sample->line[n->index].value, at);
    if (n->kind == WHERE)
        return value_at(now, value_at(now, n->condition, at) != 0 ? n->a : n->b, at);
    if (n->kind == BY_AXIS)
        return value_at(now, n->axis == 0 ? n->a : n->b, at);
    if (n->kind >= DIFF)
        return stencil_at(now, n, at);
    const double a = value_at(now, n->a, at);
    return n->b ? joined(n->kind, a, value_at(now, n->b, at)) : function_of(n, a);
}
