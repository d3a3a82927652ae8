/* Stagger: symmetry-preserving finite differences on curvilinear staggered grids.
 *
 * Make a grid and a configuration, make a solver from them, give it a state, and advance it.
 *
 * Arrays. A scalar field is stg_grid_points() doubles with the first index running fastest. Vectors
 * and states are several scalar fields, one after another, each of its own size. A periodic axis of
 * n cells has n of everything: face i is the upper face of cell i, and node i its lower corner. A
 * closed axis has n + 1 faces and nodes, of which number 0 lies on the low end.
 *
 * Errors. A function that can fail returns a status, and describes the cause in `error` unless
 * that is NULL. The library never prints or exits, and has no global state. A handle may be used
 * by one thread at a time.
 */
#ifndef STAGGER_H
#define STAGGER_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define STG_API __attribute__((visibility("default")))
#else
#define STG_API
#endif

#define STG_VERSION "1.0.0"

/* Enumerations only ever grow at their end. */
typedef enum {
    STG_OK,
    STG_INVALID,        /* an argument is out of range, or does not suit the model */
    STG_NOT_BUILT,      /* this build lacks the order or feature */
    STG_NO_MEMORY,      /* an allocation failed */
    STG_BAD_GRID,       /* the grid is folded or degenerate */
    STG_NOT_FINITE,     /* a step produced a NaN or an infinity */
    STG_STEP_COLLAPSED, /* no step size meets the tolerance */
    STG_VACUUM,         /* the density or depth reached zero */
    STG_IO_FAILED       /* reading, writing or communication failed */
} stg_status;

typedef struct {
    char message[512];
} stg_error;

STG_API const char *stg_version(void);

/* The index-th order in this build, ascending; 0 past the last. */
STG_API int stg_built_order(int index);

/* ---- Grids ---- */

typedef struct stg_grid stg_grid;

typedef enum {
    STG_FACES_X,
    STG_FACES_Y,
    STG_FACES_Z,
    STG_CENTRES,
    STG_NODES
} stg_location;

/* A uniform, periodic grid on the unit box, with cells[0..dim-1] cells, for an even order. */
STG_API stg_status stg_grid_create(int dim, const size_t *cells, int order, stg_grid **grid,
                                   stg_error *error);
STG_API void stg_grid_free(stg_grid *grid);

typedef enum {
    STG_PERIODIC,
    STG_WALL,
    STG_OPEN_SIDE /* lets waves out; for `linear` and `shallow-water` */
} stg_end;

/* An axis that is not periodic is called closed, which needs an order up to 12. Set the ends before
 * anything else. Side 0 is the low end, and side 1 the high one. */
STG_API stg_status stg_grid_set_ends(stg_grid *grid, int axis, stg_end low, stg_end high,
                                     stg_error *error);
STG_API stg_end stg_grid_end(const stg_grid *grid, int axis, int side);

/* Moves the nodes. `nodes` is dim fields of coordinates, and periods[a * dim + c] is component c
 * of the vector by which the grid repeats along index axis a. Either handedness will do.
 * The period of a closed axis is ignored, and becomes the vector from its first node to its last.
 * Beside such an axis a period may be zero, as round a ring. */
STG_API stg_status stg_grid_set_nodes(stg_grid *grid, const double *periods, const double *nodes,
                                      stg_error *error);

/* Moves the nodes to those of the built-in `skew` grid on the unit box. */
STG_API stg_status stg_grid_set_skew(stg_grid *grid, stg_error *error);

/* The height of the bottom at the centres, for `shallow-water`. It is copied. The second function
 * returns that copy, or NULL. */
STG_API stg_status stg_grid_set_bottom(stg_grid *grid, const double *bottom, stg_error *error);
STG_API const double *stg_grid_bottom(const stg_grid *grid);

STG_API int stg_grid_dim(const stg_grid *grid);
STG_API int stg_grid_order(const stg_grid *grid);
STG_API size_t stg_grid_cells(const stg_grid *grid, int axis); /* 1 for axis >= dim */
STG_API void stg_grid_periods(const stg_grid *grid, double *periods);

/* Nonzero for equal rectangular cells whose index axes point along the coordinate axes. */
STG_API int stg_grid_is_uniform(const stg_grid *grid);

/* The cells that this process holds, and their number: all of them, unless under MPI. */
STG_API void stg_grid_block(const stg_grid *grid, size_t first[3], size_t count[3]);
STG_API size_t stg_grid_size(const stg_grid *grid);

/* The same for any location: the size of a field there. `first` and `count` may be NULL. */
STG_API size_t stg_grid_points(const stg_grid *grid, stg_location where, size_t first[3],
                               size_t count[3]);

/* Writes dim fields of coordinates. Given back to stg_grid_set_nodes(), those of STG_NODES
 * reproduce the grid bit for bit. */
STG_API stg_status stg_grid_positions(const stg_grid *grid, stg_location where, double *positions,
                                      stg_error *error);

/* Where a position lies, counted in cells: cell i spans i to i + 1. One outside is refused. */
STG_API stg_status stg_grid_locate(const stg_grid *grid, const double position[3], double index[3],
                                   stg_error *error);

