/* Compressible waves: the density varies in the continuity equation, but nothing is advected. */
#include "recipes/recipes.h"

static void rate(scheme *s, expr *out)
{
    out[0] = times(-1, divr(s, flux(s, fetch_vector(s, STG_TERM_STATE, 1))));
    expr potential = times(-1, fetch(s, STG_TERM_THERMO, 0));
    put_vector(s, s->setting.basin ? rgrad(s, potential) : gradient(s, potential), out + 1);
}

/* dQ/dS */
static expr mean(const scheme *s, gas left, gas right)
{
    const slopes across = s->setting.equation->slopes(left, right);
    return quotient_ratio(across.q, across.s);
}

typedef struct {
    expr q, s;
} potentials;

/* Q and S of the cell, taken as 0 at the reference density. */
static potentials potentials_from(scheme *s, expr reference_density)
{
    const state_equation *equation = s->setting.equation;
    const gas reference = gas_at(equation, reference_density), cell = gas_at(equation, density(s));
    const slopes across = equation->slopes(reference, cell);
    expr rise = mul(physical(s, STG_PARAMETER_C2), gas_log_ratio(reference, cell));
    expr checked = where_positive(density(s), rise);
    return (potentials){mul(checked, quotient_value(across.q)),
                        mul(checked, quotient_value(across.s))};
}

static void thermo(scheme *s, expr *out)
{
    const potentials here = potentials_from(s, constant(s->graph, 1));
    out[0] = s->setting.basin ? named(here.s, "potential") : named(here.q, "enthalpy");
    put_means(s, gas_at(s->setting.equation, density(s)), mean, out);
}

/* The force that conserves energy with a basin's means is -rGRAD S here, and -rGRAD Q for `euler`.
 */
static void euler_thermo(scheme *s, expr *out)
{
    out[0] = named(potentials_from(s, constant(s->graph, 1)).q, "enthalpy");
    put_means(s, (gas){.rho = density(s)}, NULL, out);
}

static void internal(scheme *s, expr *out)
{
    expr rho0 = physical(s, STG_PARAMETER_RHO0);
    const potentials here = potentials_from(s, rho0);
    out[0] = mul(rho0, sub(mul(density(s), here.s), here.q));
}

static void sound(scheme *s, expr *out)
{
    out[0] = gas_sound_speed(s->setting.equation, density(s));
}

const recipe compressible_recipes[] = {
    {STG_TERM_RATE, COMPRESSIBLE, PERIODIC | HOT, rate},
    {STG_TERM_RATE, COMPRESSIBLE, BASIN, rate},
    {STG_TERM_THERMO, COMPRESSIBLE, PER_EQUATION | PER_FORM, thermo},
    {STG_TERM_THERMO, EULER, PER_EQUATION | BASIN, euler_thermo},
    {STG_TERM_INTERNAL, COMPRESSIBLE, PER_EQUATION, internal},
    {STG_TERM_SOUND, COMPRESSIBLE | EULER, PER_EQUATION, sound},
    {0},
};
