#include "support/plain_basin.h"

#include "lib/grid.h"
#include "lib/orders.h"
#include "support/plain.h"

#include <math.h>
#include <stdlib.h>

/* Fields have the size of the block, in which a closed axis starts with an unused centre. */
typedef struct {
    plain fields;
    const stg_grid *grid;
    const stg_order *order;
    const stg_config *config;
    stg_geometry geometry;
    triple mean; /* of the density on the faces */
} basin;

enum {
    MEAN,
    SLOPE
};

/* ---- Stencils ---- */

/* What a face takes from a centre, times the face's weight. Both are numbered as in the block. */
static double coupling(const basin *s, int a, int kind, long face, long centre)
{
    const long size = (long)s->fields.cells[a], pairs = s->order->order / 2;
    const stg_wall_weights *walls = s->order->walls;
    const bool closed = s->grid->block.closed[a];
    if (closed && face > size / 2)
        return centre ? (kind ? -1 : 1) * coupling(s, a, kind, size - 1 - face, size - centre) : 0;
    if (closed && centre == 0)
        return 0;
    if (closed && face < walls->width)
        return centre > walls->points ? 0
                                      : walls->quadrature[1][face] *
                                            walls->rows[kind][1][face * walls->points + centre - 1];
    double sum = 0;
    for (long k = 0; k < pairs; k++) {
        const double weight = kind ? s->order->alpha[k] : s->order->beta[k];
        sum += ((face + k + 1 - centre) % size == 0) * weight;
        sum += ((face - k - centre) % size == 0) * (kind ? -weight : weight);
    }
    return sum;
}

static double weight_of(const basin *s, int a, bool on_face, long i)
{
    const long from_low = i - !on_face, from_high = (long)s->fields.cells[a] - 1 - i;
    const long nearest = from_low < from_high ? from_low : from_high;
    const bool near = s->grid->block.closed[a] && nearest >= 0 && nearest < s->order->walls->width;
    return near ? s->order->walls->quadrature[on_face][nearest] : 1;
}

static size_t stride_of(const plain *p, int a)
{
    return a == 0 ? 1 : a == 1 ? p->cells[0] : p->cells[0] * p->cells[1];
}

/* The stencils to the centres are the adjoints of those to the faces. */
static field stencil(basin *s, int a, int kind, bool to_faces, field f)
{
    plain *p = &s->fields;
    const size_t n = p->cells[a], stride = stride_of(p, a);
    double *out = blank(p);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            const double entry = to_faces
                                     ? coupling(s, a, kind, (long)i, (long)j)
                                     : (kind ? -1 : 1) * coupling(s, a, kind, (long)j, (long)i);
            const double weight = entry / weight_of(s, a, to_faces, (long)i);
            for (size_t pile = 0; entry != 0 && pile < p->size; pile += n * stride)
                for (size_t k = pile; k < pile + stride; k++)
                    out[k + i * stride] += weight * f[k + j * stride];
        }
    }
    return out;
}

static field moved(basin *s, int to, int from, field f)
{
    return to == from ? f : stencil(s, to, MEAN, true, stencil(s, from, MEAN, false, f));
}

/* ---- Operators ---- */

static field factor(basin *s, int index)
{
    return s->geometry.factor[index];
}

static triple flux(basin *s, triple v)
{
    plain *p = &s->fields;
    triple F = {{0}};
    FOR_AXES (a) {
        F.of[a] = blank(p);
        FOR_AXES (b)
            F.of[a] = plus(p, F.of[a],
                           times(p, factor(s, STG_FLUX + 3 * a + b), moved(s, a, b, v.of[b])));
    }
    return F;
}

/* Of the product of the two. */
static field divergence(basin *s, triple F, triple f)
{
    plain *p = &s->fields;
    field sum = blank(p);
    FOR_AXES (a)
        sum = plus(p, sum, stencil(s, a, SLOPE, false, times(p, F.of[a], f.of[a])));
    return times(p, sum, factor(s, STG_CELL_INVERSE));
}

/* The sum over a of T_ba (factor[a] weight[a] D+_a g) / Vf_b, the factors `step` apart. */
static field pull(basin *s, int b, int first, int step, triple weight, field g)
{
    plain *p = &s->fields;
    field sum = blank(p);
    FOR_AXES (a) {
        field slope = times(p, weight.of[a], stencil(s, a, SLOPE, true, g));
        sum = plus(p, sum, moved(s, b, a, times(p, factor(s, first + step * a), slope)));
    }
    return times(p, sum, factor(s, STG_FACE_INVERSE + b));
}

