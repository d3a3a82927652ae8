#include "workspace.h"

#include "lib/grid.h"
#include "lib/methods.h"
#include "lib/orders.h"

#include <math.h>

enum {
    LINE = 8, /* doubles in a cache line */
    ARRAYS = 6 * PEER_FIELDS + PEER_FACTORS + PEER_SCRATCH
};

static ptrdiff_t whole_lines(ptrdiff_t count)
{
    return (count + LINE - 1) / LINE * LINE;
}

/* bench/peers/cases.py repeats this, for generators that fix strides. The spare row keeps planes
 * from falling on the same cache sets. */
static peer_layout layout_for(const problem_spec *spec)
{
    peer_layout layout = {.dim = spec->dim, .n = (ptrdiff_t)spec->n};
    layout.margin = whole_lines(spec->skew ? spec->order : spec->order / 2);
    layout.row = whole_lines(layout.n) + 2 * layout.margin;
    layout.plane = layout.row * (layout.n + 2 * layout.margin + 1);
    return layout;
}

static double *take_field(workspace *w)
{
    const peer_layout *layout = &w->job.layout;
    const ptrdiff_t diagonal = 1 + layout->row + (layout->dim == 3 ? layout->plane : 0);
    return arena_take(&w->arena) + layout->margin * diagonal;
}

static ptrdiff_t row_count(const peer_layout *layout)
{
    return layout->dim == 3 ? layout->n * layout->n : layout->n;
}

static ptrdiff_t row_start(const peer_layout *layout, ptrdiff_t row)
{
    return row / layout->n * layout->plane + row % layout->n * layout->row;
}

static double *padded_copy(workspace *w, const double *plain)
{
    const peer_layout *layout = &w->job.layout;
    double *field = take_field(w);
#pragma omp parallel for
    for (ptrdiff_t row = 0; row < row_count(layout); row++)
        memcpy(field + row_start(layout, row), plain + row * layout->n,
               (size_t)layout->n * sizeof *plain);
    return field;
}

static void add_products(workspace *w)
{
    double **factor = w->job.factor;
    for (int index = STG_FACTORS; index < PEER_FACTORS; index++)
        factor[index] = take_field(w);
    const peer_layout *layout = &w->job.layout;
    for (ptrdiff_t j = 0; j < layout->n; j++)
        for (ptrdiff_t i = j * layout->row; i < j * layout->row + layout->n; i++) {
            factor[PEER_CELL_WEIGHT][i] = factor[STG_MU_INVERSE][i] / factor[STG_CELL_INVERSE][i];
            for (int b = 0; b < 2; b++) {
                const double weight = factor[STG_FRAME_WEIGHT + b][i];
                factor[PEER_FACE_WEIGHT + b][i] = weight * factor[STG_FACE_INVERSE + b][i];
                for (int c = 0; c < 2; c++)
                    factor[PEER_WEIGHTED_FRAME + 2 * b + c][i] =
                        weight * factor[STG_FRAME + 3 * b + c][i];
            }
        }
}

static void add_geometry(workspace *w)
{
    const problem_spec *spec = &w->problem->spec;
    const bool advective = spec->model != STG_LINEAR;
    stg_geometry geometry;
    stg_error error;
    require(stg_grid_geometry(w->problem->grid, advective, &geometry, &error), &error);
    for (int index = 0; index < STG_FACTORS; index++)
        if (geometry.factor[index] && (advective || index < STG_FRAME))
            w->job.factor[index] = padded_copy(w, geometry.factor[index]);
    stg_geometry_free(&geometry);
    if (advective)
        add_products(w);
    for (int index = 0; index < PEER_FACTORS; index++)
        if (w->job.factor[index])
            peer_wrap(&w->job.layout, w->job.factor[index], spec->order, spec->order, 0);
}

static void add_state(workspace *w)
{
    for (int f = 0; f < w->problem->fields; f++) {
        w->first[f] = padded_copy(w, w->answer.state + (size_t)f * w->problem->size);
        w->job.state[f] = w->job.start[f] = w->first[f];
        w->job.result[f] = w->iterate[0][f] = take_field(w);
        w->iterate[1][f] = take_field(w);
        w->job.sum[f] = take_field(w);
        w->job.error[f] = take_field(w);
        w->iterate[2][f] = take_field(w);
    }
}

workspace workspace_create(problem *p)
{
    const problem_spec *spec = &p->spec;
    if (spec->dim == 1 || (spec->dim == 3 && spec->skew) || spec->n < (size_t)spec->order)
        fail("peers need a 2D grid or a uniform 3D one, at least as many cells wide as the order");
    const stg_order *order;
    stg_error error;
    require(stg_order_find(spec->order, &order, &error), &error);

    const peer_layout layout = layout_for(spec);
    const ptrdiff_t planes = spec->dim == 3 ? layout.n + 2 * layout.margin : 1;
    workspace w = {.problem = p,
                   .answer = problem_answer(p),
                   .arena = arena_create(ARRAYS, (size_t)(planes * layout.plane)),
                   .job = {.layout = layout, .alpha = order->alpha, .beta = order->beta}};
    add_state(&w);
    for (int index = 0; index < PEER_SCRATCH; index++)
        w.job.scratch[index] = take_field(&w);
    if (spec->skew)
        add_geometry(&w);
    return w;
}

