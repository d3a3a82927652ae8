/* The isentropic Euler equations, and shallow water. The face unknowns are the momentum. */
#include "recipes/recipes.h"

static void rate(scheme *s, expr *out)
{
    const vector v = fetch_vector(s, STG_TERM_VELOCITY, 0), F = flux(s, v);
    const vector force = advec_and_gradient(s, F, v, fetch(s, STG_TERM_THERMO, 0));
    out[0] = times(-1, divr(s, F));
    put_vector(s, scaled(s, constant(s->graph, -1), force), out + 1);
}

static void face_density(scheme *s, expr *out)
{
    put_vector(s, interp(s, density(s)), out);
}

static void velocity(scheme *s, expr *out)
{
    const vector rho = interp(s, density(s));
    FOR_AXES (s, b) {
        expr v = divide(fetch(s, STG_TERM_STATE, 1 + b), rho.at[b]);
        out[b] = named(where_positive(rho.at[b], v), "velocity%d", b);
    }
}

static void unknowns(scheme *s, expr *out)
{
    FOR_AXES (s, b)
        out[b] = mul(fetch(s, STG_TERM_FACE_DENSITY, b), fetch(s, STG_TERM_ARGUMENT, b));
}

static void momentum(scheme *s, expr *out)
{
    put_vector(s, fetch_vector(s, STG_TERM_STATE, 1), out);
}

/* ---- Any state equation ---- */

/* dp/dQ */
static expr gas_mean(const scheme *s, gas left, gas right)
{
    const slopes across = s->setting.equation->slopes(left, right);
    return quotient_ratio(across.p, across.q);
}

static expr in_units_of_c2(scheme *s, expr value)
{
    return mul(physical(s, STG_PARAMETER_C2), where_positive(density(s), value));
}

static void gas_thermo(scheme *s, expr *out)
{
    const gas cell = gas_at(s->setting.equation, density(s));
    out[0] = in_units_of_c2(s, s->setting.equation->pressure(cell));
    put_means(s, cell, gas_mean, out);
}

static void gas_internal(scheme *s, expr *out)
{
    const state_equation *equation = s->setting.equation;
    out[0] = in_units_of_c2(s, equation->internal_energy(gas_at(equation, density(s))));
}

/* ---- Shallow water: p = g rho^2 / 2, and Q = g (rho + bottom) ---- */

static expr water_mean(const scheme *s, gas left, gas right)
{
    (void)s;
    return times(0.5, add(left.rho, right.rho));
}

static expr water_pressure(scheme *s)
{
    expr square = named(where_positive(density(s), mul(density(s), density(s))), "rho_squared");
    return mul(times(0.5, physical(s, STG_PARAMETER_G)), square);
}

static void water_internal(scheme *s, expr *out)
{
    out[0] = add(water_pressure(s), mul(physical(s, STG_PARAMETER_G), mul(density(s), bottom(s))));
}

static void water_thermo(scheme *s, expr *out)
{
    expr surface = where_positive(density(s), add(density(s), bottom(s)));
    out[0] = s->setting.basin ? mul(physical(s, STG_PARAMETER_G), surface) : water_pressure(s);
    put_means(s, (gas){.rho = density(s), .log_rho = s->zero}, water_mean, out);
}

static void water_sound(scheme *s, expr *out)
{
    out[0] = apply(OP_SQRT, mul(physical(s, STG_PARAMETER_G), density(s)));
}

const recipe euler_recipes[] = {
    {STG_TERM_RATE, EULER, PER_FORM, rate},
    /* Its means are cheap. */
    {STG_TERM_RATE, SHALLOW_WATER, PER_FORM | HOT | SELF_CONTAINED | WIDE, rate},
    {STG_TERM_FACE_DENSITY, ADVECTIVE, 0, face_density},
    {STG_TERM_VELOCITY, ADVECTIVE, 0, velocity},
    {STG_TERM_UNKNOWNS, ADVECTIVE, 0, unknowns},
    {STG_TERM_MOMENTUM, ADVECTIVE, 0, momentum},
    {STG_TERM_THERMO, EULER, PER_EQUATION | PERIODIC, gas_thermo},
    {STG_TERM_INTERNAL, EULER, PER_EQUATION, gas_internal},
    {STG_TERM_THERMO, SHALLOW_WATER, PER_FORM, water_thermo},
    {STG_TERM_INTERNAL, SHALLOW_WATER, PER_FORM, water_internal},
    {STG_TERM_SOUND, SHALLOW_WATER, 0, water_sound},
    {0},
};
