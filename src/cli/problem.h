/* The one place that turns options into a grid, a configuration, a solver and its first state. */
#ifndef CLI_PROBLEM_H
#define CLI_PROBLEM_H

#include "assembled/assembled.h"
#include "cli/console.h"
#include "cli/load.h"
#include "cli/report.h"
#include "reference/cases.h"

/* The choices that shape a problem. `converge` and `check` vary them from one to the next. */
typedef struct {
    stg_scheme_kind scheme;
    stg_model model;
    const char *grid;
    shape cells;
    int order;
} variant;

/* The first of each list, or the default. */
variant variant_of(const options *given);

typedef struct {
    const options *given;
    variant chosen;
    stg_config *config;
    stg_grid *grid;
    stg_case *flow; /* NULL if the command starts no flow, or none is known in closed form */
    stg_flow_fields initial; /* the user's, while a checkpoint needs them for the exact solution */
    provenance files;
    stg_forcing forcing;
    double t_end;
    stg_solver *solver;
    double seconds; /* spent in time stepping */
} problem;

/* Refuses all that can be refused without taking memory, other than for the nodes in a file. Free
 * the problem whatever the outcome. */
stg_status problem_plan(problem *self, const options *given, variant chosen, stg_error *error);

/* Takes the memory for a planned problem, and gives the solver the flow's first state. */
stg_status problem_build(problem *self, stg_error *error);

void problem_free(problem *self);

typedef stg_status problem_task(problem *self, void *context, stg_error *error);

/* Plans and builds a problem, does the task, frees the problem, and reports any failure. */
exit_status with_problem(const options *given, variant chosen, problem_task *task, void *context);

/* The same, with a task between planning and building whose failure is a refusal. */
exit_status with_vetted_problem(const options *given, variant chosen, problem_task *vet,
                                problem_task *task, void *context);

/* Adds the model and what else stays the same in a convergence study; and the rest. */
void problem_describe_flow(const problem *self, record *summary);
void problem_describe_resolution(const problem *self, record *summary);

void problem_describe_ends(const problem *self, record *summary); /* unless all are periodic */

/* Warns if the frames of a built problem are too unbalanced to conserve momentum. */
void problem_warn_of_frames(const problem *self);

#endif
