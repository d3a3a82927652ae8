#include "cli/problem.h"

#include "cli/configure.h"
#include "cli/memory.h"
#include "io/nodes.h"
#include "io/text.h"
#include "lib/extension.h"
#include "lib/grid.h"
#include "lib/status.h"
#include "reference/identities.h"
#include "reference/medium.h"
#include "reference/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No run gets through this many, and rounding would spoil the time if it did. */
static const double MOST_STEPS = 1e12;

static int default_order(void)
{
    int order = stg_built_order(0);
    for (int i = 1; stg_built_order(i) && stg_built_order(i) <= 8; i++)
        order = stg_built_order(i);
    return order;
}

variant variant_of(const options *given)
{
    const option_value *value = given->value;
    return (variant){
        .scheme = (stg_scheme_kind)value[OPT_SCHEME].number,
        .model = (stg_model)value[OPT_MODEL].number,
        .grid = value[OPT_GRID].text,
        .cells = value[OPT_CELLS].list[0],
        .order = value[OPT_ORDER].given ? (int)value[OPT_ORDER].number : default_order(),
    };
}

static stg_status check_tiles(const problem *self, stg_error *error)
{
    const option_value *tile = &self->given->value[OPT_TILE];
    if (self->chosen.scheme != STG_MATRIX_FREE &&
        (tile->given || option_given(self->given, OPT_TILE_STAGES)))
        return STG_FAIL(error, STG_INVALID, "only the matrix-free scheme has tiles");
    if (tile->list[0].dim > (self->chosen.cells.dim == 3 ? 2 : 1))
        return STG_FAIL(error, STG_INVALID,
                        "--tile '%.100s': expected one size, or two on a 3D grid", tile->text);
    return STG_OK;
}

/* ---- The grid ---- */

/* NULL if the nodes come from a file. */
static const stg_built_in_grid *built_in(const problem *self)
{
    return self->given->restart ? NULL : stg_built_in_grid_named(self->chosen.grid);
}

static stg_status check_memory(const problem *self, bool curvilinear, stg_error *error)
{
    double needed =
        stg_solver_memory(self->grid, self->config, curvilinear) +
        stg_scheme_measure(self->chosen.scheme, self->grid, self->config, curvilinear).bytes;
    if (self->given->command == COMMAND_CHECK)
        needed += (double)stg_grid_size(self->grid) * sizeof(double) *
                  stg_identities_fields(self->chosen.cells.dim);
    if (option_given(self->given, OPT_OUTPUT) || option_given(self->given, OPT_CHECKPOINT))
        needed += (double)stg_grid_size(self->grid) * sizeof(double) *
                  (2 * self->chosen.cells.dim + 2); /* a copy of the flow, and of the nodes */
    const stg_comm *comm = stg_grid_comm(self->grid);
    const double limit = stg_comm_least(comm, memory_limit(stg_comm_node_size(comm)));
    needed = -stg_comm_least(comm, -needed);
    if (needed > limit)
        return STG_FAIL(
            error, STG_INVALID,
            "a grid of %s cells is too large: it needs %s of memory%s, and there are %s",
            shape_in_words(&self->chosen.cells).text, stg_bytes_text(needed).text,
            comm ? " on a rank" : "", stg_bytes_text(limit).text);
    return STG_OK;
}

static stg_status shape_built_in_grid(problem *self, stg_error *error)
{
    const option_value *value = self->given->value;
    const size_t *cells = self->chosen.cells.cells;
    if (built_in(self)->move_nodes)
        STG_TRY(built_in(self)->move_nodes(self->grid, error));
    else if ((stg_case_kind)value[OPT_CASE].number == STG_DAM_BREAK) /* which has square cells */
        return stg_nodes_scale(self->grid,
                               (const double[3]){1, (double)cells[1] / (double)cells[0],
                                                 (double)cells[2] / (double)cells[0]},
                               error);
    return value[OPT_LENGTH].given ? stg_nodes_scale(self->grid, value[OPT_LENGTH].lengths, error)
                                   : STG_OK;
}

/* A case needs no more than the periods of a grid that fills the periodic unit box, but a gauge
 * does. */
