/* The recipes that follow from any model's own: the operators, the tracer, and the totals. */
#include "recipes/recipes.h"

#include <math.h>

static expr scalar_argument(scheme *s)
{
    return fetch(s, STG_TERM_ARGUMENT, 0);
}

static vector vector_argument(scheme *s)
{
    return fetch_vector(s, STG_TERM_ARGUMENT, 0);
}

static vector velocity_flux(scheme *s)
{
    return flux(s, fetch_vector(s, STG_TERM_VELOCITY, 0));
}

static void apply_div(scheme *s, expr *out)
{
    out[0] = divergence(s, vector_argument(s));
}

static void apply_grad(scheme *s, expr *out)
{
    put_vector(s, gradient(s, scalar_argument(s)), out);
}

static void apply_divr(scheme *s, expr *out)
{
    out[0] = divr(s, flux(s, vector_argument(s)));
}

static void apply_rgrad(scheme *s, expr *out)
{
    put_vector(s, rgrad(s, scalar_argument(s)), out);
}

static void apply_advec_scalar(scheme *s, expr *out)
{
    out[0] = advec_scalar(s, velocity_flux(s), vector_argument(s));
}

static void apply_interp(scheme *s, expr *out)
{
    put_vector(s, interp(s, scalar_argument(s)), out);
}

static void apply_advec(scheme *s, expr *out)
{
    put_vector(s, advec_and_gradient(s, velocity_flux(s), vector_argument(s), s->zero), out);
}

static void to_cartesian(scheme *s, expr *out)
{
    put_vector(s, cartesian(s, fetch_vector(s, STG_TERM_VELOCITY, 0)), out);
}

static void from_cartesian(scheme *s, expr *out)
{
    const vector u = vector_argument(s);
    FOR_AXES (s, b) {
        out[b] = s->zero;
        FOR_AXES (s, c)
            out[b] = add(out[b], mul(frame(s, b, c), interp_to_faces(s, u.at[c], b)));
    }
}

/* What D and I multiply a wave by, if it turns by this angle from cell to cell. */
typedef struct {
    double difference, interpolation;
} gains;

static gains gains_at(const scheme *s, double angle)
{
    gains g = {0};
    for (int k = 0; k < s->pairs; k++) {
        g.difference += 2 * s->alpha[k]->value * sin((k + 0.5) * angle);
        g.interpolation += 2 * s->beta[k]->value * cos((k + 0.5) * angle);
    }
    return g;
}

/* How strongly differences along axis a enter component b. Along a single cell there are none. */
static expr coupling(const scheme *s, int a, int b)
{
    expr holds_waves = named(parameter(s->graph, STG_PARAMETER_HOLDS_WAVES + a), "waves%d", a);
    return mul(holds_waves, apply(OP_ABS, flux_factor(s, a, b)));
}

/* The most that component b of the gradient can amplify a wave. Its terms across other axes are
 * interpolated, which damps the short waves that the term along b favours. */
static expr largest_gain(const scheme *s, int b)
{
    enum {
        ANGLES = 16
    };
    expr along = coupling(s, b, b), across = s->zero;
    FOR_AXES (s, a)
        if (a != b && !is_constant(flux_factor(s, a, b), 0))
            across = add(across, coupling(s, a, b));
    double transferred = 0;
    for (int i = 0; i <= ANGLES; i++) {
        const gains g = gains_at(s, M_PI * i / ANGLES);
        transferred = fmax(transferred, g.difference * g.interpolation);
    }
    expr largest = maximum(times(gains_at(s, M_PI).difference, along), times(transferred, across));
    for (int i = ANGLES / 4; i < ANGLES && across != s->zero; i++) {
        const gains g = gains_at(s, M_PI * i / ANGLES);
        largest = maximum(
            largest, add(times(g.difference, along), times(transferred * g.interpolation, across)));
    }
    return largest;
}

static void speed(scheme *s, expr *out)
{
    out[0] = add(fetch(s, STG_TERM_SOUND, 0), length(s, fetch_vector(s, STG_TERM_VELOCITY, 0)));
}

