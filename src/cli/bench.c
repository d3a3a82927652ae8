/* `stagger bench`: the speed of a right-hand side and of a whole step. */
#include "cli/commands.h"
#include "cli/problem.h"
#include "lib/extension.h"
#include "lib/grid.h"
#include "lib/status.h"
#include "reference/timing.h"

#include <math.h>

static const double MOST_SECONDS = 3600;

/* OMP_THREAD_LIMIT and OMP_DYNAMIC can give a team fewer threads than it asks for. */
static int team_size(void)
{
    int threads = 0;
#pragma omp parallel reduction(+ : threads)
    threads++;
    return threads;
}

/* Adds the ranks, and the most that one of them sends in a step. */
static stg_status describe_ranks(problem *self, record *summary, stg_error *error)
{
    const stg_comm *comm = stg_grid_comm(self->grid);
    if (!comm)
        return STG_OK;
    const double before = stg_comm_shifted_bytes(comm);
    STG_TRY(stg_solver_try_step(self->solver, error));
    record_number(summary, "ranks", AS_COUNT, stg_comm_size(comm));
    record_number(summary, "halo_bytes_per_step", AS_COUNT,
                  -stg_comm_least(comm, before - stg_comm_shifted_bytes(comm)));
    return STG_OK;
}

static stg_status bench(problem *self, void *context, stg_error *error)
{
    (void)context;
    stg_throughput speed;
    STG_TRY(stg_time_solver(self->solver, self->grid, self->given->value[OPT_SECONDS].number,
                            &speed, error));
    /* Only the generated kernels have their operations counted. */
    const stg_work work = self->chosen.scheme == STG_MATRIX_FREE
                              ? stg_solver_work(self->solver)
                              : (stg_work){.flops = NAN, .bytes = NAN};

    record summary = {0};
    problem_describe_flow(self, &summary);
    problem_describe_resolution(self, &summary);
    record_number(&summary, "threads", AS_COUNT, team_size());
    record_number(&summary, "rhs_cells_per_second", AS_SCIENTIFIC, speed.rate);
    record_number(&summary, "rhs_flops_per_second", AS_SCIENTIFIC, speed.rate * work.flops);
    record_number(&summary, "rhs_bytes_per_second", AS_SCIENTIFIC, speed.rate * work.bytes);
    record_number(&summary, "step_cells_per_second", AS_SCIENTIFIC, speed.step);
    STG_TRY(describe_ranks(self, &summary, error));
    report_print(self->given, &summary, NULL);
    return STG_OK;
}

exit_status command_bench(const options *given)
{
    if (given->value[OPT_SECONDS].number > MOST_SECONDS) {
        stg_error error;
        return console_refuse(
            STG_FAIL(&error, STG_INVALID, "--seconds is at most %g", MOST_SECONDS), &error);
    }
    return with_problem(given, variant_of(given), bench, NULL);
}
