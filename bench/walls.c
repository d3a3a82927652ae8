/* The time of a run between walls, over that of the same run on a periodic grid.
 * usage: walls THREADS...    ROWS=TEXT keeps the rows whose "model grid" contains that text. */
#include "lib/models.h"
#include "reference/timing.h"

#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TARGET 1.15

enum {
    CELLS = 1024,
    TURNS = 9
};

typedef struct {
    stg_grid *grid;
    stg_solver *solver;
} run;

static stg_error error;

static void require(stg_status status)
{
    if (status == STG_OK)
        return;
    fprintf(stderr, "walls: %s\n", error.message);
    exit(EXIT_FAILURE);
}

static int main_order(void)
{
    int order = stg_built_order(0);
    for (int i = 1; stg_built_order(i) && stg_built_order(i) <= 8; i++)
        order = stg_built_order(i);
    return order;
}

/* It is at rest at the ends, so it suits either kind. */
static void hump(void *context, const double x[3], stg_flow *flow)
{
    (void)context;
    flow->density = 1 + 0.1 * exp(-100 * (pow(x[0] - 0.5, 2) + pow(x[1] - 0.5, 2)));
}

static run start(stg_model model, bool skew, stg_end end)
{
    run r;
    stg_config *config;
    require(stg_grid_create(2, (size_t[]){CELLS, CELLS}, main_order(), &r.grid, &error));
    for (int axis = 0; axis < 2; axis++)
        require(stg_grid_set_ends(r.grid, axis, end, end, &error));
    if (skew)
        require(stg_grid_set_skew(r.grid, &error));
    require(stg_config_create(model, &config, &error));
    require(stg_config_set(config, STG_METHOD, STG_AUTO, &error));
    require(stg_solver_create(r.grid, config, &r.solver, &error));
    require(stg_solver_sample(r.solver, hump, NULL, &error));
    stg_config_free(config);
    return r;
}

static double seconds_until(const run *r, double time)
{
    const double before = stg_clock();
    require(stg_solver_advance(r->solver, time, &error));
    return stg_clock() - before;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Both runs cover the same times in turns, of which the first is not counted. */
static double median_ratio(stg_model model, bool skew)
{
    const run runs[2] = {start(model, skew, STG_PERIODIC), start(model, skew, STG_WALL)};
    const double leg = (model == STG_LINEAR ? 8.0 : 1.5) / (skew ? 4 : 1) / CELLS;
    double ratios[TURNS + 1];
    for (int turn = 0; turn <= TURNS; turn++) {
        double seconds[2];
        for (int k = turn; k < turn + 2; k++)
            seconds[k % 2] = seconds_until(&runs[k % 2], (turn + 1) * leg);
        ratios[turn] = seconds[1] / seconds[0];
    }
    for (int k = 0; k < 2; k++) {
        stg_solver_free(runs[k].solver);
        stg_grid_free(runs[k].grid);
    }
    qsort(ratios + 1, TURNS, sizeof *ratios, ascending);
    return ratios[1 + TURNS / 2];
}

static void print_row(stg_model model, bool skew, int threads)
{
    const char *name = stg_facts_of(model)->name, *grid = skew ? "skew" : "uniform";
    const char *wanted = getenv("ROWS");
    char label[64];
    snprintf(label, sizeof label, "%s %s", name, grid);
    if (wanted && !strstr(label, wanted))
        return;
    omp_set_num_threads(threads);
    const double ratio = median_ratio(model, skew);
    printf("| %13s | %7s | %7d | %5.2f | %7s |\n", name, grid, threads, ratio,
           ratio <= TARGET ? "held" : "MISSED");
    fflush(stdout);
}

int main(int argc, char **argv)
{
    fprintf(stderr,
            "\nWalls: the time of a run on %d x %d cells at order %d, over the periodic one's.\n",
            CELLS, CELLS, main_order());
    printf("|         model |    grid | threads | ratio | <= %.2f |\n", TARGET);
    printf("|            -: |      -: |      -: |    -: |      -: |\n");
    for (stg_model model = 0; stg_facts_of(model); model++)
        for (int skew = 0; skew < 2; skew++)
            for (int i = 1; i < argc; i++)
                print_row(model, skew, (int)fmax(1, strtod(argv[i], NULL)));
    return 0;
}
