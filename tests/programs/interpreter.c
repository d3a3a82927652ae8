#include "interpreter.h"

#include "emitted/fenced.h"
#include "weights/closure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    plain_array array[ARRAYS];
} state;

typedef struct {
    const sample *sample;
    const trial *trial;
    state before[MOST_LINES + 1]; /* each line; arrays are copied when they change */
} history;

static double value_at(const history *h, const state *now, const node *n, const ptrdiff_t at[3]);

static size_t size_of(const plain_array *a)
{
    return (size_t)((a->high[0] - a->low[0]) * (a->high[1] - a->low[1]) * (a->high[2] - a->low[2]));
}

plain_array plain_array_new(const ptrdiff_t low[3], const ptrdiff_t high[3])
{
    plain_array a = {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}, NULL};
    a.values = calloc(size_of(&a), sizeof(double));
    if (!a.values)
        abort();
    return a;
}

double *plain_entry(const plain_array *a, const ptrdiff_t index[3])
{
    ptrdiff_t offset = 0;
    for (int axis = 2; axis >= 0; axis--) {
        if (index[axis] < a->low[axis] || index[axis] >= a->high[axis])
            return NULL;
        offset = offset * (a->high[axis] - a->low[axis]) + index[axis] - a->low[axis];
    }
    return a->values + offset;
}

static double array_at(const history *h, const state *now, int number, const ptrdiff_t at[3])
{
    ptrdiff_t index[3];
    for (int axis = 0; axis < 3; axis++) {
        const ptrdiff_t n = (ptrdiff_t)h->trial->cells[axis];
        index[axis] = h->trial->ends[axis] == PERIODIC ? (at[axis] % n + n) % n : at[axis];
    }
    if (number >= WHOLE_ARRAYS)
        return now->array[number].values[index[h->sample->along[number - WHOLE_ARRAYS]]];
    const double *entry = plain_entry(&now->array[number], index);
    return entry ? *entry : NAN;
}

/* Derivative 0, 1 or 2 at 0 of the Lagrange polynomial of point j, among those from `first` on. */
static double lagrange_weight(int derivative, int count, double first, int j)
{
    double c[3] = {1, 0, 0};
    for (int m = 0; m < count; m++)
        for (int power = 2; m != j && power >= 0; power--)
            c[power] = ((power ? c[power - 1] : 0) - (first + m) * c[power]) / (j - m);
    return c[derivative] * (derivative == 2 ? 2 : 1);
}

static double operand_at(const history *h, const state *now, const node *n, const ptrdiff_t at[3],
                         int axis, ptrdiff_t index)
{
    ptrdiff_t there[3] = {at[0], at[1], at[2]};
    there[axis] = index;
    return value_at(h, now, n->a, there);
}

static double centred(const history *h, const state *now, const node *n, const ptrdiff_t at[3],
                      int axis, int derivative)
{
    const int half = n->order / 2;
    double sum = 0;
    for (int j = 0; j <= n->order; j++)
        if (derivative == 2 || j != half)
            sum += lagrange_weight(derivative, n->order + 1, -half, j) *
                   operand_at(h, now, n, at, axis, at[axis] - half + j);
    return sum / pow(h->trial->spacing[axis], derivative);
}

/* The high wall is the low one's mirror image, in which derivatives change sign. */
static double staggered(const history *h, const state *now, const node *n, const ptrdiff_t at[3])
{
    const trial *t = h->trial;
    const int axis = n->axis, derivative = n->kind == DIFF, ends = t->ends[axis];
    const int to_faces = (int)(n->place >> axis & 1);
    const wall_closure *wall = wall_closure_of(n->order);
    const ptrdiff_t from_top = entries(t, n->place, axis) - 1 - at[axis];
    const bool low = (ends == WALL || ends == WALL_LOW) && at[axis] < wall->width;
    const bool high = (ends == WALL || ends == WALL_HIGH) && from_top < wall->width;
    double sum = 0;
    for (int j = 0; (low || high) && j < wall->points; j++) {
        const ptrdiff_t row = low ? at[axis] : from_top;
        const ptrdiff_t index = low ? j : entries(t, n->a->place, axis) - 1 - j;
        sum += mpq_get_d(wall->rows[derivative][to_faces][row * wall->points + j]) *
               (high && derivative ? -1 : 1) * operand_at(h, now, n, at, axis, index);
    }
    const ptrdiff_t first = at[axis] - starts_with_wall(t, n->place, axis) - n->order / 2 +
                            to_faces + starts_with_wall(t, n->a->place, axis);
    for (int j = 0; !low && !high && j < n->order; j++)
        sum += lagrange_weight(derivative, n->order, (1 - n->order) / 2.0, j) *
               operand_at(h, now, n, at, axis, first + j);
    return derivative ? sum / t->spacing[axis] : sum;
}

