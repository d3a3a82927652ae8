#include "recipes/stencils.h"

enum {
    TO_FACES = 0,
    TO_CENTRES = -1
};

/* The k-th pair lies at k + 1 and -k around a face, and one lower around a centre. */
static expr right_of(const scheme *s, expr f, int a, int k, int target)
{
    return shift(f, sweep_axis(s, a), target + k + 1);
}

static expr left_of(const scheme *s, expr f, int a, int k, int target)
{
    return shift(f, sweep_axis(s, a), target - k);
}

/* From the outside in, so that the small terms are added first. */
static expr sum_of_pairs(const scheme *s, const expr *weights, expr (*combine)(expr, expr), expr f,
                         int a, int target)
{
    expr sum = s->zero;
    for (int k = s->pairs - 1; k >= 0; k--) {
        expr right = right_of(s, f, a, k, target), left = left_of(s, f, a, k, target);
        sum = add(sum, mul(weights[k], combine(right, left)));
    }
    return sum;
}

expr diff_to_faces(const scheme *s, expr f, int a)
{
    return sum_of_pairs(s, s->alpha, sub, f, a, TO_FACES);
}

expr diff_to_centres(const scheme *s, expr f, int a)
{
    return sum_of_pairs(s, s->alpha, sub, f, a, TO_CENTRES);
}

expr interp_to_faces(const scheme *s, expr f, int a)
{
    return sum_of_pairs(s, s->beta, add, f, a, TO_FACES);
}

expr interp_to_centres(const scheme *s, expr f, int a)
{
    return sum_of_pairs(s, s->beta, add, f, a, TO_CENTRES);
}

expr transfer(const scheme *s, expr f, int a, int b)
{
    return a == b ? f : interp_to_faces(s, named(interp_to_centres(s, f, b), "centred"), a);
}

int mean_index(const scheme *s, int a, int k)
{
    return 1 + a * s->pairs + k;
}

void put_means(const scheme *s, gas cell, pair_mean *mean, expr *thermo)
{
    FOR_AXES (s, a) {
        for (int k = 0; k < s->pairs; k++) {
            const gas left = gas_shift(cell, sweep_axis(s, a), -k);
            const gas right = gas_shift(cell, sweep_axis(s, a), k + 1);
            thermo[mean_index(s, a, k)] = named(mean(s, left, right), "mean%d%d", a, k);
        }
    }
}

expr pair_diff_to_faces(scheme *s, expr f, int a)
{
    expr sum = s->zero;
    for (int k = s->pairs - 1; k >= 0; k--) {
        expr mean = fetch(s, STG_TERM_THERMO, mean_index(s, a, k));
        expr right = right_of(s, f, a, k, TO_FACES), left = left_of(s, f, a, k, TO_FACES);
        sum = add(sum, mul(s->alpha[k], mul(mean, sub(right, left))));
    }
    return sum;
}

static expr carried_at(const scheme *s, expr mean, expr f, int a, int face)
{
    expr mean_there = shift_or_repeat(mean, sweep_axis(s, a), face);
    return mul(mean_there, shift(f, sweep_axis(s, a), face));
}

expr pair_diff_to_centres(scheme *s, expr f, int a)
{
    expr sum = s->zero;
    for (int k = s->pairs - 1; k >= 0; k--) {
        expr mean = fetch(s, STG_TERM_THERMO, mean_index(s, a, k));
        expr right = carried_at(s, mean, f, a, k), left = carried_at(s, mean, f, a, -k - 1);
        sum = add(sum, mul(s->alpha[k], sub(right, left)));
    }
    return sum;
}
