/* The operators of docs/method.md, for any dimension and order. */
#ifndef GEN_RECIPES_OPERATORS_H
#define GEN_RECIPES_OPERATORS_H

#include "recipes/stencils.h"

vector scaled(const scheme *s, expr factor, vector v);
expr length(const scheme *s, vector v);

vector flux(const scheme *s, vector v);
expr divergence(const scheme *s, vector v);
vector gradient(const scheme *s, expr p);
vector interp(const scheme *s, expr f);
expr interp_amount(const scheme *s, expr amount, int b); /* on the b-faces, given Vc f */

/* The Cartesian vector at the centres, from frame components on the faces. */
vector cartesian(const scheme *s, vector y);

/* These take the pair means from STG_TERM_THERMO, and F is the flux of the velocity. */
expr divr(scheme *s, vector F);
vector rgrad(scheme *s, expr g);
expr advec_scalar(scheme *s, vector F, vector f);
expr advec_tracer(scheme *s, vector F, expr q);

/* ADVEC y + GRAD p, or in a basin ADVEC y + rGRAD p, which share their last interpolation. */
vector advec_and_gradient(scheme *s, vector F, vector y, expr p);

#endif