static bool nodes_can_wait(const problem *self)
{
    return built_in(self) && !built_in(self)->ends && !option_given(self->given, OPT_LENGTH) &&
           !option_given(self->given, OPT_GAUGE) && stg_grid_is_periodic(self->grid);
}

/* Leaves the grid with its cells and periods. */
static stg_status plan_grid(problem *self, stg_error *error)
{
    const shape *cells = &self->chosen.cells;
    const option_value *length = &self->given->value[OPT_LENGTH];
    if (length->count > 1 && length->count != cells->dim)
        return STG_FAIL(error, STG_INVALID, "--length is %.100s, but the grid has %s cells",
                        length->text, shape_in_words(cells).text);
    STG_TRY(stg_pieces_agree(
        stg_grid_create(cells->dim, cells->cells, self->chosen.order, &self->grid, error), error));
    STG_TRY(stg_ends_apply(&self->given->value[OPT_ENDS].ends, self->grid, error));
    STG_TRY(stg_grid_split(self->grid, stg_comm_world(), error));
    STG_TRY(stg_scheme_supports(self->chosen.scheme, self->grid, self->config, error));
    STG_TRY(check_memory(self, built_in(self) && built_in(self)->move_nodes, error));
    if (built_in(self))
        return nodes_can_wait(self) ? STG_OK : shape_built_in_grid(self, error);
    STG_TRY(load_nodes(self->given, self->chosen.grid, self->grid, &self->files, error));
    return check_memory(self, !stg_grid_is_uniform(self->grid), error);
}

/* ---- The flow ---- */

static stg_status check_length(const problem *self, stg_error *error)
{
    const double dt = stg_config_get(self->config, STG_DT);
    const double step = dt > 0 ? dt : stg_solver_stable_step(self->solver);
    if (self->t_end - stg_solver_time(self->solver) > MOST_STEPS * step)
        return STG_FAIL(error, STG_INVALID,
                        "reaching t = %g would take more than %g steps of %.3g%s", self->t_end,
                        MOST_STEPS, step,
                        dt > 0 ? "" : ", the longest that the cells and the flow's speed allow");
    return STG_OK;
}

static stg_status plan_flow(problem *self, stg_error *error)
{
    const option_value *kind = &self->given->value[OPT_CASE], *end = &self->given->value[OPT_T_END];
    if (!kind->text)
        return STG_OK;
    if (!option_given(self->given, OPT_INITIAL))
        STG_TRY(stg_case_create((stg_case_kind)kind->number, self->grid, self->config, &self->flow,
                                error));
    if (self->flow && self->given->value[OPT_FORCING].text)
        stg_case_disturb(self->flow);
    if (self->given->command == COMMAND_BENCH)
        return STG_OK;
    self->t_end = end->given ? end->number : self->flow ? stg_case_default_end(self->flow) : 1;
    if (isnan(self->t_end))
        self->t_end = self->flow ? stg_case_shock_time(self->flow) : INFINITY;
    if (isinf(self->t_end))
        return STG_FAIL(error, STG_INVALID,
                        "--t-end shock needs the case `wave`, a nonlinear model and a built-in "
                        "state equation, on a periodic grid without rotation or drag");
    return STG_OK;
}

static stg_status start_from_files(problem *self, stg_error *error)
{
    stg_flow_fields *flow = &self->initial;
    STG_TRY(load_state(self->given, self->grid, self->solver, flow, error));
    if (flow->density && self->flow)
        return STG_FAIL(error, STG_INVALID, "the checkpoint's fields do not suit its settings");
    if (flow->density)
        STG_TRY(stg_case_from_fields(self->grid, self->config, flow->density, flow->placement,
                                     flow->velocity, &self->flow, error));
    if (!self->flow || !option_given(self->given, OPT_CHECKPOINT)) {
        free(flow->density);
        *flow = (stg_flow_fields){0};
    }
    return STG_OK;
}

/* ---- The whole ---- */

