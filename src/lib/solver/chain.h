/* Builds programs by chaining kernels: each term is computed by the model's kernel for it, after
 * the terms that this kernel reads. */
#ifndef STG_CHAIN_H
#define STG_CHAIN_H

#include "lib/geometry.h"
#include "lib/sweep/program.h"
#include "stagger.h"

enum {
    STG_MAX_STATE = 5
};

/* The kernels that a solver draws on. */
typedef struct {
    const stg_kernel *table, *supplied; /* the generated ones, and the solver's own */
    stg_model model;
    stg_form form;
    bool has_source[STG_TERM_COUNT];
    const char *equation;
    int dim, fields;            /* in the state */
    const stg_pass *whole_rate; /* another scheme's, or NULL */
} stg_equations;

typedef struct {
    stg_program program;
    const stg_equations *equations;
    double time; /* of the current state, as a share of the step */
    bool known[STG_TERM_COUNT];
    int value[STG_TERM_COUNT][STG_FACTORS];
} stg_chain;

/* NULL if the model has none. */
const stg_kernel *stg_find_kernel(const stg_equations *equations, stg_term term);

/* The values of a term, for the current state. That is the given one until it is replaced. */
const int *stg_chain_term(stg_chain *chain, stg_term term);
void stg_chain_replace_state(stg_chain *chain, const int *state);

/* Has kernels read these values for a term, until the state is replaced. */
void stg_chain_supply(stg_chain *chain, stg_term term, const int *values, int count);

/* The values of the given state or arguments. */
void stg_chain_given(stg_chain *chain, stg_term source, int count, int *values);

/* STG_TERM_STAGE for the current state and these registers, which it replaces. False if there is
 * no such kernel for the whole state. */
bool stg_chain_fused_stage(stg_chain *chain, int (*registers)[STG_REGISTERS],
                           const double *coefficients);

/* The rate of every field of the current state. */
void stg_chain_rate(stg_chain *chain, int *rate);

bool stg_has_sources(const stg_equations *equations);

/* Whether any of them takes mass or energy away. */
bool stg_has_losses(const stg_equations *equations);

/* Adds what the current state loses in this share of a step to two sinks, in the order of
 * history.h. If its rate is not part of the chain, give any values of a rate as `stand_in`. */
void stg_chain_losses(stg_chain *chain, const int *stand_in, double share, int first_sink);

/* Applies one of the integrator's kernels. Returns its first result; `results` may be NULL. */
int stg_chain_stepping(stg_chain *chain, int kernel, const int *arguments,
                       const double *coefficients, int coefficient_count, int *results);

#endif