static field gradient(basin *s, int b, triple weight, field g)
{
    return pull(s, b, STG_FLUX + b, 3, weight, g);
}

static field interp(basin *s, int b, field f)
{
    plain *p = &s->fields;
    field amount = times(p, factor(s, STG_MU_INVERSE), over(p, f, factor(s, STG_CELL_INVERSE)));
    return times(p, times(p, factor(s, STG_FRAME_WEIGHT + b), factor(s, STG_FACE_INVERSE + b)),
                 stencil(s, b, MEAN, true, amount));
}

static field centred(basin *s, int b, field f)
{
    plain *p = &s->fields;
    return times(p, factor(s, STG_MU_INVERSE),
                 stencil(s, b, MEAN, false, times(p, factor(s, STG_FRAME_WEIGHT + b), f)));
}

static field cartesian(basin *s, triple v, int c)
{
    plain *p = &s->fields;
    field sum = blank(p);
    FOR_AXES (b)
        sum = plus(p, sum, centred(s, b, times(p, factor(s, STG_FRAME + 3 * b + c), v.of[b])));
    return sum;
}

/* ---- Open sides ---- */

/* Each cell's weight in the extrapolation to one side. */
static field extrapolation(basin *s, int a, int side)
{
    plain *p = &s->fields;
    double *out = blank(p);
    for (size_t i = 0; i < p->size; i++) {
        const size_t at = i / stride_of(p, a) % p->cells[a],
                     n = side ? p->cells[a] - 1 - at : at - 1;
        out[i] = n < (size_t)s->order->walls->width ? s->order->walls->extrapolation[n] : 0;
    }
    return out;
}

/* In every cell, the value at the side of its line: of a field at the centres with `weights`, or
 * else of one on the faces. */
static field at_side(basin *s, int a, int side, field weights, field f)
{
    plain *p = &s->fields;
    const size_t stride = stride_of(p, a), n = p->cells[a];
    double *out = blank(p);
    for (size_t i = 0; i < p->size; i++) {
        const size_t start = i - i / stride % n * stride;
        out[i] = weights ? 0 : f[start + (side ? n - 1 : 0) * stride];
        for (size_t j = start + stride; weights && j < start + n * stride; j += stride)
            out[i] += weights[j] * f[j];
    }
    return out;
}

/* Adds the divergence of the mass that leaves, and of each component of its momentum. */
static void let_out(basin *s, int a, int side, field density, field surface, triple v,
                    plain_outside outside, double *leaving, double *const *carried)
{
    plain *p = &s->fields;
    const bool linear = stg_config_model(s->config) == STG_LINEAR;
    field e = extrapolation(s, a, side), depth = at_side(s, a, side, e, density);
    field level = at_side(s, a, side, e, surface);
    triple normal = {{e, e, e}}, inside = normal;
    FOR_AXES (c) {
        normal.of[c] =
            scaled(p, 2 * side - 1, at_side(s, a, side, NULL, factor(s, STG_NORMAL + 3 * a + c)));
        inside.of[c] = at_side(s, a, side, e, cartesian(s, v, c));
    }
    field square = inner(p, normal, normal);
    for (size_t i = 0; i < p->size; i++) {
        const double speed = linear ? stg_config_get(s->config, STG_C)
                                    : sqrt(stg_config_get(s->config, STG_G) * depth[i]);
        const double q = outside.discharge - speed * outside.wave +
                         speed * (level[i] - (outside.level + outside.wave));
        const double share = e[i] * sqrt(square[i]) * q * factor(s, STG_CELL_INVERSE)[i] /
                             weight_of(s, a, false, (long)(i / stride_of(p, a) % p->cells[a]));
        leaving[i] += share;
        FOR_AXES (c)
            carried[c][i] += share * (q > 0 ? inside.of[c][i]
                                            : 2 * q / depth[i] * normal.of[c][i] / sqrt(square[i]) -
                                                  inside.of[c][i]);
    }
}

/* ---- Models ---- */

