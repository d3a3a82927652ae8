/* Making and freeing solvers. */
#include "lib/orders.h"
#include "lib/solver/choice.h"
#include "lib/solver/depth.h"
#include "lib/solver/physics.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum {
    USUAL_REGISTERS = 6 /* copies of the state that a step goes through */
};

static void set_parameters(stg_solver *solver)
{
    const double *value = solver->config.value;
    const stg_grid *grid = solver->grid;
    double *parameter = solver->engine.parameter;
    parameter[STG_PARAMETER_C2] = value[STG_C] * value[STG_C];
    parameter[STG_PARAMETER_RHO0] = value[STG_RHO0];
    parameter[STG_PARAMETER_G] = value[STG_G];
    parameter[STG_PARAMETER_GAMMA] = value[STG_GAMMA];
    for (int a = 0; a < grid->block.dim; a++)
        parameter[STG_PARAMETER_HOLDS_WAVES + a] = grid->block.cells[a] > 1;
    solver->uniform_volume = 1;
    for (int a = 0; a < grid->block.dim && stg_grid_is_uniform(grid); a++) {
        const double cells = (double)stg_grid_cells(grid, a);
        parameter[STG_PARAMETER_INVERSE_SPACING + a] = cells / grid->periods[a][a];
        solver->uniform_volume *= grid->periods[a][a] / cells;
    }
}

/* Processes that disagree would not exchange the same messages, and could wait for ever. */
static stg_status check_same_settings(const stg_comm *comm, const stg_config *config,
                                      bool has_bottom, stg_error *error)
{
    stg_config first = *config;
    bool first_has_bottom = has_bottom;
    stg_comm_share(comm, 0, &first, sizeof first);
    stg_comm_share(comm, 0, &first_has_bottom, sizeof first_has_bottom);
    bool same = first_has_bottom == has_bottom && first.model == config->model &&
                strcmp(first.equation, config->equation) == 0;
    for (size_t i = 0; i < sizeof first.value / sizeof *first.value; i++)
        same &= first.value[i] == config->value[i];
    if (!stg_comm_all(comm, same))
        return STG_FAIL(error, STG_INVALID, "the ranks differ in their model or settings");
    return STG_OK;
}

static bool is_advective(const stg_solver *solver)
{
    return stg_find_kernel(&solver->equations, STG_TERM_ADVEC) != NULL;
}

static bool needs_factor(const stg_solver *solver, bool curvilinear, int factor)
{
    return (curvilinear && stg_geometry_has(solver->equations.dim, is_advective(solver), factor)) ||
           stg_physics_needs(solver, curvilinear, factor);
}

/* The factors of geometry.h, the nodes, and a mapping. */
static int constant_fields(const stg_solver *solver, bool curvilinear)
{
    int fields = curvilinear ? 2 * solver->equations.dim + 1 : 0;
    for (int i = 0; i < STG_FACTORS; i++)
        fields += needs_factor(solver, curvilinear, i);
    return fields;
}

static stg_tuning tuning_of(const stg_solver *solver, bool curvilinear)
{
    const double *value = solver->config.value;
    const int fields =
        constant_fields(solver, curvilinear) + USUAL_REGISTERS * solver->equations.fields;
    const double bytes = (double)solver->grid->block.size * fields * sizeof(double);
    return (stg_tuning){stg_machine_for(bytes, stg_comm_node_size(stg_solver_comm(solver))),
                        omp_get_max_threads(),
                        {(ptrdiff_t)value[STG_TILE_X], (ptrdiff_t)value[STG_TILE_Y]}};
}

/* All that needs no field: the kernels, the plan of a step, and the layout. */
static stg_status outline(stg_solver *solver, const stg_config *config, bool curvilinear,
                          stg_error *error)
{
    const stg_order *order;
    const int dim = solver->grid->block.dim;
    solver->config = *config;
    STG_TRY(check_same_settings(stg_solver_comm(solver), config, solver->grid->bottom, error));
    STG_TRY(stg_order_find(solver->grid->order, &order, error));
    STG_TRY(stg_config_resolve_equation(&solver->config, &solver->equations.equation, error));
    solver->equations.table = order->kernels[dim - 1][curvilinear];
    solver->equations.model = config->model;
    solver->equations.dim = dim;
    solver->equations.fields = 1 + dim + stg_solver_has_tracer(solver);
    STG_TRY(stg_choose_physics(solver, curvilinear, error));
    STG_TRY(stg_check_method(solver, error));
    solver->history.method = stg_first_method(solver);
    solver->engine.tuning = tuning_of(solver, curvilinear);
    solver->engine.order = order;
    solver->engine.context = solver;
    set_parameters(solver);
    return stg_plan_steps(solver, error);
}

static void invert(const stg_block *block, const double *volumes, double *inverses)
{
    for (size_t i = 0; i < block->size; i++)
        inverses[i] = 1 / volumes[i];
}

static void override_geometry(const stg_scheme *scheme, const stg_block *block, double **factor)
{
    if (scheme->cell_volumes)
        invert(block, scheme->cell_volumes, factor[STG_CELL_INVERSE]);
    for (int b = 0; b < block->dim; b++) {
        if (scheme->face_volumes)
            invert(block, scheme->face_volumes + stg_block_offset(block, b),
                   factor[STG_FACE_INVERSE + b]);
        for (int c = 0; c < block->dim && scheme->frames; c++)
            memcpy(factor[STG_FRAME + 3 * b + c],
                   scheme->frames + stg_block_offset(block, b * block->dim + c),
                   block->size * sizeof(double));
    }
}

