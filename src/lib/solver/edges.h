/* The passes whose results depend on a cell's distance from the ends of the grid: the quadrature
 * weights, the sponge, and what passes through open sides. Their span's context is the solver. */
#ifndef STG_EDGES_H
#define STG_EDGES_H

#include "lib/solver/solver.h"

#define STG_SPONGE_DEPTH 4.0 /* a wave that crosses a sponge once falls by e to this power */

/* Gives the solver's equations the kernels for WEIGHT, SPONGE and OUTFLOW. */
void stg_supply_kernels(stg_solver *solver, bool curvilinear);

/* Tells a plan the height of the incoming waves, for the current time and step. */
stg_status stg_set_waves(const stg_solver *solver, stg_plan *plan, stg_error *error);

/* The quadrature weight along an axis, by the index in the whole lattice; 0 for an unused entry. */
double stg_quadrature_weight(const stg_solver *solver, int axis, unsigned place, ptrdiff_t index);

#endif