stg_status problem_plan(problem *self, const options *given, variant chosen, stg_error *error)
{
    *self = (problem){.given = given, .chosen = chosen};
    STG_TRY(check_tiles(self, error));
    STG_TRY(stg_pieces_agree(configure(given, chosen.model, &self->config, error), error));
    STG_TRY(plan_grid(self, error));
    return stg_pieces_agree(plan_flow(self, error), error);
}

stg_status problem_build(problem *self, stg_error *error)
{
    const options *given = self->given;
    const bool from_files = given->restart || option_given(given, OPT_INITIAL);
    if (nodes_can_wait(self))
        STG_TRY(shape_built_in_grid(self, error));
    if (given->command == COMMAND_GRID)
        return STG_OK;
    if (from_files)
        STG_TRY(load_fields(given, self->grid, &self->files, &self->initial, error));
    else if (self->flow)
        STG_TRY(stg_case_set_bottom(self->flow, self->grid, error));
    STG_TRY(stg_scheme_solver(self->chosen.scheme, self->grid, self->config, &self->solver, error));
    if (from_files)
        STG_TRY(start_from_files(self, error));
    else if (self->flow)
        STG_TRY(stg_case_start(self->flow, self->solver, error));
    STG_TRY(load_forcing(given, self->grid, self->solver, &self->files.units, self->t_end,
                         &self->forcing, error));
    return check_length(self, error);
}

void problem_free(problem *self)
{
    stg_solver_free(self->solver);
    stg_case_free(self->flow);
    stg_forcing_free(&self->forcing);
    free(self->initial.density);
    stg_grid_free(self->grid);
    stg_config_free(self->config);
    *self = (problem){0};
}

exit_status with_problem(const options *given, variant chosen, problem_task *task, void *context)
{
    return with_vetted_problem(given, chosen, NULL, task, context);
}

exit_status with_vetted_problem(const options *given, variant chosen, problem_task *vet,
                                problem_task *task, void *context)
{
    problem self;
    stg_error error;
    stg_status status = problem_plan(&self, given, chosen, &error);
    if (status == STG_OK && vet)
        status = vet(&self, context, &error);
    if (status == STG_OK)
        status = problem_build(&self, &error);
    exit_status outcome = status == STG_OK ? EXIT_DONE : console_refuse(status, &error);
    if (status == STG_OK && task(&self, context, &error) != STG_OK)
        outcome = console_fail(&error);
    problem_free(&self);
    return outcome;
}

void problem_describe_flow(const problem *self, record *summary)
{
    const option_value *value = self->given->value;
    record_text(summary, "model", model_name(self->chosen.model));
    record_text(summary, "case", value[value[OPT_INITIAL].given ? OPT_INITIAL : OPT_CASE].text);
    record_text(summary, "scheme", value[OPT_SCHEME].text);
    /* Each run of a study makes its own choice. */
    record_text(summary, "method",
                self->given->command == COMMAND_CONVERGE
                    ? value[OPT_METHOD].text
                    : method_name(stg_solver_method(self->solver)));
    record_text(summary, "grid", value[OPT_GRID].text);
    problem_describe_ends(self, summary);
}

void problem_describe_ends(const problem *self, record *summary)
{
    const stg_ends ends = stg_ends_of(self->grid);
    if (stg_grid_is_periodic(self->grid))
        return;
    phrase *words = &record_text(summary, "ends", NULL)->words;
    snprintf(words->text, sizeof words->text, "%s", stg_ends_text(&ends, ends.axes).text);
}

void problem_describe_resolution(const problem *self, record *summary)
{
    record_shape(summary, "cells", &self->chosen.cells);
    record_number(summary, "order", AS_COUNT, self->chosen.order);
}

void problem_warn_of_frames(const problem *self)
{
    double residual;
    if (stg_model_advects(self->chosen.model) &&
        stg_solver_measure(self->solver, STG_FRAME_RESIDUAL, &residual, NULL) == STG_OK &&
        residual > 1e-12)
        console_warn("the frame residual of %s on %s cells at order %d is %.1e, so momentum is "
                     "conserved only that well; smoother nodes or odd cell counts help",
                     model_name(self->chosen.model), shape_in_words(&self->chosen.cells).text,
                     self->chosen.order, residual);
}
