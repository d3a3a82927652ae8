/* What may be added to a model's rate, and the account of what that takes away. */
#include "recipes/recipes.h"

static expr rate_so_far(scheme *s, int field)
{
    return fetch(s, STG_TERM_RATE, field);
}

/* The adjoint of Interp, so that a force at the centres does the work that it should. */
static expr to_centres(const scheme *s, expr f, int b)
{
    return mul(mu_inverse(s), interp_to_centres(s, named(mul(frame_weight(s, b), f), "part"), b));
}

static vector centred_velocity(scheme *s)
{
    vector centred = {0};
    FOR_AXES (s, b)
        centred.at[b] = named(to_centres(s, fetch(s, STG_TERM_VELOCITY, b), b), "centred%d", b);
    return centred;
}

/* Adds a force that is given at the centres, along the frames. */
static void add_force(scheme *s, vector force, expr *out)
{
    FOR_AXES (s, b)
        out[b] = add(rate_so_far(s, 1 + b), interp(s, force.at[b]).at[b]);
}

static void rotation(scheme *s, expr *out)
{
    if (s->dim != 2)
        return;
    expr spin = mul(named(input(s->graph, STG_TERM_GEOMETRY, STG_ROTATION), "f"), density(s));
    const vector v = centred_velocity(s);
    add_force(s, (vector){{mul(spin, v.at[1]), times(-1, mul(spin, v.at[0]))}}, out);
}

static void drag(scheme *s, expr *out)
{
    expr strength = named(parameter(s->graph, STG_PARAMETER_DRAG), "drag");
    const vector v = centred_velocity(s);
    add_force(s, scaled(s, times(-1, mul(strength, length(s, v))), v), out);
}

/* ---- Shocks ---- */

/* The root of the volume. On a uniform grid, kernels have that in the flux factors. */
static expr cell_size(const scheme *s)
{
    expr inverse = cell_inverse(s);
    FOR_AXES (s, a)
        inverse = s->setting.curvilinear ? inverse : mul(inverse, flux_factor(s, a, a));
    if (s->dim == 3)
        return exponential(times(-1.0 / 3, logarithm(inverse)));
    return divide(constant(s->graph, 1), s->dim == 2 ? apply(OP_SQRT, inverse) : inverse);
}

/* Zero in an expansion. Its part that is linear in the jump fades out where the flow is smooth. */
static expr viscous_pressure(scheme *s, expr expansion)
{
    expr squeeze = times(-1, expansion);
    expr jump = named(mul(cell_size(s), maximum(squeeze, s->zero)), "jump");
    expr c = fetch(s, STG_TERM_SOUND, 0);
    expr damping = times(0.5, divide(mul(c, jump), add(jump, times(0.005, c))));
    return named(mul(mul(density(s), jump), add(jump, damping)), "viscous");
}

/* Where the face unknowns are the velocity, a force is divided by the reference density. */
static expr inertia(const scheme *s)
{
    return ADVECTIVE & 1U << s->setting.model ? constant(s->graph, 1)
                                              : physical(s, STG_PARAMETER_RHO0);
}

static void resist_compression(scheme *s, expr expansion, expr *out)
{
    const vector force = gradient(s, viscous_pressure(s, expansion));
    FOR_AXES (s, b)
        out[b] =
            sub(rate_so_far(s, 1 + b), mul(divide(constant(s->graph, 1), inertia(s)), force.at[b]));
}

static void shocks(scheme *s, expr *out)
{
    resist_compression(s, divergence(s, fetch_vector(s, STG_TERM_VELOCITY, 0)), out);
}

/* DIV lets nothing through the sides, so alone it would take an outflow for a compression. */
static void open_shocks(scheme *s, expr *out)
{
    expr leaving = divide(mul(cell_inverse(s), fetch(s, STG_TERM_OUTFLOW, 0)), density(s));
    resist_compression(s, add(divergence(s, fetch_vector(s, STG_TERM_VELOCITY, 0)), leaving), out);
}

/* ---- Open sides ---- */

static void linear_outflow(scheme *s, expr *out)
{
    out[0] = sub(rate_so_far(s, 0), mul(cell_inverse(s), fetch(s, STG_TERM_OUTFLOW, 0)));
}

