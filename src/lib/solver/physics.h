/* What a solver adds to its model: walls, open sides, a bottom, rotation, drag and viscosity. */
#ifndef STG_PHYSICS_H
#define STG_PHYSICS_H

#include "lib/solver/solver.h"

/* Completes the solver's equations, or explains why the model and the grid cannot have these. */
stg_status stg_choose_physics(stg_solver *solver, bool curvilinear, stg_error *error);

/* Whether they need one of the factors from STG_NORMAL on. */
bool stg_physics_needs(const stg_solver *solver, bool curvilinear, int factor);

/* Fills in the bottom and the rotation. */
stg_status stg_load_physics(stg_solver *solver, stg_error *error);

#endif