/* ---- Configurations ---- */

typedef struct stg_config stg_config;

typedef enum {
    STG_LINEAR,
    STG_COMPRESSIBLE,
    STG_SHALLOW_WATER,
    STG_EULER
} stg_model;

typedef enum {
    STG_DOP853,
    STG_DOPRI5,
    STG_RDPK49,
    STG_KG48,      /* fourth order, with the longest steps that waves allow */
    STG_CHEBYSHEV, /* exact in time, for `linear` without losses; a step is a long span */
    STG_AUTO       /* whichever of those two and STG_DOP853 will finish first */
} stg_method;

typedef enum {
    STG_C,         /* speed of sound at density 1; default 1 */
    STG_RHO0,      /* reference density of `linear` and `compressible`; default 1 */
    STG_G,         /* gravity of `shallow-water`; default 1 */
    STG_GAMMA,     /* p = c^2 rho^gamma / gamma; default 1, and 1.4 for `euler` */
    STG_TRACER,    /* 1 to carry a passive tracer; default 0 */
    STG_METHOD,    /* an stg_method; default STG_DOP853 */
    STG_TOLERANCE, /* of a step, relative to the amplitude of the flow; default 1e-8 */
    STG_DT,        /* a fixed step, or 0 (the default) for step-size control */
    STG_RELAX,     /* 1 to conserve energy to rounding by relaxation; default 0 */
    /* Tuning, which never changes results. 0, the default, chooses from the cache sizes. */
    STG_TILE_X,      /* cells in a tile along the first axis */
    STG_TILE_Y,      /* cells in a tile along the second axis, in 3D */
    STG_TILE_STAGES, /* Runge-Kutta stages carried through a tile at once */
    /* More physics. Each is off at 0, the default. */
    STG_CORIOLIS, /* F in f = F + BETA y; for `shallow-water` in 2D */
    STG_BETA,
    STG_DRAG,   /* the coefficient of quadratic drag on the bottom; for `shallow-water` */
    STG_SHOCKS, /* 1 for the shock viscosity; not for `linear` */
    STG_SPONGE  /* the cells across a damping layer at each open side */
} stg_setting;

STG_API stg_status stg_config_create(stg_model model, stg_config **config, stg_error *error);
STG_API void stg_config_free(stg_config *config);
STG_API stg_status stg_config_set(stg_config *config, stg_setting setting, double value,
                                  stg_error *error);
STG_API double stg_config_get(const stg_config *config, stg_setting setting);
STG_API stg_model stg_config_model(const stg_config *config);

/* Selects a state equation that was added to the generator, for `compressible` or `euler`. The
 * default, "", lets gamma choose between "isothermal" and "polytropic". */
STG_API stg_status stg_config_set_equation(stg_config *config, const char *name, stg_error *error);
STG_API const char *stg_config_equation(const stg_config *config);

/* ---- Solvers ---- */

typedef struct stg_solver stg_solver;

/* The configuration is copied. The grid must stay alive and unchanged until the solver is freed. */
STG_API stg_status stg_solver_create(const stg_grid *grid, const stg_config *config,
                                     stg_solver **solver, stg_error *error);
STG_API void stg_solver_free(stg_solver *solver);

/* The flow at a point. Components beyond the grid's dimension are ignored. */
typedef struct {
    double density, velocity[3], tracer;
} stg_flow;

/* Called from several threads at once, with `flow` zeroed and unused coordinates 0. */
typedef void stg_flow_function(void *context, const double position[3], stg_flow *flow);

/* Each of the next three starts a run: time and counters become 0, and drifts count from here.
 * Values that are not finite are refused, as are densities that are not positive in a model that
 * divides by them; the solver then keeps the state it had. */
STG_API stg_status stg_solver_sample(stg_solver *solver, stg_flow_function *flow, void *context,
                                     stg_error *error);

typedef enum {
    STG_VELOCITY_AT_CENTRES, /* dim fields of Cartesian components */
    STG_VELOCITY_AT_FACES    /* the same on the faces of each axis in turn: dim * dim fields */
} stg_placement;

/* `tracer` is ignored without STG_TRACER. */
STG_API stg_status stg_solver_set_flow(stg_solver *solver, const double *density,
                                       stg_placement placement, const double *velocity,
                                       const double *tracer, stg_error *error);

/* The state is the scheme's unknowns: the density; for each axis the velocity (the momentum, for
 * `shallow-water` and `euler`) along the frame of its faces; and density times tracer, if any. */
STG_API stg_status stg_solver_set_state(stg_solver *solver, const double *state, stg_error *error);
STG_API void stg_solver_get_state(const stg_solver *solver, double *state);
STG_API int stg_solver_state_fields(const stg_solver *solver);
STG_API size_t stg_solver_state_size(const stg_solver *solver); /* in doubles */

/* Density, Cartesian velocity and tracer at the centres. Any of the three may be NULL. */
STG_API stg_status stg_solver_get_flow(stg_solver *solver, double *density, double *velocity,
                                       double *tracer, stg_error *error);

