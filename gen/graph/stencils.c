#include "graph/stencils.h"

#include <math.h>

typedef struct {
    const line_stencil *line;
    expr field;
    int axis;
} application;

static expr tap(const application *a, int number)
{
    return shift(a->field, a->axis, a->line->first + number);
}

static expr weighted(const application *a, int number, expr value)
{
    expr w = weight(a->field->owner, a->line->weights[number]);
    return mul(named(w, "weight"), value);
}

/* Whether each weight is `sign` times that of its mirror image. */
static bool has_symmetry(const line_stencil *line, int sign)
{
    for (int low = 0, high = line_taps(line) - 1; low <= high; low++, high--) {
        mpq_srcptr a = line->weights[low], b = line->weights[high];
        if (mpq_sgn(a) != sign * mpq_sgn(b) || mpz_cmpabs(mpq_numref(a), mpq_numref(b)) != 0 ||
            mpz_cmp(mpq_denref(a), mpq_denref(b)) != 0)
            return false;
    }
    return true;
}

/* From the outside in, so that the small terms are added first. Each pair is taken less `base`, and
 * the innermost `skipped` taps of the upper half are left out. */
static expr sum_of_pairs(const application *a, expr (*combine)(expr, expr), expr base, int skipped)
{
    const int taps = line_taps(a->line);
    expr sum = constant(a->field->owner, 0);
    for (int high = taps - 1; high >= taps / 2 + skipped; high--) {
        if (mpq_sgn(a->line->weights[high]) == 0)
            continue;
        expr right = tap(a, high), left = tap(a, taps - 1 - high);
        sum = add(sum, weighted(a, high, sub(combine(right, left), base)));
    }
    return sum;
}

/* A derivative's weights add up to 0, so it may be taken of differences from its heaviest tap. */
static expr sum_of_taps(const application *a)
{
    mpq_t *weights = a->line->weights;
    int heaviest = 0;
    for (int j = 0; j < line_taps(a->line); j++)
        if (fabs(mpq_get_d(weights[j])) > fabs(mpq_get_d(weights[heaviest])))
            heaviest = j;
    expr sum = constant(a->field->owner, 0);
    expr base = a->line->exact.derivative ? tap(a, heaviest) : sum;
    for (int j = line_taps(a->line) - 1; j >= 0; j--)
        if (mpq_sgn(weights[j]) != 0 && tap(a, j) != base)
            sum = add(sum, weighted(a, j, sub(tap(a, j), base)));
    return sum;
}

/* By Horner's rule, which needs no product of its own if the innermost weight is 1. */
static expr nested_differences(const application *a)
{
    const int taps = line_taps(a->line);
    expr sum = sub(tap(a, taps - 1), tap(a, 0));
    mpq_t ratio;
    mpq_init(ratio);
    for (int high = taps - 2; high >= taps / 2; high--) {
        mpq_div(ratio, a->line->weights[high + 1], a->line->weights[high]);
        expr outer = mul(named(weight(a->field->owner, ratio), "ratio"), sum);
        sum = add(sub(tap(a, high), tap(a, taps - 1 - high)), outer);
    }
    mpq_clear(ratio);
    return sum;
}

static expr interior(const application *a)
{
    const int taps = line_taps(a->line), middle = taps / 2;
    expr zero = constant(a->field->owner, 0);
    if (has_symmetry(a->line, -1) && a->line->is_unit)
        return nested_differences(a);
    if (has_symmetry(a->line, -1))
        return sum_of_pairs(a, sub, zero, 0);
    if (!has_symmetry(a->line, 1) || (taps % 2 && !a->line->exact.derivative))
        return sum_of_taps(a);
    if (!a->line->exact.derivative)
        return sum_of_pairs(a, add, zero, 0);
    expr innermost = taps % 2 ? times(2, tap(a, middle)) : add(tap(a, middle), tap(a, middle - 1));
    return sum_of_pairs(a, add, innermost, 1);
}

expr along_line(const line_stencil *line, expr f, int axis)
{
    if (f->uniform)
        return line->exact.derivative ? constant(f->owner, 0) : f;
    if (!line_is_closed(line))
        return interior(&(application){line, f, axis});
    if (is_scaled(f))
        return mul(f->operand[0], along_line(line, f->operand[1], axis));
    /* A closure reads its operand from one array, at whatever cells it needs. */
    expr stored = f->op == OP_SHIFT || f->flat ? copy_of(f) : f;
    expr inside = interior(&(application){line, stored, axis}), source = shift(stored, axis, 0);
    return intern(
        f->owner,
        &(struct node){.op = OP_CLOSURE, .operand = {inside, source}, .index = axis, .line = line});
}

static expr pair_at(expr f, int axis, int cells)
{
    return add(shift(f, axis, cells), shift(f, axis, -cells));
}

expr ring_by_ring(const line_stencil *line, expr f, int dim, expr scale)
{
    /* Six times a value is not exact, so it has to be rounded on its own, as a ring's sum is. */
    expr centre = times(2 * dim, shift(f, 0, 0)), sum = constant(f->owner, 0);
    centre = dim == 3 ? copy_of(centre) : centre;
    for (int cells = line->last; cells > 0; cells--) {
        expr ring = add(pair_at(f, 0, cells), pair_at(f, 2, cells));
        ring = dim == 3 ? add(ring, pair_at(f, 1, cells)) : ring;
        expr factor =
            mul(named(weight(f->owner, line->weights[cells - line->first]), "weight"), scale);
        sum = add(sum, mul(named(factor, "weight"), sub(ring, centre)));
    }
    return sum;
}