void workspace_free(workspace *w)
{
    arena_free(&w->arena);
    answer_free(&w->answer);
}

/* The error register sums with the weights of the solution, not those of the estimate. That costs
 * the same, and leaves in it the step's increment, which can be checked. */
static void run_stage(workspace *w, int index)
{
    const stg_pair *pair = stg_method_pair(STG_RDPK49);
    const stg_recurrence *r = &pair->recurrence[index];
    const double dt = w->answer.dt;
    peer_job *job = &w->job;
    job->stage = (peer_stage){index > 0, r->delta,     r->gamma1,
                              r->gamma2, dt * r->beta, dt * pair->a[pair->stages][index]};
    for (int f = 0; f < w->problem->fields; f++) {
        job->state[f] = index ? w->iterate[(index - 1) % 2][f] : job->start[f];
        job->result[f] = w->iterate[index % 2][f];
    }
    w->sweep(job);
}

static void sweep_between(workspace *w, double *const *start, double *const *state,
                          double *const *result)
{
    memcpy(w->job.start, start, sizeof w->job.start);
    memcpy(w->job.state, state, sizeof w->job.state);
    memcpy(w->job.result, result, sizeof w->job.result);
    w->sweep(&w->job);
}

/* For a linear rate A, classical RK4 is u + dt A (u + dt/2 A (u + dt/3 A (u + dt/4 A u))). That
 * form has no sum of rates to keep, so it is the cheapest. */
static void advance_by_rk4(workspace *w, long steps, double dt)
{
    double *const *start = w->first;
    for (long step = 0; step < steps; step++) {
        double *const *state = start;
        for (int stage = 0; stage < 4; stage++) {
            double *const *result = w->iterate[stage % 2 ? 1 + step % 2 : 0];
            w->job.stage.beta = dt / (4 - stage);
            sweep_between(w, start, state, result);
            state = result;
        }
        start = state;
    }
}

/* The velocities begin with half a step, and stay that far behind the density. */
static void advance_by_leapfrog(workspace *w, long steps, double dt)
{
    double *const *state = w->first;
    for (long step = 0; step < steps; step++) {
        w->job.stage = (peer_stage){.beta = step ? dt : dt / 2, .weight = dt};
        sweep_between(w, state, state, w->iterate[step % 2]);
        state = w->iterate[step % 2];
    }
}

void workspace_advance(workspace *w, long steps, double dt)
{
    (w->problem->spec.work == WORK_RK4 ? advance_by_rk4 : advance_by_leapfrog)(w, steps, dt);
}

void workspace_get_result(const workspace *w, double *state)
{
    const peer_layout *layout = &w->job.layout;
    for (int f = 0; f < w->problem->fields; f++)
        for (ptrdiff_t row = 0; row < row_count(layout); row++, state += layout->n)
            memcpy(state, w->job.result[f] + row_start(layout, row),
                   (size_t)layout->n * sizeof *state);
}

void workspace_sweep(void *context)
{
    workspace *w = context;
    if (w->problem->spec.work == WORK_RATE)
        w->sweep(&w->job);
    else if (w->problem->spec.work == WORK_STEP)
        run_stage(w, 0);
    else
        workspace_advance(w, 1, w->answer.dt);
}

void workspace_work(void *context)
{
    workspace *w = context;
    workspace_sweep(w);
    if (w->problem->spec.work == WORK_STEP)
        for (int index = 1; index < stg_method_pair(STG_RDPK49)->stages; index++)
            run_stage(w, index);
}

void workspace_spoil(workspace *w)
{
    const peer_layout *layout = &w->job.layout;
    for (int f = 0; f < w->problem->fields; f++) {
#pragma omp parallel for
        for (ptrdiff_t row = 0; row < row_count(layout); row++)
            for (ptrdiff_t i = 0; i < layout->n; i++)
                w->job.result[f][row_start(layout, row) + i] = NAN;
    }
}

static double field_difference(const workspace *w, int f)
{
    const peer_job *job = &w->job;
    const work_kind work = w->problem->spec.work;
    const double *expected = w->answer.change + (size_t)f * w->problem->size;
    double difference = 0, largest = 0;
#pragma omp parallel for reduction(max : difference, largest)
    for (ptrdiff_t row = 0; row < row_count(&job->layout); row++) {
        const double *want = expected + row * job->layout.n;
        const ptrdiff_t first = row_start(&job->layout, row);
        for (ptrdiff_t i = first; i < first + job->layout.n; i++, want++) {
            const double change = job->result[f][i] - (work == WORK_RATE ? 0 : job->start[f][i]);
            const double miss =
                fabs(change - *want) + (work == WORK_STEP ? fabs(job->error[f][i] - *want) : 0);
            if (!(miss <= difference))
                difference = isnan(miss) ? INFINITY : miss;
            if (fabs(*want) > largest)
                largest = fabs(*want);
        }
    }
    return largest > 0 ? difference / largest : INFINITY;
}

double workspace_difference(const workspace *w)
{
    double difference = 0;
    for (int f = 0; f < w->problem->fields; f++)
        difference = fmax(difference, field_difference(w, f));
    return difference;
}