static field advec(basin *s, int b, triple F, triple v, field leaving, double *const *carried)
{
    plain *p = &s->fields;
    triple mass_flux = {{0}};
    FOR_AXES (a)
        mass_flux.of[a] = times(p, s->mean.of[a], F.of[a]);
    field sum = times(p, v.of[b], interp(s, b, plus(p, leaving, divergence(s, F, s->mean))));
    FOR_AXES (c) {
        triple u = {{0}};
        FOR_AXES (a) {
            u.of[a] = blank(p);
            FOR_AXES (k)
                u.of[a] = plus(
                    p, u.of[a],
                    times(p, factor(s, STG_DUAL + 9 * a + 3 * k + c), moved(s, a, k, v.of[k])));
        }
        field forward = interp(s, b, plus(p, carried[c], divergence(s, mass_flux, u)));
        sum = plus(p, sum, times(p, factor(s, STG_FRAME + 3 * b + c), forward));
        sum = plus(p, sum, pull(s, b, STG_DUAL + 3 * b + c, 9, mass_flux, cartesian(s, v, c)));
    }
    return scaled(p, 0.5, sum);
}

/* Q, or S for `compressible`. */
static field potential(basin *s, field density, field surface)
{
    const stg_model model = stg_config_model(s->config);
    const double c2 = pow(stg_config_get(s->config, STG_C), 2);
    const double power = stg_config_get(s->config, STG_GAMMA) - (model == STG_EULER ? 1 : 2);
    if (model == STG_SHALLOW_WATER)
        return scaled(&s->fields, stg_config_get(s->config, STG_G), surface);
    if (model == STG_LINEAR)
        return scaled(&s->fields, c2 / pow(stg_config_get(s->config, STG_RHO0), 2), density);
    double *out = blank(&s->fields);
    for (size_t i = 0; i < s->fields.size; i++)
        out[i] = c2 * (power == 0 ? log(density[i]) : pow(density[i], power) / power);
    return out;
}

static field viscous_pressure(basin *s, field density, field div)
{
    const bool water = stg_config_model(s->config) == STG_SHALLOW_WATER;
    double *q = blank(&s->fields);
    for (size_t i = 0; i < s->fields.size; i++) {
        const double c = water
                             ? sqrt(stg_config_get(s->config, STG_G) * density[i])
                             : stg_config_get(s->config, STG_C) *
                                   pow(density[i], (stg_config_get(s->config, STG_GAMMA) - 1) / 2);
        const double j =
            pow(factor(s, STG_CELL_INVERSE)[i], -1.0 / s->fields.dim) * fmax(-div[i], 0);
        q[i] = stg_config_get(s->config, STG_SHOCKS) * density[i] * j *
               (j + 0.5 * c * j / (j + 0.005 * c));
    }
    return q;
}

/* Rotation and drag. */
static field friction(basin *s, int b, field density, field y, triple v)
{
    plain *p = &s->fields;
    triple u = {{0}};
    FOR_AXES (a)
        u.of[a] = centred(s, a, v.of[a]);
    field square = inner(p, u, u), along = centred(s, b, v.of[b]);
    field across = p->dim == 2 ? centred(s, 1 - b, v.of[1 - b]) : NULL;
    double *force = blank(p);
    for (size_t i = 0; i < p->size; i++) {
        force[i] = stg_config_get(s->config, STG_DRAG) * sqrt(square[i]) * along[i];
        if (!across)
            continue;
        const double sense = factor(s, STG_FRAME)[i] * factor(s, STG_FRAME + 4)[i] -
                             factor(s, STG_FRAME + 1)[i] * factor(s, STG_FRAME + 3)[i];
        const double f =
            stg_config_get(s->config, STG_CORIOLIS) + stg_config_get(s->config, STG_BETA) * y[i];
        force[i] += (b ? 1 : -1) * copysign(1, sense) * f * density[i] * across[i];
    }
    return interp(s, b, force);
}

/* ---- From and to the user's arrays ---- */

static bool is_used(const basin *s, int face, size_t i)
{
    const plain *p = &s->fields;
    bool used = true;
    FOR_AXES (a)
        used &= a == face || !s->grid->block.closed[a] || i / stride_of(p, a) % p->cells[a] > 0;
    return used;
}

/* `face` is an axis, or -1 for the centres. Both move `values` on. */
static field unpack(basin *s, int face, const double **values)
{
    double *out = blank(&s->fields);
    for (size_t i = 0; *values && i < s->fields.size; i++)
        out[i] = is_used(s, face, i) ? *(*values)++ : 1;
    return out;
}

