/* The unknowns are the quadrature weights, and the corners of Wf I+ and Wf D+. Of all that meet the
 * conditions, the closure is the nearest to weights of 1 and to the interior stencils.
 *
 * That is a thousand unknowns at order 12. But given the weights, the nearest corner is a
 * projection, whose length is a quadratic form in them. So the weights are found first, on their
 * own. They are followed by one more unknown, which stands for 1: that makes every condition
 * homogeneous, and keeps their long common denominator out of the arithmetic until the end. */
#include "weights/closure.h"

#include <stdbool.h>
#include <stdlib.h>

#include "support.h"
#include "weights/matrix.h"
#include "weights/weights.h"

/* The narrowest that keep the highest frequency within 5% of the periodic one, with a margin. */
static const int widths[MAX_WALL_ORDER / 2] = {2, 4, 6, 10, 14, 22};

/* The conditions on the rows of a corner (to faces), or on its columns. Each is a polynomial, and
 * says for each output n that
 *
 *     (departure of line n from the interior) . samples = weight[n] exact[n] + offset[n]
 *
 * A row of `table` holds these three lists. The samples of different rows are orthogonal. */
typedef struct {
    int width, derivative;
    bool to_faces;
    matrix interior; /* line n of the interior scheme, on all the points that it reads */
    matrix table;
    mpq_t *scales; /* 1 / (samples . samples) */
} conditions;

typedef enum {
    SAMPLES,
    EXACT,
    OFFSET,
    LISTS
} list;

static mpq_t *list_of(const conditions *c, int k, list which)
{
    return matrix_row(c->table, k) + (ptrdiff_t)which * c->width;
}

static int weight_index(const conditions *c, int n)
{
    return c->to_faces ? n : c->width + n;
}

/* Rows of the interior I+ or D+, or their columns. */
static matrix interior_lines(int order, int width, int derivative, bool to_faces)
{
    matrix lines = matrix_new(width, width + order / 2);
    mpq_t *half = rationals_new(order / 2);
    weights_staggered(order, derivative, half);
    for (int n = 0; n < lines.rows; n++)
        for (int m = 0; m < lines.columns; m++) {
            int ahead = to_faces ? m - n : n - m, k = ahead < 0 ? -1 - ahead : ahead;
            if (k < order / 2)
                (derivative && ahead < 0 ? mpq_neg : mpq_set)(matrix_row(lines, n)[m], half[k]);
        }
    rationals_free(half, order / 2);
    return lines;
}

/* factor x^power at a face or centre */
static void set_monomial(mpq_t value, int factor, int power, int index, bool at_face)
{
    unsigned long twice_x = 2 * (unsigned long)index + !at_face;
    mpq_set_ui(value, 0, 1);
    if (factor == 0)
        return;
    mpz_ui_pow_ui(mpq_numref(value), twice_x, (unsigned long)power);
    mpz_mul_si(mpq_numref(value), mpq_numref(value), factor);
    mpq_div_2exp(value, value, (mp_bitcnt_t)power);
}

static void set_condition(const conditions *c, int k, int power)
{
    int points = c->interior.columns;
    int factor = !c->derivative ? 1 : c->to_faces ? power : -power;
    mpq_t *samples = rationals_new(points), *offset = list_of(c, k, OFFSET);
    for (int m = 0; m < points; m++)
        set_monomial(samples[m], 1, power, m, !c->to_faces);
    for (int n = 0; n < c->width; n++) {
        mpq_set(list_of(c, k, SAMPLES)[n], samples[n]);
        set_monomial(list_of(c, k, EXACT)[n], factor, power - c->derivative, n, c->to_faces);
        inner_product(offset[n], points, matrix_row(c->interior, n), samples);
        mpq_neg(offset[n], offset[n]);
    }
    rationals_free(samples, points);
}

/* A step of Gram and Schmidt, against the conditions before k. */
static void orthogonalise(const conditions *c, int k)
{
    mpq_t *samples = list_of(c, k, SAMPLES), overlap;
    mpq_init(overlap);
    for (int l = 0; l < k; l++) {
        inner_product(overlap, c->width, samples, list_of(c, l, SAMPLES));
        mpq_mul(overlap, overlap, c->scales[l]);
        mpq_neg(overlap, overlap);
        add_multiple(c->table.columns, matrix_row(c->table, k), overlap, matrix_row(c->table, l));
    }
    inner_product(overlap, c->width, samples, samples);
    mpq_inv(c->scales[k], overlap);
    mpq_clear(overlap);
}

