#include "problem.h"

#include "lib/extension.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Loose, so that the step with which peers are checked changes the state noticeably. */
static const double TOLERANCE = 1e-5;

void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("measure: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void require(stg_status status, const stg_error *error)
{
    if (status != STG_OK)
        fail("%s", error->message);
}

double *new_doubles(size_t count)
{
    double *values = calloc(count, sizeof *values);
    if (!values)
        fail("out of memory");
    return values;
}

/* The noise is a function of the position alone, as threads sample in any order. */
static uint64_t hash_of(const double position[3])
{
    uint64_t hash = 1;
    for (int c = 0; c < 3; c++) {
        uint64_t bits;
        memcpy(&bits, &position[c], sizeof bits);
        hash = (hash ^ (hash >> 29) ^ bits) * 0x9e3779b97f4a7c15U;
    }
    return hash ^ hash >> 32;
}

/* In [-1, 1), from one of the four parts of a hash. */
static double noise(uint64_t hash, int part)
{
    return (double)(hash >> 16 * part & 0xffff) * 0x1p-15 - 1;
}

static void noisy_flow(void *context, const double position[3], stg_flow *flow)
{
    (void)context;
    const uint64_t hash = hash_of(position);
    flow->density = 1 + 0.01 * noise(hash, 3);
    for (int c = 0; c < 3; c++)
        flow->velocity[c] = 0.1 + 0.01 * noise(hash, c);
}

problem problem_create(const problem_spec *spec)
{
    problem p = {.spec = *spec};
    const size_t cells[3] = {spec->n, spec->n, spec->n};
    stg_error error;
    require(stg_grid_create(spec->dim, cells, spec->order, &p.grid, &error), &error);
    if (spec->skew)
        require(stg_grid_set_skew(p.grid, &error), &error);

    stg_config *config;
    require(stg_config_create(spec->model, &config, &error), &error);
    require(stg_config_set(config, STG_METHOD, STG_RDPK49, &error), &error);
    require(stg_config_set(config, STG_TOLERANCE, TOLERANCE, &error), &error);
    require(stg_solver_create(p.grid, config, &p.solver, &error), &error);
    stg_config_free(config);

    require(stg_solver_sample(p.solver, noisy_flow, NULL, &error), &error);
    p.size = stg_grid_size(p.grid);
    p.fields = stg_solver_state_fields(p.solver);
    return p;
}

void problem_free(problem *p)
{
    stg_solver_free(p->solver);
    stg_grid_free(p->grid);
}

void problem_work(void *context)
{
    const problem *p = context;
    stg_error error;
    if (p->spec.work == WORK_RATE)
        require(stg_solver_try_rate(p->solver, &error), &error);
    else
        require(stg_solver_try_step(p->solver, &error), &error);
}

answer problem_answer(problem *p)
{
    const size_t count = p->size * (size_t)p->fields;
    answer a = {new_doubles(count), new_doubles(count), 0};
    stg_error error;
    stg_solver_get_state(p->solver, a.state);
    if (p->spec.work == WORK_RATE) {
        require(stg_solver_apply(p->solver, STG_RATE, a.state, a.change, &error), &error);
        return a;
    }
    require(stg_solver_step(p->solver, 1, &error), &error);
    a.dt = stg_solver_time(p->solver);
    stg_solver_get_state(p->solver, a.change);
    for (size_t i = 0; i < count; i++)
        a.change[i] -= a.state[i];
    return a;
}

void answer_free(answer *a)
{
    free(a->state);
    free(a->change);
}
