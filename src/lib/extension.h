/* Hooks for the command line, the benchmarks and the assembled schemes. They are not public: the
 * shared library does not export them, and they may change. */
#ifndef STG_EXTENSION_H
#define STG_EXTENSION_H

#include "stagger.h"

#include <stdbool.h>

/* Another discretisation under the solver's integrator and invariants, on one process, without a
 * tracer. All arrays are plain fields, as in the public header. */
typedef struct {
    void *context;
    /* `density` is the solver's current one, and NULL for STG_RATE, STG_DIV and STG_GRAD. False if
     * the scheme lacks the operator. A density that is not positive must give a rate with a NaN. */
    bool (*apply)(void *context, stg_operator op, const double *density, const double *input,
                  double *output);
    void (*destroy)(void *context);
    /* Copied on creation to replace the matrix-free ones; NULL keeps those. Ignored on a uniform
     * grid. One field, dim fields, and dim fields for each axis in turn. */
    const double *cell_volumes, *face_volumes, *frames;
    /* The scheme's highest frequency is at most this multiple of the matrix-free one's. */
    double frequency_ratio;
} stg_scheme;

/* Takes over the scheme's context, also on failure. */
stg_status stg_solver_create_with(const stg_grid *grid, const stg_config *config,
                                  const stg_scheme *scheme, stg_solver **solver, stg_error *error);

/* An estimate of the peak bytes that this process would need for the grid and a solver on it. It
 * allocates no field, so call it on a new grid, before its nodes are set. */
double stg_solver_memory(const stg_grid *grid, const stg_config *config, bool curvilinear);

/* A span of STG_CHEBYSHEV can take minutes. This is called now and then during one, on all
 * processes at once, with the time that the work so far stands for. If it returns false, which it
 * must do on all of them, stg_solver_step() succeeds without having changed anything. */
typedef bool stg_watcher(void *context, double time);
void stg_solver_watch(stg_solver *solver, stg_watcher *watcher, void *context);

/* The longest step that is stable for the current state. */
double stg_solver_stable_step(const stg_solver *solver);

/* The benchmarks' units of work, from the current state, which they leave unchanged: one right-hand
 * side into separate arrays, halos included; and one whole step of no length, with its error
 * estimate. The first call of each prepares it, so leave that one untimed. */
stg_status stg_solver_try_rate(stg_solver *solver, stg_error *error);
stg_status stg_solver_try_step(stg_solver *solver, stg_error *error);

typedef struct {
    double flops; /* per cell, in one right-hand side; a fused multiply-add counts two */
    double bytes; /* per cell: each input, geometry factor and output moved once */
    int stages;   /* right-hand sides in a step */
} stg_work;

stg_work stg_solver_work(const stg_solver *solver);

#endif