/* The signal speed times the largest wave number, as if the cell's geometry held everywhere. */
static void frequency(scheme *s, expr *out)
{
    vector gain = {0};
    FOR_AXES (s, b)
        gain.at[b] = largest_gain(s, b);
    expr local = mul(cell_inverse(s), length(s, gain));
    expr limit = named(parameter(s->graph, STG_PARAMETER_WAVE_NUMBER), "wave_number");
    out[0] = mul(fetch(s, STG_TERM_SPEED, 0), if_less(limit, local, limit, local));
}

static expr tracer_density(scheme *s)
{
    return fetch(s, STG_TERM_STATE, 1 + s->dim);
}

expr tracer(scheme *s)
{
    return named(where_positive(density(s), divide(tracer_density(s), density(s))), "tracer");
}

static void tracer_rate(scheme *s, expr *out)
{
    out[0] = times(-1, advec_tracer(s, velocity_flux(s), tracer(s)));
}

/* An unused entry may hold a NaN. */
expr weighted(scheme *s, int where, expr share)
{
    if (!s->setting.basin)
        return share;
    expr factor = fetch(s, STG_TERM_WEIGHT, where);
    return if_less(s->zero, factor, mul(factor, share), s->zero);
}

static void put_share(scheme *s, expr per_volume, expr *out)
{
    out[1] = weighted(s, 0, divide(per_volume, cell_inverse(s)));
    out[0] = apply(OP_ABS, out[1]);
}

static void mass_share(scheme *s, expr *out)
{
    put_share(s, density(s), out);
}

static void tracer_share(scheme *s, expr *out)
{
    put_share(s, tracer_density(s), out);
    out[2] = weighted(s, 0, mul(divide(tracer_density(s), cell_inverse(s)), tracer(s)));
}

static expr face_momentum(scheme *s, int b)
{
    return divide(fetch(s, STG_TERM_MOMENTUM, b), face_inverse(s, b));
}

static void momentum_share(scheme *s, expr *out)
{
    vector share = {0};
    FOR_AXES (s, b)
        share.at[b] = weighted(s, 1 + b, face_momentum(s, b));
    out[0] = length(s, share);
    FOR_AXES (s, c) {
        out[1 + c] = s->zero;
        FOR_AXES (s, b)
            out[1 + c] = add(out[1 + c], mul(frame(s, b, c), share.at[b]));
    }
}

static void energy_share(scheme *s, expr *out)
{
    expr kinetic = s->zero;
    FOR_AXES (s, b) {
        expr twice = mul(face_momentum(s, b), fetch(s, STG_TERM_VELOCITY, b));
        kinetic = add(kinetic, times(0.5, weighted(s, 1 + b, twice)));
    }
    put_share(s, fetch(s, STG_TERM_INTERNAL, 0), out);
    out[0] = add(out[0], kinetic);
    out[1] = add(out[1], kinetic);
}

const recipe common_recipes[] = {
    {STG_TERM_DIV, ALL_MODELS, 0, apply_div},
    {STG_TERM_GRAD, ALL_MODELS, 0, apply_grad},
    {STG_TERM_DIVR, NONLINEAR, PER_FORM | COLD, apply_divr},
    {STG_TERM_RGRAD, NONLINEAR, PER_FORM | COLD, apply_rgrad},
    {STG_TERM_ADVEC_SCALAR, NONLINEAR, PER_FORM | COLD, apply_advec_scalar},
    {STG_TERM_INTERP, ADVECTIVE, COLD, apply_interp},
    {STG_TERM_ADVEC, ADVECTIVE, PER_FORM | COLD, apply_advec},
    {STG_TERM_CARTESIAN, ALL_MODELS, 0, to_cartesian},
    {STG_TERM_COMPONENTS, ALL_MODELS, COLD, from_cartesian},
    {STG_TERM_SPEED, NONLINEAR, 0, speed},
    {STG_TERM_FREQUENCY, ALL_MODELS, 0, frequency},
    {STG_TERM_TRACER_RATE, ALL_MODELS, PER_FORM, tracer_rate},
    {STG_TERM_MASS_SHARE, ALL_MODELS, PER_FORM, mass_share},
    {STG_TERM_MOMENTUM_SHARE, ALL_MODELS, PER_FORM, momentum_share},
    {STG_TERM_ENERGY_SHARE, ALL_MODELS, PER_FORM, energy_share},
    {STG_TERM_TRACER_SHARE, ALL_MODELS, PER_FORM, tracer_share},
    {0},
};