/* The flow, and the bottom unless that is NULL, at `count` points. `indices` has three numbers for
 * each, from stg_grid_locate(). The interpolation is of the grid's order. */
STG_API stg_status stg_solver_probe(stg_solver *solver, size_t count, const double *indices,
                                    stg_flow *flows, double *bottoms, stg_error *error);

/* What lies beyond an open side: a level (the surface, or the density of `linear`) and an outward
 * discharge for each unit of width. A run starts with its mean level along the side, and no
 * discharge. Both are part of the history. */
STG_API stg_status stg_solver_set_outside(stg_solver *solver, int axis, int side, double level,
                                          double discharge, stg_error *error);

/* The height of the wave that comes in at an open side. It is called by the thread that steps, at
 * times in any order, and must give the same on all processes. NULL turns the waves off. */
typedef double stg_wave_function(void *context, int axis, int side, double time);
STG_API stg_status stg_solver_set_wave(stg_solver *solver, stg_wave_function *wave, void *context,
                                       stg_error *error);

/* Takes one accepted step, landing exactly on t_end if that is within reach; or steps until t_end.
 * After a failure the solver holds the last good state. */
STG_API stg_status stg_solver_step(stg_solver *solver, double t_end, stg_error *error);
STG_API stg_status stg_solver_advance(stg_solver *solver, double t_end, stg_error *error);
STG_API double stg_solver_time(const stg_solver *solver);

/* The method that steps at present: under STG_AUTO, its latest choice. */
STG_API stg_method stg_solver_method(const stg_solver *solver);

/* A drift is the change in a total since the start, over the integral of the magnitude of its
 * density at the start or now, whichever is larger. What has left or been dissipated is added back,
 * and its turnover counts as a magnitude too. The drift of a total that is not conserved is NaN. */
typedef enum {
    STG_STEPS,
    STG_REJECTED,
    STG_EVALUATIONS,
    STG_MASS,
    STG_MOMENTUM_X,
    STG_MOMENTUM_Y,
    STG_MOMENTUM_Z,
    STG_ENERGY,
    STG_TRACER_MASS,     /* the integral of rho q */
    STG_TRACER_VARIANCE, /* the integral of rho q^2 */
    STG_MASS_DRIFT,
    STG_MOMENTUM_DRIFT,
    STG_ENERGY_DRIFT,
    STG_TRACER_MASS_DRIFT,
    STG_TRACER_VARIANCE_DRIFT,
    STG_FRAME_RESIDUAL, /* the frames' imbalance, which bounds advection's momentum error; or NaN */
    STG_MASS_LOST,      /* since the start, through open sides and sponges; negative if gained */
    STG_ENERGY_LOST     /* to those, drag and shock viscosity */
} stg_quantity;

STG_API stg_status stg_solver_measure(stg_solver *solver, stg_quantity quantity, double *value,
                                      stg_error *error);

/* |computed - exact| / |exact| in the 2-norm over the centres. Either result may be NULL. */
STG_API stg_status stg_solver_compare(stg_solver *solver, stg_flow_function *exact, void *context,
                                      double *density_error, double *tracer_error,
                                      stg_error *error);

/* The history is all that a run depends on besides grid, configuration and state: the time, the
 * counters, the controller's memory and the initial totals. Set the state, then the history, and a
 * run continues bit for bit. Later releases accept the history of earlier ones. */
STG_API size_t stg_solver_history_size(const stg_solver *solver);
STG_API void stg_solver_get_history(const stg_solver *solver, double *history);
STG_API stg_status stg_solver_set_history(stg_solver *solver, const double *history, size_t size,
                                          stg_error *error);

/* ---- Operators ---- */

/* Those from DIVr on use the solver's current density and the model's pair mean, so `linear` lacks
 * them. The two advections use its current velocity too. The last two need balanced frames, which
 * `shallow-water` and `euler` have. */
typedef enum {
    STG_RATE,         /* a state to its time derivative */
    STG_DIV,          /* frame components on the faces to centres */
    STG_GRAD,         /* centres to frame components on the faces */
    STG_DIVR,         /* as STG_DIV */
    STG_RGRAD,        /* as STG_GRAD */
    STG_ADVEC_SCALAR, /* a scalar on the faces of every axis to centres */
    STG_INTERP,       /* centres to a scalar on the faces of every axis */
    STG_ADVEC         /* frame components to frame components */
} stg_operator;

STG_API stg_status stg_solver_apply(stg_solver *solver, stg_operator op, const double *input,
                                    double *output, stg_error *error);

/* The integration weights at the centres or on the faces of an axis: one field. Near a closed end
 * they include the closure's quadrature weights. */
STG_API stg_status stg_solver_volumes(const stg_solver *solver, stg_location where, double *volumes,
                                      stg_error *error);

/* The unit vector along which the unknown on the faces of an axis is taken: dim fields. */
STG_API stg_status stg_solver_frames(const stg_solver *solver, stg_location faces, double *frames,
                                     stg_error *error);

#ifdef __cplusplus
}
#endif

#endif