static conditions conditions_new(int order, int width, int derivative, bool to_faces)
{
    int count = order / 2 + (derivative && to_faces), lowest_power = derivative && !to_faces;
    conditions c = {.width = width, .derivative = derivative, .to_faces = to_faces};
    c.interior = interior_lines(order, width, derivative, to_faces);
    c.table = matrix_new(count, LISTS * width);
    c.scales = rationals_new(count);
    for (int k = 0; k < count; k++) {
        set_condition(&c, k, lowest_power + k);
        orthogonalise(&c, k);
    }
    return c;
}

static void conditions_free(const conditions *c)
{
    matrix_free(c->interior);
    matrix_free(c->table);
    rationals_free(c->scales, c->table.rows);
}

/* Adds scale (form . unknowns)^2 to a quadratic form. */
static void add_square(matrix distance, const mpq_t scale, mpq_t *form)
{
    mpq_t factor;
    mpq_init(factor);
    for (int i = 0; i < distance.rows; i++)
        if (mpq_sgn(form[i])) {
            mpq_mul(factor, scale, form[i]);
            add_multiple(distance.columns, matrix_row(distance, i), factor, form);
        }
    mpq_clear(factor);
}

/* The squared departures from 1 of the weights. */
static matrix distance_of_weights(int width)
{
    int one = 2 * width;
    matrix distance = matrix_new(one + 1, one + 1);
    for (int i = 0; i < one; i++) {
        mpq_set_si(matrix_row(distance, i)[i], 1, 1);
        mpq_set_si(matrix_row(distance, i)[one], -1, 1);
        mpq_set_si(matrix_row(distance, one)[i], -1, 1);
    }
    mpq_set_si(matrix_row(distance, one)[one], one, 1);
    return distance;
}

/* The squared length of the least departure that meets these conditions alone. */
static void add_distance_of_lines(matrix distance, const conditions *c)
{
    mpq_t *form = rationals_new(distance.columns);
    for (int n = 0; n < c->width; n++) {
        for (int k = 0; k < c->table.rows; k++) {
            mpq_set(form[weight_index(c, n)], list_of(c, k, EXACT)[n]);
            mpq_set(form[distance.columns - 1], list_of(c, k, OFFSET)[n]);
            add_square(distance, c->scales[k], form);
        }
        mpq_set_ui(form[weight_index(c, n)], 0, 1);
    }
    rationals_free(form, distance.columns);
}

/* The right sides of condition k, summed over the outputs with these samples, as a linear form. */
static void set_moment(mpq_t *form, const conditions *c, int k, mpq_t *samples)
{
    int one = 2 * c->width;
    for (int n = 0; n < c->width; n++)
        mpq_mul(form[weight_index(c, n)], samples[n], list_of(c, k, EXACT)[n]);
    inner_product(form[one], c->width, samples, list_of(c, k, OFFSET));
}

/* A condition on the rows and one on the columns both fix the same moment of the corner. They must
 * agree on it, and the distance has counted it twice. */
static void couple(matrix distance, mpq_t *agreement, const conditions sides[2], int k, int l)
{
    mpq_t *by_rows = rationals_new(distance.columns), factor;
    mpq_init(factor);
    set_moment(agreement, &sides[0], k, list_of(&sides[1], l, SAMPLES));
    set_moment(by_rows, &sides[1], l, list_of(&sides[0], k, SAMPLES));
    mpq_set_si(factor, -1, 1);
    add_multiple(distance.columns, agreement, factor, by_rows);
    mpq_mul(factor, sides[0].scales[k], sides[1].scales[l]);
    mpq_neg(factor, factor);
    add_square(distance, factor, by_rows);
    mpq_clear(factor);
    rationals_free(by_rows, distance.columns);
}

/* The one row of unknowns at which the quadratic form is least, among those orthogonal to the
 * constraints. The last unknown is held fixed, at whatever makes them all integers. */
static matrix minimise(matrix distance, matrix constraints)
{
    matrix basis = matrix_null_space(constraints);
    matrix images = matrix_row_products(basis, distance);
    matrix gradient = matrix_row_products(images, basis);
    matrix mixture = matrix_null_space((matrix){basis.rows - 1, basis.rows, gradient.entries});
    matrix_transpose(&basis);
    matrix least = matrix_row_products(mixture, basis);
    matrix_free(basis);
    matrix_free(images);
    matrix_free(gradient);
    matrix_free(mixture);
    return least;
}

static matrix nearest_weights(int order, int width, conditions all[2][2])
{
    matrix distance = distance_of_weights(width);
    matrix agreements = matrix_new(order / 2 * (order + 1), distance.columns);
    int count = 0;
    for (int derivative = 0; derivative < 2; derivative++) {
        const conditions *sides = all[derivative];
        add_distance_of_lines(distance, &sides[0]);
        add_distance_of_lines(distance, &sides[1]);
        for (int k = 0; k < sides[0].table.rows; k++)
            for (int l = 0; l < sides[1].table.rows; l++)
                couple(distance, matrix_row(agreements, count++), sides, k, l);
    }
    matrix unknowns = minimise(distance, agreements);
    matrix_free(distance);
    matrix_free(agreements);
    return unknowns;
}

