/* The one-axis stencils of docs/method.md. Face i lies between cells i and i + 1. */
#ifndef GEN_RECIPES_STENCILS_H
#define GEN_RECIPES_STENCILS_H

#include "recipes/scheme.h"

expr diff_to_faces(const scheme *s, expr f, int a);     /* D+ */
expr diff_to_centres(const scheme *s, expr f, int a);   /* D- */
expr interp_to_faces(const scheme *s, expr f, int a);   /* I+ */
expr interp_to_centres(const scheme *s, expr f, int a); /* I- */
expr transfer(const scheme *s, expr f, int a, int b);   /* T_ab, from b-faces to a-faces */

/* D+ and D- with each term weighted by the mean density of its pair of cells. Next to a wall
 * the terms do not come in pairs, so in a basin all those of a face share the mean I+ rho. */
expr pair_diff_to_faces(scheme *s, expr f, int a);
expr pair_diff_to_centres(scheme *s, expr f, int a);

/* Where the mean of the k-th pair around an a-face stands in STG_TERM_THERMO. */
int mean_index(const scheme *s, int a, int k);

/* Fills in all those means from a function of the pair's two cells. */
typedef expr pair_mean(const scheme *s, gas left, gas right);
void put_means(const scheme *s, gas cell, pair_mean *mean, expr *thermo);

#endif
