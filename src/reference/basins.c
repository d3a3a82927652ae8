/* The cases that have a basin of their own: the unit box, or the ring between the radii 1/2 and 1.
 */
#include "lib/status.h"
#include "reference/case_parts.h"

static double root_between(double (*f)(double), double low, double high)
{
    const bool rises = f(low) < 0;
    for (int halving = 0; halving < 60; halving++) {
        const double middle = (low + high) / 2;
        *((f(middle) < 0) == rises ? &low : &high) = middle;
    }
    return low;
}

static stg_status install(stg_case *self, stg_flow_function *flow)
{
    self->closed_form = flow;
    self->exact = true;
    return STG_OK;
}

/* ---- Standing waves. Their velocity is given only at the start, where it is 0. ---- */

static void seiche_flow(void *context, const double position[3], stg_flow *flow)
{
    const stg_case *self = context;
    double shape = 1, square = 0;
    for (int a = 0; a < self->box.dim; a++) {
        const double k = (3 - a) * M_PI;
        shape *= cos(k * position[a]);
        square += k * k;
    }
    flow->density = shape * cos(self->medium.c * sqrt(square) * self->time);
}

stg_status stg_seiche_prepare(stg_case *self, stg_error *error)
{
    (void)error;
    return install(self, seiche_flow);
}

/* Of the Bessel function of order 2 that is given. */
static double slope(double (*bessel)(int, double), double x)
{
    return (bessel(1, x) - bessel(3, x)) / 2;
}

/* Of the mode with two waves round the ring that is level at the outer wall. */
static double slope_at_inner_wall(double k)
{
    return slope(jn, k / 2) * slope(yn, k) - slope(yn, k / 2) * slope(jn, k);
}

static void sloshing_flow(void *context, const double position[3], stg_flow *flow)
{
    const stg_case *self = context;
    const double k = self->root, r = hypot(position[0], position[1]);
    const double radial = jn(2, k * r) * slope(yn, k) - yn(2, k * r) * slope(jn, k);
    flow->density =
        radial * cos(2 * atan2(position[1], position[0])) * cos(self->medium.c * k * self->time);
}

stg_status stg_sloshing_prepare(stg_case *self, stg_error *error)
{
    (void)error;
    self->root = root_between(slope_at_inner_wall, 6, 8);
    return install(self, sloshing_flow);
}

/* ---- Steady currents ---- */

static const double SWIRL = 0.3, DISCHARGE = 0.3, SILL = 0.2;

static double gravity(const stg_case *self)
{
    return self->medium.c * self->medium.c;
}

static double ridges(const double position[3])
{
    return 0.2 * sin(6 * hypot(position[0], position[1]));
}

static void eddy_flow(void *context, const double position[3], stg_flow *flow)
{
    const stg_case *self = context;
    const double r = hypot(position[0], position[1]), speed = SWIRL * r * r;
    flow->density =
        1 + speed * (speed / 4 + self->coriolis * r / 3) / gravity(self) - ridges(position);
    flow->velocity[0] = -SWIRL * r * position[1];
    flow->velocity[1] = SWIRL * r * position[0];
    flow->tracer = 1 + r / 2;
}

stg_status stg_eddy_prepare(stg_case *self, stg_error *error)
{
    (void)error;
    self->bottom = ridges;
    self->exact_tracer = true;
    return install(self, eddy_flow);
}

static double sill(const double position[3])
{
    return SILL * exp(-pow((position[0] - 0.5) / 0.1, 2));
}

/* Newton's method on Bernoulli's equation, which from above finds the slower of its two flows. */
static void bump_flow(void *context, const double position[3], stg_flow *flow)
{
    const double kinetic = DISCHARGE * DISCHARGE / (2 * gravity(context));
    const double head = 1 + kinetic - sill(position);
    double h = head;
    for (double before = INFINITY; h < before;) {
        before = h;
        h -= (h + kinetic / (h * h) - head) / (1 - 2 * kinetic / (h * h * h));
    }
    flow->density = h;
    flow->velocity[0] = DISCHARGE / h;
    flow->tracer = 1;
}

stg_status stg_bump_prepare(stg_case *self, stg_error *error)
{
    const double froude_squared = DISCHARGE * DISCHARGE / gravity(self);
    if (froude_squared >= 1 || 1 + froude_squared / 2 - SILL <= 1.501 * cbrt(froude_squared))
        return STG_FAIL(
            error, STG_INVALID,
            "gravity, %g, is too weak for the case `bump`: its flow would not be subcritical",
            gravity(self));
    self->bottom = sill;
    self->discharge = DISCHARGE;
    return install(self, bump_flow);
}

/* ---- Stoker's dam break, from the depth 1 into a shallower one. Speeds are in units of c. ---- */

static const double SHALLOW = 0.1;

/* The velocity behind the fan, less that behind the bore, at this depth between them. */
static double velocity_mismatch(double h)
{
    return 2 * (1 - sqrt(h)) - (h - SHALLOW) * sqrt((h + SHALLOW) / (2 * SHALLOW * h));
}

static void dam_break_flow(void *context, const double position[3], stg_flow *flow)
{
    const stg_case *self = context;
    const double x = position[0] - 0.5, reach = self->medium.c * self->time, middle = self->root;
    const double bore = 2 * (1 - sqrt(middle)) * middle / (middle - SHALLOW);
    flow->density = x >= bore * reach ? SHALLOW
                    : x <= -reach     ? 1
                                      : fmax(middle, pow((2 - x / reach) / 3, 2));
    flow->tracer = 1;
}

stg_status stg_dam_break_prepare(stg_case *self, stg_error *error)
{
    (void)error;
    self->root = root_between(velocity_mismatch, SHALLOW, 1);
    self->default_end = 0.3 / self->medium.c;
    self->bore_until = 0.5 / self->medium.c;
    return install(self, dam_break_flow);
}