static void pack_negated(const basin *s, int face, field f, double **values)
{
    for (size_t i = 0; i < s->fields.size; i++)
        if (is_used(s, face, i))
            *(*values)++ = -f[i];
}

static void fill_uniform_geometry(basin *s)
{
    const plain *p = &s->fields;
    double volume = 1, spacing[3], value[STG_FACTORS] = {[STG_MU_INVERSE] = 1};
    FOR_AXES (a)
        volume *= spacing[a] = s->grid->periods[a][a] / (double)stg_grid_cells(s->grid, a);
    value[STG_CELL_INVERSE] = 1 / volume;
    FOR_AXES (a) {
        value[STG_FACE_INVERSE + a] = 1 / volume;
        value[STG_FLUX + 4 * a] = value[STG_NORMAL + 4 * a] = volume / spacing[a];
        value[STG_FRAME + 4 * a] = value[STG_FRAME_WEIGHT + a] = 1;
        FOR_AXES (b)
            value[STG_DUAL + 9 * a + 4 * b] = 1;
    }
    for (int k = 0; k < STG_FACTORS; k++)
        for (size_t i = 0; s->geometry.factor[k] && i < p->size; i++)
            s->geometry.factor[k][i] = value[k];
}

static basin basin_of(const fixture *run)
{
    const stg_block *block = &run->grid->block;
    basin s = {.grid = run->grid,
               .config = run->config,
               .fields = {.dim = block->dim, .size = block->size}};
    for (int a = 0; a < 3; a++)
        s.fields.cells[a] = block->cells[a];
    assert_ok(stg_order_find(run->grid->order, &s.order, &test_error));
    for (int k = 0; k < STG_BOTTOM_HEIGHT; k++)
        if (k >= STG_NORMAL || stg_geometry_has(block->dim, true, k))
            s.geometry.factor[k] = blank(&s.fields);
    if (stg_grid_is_uniform(run->grid))
        fill_uniform_geometry(&s);
    else
        assert_ok(stg_grid_derive(run->grid, &s.geometry, &test_error));
    return s;
}

static void write_rate(basin *s, const double *state, field y, plain_outside outside, double *rate)
{
    plain *p = &s->fields;
    const stg_model model = stg_config_model(s->config);
    const bool advects = model == STG_SHALLOW_WATER || model == STG_EULER;
    const double rho0 = stg_config_get(s->config, STG_RHO0), *bottom = stg_grid_bottom(s->grid);
    field density = unpack(s, -1, &state), surface = plus(p, density, unpack(s, -1, &bottom));
    double *leaving = blank(p), *const carried[3] = {blank(p), blank(p), blank(p)};
    triple v = {{0}}, one = {{0}};
    FOR_AXES (b) {
        one.of[b] = constant(p, 1);
        v.of[b] = over(p, unpack(s, b, &state), advects ? interp(s, b, density) : one.of[b]);
        s->mean.of[b] =
            model == STG_LINEAR ? constant(p, rho0) : stencil(s, b, MEAN, true, density);
    }
    for (int end = 0; end < 2 * p->dim; end++)
        if (stg_grid_end(s->grid, end / 2, end % 2) == STG_OPEN_SIDE)
            let_out(s, end / 2, end % 2, density, surface, v, outside, leaving, carried);
    const triple F = flux(s, v);
    field expansion =
        plus(p, divergence(s, F, one), over(p, leaving, advects ? density : one.of[0]));
    field viscous = viscous_pressure(s, density, expansion);
    pack_negated(s, -1, plus(p, leaving, divergence(s, F, s->mean)), &rate);
    FOR_AXES (b) {
        field force = gradient(s, b, s->mean, potential(s, density, surface));
        force = plus(p, force, scaled(p, advects ? 1 : 1 / rho0, gradient(s, b, one, viscous)));
        if (advects)
            force =
                plus(p, force,
                     plus(p, advec(s, b, F, v, leaving, carried), friction(s, b, density, y, v)));
        pack_negated(s, b, force, &rate);
    }
}

double *plain_basin_rate(const fixture *run, const double *state, plain_outside outside)
{
    basin s = basin_of(run);
    double *rate = new_values(run->unknowns), *centres = grid_positions(run->grid, STG_CENTRES);
    const double *y = centres + (run->dim > 1 ? run->cells : 0);
    write_rate(&s, state, unpack(&s, -1, &y), outside, rate);
    plain_free(&s.fields);
    free(centres);
    return rate;
}