static double stencil_at(const history *h, const state *now, const node *n, const ptrdiff_t at[3])
{
    if (n->kind == DIFF || n->kind == INTERP)
        return staggered(h, now, n, at);
    if (n->kind == DERIVATIVE)
        return centred(h, now, n, at, n->axis, n->index);
    if (n->kind == NEIGHBOUR)
        return value_at(
            h, now, n->a,
            (const ptrdiff_t[]){at[0] + n->offset[0], at[1] + n->offset[1], at[2] + n->offset[2]});
    double sum = 0;
    for (int axis = 0; axis < h->sample->dim; axis++)
        sum += centred(h, now, n, at, axis, 2);
    return sum;
}

static double pointwise(node_kind kind, double a, double b)
{
    switch (kind) {
    case ADD:
        return a + b;
    case SUBTRACT:
        return a - b;
    case MULTIPLY:
        return a * b;
    case MINIMUM:
    case MAXIMUM:
        return (a < b) == (kind == MINIMUM) || isnan(a) ? a + 0 * b : b;
    case SQUASH:
        return a / (1 + fabs(a));
    case SQUARE:
        return a * a;
    case ROOT:
        return sqrt(1 + fabs(a));
    case BELL:
        return exp(-a * a);
    default:
        return kind == SOFT_LOG ? log(1 + fabs(a)) : pow(1 + fabs(a), -0.3);
    }
}

static double value_at(const history *h, const state *now, const node *n, const ptrdiff_t at[3])
{
    if (n->kind <= SPACING)
        return n->kind == NUMBER      ? n->number
               : n->kind == PARAMETER ? h->trial->parameter[n->index]
                                      : h->trial->spacing[n->axis];
    if (n->kind == ARRAY)
        return array_at(h, now, n->index, at);
    if (n->kind == LET)
        return value_at(h, &h->before[n->index], h->sample->line[n->index].value, at);
    if (n->kind == WHERE)
        return value_at(h, now, array_at(h, now, n->index, at) < 0.25 ? n->a : n->b, at);
    if (n->kind > WHERE)
        return stencil_at(h, now, n, at);
    return pointwise(n->kind, value_at(h, now, n->a, at), n->b ? value_at(h, now, n->b, at) : 0);
}

static void assign(const history *h, const line *l, const state *now, const plain_array *target)
{
    const ptrdiff_t origin[3] = {0};
    ptrdiff_t index[3] = {0}, count[3];
    for (int axis = 0; axis < 3; axis++)
        count[axis] = entries(h->trial, h->sample->place[l->field], axis);
    do {
        double *entry = plain_entry(target, index);
        const double value = value_at(h, now, l->value, index);
        *entry = l->kind == SET ? value : pointwise(ADD + (l->kind - INCREASE), *entry, value);
    } while (next_index(index, origin, count));
}

static double *point_in(const plain_array *a, const size_t *cells, int dim, int k)
{
    ptrdiff_t index[3] = {0};
    for (int axis = 0; axis < dim; axis++)
        index[axis] = (ptrdiff_t)cells[k * dim + axis];
    return plain_entry(a, index);
}

static void follow_line(history *h, int number, const double *source, double *receiver)
{
    const line *l = &h->sample->line[number];
    const state *now = &h->before[number];
    state *next = &h->before[number + 1];
    for (int a = 0; a < ARRAYS; a++) {
        const int from = l->kind != SWAP ? a
                         : a == l->field ? l->other
                         : a == l->other ? l->field
                                         : a;
        next->array[a] = plain_array_new(now->array[from].low, now->array[from].high);
        memcpy(next->array[a].values, now->array[from].values,
               size_of(&next->array[a]) * sizeof(double));
    }
    const plain_array *field = &next->array[l->field];
    if (l->kind < NAME)
        assign(h, l, now, field);
    for (int k = 0; k < POINTS; k++) {
        if (l->kind == INJECT)
            *point_in(field, h->trial->source_cells, h->sample->dim, k) += source[k];
        if (l->kind == RECORD)
            receiver[k] = *point_in(field, h->trial->receiver_cells, h->sample->dim, k);
    }
}

void interpret_step(const sample *s, const trial *t, plain_array arrays[ARRAYS],
                    const double *source, double *receiver)
{
    history h = {.sample = s, .trial = t};
    memcpy(h.before[0].array, arrays, sizeof h.before[0].array);
    for (int number = 0; number < s->lines; number++)
        follow_line(&h, number, source, receiver);
    memcpy(arrays, h.before[s->lines].array, sizeof h.before[0].array);
    for (int number = 0; number < s->lines; number++)
        for (int a = 0; a < ARRAYS; a++)
            free(h.before[number].array[a].values);
}
