#include "recipes/stencils.h"

#include "graph/stencils.h"

expr diff_to_faces(const scheme *s, expr f, int a)
{
    return along_line(s->line[1][1], f, sweep_axis(s, a));
}

expr diff_to_centres(const scheme *s, expr f, int a)
{
    return along_line(s->line[1][0], f, sweep_axis(s, a));
}

expr interp_to_faces(const scheme *s, expr f, int a)
{
    return along_line(s->line[0][1], f, sweep_axis(s, a));
}

expr interp_to_centres(const scheme *s, expr f, int a)
{
    return along_line(s->line[0][0], f, sweep_axis(s, a));
}

expr transfer(const scheme *s, expr f, int a, int b)
{
    return a == b ? f : interp_to_faces(s, named(interp_to_centres(s, f, b), "centred"), a);
}

int mean_index(const scheme *s, int a, int k)
{
    return 1 + (s->setting.basin ? a : a * s->pairs + k);
}

void put_means(const scheme *s, gas cell, pair_mean *mean, expr *thermo)
{
    FOR_AXES (s, a) {
        if (s->setting.basin) {
            thermo[mean_index(s, a, 0)] = named(interp_to_faces(s, cell.rho, a), "mean%d", a);
            continue;
        }
        for (int k = 0; k < s->pairs; k++) {
            const gas left = gas_shift(cell, sweep_axis(s, a), -k);
            const gas right = gas_shift(cell, sweep_axis(s, a), k + 1);
            thermo[mean_index(s, a, k)] = named(mean(s, left, right), "mean%d%d", a, k);
        }
    }
}

expr pair_diff_to_faces(scheme *s, expr f, int a)
{
    if (s->setting.basin)
        return mul(fetch(s, STG_TERM_THERMO, mean_index(s, a, 0)), diff_to_faces(s, f, a));
    expr sum = s->zero;
    for (int k = s->pairs - 1; k >= 0; k--) {
        expr mean = fetch(s, STG_TERM_THERMO, mean_index(s, a, k));
        expr right = shift(f, sweep_axis(s, a), k + 1), left = shift(f, sweep_axis(s, a), -k);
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
    if (s->setting.basin)
        return diff_to_centres(s, mul(fetch(s, STG_TERM_THERMO, mean_index(s, a, 0)), f), a);
    expr sum = s->zero;
    for (int k = s->pairs - 1; k >= 0; k--) {
        expr mean = fetch(s, STG_TERM_THERMO, mean_index(s, a, k));
        expr right = carried_at(s, mean, f, a, k), left = carried_at(s, mean, f, a, -k - 1);
        sum = add(sum, mul(s->alpha[k], sub(right, left)));
    }
    return sum;
}