/* The momentum that leaves is split as ADVEC is. */
static void water_outflow(scheme *s, expr *out)
{
    linear_outflow(s, out);
    FOR_AXES (s, b) {
        expr leaving = interp_amount(s, fetch(s, STG_TERM_OUTFLOW, 0), b);
        expr sum = mul(fetch(s, STG_TERM_VELOCITY, b), leaving);
        FOR_AXES (s, c) {
            expr carried = interp_amount(s, fetch(s, STG_TERM_OUTFLOW, 1 + c), b);
            sum = add(sum, mul(frame(s, b, c), carried));
        }
        out[1 + b] = sub(rate_so_far(s, 1 + b), times(0.5, sum));
    }
}

static void sponge(scheme *s, expr *out)
{
    expr level = s->setting.model == STG_LINEAR ? density(s) : add(density(s), bottom(s));
    expr excess =
        sub(mul(fetch(s, STG_TERM_SPONGE, 0), level), fetch(s, STG_TERM_SPONGE, 1 + s->dim));
    out[0] = sub(rate_so_far(s, 0), excess);
    FOR_AXES (s, b)
        out[1 + b] = sub(rate_so_far(s, 1 + b),
                         mul(fetch(s, STG_TERM_SPONGE, 1 + b), fetch(s, STG_TERM_STATE, 1 + b)));
}

static expr change_of_rate(scheme *s, int field)
{
    return sub(rate_so_far(s, field), fetch(s, STG_TERM_IDEAL_RATE, field));
}

/* The tracer goes with the mass. At an open side, half of that is at its upwind value. */
static void open_tracer_rate(scheme *s, expr *out)
{
    expr leaving = mul(tracer(s), fetch(s, STG_TERM_OUTFLOW, 0));
    expr upwind = mul(cell_inverse(s), sub(fetch(s, STG_TERM_OUTFLOW, 1 + s->dim), leaving));
    expr change = sub(mul(tracer(s), change_of_rate(s, 0)), times(0.5, upwind));
    out[0] = add(fetch(s, STG_TERM_TRACER_RATE, 0), change);
}

/* ---- Losses ---- */

/* What a unit of mass adds to the energy, at fixed face unknowns. Only a basin can lose mass. */
static expr energy_of_mass(scheme *s)
{
    if (!s->setting.basin)
        return s->zero;
    expr head = fetch(s, STG_TERM_THERMO, 0);
    if (!(ADVECTIVE & 1U << s->setting.model))
        return head;
    FOR_AXES (s, b) {
        expr v = fetch(s, STG_TERM_VELOCITY, b);
        head = sub(head, times(0.5, to_centres(s, mul(v, v), b)));
    }
    return head;
}

static void loss_share(scheme *s, expr *out)
{
    expr step = named(parameter(s->graph, STG_PARAMETER_STEP), "h");
    expr duration = times(-1, mul(step, coefficient(s->graph, 0)));
    expr mass = divide(change_of_rate(s, 0), cell_inverse(s));
    expr power = weighted(s, 0, mul(mass, energy_of_mass(s)));
    FOR_AXES (s, b) {
        expr force = divide(mul(inertia(s), change_of_rate(s, 1 + b)), face_inverse(s, b));
        power = add(power, weighted(s, 1 + b, mul(force, fetch(s, STG_TERM_VELOCITY, b))));
    }
    out[0] = mul(duration, weighted(s, 0, mass));
    out[1] = mul(duration, power);
}

const recipe source_recipes[] = {
    {STG_TERM_WITH_ROTATION, SHALLOW_WATER, 0, rotation},
    {STG_TERM_WITH_DRAG, SHALLOW_WATER, 0, drag},
    {STG_TERM_WITH_SHOCKS, COMPRESSIBLE, 0, shocks},
    {STG_TERM_WITH_SHOCKS, ADVECTIVE, 0, shocks},
    {STG_TERM_OPEN_SHOCKS, SHALLOW_WATER, BASIN, open_shocks},
    {STG_TERM_WITH_OUTFLOW, LINEAR, BASIN, linear_outflow},
    {STG_TERM_WITH_OUTFLOW, SHALLOW_WATER, BASIN, water_outflow},
    {STG_TERM_WITH_SPONGE, LINEAR, BASIN, sponge},
    {STG_TERM_WITH_SPONGE, SHALLOW_WATER, BASIN, sponge},
    {STG_TERM_OPEN_TRACER_RATE, LINEAR | SHALLOW_WATER, BASIN, open_tracer_rate},
    {STG_TERM_LOSS_SHARE, LINEAR | COMPRESSIBLE, PER_FORM, loss_share},
    {STG_TERM_LOSS_SHARE, ADVECTIVE, PER_FORM, loss_share},
    {0},
};
