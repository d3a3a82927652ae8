/* `stagger converge`: the error of each order on each grid, and the rate at which it falls. */
#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/problem.h"
#include "cli/stepping.h"
#include "io/chart.h"
#include "lib/comm/comm.h"
#include "lib/status.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The runs go through the grids for one order after another. */
typedef struct {
    const options *given;
    int grids, orders, order[MAX_LIST];
    record summary;
    int finished;
    record *rows;
} study;

static void choose_orders(study *self)
{
    const option_value *list = &self->given->value[OPT_ORDER];
    for (; self->orders < MAX_LIST; self->orders++) {
        const int i = self->orders;
        self->order[i] = list->given ? (int)list->list[i].cells[0] : stg_built_order(i);
        if (self->order[i] == 0)
            break;
    }
}

static variant variant_at(const study *self, int run)
{
    variant chosen = variant_of(self->given);
    chosen.cells = self->given->value[OPT_CELLS].list[run % self->grids];
    if (is_grid_file(chosen.grid))
        chosen.grid = self->given->value[OPT_GRID].texts[run % self->grids];
    chosen.order = self->order[run / self->grids];
    return chosen;
}

static stg_status need_exact_solution(const problem *planned, stg_error *error)
{
    if (stg_case_is_exact(planned->flow, planned->t_end))
        return STG_OK;
    if (stg_case_is_exact(planned->flow, 0) && isinf(stg_case_shock_time(planned->flow)))
        return STG_FAIL(error, STG_INVALID,
                        "there is no exact solution to converge to once a wave has met a wall");
    if (stg_case_is_exact(planned->flow, 0))
        return STG_FAIL(error, STG_INVALID,
                        "there is no exact solution to converge to past the shock at t = %.9g",
                        stg_case_shock_time(planned->flow));
    return STG_FAIL(error, STG_INVALID,
                    "there is no exact solution to converge to: this case has none for this model "
                    "and state equation, with these ends and forces");
}

/* So that a mistake in the last run is found before the first. */
static stg_status plan_all(const study *self, stg_error *error)
{
    const stg_destination plot = destination_of(self->given, OPT_PLOT);
    stg_status status = plot.path ? stg_chart_check(plot, error) : STG_OK;
    for (int run = 0; status == STG_OK && run < self->grids * self->orders; run++) {
        problem planned;
        status = problem_plan(&planned, self->given, variant_at(self, run), error);
        if (status == STG_OK)
            status = need_exact_solution(&planned, error);
        problem_free(&planned);
    }
    return status;
}

/* Against the grid before, by the geometric mean of the refinements along the axes that changed. */
static double observed_order(const study *self, const entry *error)
{
    const int run = self->finished;
    if (run % self->grids == 0)
        return NAN;
    const shape coarse = variant_at(self, run - 1).cells, fine = variant_at(self, run).cells;
    double refinement = 1;
    int axes = 0;
    for (int a = 0; a < 3; a++) {
        refinement *= (double)fine.cells[a] / (double)coarse.cells[a];
        axes += fine.cells[a] != coarse.cells[a];
    }
    return axes * log(record_find(&self->rows[run - 1], error->key) / error->number) /
           log(refinement);
}

static bool crowds_the_table(const char *key)
{
    static const char *const KEYS[] = {"rejected",          "evaluations",
                                       "tracer_mass_drift", "tracer_variance_drift",
                                       "mass_lost",         "energy_lost"};
    for (size_t i = 0; i < sizeof KEYS / sizeof *KEYS; i++)
        if (strcmp(key, KEYS[i]) == 0)
            return true;
    return false;
}

static void add_row(study *self, const problem *solved, const record *results)
{
    record *row = &self->rows[self->finished];
    problem_describe_resolution(solved, row);
    for (const entry *item = results->entries; item < results->entries + results->count; item++) {
        record_number(row, item->key, item->style, item->number)->hidden =
            crowds_the_table(item->key);
        if (strcmp(item->key, "error") == 0)
            record_number(row, "rate", AS_DECIMAL, observed_order(self, item));
        if (strcmp(item->key, "tracer_error") == 0)
            record_number(row, "tracer_rate", AS_DECIMAL, observed_order(self, item));
    }
    record_text(row, "method", method_name(stg_solver_method(solved->solver)))->hidden =
        stg_config_get(solved->config, STG_METHOD) != STG_AUTO;
    self->finished++;
}

static stg_status solve(problem *next, void *context, stg_error *error)
{
    study *self = context;
    if (self->finished == 0) {
        problem_describe_flow(next, &self->summary);
        record_number(&self->summary, "t", AS_PLAIN, next->t_end);
    }
    problem_warn_of_frames(next);
    record results = {0};
    STG_TRY(advance_problem(next, NULL, error));
    STG_TRY(measure_problem(next, &results, error));
    add_row(self, next, &results);
    return STG_OK;
}

static exit_status draw(const study *self)
{
    stg_chart_point points[MAX_LIST * MAX_LIST];
    for (int run = 0; run < self->finished; run++) {
        const variant chosen = variant_at(self, run);
        points[run] = (stg_chart_point){chosen.order, (double)chosen.cells.cells[0],
                                        record_find(&self->rows[run], "error")};
    }
    const stg_chart chart = {model_name(variant_at(self, 0).model), (size_t)self->finished, points};
    stg_error error;
    if (stg_chart_write(destination_of(self->given, OPT_PLOT), &chart, &error) != STG_OK)
        return console_fail(&error);
    return EXIT_DONE;
}

exit_status command_converge(const options *given)
{
    study self = {.given = given, .grids = given->value[OPT_CELLS].count};
    choose_orders(&self);
    stg_error error;
    const stg_status status = plan_all(&self, &error);
    if (status != STG_OK)
        return console_refuse(status, &error);
    self.rows = calloc(MAX_LIST * (size_t)self.grids, sizeof *self.rows);
    if (!stg_comm_all(stg_comm_world(), self.rows != NULL)) {
        free(self.rows);
        return console_refuse(STG_OUT_OF_MEMORY(&error), &error);
    }

    exit_status outcome = EXIT_DONE;
    while (outcome == EXIT_DONE && self.finished < self.grids * self.orders)
        outcome = with_problem(given, variant_at(&self, self.finished), solve, &self);
    /* The runs before a failed one may have taken hours. */
    if (self.finished > 0)
        report_print(given, &self.summary, &(table){"runs", self.finished, self.rows});
    if (self.finished > 0 && option_given(given, OPT_PLOT) && draw(&self) != EXIT_DONE)
        outcome = EXIT_FAILED;
    free(self.rows);
    return outcome;
}
