/* One benchmark case, and Stagger set up to solve it. */
#ifndef BENCH_PROBLEM_H
#define BENCH_PROBLEM_H

#include "reference/cases.h"
#include "stagger.h"

#include <stdbool.h>

typedef enum {
    WORK_RATE,    /* one right-hand side */
    WORK_STEP,    /* one rdpk49 step */
    WORK_RK4,     /* one step of a linear model, which only peers take */
    WORK_LEAPFROG /* the same */
} work_kind;

typedef struct {
    work_kind work;
    stg_model model;
    bool skew;
    int dim, order;
    size_t n; /* cells along each axis */
} problem_spec;

typedef struct {
    problem_spec spec;
    stg_grid *grid;
    stg_solver *solver;
    stg_case *flow; /* NULL for noise */
    size_t size;
    int fields;
} problem;

/* These end the program with a message. */
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
void require(stg_status status, const stg_error *error);
double *new_doubles(size_t count);

/* The state is a stream with noise on it, so that a wrong weight or neighbour shows in the rate. */
problem problem_create(const problem_spec *spec);
/* The case `wave`, as `stagger run` sets it up by default. */
problem problem_create_wave(const problem_spec *spec);
void problem_free(problem *p);

static inline bool is_for_peers_only(work_kind work)
{
    return work == WORK_RK4 || work == WORK_LEAPFROG;
}

/* Does the case's work once; `context` is a problem. */
void problem_work(void *context);

/* What a peer must reproduce, in plain fields. */
typedef struct {
    double *state;
    double *change; /* the rate, or the increment over a step */
    double dt;
} answer;

answer problem_answer(problem *p);
void answer_free(answer *a);

#endif
