/* State equations. docs/architecture.md shows how to add one. */
#ifndef GEN_RECIPES_EQUATIONS_H
#define GEN_RECIPES_EQUATIONS_H

#include "graph/elementary.h"

enum {
    GAS_EXTRAS = 4
};

/* What is worked out once per cell, for all the pairs that the cell belongs to. */
typedef struct {
    expr rho, log_rho;
    expr extra[GAS_EXTRAS]; /* the equation's own; unused ones are NULL */
} gas;

/* With Q' = p' / rho and S' = p' / rho^2: the difference of each across a pair, over that of
 * ln(rho). They must stay accurate as the two densities meet. */
typedef struct {
    quotient p, q, s;
} slopes;

/* Pressures and energies are in units of c^2. */
typedef struct {
    const char *name;
    void (*prepare)(gas *cell);
    slopes (*slopes)(gas left, gas right);
    expr (*pressure)(gas cell);
    expr (*internal_energy)(gas cell); /* rho Q - p, plus any multiple of rho */
} state_equation;

/* A nameless one ends the list. */
extern const state_equation state_equations[];

gas gas_at(const state_equation *equation, expr rho);
gas gas_shift(gas cell, int axis, int cells);
expr gas_log_ratio(gas left, gas right);
expr gas_sound_speed(const state_equation *equation, expr rho);

#endif
