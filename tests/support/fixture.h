/* A grid, a configuration and a solver, whose every call is asserted to succeed. */
#ifndef TESTS_FIXTURE_H
#define TESTS_FIXTURE_H

#include "lib/solver/config.h"
#include "support/grids.h"

#include <stdbool.h>

/* Settings that are zero keep their defaults. */
typedef struct {
    shape size;
    uint64_t seed;
    grid_kind grid;
    int order;
    stg_model model;
    stg_method method;
    double c, rho0, g, gamma, tolerance, dt;
    int tile_x, tile_y, tile_stages;
    stg_depth depth;  /* that overrules the cost model */
    const char *ends; /* as in make_closed_grid() */
    double bottom;    /* the height of a random one */
    double coriolis, beta, drag;
    int sponge;
    bool tracer, relax, shocks;
} scenario;

typedef struct {
    stg_grid *grid;
    stg_config *config;
    stg_solver *solver;
    size_t dim, cells, unknowns;
} fixture;

/* Also describes the case. */
fixture fixture_create(scenario wanted);
void fixture_free(fixture *run);

/* Starts from a smooth flow that varies along every axis, or from noise about density 1. */
void start_smooth(const fixture *run);
void start_random(const fixture *run, uint64_t seed);

void advance(const fixture *run, double t_end);
void take_steps(const fixture *run, int steps);
double measure(const fixture *run, stg_quantity quantity);

/* free() these. Results of `apply` have room for a state, and are NaN where nothing was written. */
double *state_of(const fixture *run);
double *history_of(const fixture *run);
double *apply(const fixture *run, stg_operator op, const double *input);

#define FOR_EACH_MODEL(model) for (stg_model model = STG_LINEAR; (model) <= STG_EULER; (model)++)
/* The Runge-Kutta pairs. */
#define FOR_EACH_METHOD(method)                                                                    \
    for (stg_method method = STG_DOP853; (method) <= STG_KG48; (method)++)

#endif