/* The factors are derived in their fields' own memory, so that no second copy exists. */
static stg_status load_geometry(stg_solver *solver, stg_error *error)
{
    const stg_block *block = &solver->grid->block;
    stg_geometry geometry = {0};
    for (int i = 0; i < STG_BOTTOM_HEIGHT; i++) {
        if (!needs_factor(solver, true, i))
            continue;
        STG_TRY(stg_solver_take(solver, &solver->geometry[i], 1, error));
        geometry.factor[i] = stg_field_as_plain(solver->geometry[i]);
    }
    STG_TRY(stg_grid_derive(solver->grid, &geometry, error));
    override_geometry(&solver->scheme, block, geometry.factor);
    solver->frame_residual = geometry.frame_residual;
    STG_PRAGMA(omp parallel for schedule(dynamic) if (block->size >= STG_PARALLEL_CELLS))
    for (int i = 0; i < STG_FACTORS; i++)
        if (solver->geometry[i])
            stg_field_spread(stg_solver_layout(solver), solver->geometry[i]);
    return STG_OK;
}

static void run_scheme(void *context, stg_field *const *state, stg_field *const *rate)
{
    const stg_solver *solver = context;
    const int fields = solver->equations.fields;
    double *input = solver->scheme_buffer;
    double *output = input + stg_block_offset(&solver->grid->block, fields);
    stg_fields_export(stg_solver_layout(solver), state, fields, STG_AS_STATE, input);
    solver->scheme.apply(solver->scheme.context, STG_RATE, NULL, input, output);
    stg_fields_import(stg_solver_layout(solver), rate, fields, STG_AS_STATE, output);
}

static stg_status attach_scheme(stg_solver *solver, const stg_config *config, stg_error *error)
{
    static const stg_slot pointwise[2 * STG_MAX_STATE] = {{.term = STG_TERM_STATE}};
    const int fields = 1 + solver->grid->block.dim;
    if (config->value[STG_TRACER] != 0)
        return STG_FAIL(error, STG_INVALID, "only the matrix-free scheme carries a tracer");
    solver->whole_rate =
        (stg_pass){.inputs = fields, .outputs = fields, .layers = 1, .slot = pointwise};
    solver->equations.whole_rate = &solver->whole_rate;
    solver->engine.whole_pass = run_scheme;
    solver->scheme_buffer = stg_block_allocate(&solver->grid->block, 2 * fields);
    return solver->scheme_buffer ? STG_OK : STG_OUT_OF_MEMORY(error);
}

static stg_status build(stg_solver *solver, const stg_config *config, stg_error *error)
{
    const bool curvilinear = !stg_grid_is_uniform(solver->grid);
    if (solver->scheme.apply)
        STG_TRY(attach_scheme(solver, config, error));
    STG_TRY(outline(solver, config, curvilinear, error));
    if (curvilinear)
        STG_TRY(load_geometry(solver, error));
    else if (stg_block_is_closed(&solver->grid->block))
        solver->frame_residual = NAN;
    return stg_load_physics(solver, error);
}

stg_status stg_solver_create_with(const stg_grid *grid, const stg_config *config,
                                  const stg_scheme *scheme, stg_solver **solver, stg_error *error)
{
    *solver = calloc(1, sizeof **solver);
    if (!stg_comm_all(stg_grid_comm(grid), *solver != NULL)) {
        free(*solver);
        *solver = NULL;
        if (scheme->destroy)
            scheme->destroy(scheme->context);
        return STG_OUT_OF_MEMORY(error);
    }
    (*solver)->grid = grid;
    (*solver)->scheme = *scheme;
    const stg_status status = build(*solver, config, error);
    if (status != STG_OK) {
        stg_solver_free(*solver);
        *solver = NULL;
    }
    return status;
}

stg_status stg_solver_create(const stg_grid *grid, const stg_config *config, stg_solver **solver,
                             stg_error *error)
{
    if (!grid || !config || !solver)
        return STG_FAIL(error, STG_INVALID, "a solver needs a grid, a configuration and a place");
    return stg_solver_create_with(grid, config, &(stg_scheme){.frequency_ratio = 1}, solver, error);
}

void stg_solver_free(stg_solver *solver)
{
    if (!solver)
        return;
    stg_solver_give(solver, solver->state, STG_MAX_STATE);
    stg_solver_give(solver, solver->rate, STG_MAX_STATE);
    stg_solver_give(solver, solver->geometry, STG_FACTORS);
    stg_engine_free(&solver->engine);
    for (int job = 0; job < STG_JOBS; job++)
        stg_plan_free(solver->plan[job]);
    if (solver->scheme.destroy)
        solver->scheme.destroy(solver->scheme.context);
    free(solver->scheme_buffer);
    free(solver);
}

double stg_solver_memory(const stg_grid *grid, const stg_config *config, bool curvilinear)
{
    stg_solver sketch = {.grid = grid};
    const stg_status status = outline(&sketch, config, curvilinear, NULL);
    int fields = 0;
    double rings = 0;
    for (int job = STG_JOB_STEP; job < STG_JOBS; job++) {
        if (sketch.plan[job]) {
            const int given = job == STG_JOB_STEP + STG_CHEBYSHEV ? 3 : 2;
            const int needed = sketch.plan[job]->peak_fields + given * sketch.equations.fields;
            fields = needed > fields ? needed : fields;
            rings = fmax(rings, omp_get_max_threads() * stg_ring_bytes(sketch.plan[job]));
        }
        stg_plan_free(sketch.plan[job]);
    }
    if (status != STG_OK)
        return 0;
    if (curvilinear) {
        const int at_set_up = stg_geometry_work_fields(grid->block.dim, is_advective(&sketch));
        fields = at_set_up > fields ? at_set_up : fields;
    }
    fields += constant_fields(&sketch, curvilinear);
    return rings + fields * stg_layout_bytes(stg_solver_layout(&sketch));
}
