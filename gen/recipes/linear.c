/* Linear waves. The face unknowns are the velocity, here and in `compressible`. */
#include "recipes/recipes.h"

static expr potential(scheme *s)
{
    return mul(divide(physical(s, STG_PARAMETER_C2), physical(s, STG_PARAMETER_RHO0)), density(s));
}

static void rate(scheme *s, expr *out)
{
    const vector v = fetch_vector(s, STG_TERM_STATE, 1);
    out[0] = divergence(s, scaled(s, times(-1, physical(s, STG_PARAMETER_RHO0)), v));
    put_vector(s, gradient(s, times(-1, potential(s))), out + 1);
}

/* Mass travels at the reference density, and so does a tracer. */
static void thermo(scheme *s, expr *out)
{
    out[0] = potential(s);
    FOR_AXES (s, a)
        for (int k = 0; k < s->pairs; k++)
            out[mean_index(s, a, k)] = physical(s, STG_PARAMETER_RHO0);
}

static void internal(scheme *s, expr *out)
{
    out[0] = times(0.5, mul(potential(s), density(s)));
}

static void speed(scheme *s, expr *out)
{
    out[0] = apply(OP_SQRT, physical(s, STG_PARAMETER_C2));
}

static void velocity(scheme *s, expr *out)
{
    put_vector(s, fetch_vector(s, STG_TERM_STATE, 1), out);
}

static void unknowns(scheme *s, expr *out)
{
    put_vector(s, fetch_vector(s, STG_TERM_ARGUMENT, 0), out);
}

static void momentum(scheme *s, expr *out)
{
    const vector v = fetch_vector(s, STG_TERM_STATE, 1);
    put_vector(s, scaled(s, physical(s, STG_PARAMETER_RHO0), v), out);
}

const recipe linear_recipes[] = {
    {STG_TERM_RATE, LINEAR, HOT | PER_FORM, rate},
    {STG_TERM_STAGE, LINEAR, HOT | PER_FORM, describe_stage},
    {STG_TERM_SERIES, LINEAR, HOT | PER_FORM, describe_series},
    {STG_TERM_THERMO, LINEAR, PER_FORM, thermo},
    {STG_TERM_INTERNAL, LINEAR, 0, internal},
    {STG_TERM_SPEED, LINEAR, 0, speed},
    {STG_TERM_VELOCITY, LINEAR | COMPRESSIBLE, 0, velocity},
    {STG_TERM_UNKNOWNS, LINEAR | COMPRESSIBLE, 0, unknowns},
    {STG_TERM_MOMENTUM, LINEAR | COMPRESSIBLE, 0, momentum},
    {0},
};
