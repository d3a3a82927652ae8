#include "recipes/operators.h"

/* at[a][b] lies on the a-faces, and is bound for component b. */
typedef struct {
    expr at[3][3];
} face_terms;

vector scaled(const scheme *s, expr factor, vector v)
{
    FOR_AXES (s, b)
        v.at[b] = mul(factor, v.at[b]);
    return v;
}

expr length(const scheme *s, vector v)
{
    expr square = s->zero;
    FOR_AXES (s, b)
        square = add(square, mul(v.at[b], v.at[b]));
    return apply(OP_SQRT, square);
}

vector flux(const scheme *s, vector v)
{
    vector F = {0};
    FOR_AXES (s, a) {
        F.at[a] = s->zero;
        FOR_AXES (s, b)
            F.at[a] = add(F.at[a], mul(flux_factor(s, a, b), transfer(s, v.at[b], a, b)));
        named(F.at[a], "flux%d", a);
    }
    return F;
}

expr divergence(const scheme *s, vector v)
{
    const vector F = flux(s, v);
    expr outflow = s->zero;
    FOR_AXES (s, a)
        outflow = add(outflow, diff_to_centres(s, F.at[a], a));
    return mul(cell_inverse(s), outflow);
}

/* The adjoint of gathering every component on every face. The terms from other axes meet at the
 * centres, and go on from there as one. */
static vector to_components(const scheme *s, const face_terms *terms)
{
    vector v = {0};
    FOR_AXES (s, b) {
        expr centred = s->zero;
        FOR_AXES (s, a)
            if (a != b)
                centred = add(centred,
                              interp_to_centres(s, named(terms->at[a][b], "force%d%d", a, b), a));
        expr sum = add(named(terms->at[b][b], "force%d%d", b, b),
                       interp_to_faces(s, named(centred, "centred"), b));
        v.at[b] = mul(face_inverse(s, b), sum);
    }
    return v;
}

/* Differences along each axis, spread over the components by the adjoint of the flux. */
static face_terms spread(const scheme *s, vector differences)
{
    face_terms terms = {0};
    FOR_AXES (s, a)
        FOR_AXES (s, b)
            terms.at[a][b] = mul(flux_factor(s, a, b), named(differences.at[a], "slope%d", a));
    return terms;
}

static face_terms gradient_terms(const scheme *s, expr p)
{
    vector differences = {0};
    FOR_AXES (s, a) {
        /* A constant factor is free inside the stencil, where it joins the weights. */
        expr m = flux_factor(s, a, a);
        differences.at[a] = diff_to_faces(s, m->uniform ? mul(m, p) : p, a);
    }
    if (s->setting.curvilinear)
        return spread(s, differences);
    face_terms terms = {0};
    FOR_AXES (s, a)
        FOR_AXES (s, b)
            terms.at[a][b] = a == b ? differences.at[a] : s->zero;
    return terms;
}

vector gradient(const scheme *s, expr p)
{
    const face_terms terms = gradient_terms(s, p);
    return to_components(s, &terms);
}

static face_terms rgrad_terms(scheme *s, expr g)
{
    vector differences = {0};
    FOR_AXES (s, a)
        differences.at[a] = pair_diff_to_faces(s, g, a);
    return spread(s, differences);
}

vector rgrad(scheme *s, expr g)
{
    const face_terms terms = rgrad_terms(s, g);
    return to_components(s, &terms);
}

expr interp_amount(const scheme *s, expr amount, int b)
{
    expr balanced = named(mul(mu_inverse(s), amount), "amount");
    return mul(mul(frame_weight(s, b), face_inverse(s, b)), interp_to_faces(s, balanced, b));
}

vector interp(const scheme *s, expr f)
{
    vector faces = {0};
    FOR_AXES (s, b)
        faces.at[b] = interp_amount(s, divide(f, cell_inverse(s)), b);
    return faces;
}

vector cartesian(const scheme *s, vector y)
{
    vector u = {0};
    FOR_AXES (s, c) {
        expr sum = s->zero;
        FOR_AXES (s, b) {
            expr part = mul(mul(frame_weight(s, b), y.at[b]), frame(s, b, c));
            sum = add(sum, interp_to_centres(s, named(part, "part%d%d", b, c), b));
        }
        u.at[c] = named(mul(mu_inverse(s), sum), "cartesian%d", c);
    }
    return u;
}

/* Vc times the divergence of rho G. */
static expr pair_outflow(scheme *s, vector G)
{
    expr sum = s->zero;
    FOR_AXES (s, a)
        sum = add(sum, pair_diff_to_centres(s, G.at[a], a));
    return named(sum, "outflow");
}

static expr carried_outflow(scheme *s, vector F, vector f)
{
    FOR_AXES (s, a)
        f.at[a] = named(mul(F.at[a], f.at[a]), "carried%d", a);
    return pair_outflow(s, f);
}

expr divr(scheme *s, vector F)
{
    return mul(cell_inverse(s), pair_outflow(s, F));
}

expr advec_scalar(scheme *s, vector F, vector f)
{
    return mul(cell_inverse(s), carried_outflow(s, F, f));
}

expr advec_tracer(scheme *s, vector F, expr q)
{
    vector on_faces = {0};
    expr sum = mul(q, pair_outflow(s, F));
    FOR_AXES (s, a) {
        on_faces.at[a] = interp_to_faces(s, q, a);
        sum = add(sum, interp_to_centres(s, mul(F.at[a], pair_diff_to_faces(s, q, a)), a));
    }
    return times(0.5, mul(cell_inverse(s), add(sum, carried_outflow(s, F, on_faces))));
}

/* Cartesian component c of y, on the faces of every axis. */
static vector component_on_faces(const scheme *s, vector y, int c)
{
    vector u = {0};
    FOR_AXES (s, a) {
        u.at[a] = s->zero;
        FOR_AXES (s, b)
            u.at[a] = add(u.at[a], mul(dual_frame(s, a, b, c), transfer(s, y.at[b], a, b)));
    }
    return u;
}

/* A y + y Interp DIVr v */
static vector advec_forward(scheme *s, vector F, vector y)
{
    vector sum = {0};
    FOR_AXES (s, b)
        sum.at[b] = mul(y.at[b], interp_amount(s, pair_outflow(s, F), b));
    FOR_AXES (s, c) {
        expr outflow = carried_outflow(s, F, component_on_faces(s, y, c));
        FOR_AXES (s, b)
            sum.at[b] = add(sum.at[b], mul(frame(s, b, c), interp_amount(s, outflow, b)));
    }
    return sum;
}

/* The term of -A* y that goes from the a-faces to component b, given y at the centres. */
static expr advec_backward(scheme *s, vector F, vector centred, int a, int b)
{
    expr sum = s->zero;
    FOR_AXES (s, c)
        sum = add(sum, mul(dual_frame(s, a, b, c), pair_diff_to_faces(s, centred.at[c], a)));
    return mul(F.at[a], sum);
}

vector advec_and_gradient(scheme *s, vector F, vector y, expr p)
{
    const vector forward = advec_forward(s, F, y), centred = cartesian(s, y);
    face_terms terms = s->setting.basin ? rgrad_terms(s, p) : gradient_terms(s, p);
    FOR_AXES (s, a)
        FOR_AXES (s, b)
            terms.at[a][b] = add(terms.at[a][b], times(0.5, advec_backward(s, F, centred, a, b)));
    vector sum = to_components(s, &terms);
    FOR_AXES (s, b)
        sum.at[b] = add(sum.at[b], times(0.5, forward.at[b]));
    return sum;
}
