/* A recipe describes how one term of src/lib/terms.h follows from others. A model is a list of
 * recipes, and each becomes a kernel. */
#ifndef GEN_RECIPES_RECIPES_H
#define GEN_RECIPES_RECIPES_H

#include "recipes/operators.h"

enum {
    LINEAR = 1 << STG_LINEAR,
    COMPRESSIBLE = 1 << STG_COMPRESSIBLE,
    SHALLOW_WATER = 1 << STG_SHALLOW_WATER,
    EULER = 1 << STG_EULER,
    ADVECTIVE = SHALLOW_WATER | EULER,
    NONLINEAR = COMPRESSIBLE | ADVECTIVE,
    ALL_MODELS = LINEAR | NONLINEAR
};

enum {
    HOT = 1,            /* runs in every stage, so it is worth unrolling */
    PER_EQUATION = 2,   /* becomes one kernel for each state equation */
    SELF_CONTAINED = 4, /* describes the terms that it needs in place; for a single model */
    /* A recipe with neither of the next two makes one kernel, which serves both forms. */
    PERIODIC = 8,
    BASIN = 16,
    PER_FORM = PERIODIC | BASIN,
    COLD = 32, /* where it has closures, it runs everywhere as it does next to a wall */
    WIDE = 64  /* gains from a pass for each axis even in 2D */
};

typedef struct {
    stg_term term;
    unsigned models, traits;
    void (*describe)(scheme *s, expr *out); /* fills `out` from its start; NULL ends a list */
} recipe;

extern const recipe linear_recipes[], compressible_recipes[], euler_recipes[];
extern const recipe common_recipes[], source_recipes[];

/* All recipes in turn; NULL past the last. */
const recipe *recipe_at(int position);
bool serves_form(const recipe *r, bool basin);

/* By the recipe that suits the scheme's setting. */
void describe_term(scheme *s, stg_term term, expr *out);

/* A share of a total at the centres (0) or on the b-faces (1 + b), times its quadrature weight. */
expr weighted(scheme *s, int where, expr share);

/* The tracer's concentration. */
expr tracer(scheme *s);

/* STG_TERM_STAGE for a single model. It pays where the rate is cheap beside the update. */
void describe_stage(scheme *s, expr *out);
void describe_series(scheme *s, expr *out); /* and STG_TERM_SERIES */

/* The integrator's kernel with this index in src/lib/terms.h. */
void describe_stepping(graph *g, int kernel, expr *out);

#endif
