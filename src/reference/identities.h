/* The operator identities from which conservation follows, measured on random fields. */
#ifndef STG_IDENTITIES_H
#define STG_IDENTITIES_H

#include "stagger.h"

#include <stdbool.h>
#include <stdint.h>

/* 1 is a constant scalar, c a constant vector, and * the adjoint in the integration weights. */
typedef enum {
    STG_DIV_CONSERVES,          /* DIV* 1 = 0 */
    STG_GRAD_CONSERVES,         /* GRAD* c = 0 */
    STG_DIVR_CONSERVES,         /* DIVr* 1 = 0 */
    STG_ADVEC_SCALAR_CONSERVES, /* ADVECs* 1 = 0 */
    STG_ADVEC_CONSERVES,        /* ADVEC* c = 0 */
    STG_DIV_OF_CONSTANT,        /* DIV c = 0 */
    STG_GRAD_OF_CONSTANT,       /* GRAD 1 = 0 */
    STG_CHAIN_RULE_S,           /* rGRAD S = GRAD Q, with the pair mean of `compressible` */
    STG_CHAIN_RULE_Q,           /* rGRAD Q = GRAD p, with that of the advective models */
    STG_DIV_GRAD_ADJOINT,       /* DIV + GRAD* = 0 */
    STG_DIVR_RGRAD_ADJOINT,     /* DIVr + rGRAD* = 0 */
    STG_ADVEC_SYMMETRY,         /* ADVEC + ADVEC* = diag(Interp DIVr v) */
    STG_IDENTITIES
} stg_identity;

const char *stg_identity_name(stg_identity identity);    /* one word, for programs */
const char *stg_identity_formula(stg_identity identity); /* as above, for people */

/* As stg_solver_apply(). STG_INVALID and STG_NOT_BUILT say that there is no such operator. */
typedef stg_status stg_operator_function(void *context, stg_operator op, const double *input,
                                         double *output, stg_error *error);

typedef struct {
    const stg_grid *grid;
    const stg_config *config;
    stg_solver *solver;           /* made from those two; it is given a random state */
    stg_operator_function *apply; /* NULL for the solver's own operators */
    void *context;
    uint64_t seed;
} stg_identity_subject;

typedef struct {
    bool measured;   /* false if the model or scheme lacks an operator */
    bool void_here;  /* the model has it, but only without closed ends */
    bool broken;     /* measured, and beyond what rounding and the frame residual explain */
    double residual; /* relative to the size of a derivative of the random fields */
} stg_identity_result;

#define STG_IDENTITY_TOLERANCE 1e-12

stg_status stg_identities_measure(const stg_identity_subject *subject,
                                  stg_identity_result results[STG_IDENTITIES], stg_error *error);

/* The number of fields that measuring allocates. */
int stg_identities_fields(int dim);

#endif
