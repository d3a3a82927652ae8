#include "lib/solver/lanczos.h"

#include "lib/solver/jobs.h"
#include "lib/solver/recurrences.h"

#include <math.h>
#include <stdint.h>

#define EXHAUSTED 1e-16 /* a coupling this small: the grid has no more modes */
#define SAFETY 1.005

/* The projection of -DIV GRAD / guess^2. */
typedef struct {
    double diagonal[STG_LANCZOS_STEPS];
    double coupling[STG_LANCZOS_STEPS]; /* the square of the entry before that one */
    int size;
} tridiagonal;

/* From -1/2 to 1/2, and a function of the cell alone, whichever process holds it. */
static double noise(uint64_t x, uint64_t y, uint64_t z)
{
    uint64_t bits = x + (y << 21) + (z << 42) + 1;
    for (int round = 0; round < 3; round++) {
        bits *= 0x9e3779b97f4a7c15;
        bits ^= bits >> 29;
    }
    return (double)(bits >> 11) * 0x1p-53 - 0.5;
}

static void fill_with_noise(const stg_layout *layout, stg_field *field)
{
    const stg_block *block = layout->block;
    const size_t first_y = block->dim == 3 ? block->first[1] : 0;
    const size_t first_z = block->dim > 1 ? block->first[block->dim - 1] : 0;
    STG_PARALLEL_FOR(block)
    for (ptrdiff_t row = 0; row < stg_layout_rows(layout); row++) {
        double *values = stg_field_nth_row(layout, field, row);
        const size_t y = first_y + (size_t)(row % layout->count[STG_Y]);
        const size_t z = first_z + (size_t)(row / layout->count[STG_Y]);
        for (ptrdiff_t x = 0; x < layout->count[STG_X]; x++)
            values[x] = noise((uint64_t)x, y, z);
    }
}

/* Replaces the fields by those of the next iteration. */
static stg_status iterate(stg_solver *solver, stg_field **field, const double *weights,
                          stg_sink *products, stg_error *error)
{
    stg_plan *plan;
    stg_field *next[STG_LANCZOS_FIELDS] = {0};
    STG_TRY(stg_job_plan(solver, STG_JOB_LANCZOS, &plan, error));
    stg_set_rows(&plan->program, weights, STG_LANCZOS_FIELDS);
    solver->engine.parameter[STG_PARAMETER_STEP] = 1;
    STG_TRY(stg_job_run(solver, STG_JOB_LANCZOS, NULL, field, next, products, error));
    stg_solver_give(solver, field + STG_LANCZOS_IMAGE, 2);
    field[STG_LANCZOS_PREVIOUS] = field[STG_LANCZOS_VECTOR];
    field[STG_LANCZOS_VECTOR] = next[STG_LANCZOS_VECTOR];
    field[STG_LANCZOS_IMAGE] = next[STG_LANCZOS_IMAGE];
    return STG_OK;
}

/* The vectors are left unnormalised, which saves a sweep for each. */
static stg_status project(stg_solver *solver, stg_field **field, double guess, tridiagonal *t,
                          stg_error *error)
{
    double weights[STG_LANCZOS_FIELDS] = {[STG_LANCZOS_VECTOR] = 1}, last_square = INFINITY;
    for (t->size = 0; t->size < STG_LANCZOS_STEPS; t->size++) {
        stg_sink products[2];
        STG_TRY(iterate(solver, field, weights, products, error));
        const double square = stg_sum_value(&products[STG_LANCZOS_VECTOR].sum);
        if (t->size > 0 && !(square > EXHAUSTED * last_square))
            break;
        t->coupling[t->size] = square / last_square;
        t->diagonal[t->size] =
            -stg_sum_value(&products[STG_LANCZOS_IMAGE].sum) / square / (guess * guess);
        weights[STG_LANCZOS_IMAGE] = -1 / (guess * guess);
        weights[STG_LANCZOS_VECTOR] = -t->diagonal[t->size];
        weights[STG_LANCZOS_PREVIOUS] = -t->coupling[t->size];
        last_square = square;
    }
    return STG_OK;
}

/* It does if every pivot of x minus the leading block is positive. */
static bool exceeds_eigenvalues(const tridiagonal *t, int size, double x)
{
    double pivot = 1;
    for (int k = 0; k < size && pivot > 0; k++)
        pivot = x - t->diagonal[k] - t->coupling[k] / pivot;
    return pivot > 0;
}

static double largest_eigenvalue(const tridiagonal *t, int size)
{
    double low = 0, high = 64;
    for (int halving = 0; halving < 48; halving++) {
        const double middle = (low + high) / 2;
        *(exceeds_eigenvalues(t, size, middle) ? &high : &low) = middle;
    }
    return high;
}

/* At the edge of a dense spectrum, the estimate after k steps is low by a multiple of 1 / k^2.
 * What it has gained since step 2k / 3 is therefore 5/4 of what it still lacks. */
static double extrapolate(const tridiagonal *t)
{
    const double last = largest_eigenvalue(t, t->size);
    return t->size < STG_LANCZOS_STEPS ? last : 2 * last - largest_eigenvalue(t, 2 * t->size / 3);
}

stg_status stg_largest_wave_number(stg_solver *solver, double guess, double *wave_number,
                                   stg_error *error)
{
    stg_field *field[STG_LANCZOS_FIELDS] = {0};
    tridiagonal t = {0};
    STG_TRY(stg_solver_take(solver, field, STG_LANCZOS_FIELDS, error));
    for (int i = 0; i < STG_LANCZOS_FIELDS; i++)
        fill_with_noise(stg_solver_layout(solver), field[i]);
    const stg_status status = project(solver, field, guess, &t, error);
    stg_solver_give(solver, field, STG_LANCZOS_FIELDS);
    if (status == STG_OK)
        *wave_number = SAFETY * guess * sqrt(extrapolate(&t));
    return status;
}