/* Moves each row of the departure the shortest way to where it meets the conditions. */
static void project(matrix departure, const conditions *c, mpq_t *unknowns)
{
    int one = 2 * c->width;
    mpq_t miss, term;
    mpq_inits(miss, term, NULL);
    for (int n = 0; n < c->width; n++)
        for (int k = 0; k < c->table.rows; k++) {
            mpq_mul(miss, unknowns[weight_index(c, n)], list_of(c, k, EXACT)[n]);
            mpq_mul(term, unknowns[one], list_of(c, k, OFFSET)[n]);
            mpq_add(miss, miss, term);
            inner_product(term, c->width, matrix_row(departure, n), list_of(c, k, SAMPLES));
            mpq_sub(miss, miss, term);
            mpq_mul(miss, miss, c->scales[k]);
            add_multiple(c->width, matrix_row(departure, n), miss, list_of(c, k, SAMPLES));
        }
    mpq_clears(miss, term, NULL);
}

/* The lines with their departure, each over its quadrature weight. */
static mpq_t *stencils_of(matrix departure, const conditions *c, mpq_t *unknowns)
{
    int one = 2 * c->width;
    matrix stencils = matrix_new(c->width, c->interior.columns);
    for (int n = 0; n < c->width; n++) {
        mpq_t *row = matrix_row(stencils, n);
        for (int m = 0; m < c->width; m++)
            mpq_set(row[m], matrix_row(departure, n)[m]);
        add_multiple(stencils.columns, row, unknowns[one], matrix_row(c->interior, n));
        for (int m = 0; m < stencils.columns; m++) {
            mpq_div(row[m], row[m], unknowns[weight_index(c, n)]);
            if (c->derivative && !c->to_faces)
                mpq_neg(row[m], row[m]);
        }
    }
    return stencils.entries;
}

/* The weights make the two sides agree, so the second projection does not undo the first. */
static void set_stencils(mpq_t *rows[2], const conditions sides[2], mpq_t *unknowns)
{
    matrix departure = matrix_new(sides[0].width, sides[0].width);
    project(departure, &sides[1], unknowns);
    matrix_transpose(&departure);
    project(departure, &sides[0], unknowns);
    rows[0] = stencils_of(departure, &sides[0], unknowns);
    matrix_transpose(&departure);
    rows[1] = stencils_of(departure, &sides[1], unknowns);
    matrix_free(departure);
}

static mpq_t *quadrature_of(const conditions *c, mpq_t *unknowns)
{
    int one = 2 * c->width;
    mpq_t *weights = rationals_new(c->width);
    for (int n = 0; n < c->width; n++)
        mpq_div(weights[n], unknowns[weight_index(c, n)], unknowns[one]);
    return weights;
}

/* Wc D- 1: what the derivative of a constant leaves at the wall. */
static mpq_t *extrapolation_of(const wall_closure *closure)
{
    mpq_t *sums = rationals_new(closure->points);
    for (int j = 0; j < closure->width; j++) {
        for (int i = 0; i < closure->points; i++)
            mpq_add(sums[j], sums[j], closure->rows[1][0][j * closure->points + i]);
        mpq_mul(sums[j], sums[j], closure->centre_weights[j]);
    }
    return sums;
}

static wall_closure derive(int order)
{
    int width = widths[order / 2 - 1];
    wall_closure closure = {.order = order, .width = width, .points = width + order / 2};
    conditions all[2][2];
    for (int i = 0; i < 4; i++)
        all[i / 2][i % 2] = conditions_new(order, width, i / 2, i % 2);
    matrix unknowns = nearest_weights(order, width, all);
    for (int derivative = 0; derivative < 2; derivative++)
        set_stencils(closure.rows[derivative], all[derivative], unknowns.entries);
    closure.centre_weights = quadrature_of(&all[0][0], unknowns.entries);
    closure.face_weights = quadrature_of(&all[0][1], unknowns.entries);
    closure.extrapolation = extrapolation_of(&closure);
    matrix_free(unknowns);
    for (int i = 0; i < 4; i++)
        conditions_free(&all[i / 2][i % 2]);
    return closure;
}

const wall_closure *wall_closure_of(int order)
{
    static wall_closure kept[MAX_WALL_ORDER / 2];
    if (order < 2 || order > MAX_WALL_ORDER || order % 2)
        fail(EXIT_USAGE, "walls have closures at the even orders from 2 to %d, not at order %d",
             MAX_WALL_ORDER, order);
    wall_closure *closure = &kept[order / 2 - 1];
    if (!closure->order)
        *closure = derive(order);
    return closure;
}
