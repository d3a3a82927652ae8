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

static problem without_state(const problem_spec *spec, const stg_config *config)
{
    problem p = {.spec = *spec};
    const size_t cells[3] = {spec->n, spec->n, spec->n};
    stg_error error;
    require(stg_grid_create(spec->dim, cells, spec->order, &p.grid, &error), &error);
    if (spec->skew)
        require(stg_grid_set_skew(p.grid, &error), &error);

    require(stg_solver_create(p.grid, config, &p.solver, &error), &error);
    p.size = stg_grid_size(p.grid);
    p.fields = stg_solver_state_fields(p.solver);
    return p;
}

static stg_config *new_config(stg_model model, stg_method method)
{
    stg_config *config;
    stg_error error;
    require(stg_config_create(model, &config, &error), &error);
    require(stg_config_set(config, STG_METHOD, method, &error), &error);
    return config;
}

problem problem_create(const problem_spec *spec)
{
    stg_error error;
    stg_config *config = new_config(spec->model, STG_RDPK49);
    require(stg_config_set(config, STG_TOLERANCE, TOLERANCE, &error), &error);
    const problem p = without_state(spec, config);
    stg_config_free(config);
    require(stg_solver_sample(p.solver, noisy_flow, NULL, &error), &error);
    return p;
}

problem problem_create_wave(const problem_spec *spec)
{
    stg_error error;
    stg_config *config = new_config(spec->model, STG_AUTO);
    problem p = without_state(spec, config);
    require(stg_case_create(STG_WAVE, p.grid, config, &p.flow, &error), &error);
    stg_config_free(config);
    require(stg_case_start(p.flow, p.solver, &error), &error);
    return p;
}

void problem_free(problem *p)
{
    stg_case_free(p->flow);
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

/* Sets the change of the values from `first` to `end` to dt times the rate at the changed state. */
static void renew_change(const problem *p, answer *a, double dt, size_t first, size_t end)
{
    const size_t count = p->size * (size_t)p->fields;
    double *changed = new_doubles(count), *rate = new_doubles(count);
    stg_error error;
    for (size_t i = 0; i < count; i++)
        changed[i] = a->state[i] + a->change[i];
    require(stg_solver_apply(p->solver, STG_RATE, changed, rate, &error), &error);
    for (size_t i = first; i < end; i++)
        a->change[i] = dt * rate[i];
    free(changed);
    free(rate);
}

/* The step that workspace_advance() begins with, from Stagger's rates. */
static void imitate_step(const problem *p, answer *a)
{
    const size_t count = p->size * (size_t)p->fields;
    a->dt = 0.1 / (double)p->spec.n;
    if (p->spec.work == WORK_LEAPFROG) {
        renew_change(p, a, a->dt / 2, p->size, count);
        renew_change(p, a, a->dt, 0, p->size);
    } else {
        for (int divisor = 4; divisor > 0; divisor--)
            renew_change(p, a, a->dt / divisor, 0, count);
    }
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
    if (is_for_peers_only(p->spec.work)) {
        imitate_step(p, &a);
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
