/* Takes one measurement and prints it as CSV. The scripts in bench/ make tables of these. */
#include "lib/extension.h"
#include "machine.h"
#include "race.h"
#include "reference/timing.h"
#include "wave.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

static const char USAGE[] =
    "usage: measure orders\n"
    "           the orders in this build\n"
    "       measure machine THREADS\n"
    "           threads,bytes_per_second,flops_per_second\n"
    "       measure setup THREADS MODEL GRID DIM N ORDER\n"
    "           the seconds from nothing to a solver with a state\n"
    "       measure rate|step THREADS MODEL GRID DIM N ORDER [FOLDER/CODE-SETTINGS.so[@AxB]]...\n"
    "           work,model,grid,dim,n,order,threads,code,cells_per_second,flops_per_cell,\n"
    "           bytes_per_cell,difference,settings\n"
    "       measure both ...\n"
    "           as rate, and then Stagger's step\n"
    "       measure rk4|leapfrog ...\n"
    "           as step, for the peers alone; a step counts each cell once\n"
    "       measure plan THREADS linear GRID DIM N ORDER ERROR\n"
    "           of a default run of the case wave: error,flops_per_cell,evaluations; and the "
    "steps\n"
    "           that should keep within ERROR, or 0 if none do: rk4,leapfrog\n"
    "       measure solve THREADS linear GRID DIM N ORDER rk4|leapfrog STEPS PEER\n"
    "           of a peer's run of that case: error,seconds\n"
    "THREADS is a list such as \"1 2\", and the grid has N cells along each of DIM axes.";

static const char *const MODELS[] = {"linear", "compressible", "shallow-water", "euler", NULL};
static const char *const GRIDS[] = {"uniform", "skew", NULL};
static const char *const WORKS[] = {"rate", "step", "rk4", "leapfrog", NULL};

typedef struct {
    int count, most, of[16];
} thread_list;

static int parse_name(const char *text, const char *const *names, const char *what)
{
    for (int index = 0; names[index]; index++)
        if (strcmp(text, names[index]) == 0)
            return index;
    fail("unknown %s '%s'\n%s", what, text, USAGE);
}

static int parse_count(const char *text, const char *what)
{
    char *end;
    const long count = strtol(text, &end, 10);
    if (*end || count < 1 || count > 1L << 30)
        fail("%s must be a positive whole number, not '%s'", what, text);
    return (int)count;
}

static thread_list parse_threads(char *text)
{
    thread_list list = {0};
    for (const char *word = strtok(text, " "); word; word = strtok(NULL, " ")) {
        if (list.count == sizeof list.of / sizeof *list.of)
            fail("too many thread counts");
        const int threads = list.of[list.count++] = parse_count(word, "a thread count");
        list.most = threads > list.most ? threads : list.most;
    }
    if (list.count == 0)
        fail("no thread count");
    return list;
}

static problem_spec parse_spec(char **words)
{
    return (problem_spec){.model = (stg_model)parse_name(words[0], MODELS, "model"),
                          .skew = parse_name(words[1], GRIDS, "grid"),
                          .dim = parse_count(words[2], "DIM"),
                          .n = (size_t)parse_count(words[3], "N"),
                          .order = parse_count(words[4], "ORDER")};
}

static void measure_machine(const thread_list *threads)
{
    for (int i = 0; i < threads->count; i++) {
        omp_set_num_threads(threads->of[i]);
        printf("%d,%.4g,%.4g\n", threads->of[i], memory_bandwidth(), fma_peak());
    }
}

static void measure_setup(const problem_spec *spec, const thread_list *threads)
{
    for (int i = 0; i < threads->count; i++) {
        omp_set_num_threads(threads->of[i]);
        const double start = stg_clock();
        problem p = problem_create(spec);
        printf("%.4g\n", stg_clock() - start);
        problem_free(&p);
    }
}

/* A step's speed counts each cell once per stage. */
static void print_result(const problem *p, int threads, const result *r)
{
    const problem_spec *spec = &p->spec;
    const stg_work work = stg_solver_work(p->solver);
    const double cells = (double)p->size * (spec->work == WORK_STEP ? work.stages : 1);
    printf("%s,%s,%s,%d,%zu,%d,%d,", WORKS[spec->work], MODELS[spec->model], GRIDS[spec->skew],
           spec->dim, spec->n, spec->order, threads);
    printf("%s,%.4g,%g,%g,%.1e,%s\n", r->candidate ? r->candidate->code : "stagger",
           cells / r->seconds, work.flops, work.bytes, r->difference,
           r->candidate ? r->candidate->settings : "");
}

static void print_races(problem *p, const thread_list *threads, const candidate *candidates,
                        int count)
{
    workspace w = count ? workspace_create(p) : (workspace){0};
    for (int i = 0; i < threads->count; i++) {
        result results[MAX_RESULTS];
        const int contenders = race(p, &w, candidates, count, threads->of[i], results);
        for (int r = 0; r < contenders; r++)
            print_result(p, threads->of[i], &results[r]);
    }
    if (count)
        workspace_free(&w);
}

static void measure_speed(const problem_spec *spec, bool then_step, const thread_list *threads,
                          char **names, int count)
{
    candidate *candidates = calloc((size_t)count + 1, sizeof *candidates);
    if (!candidates)
        fail("out of memory");
    for (int i = 0; i < count; i++)
        candidates[i] = candidate_load(names[i]);

    omp_set_num_threads(threads->most);
    problem p = problem_create(spec);
    print_races(&p, threads, candidates, count);
    if (then_step) {
        p.spec.work = WORK_STEP;
        print_races(&p, threads, NULL, 0);
    }
    problem_free(&p);
    free(candidates);
}

static problem wave_problem(const problem_spec *spec, const thread_list *threads)
{
    if (spec->model != STG_LINEAR || threads->count != 1)
        fail("plan and solve take the model linear and one thread count");
    omp_set_num_threads(threads->most);
    return problem_create_wave(spec);
}

static void measure_plan(const problem_spec *spec, const thread_list *threads, const char *text)
{
    char *end;
    const double allowed = strtod(text, &end);
    if (*end || !(allowed > 0 && allowed < 1))
        fail("ERROR must lie between 0 and 1, not '%s'", text);
    problem p = wave_problem(spec, threads);
    const wave_plan plan = wave_forecast(&p, allowed);
    printf("%.9e,%g,%.0f,%ld,%ld\n", plan.error, stg_solver_work(p.solver).flops, plan.evaluations,
           plan.rk4_steps, plan.leapfrog_steps);
    problem_free(&p);
}

static void measure_solve(problem_spec spec, const thread_list *threads, char **words)
{
    spec.work = (work_kind)parse_name(words[0], WORKS, "integrator");
    if (!is_for_peers_only(spec.work))
        fail("peers solve by rk4 or leapfrog, not '%s'", words[0]);
    const long steps = parse_count(words[1], "STEPS");
    const candidate peer = candidate_load(words[2]);
    problem p = wave_problem(&spec, threads);
    const wave_run run = wave_solve(&p, &peer, threads->most, steps);
    printf("%.9e,%.6g\n", run.error, run.seconds);
    problem_free(&p);
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "orders") == 0) {
        for (int index = 0; stg_built_order(index); index++)
            printf("%d\n", stg_built_order(index));
    } else if (argc == 3 && strcmp(argv[1], "machine") == 0) {
        const thread_list threads = parse_threads(argv[2]);
        measure_machine(&threads);
    } else if (argc >= 8) {
        const thread_list threads = parse_threads(argv[2]);
        problem_spec spec = parse_spec(argv + 3);
        if (strcmp(argv[1], "setup") == 0) {
            measure_setup(&spec, &threads);
        } else if (argc == 9 && strcmp(argv[1], "plan") == 0) {
            measure_plan(&spec, &threads, argv[8]);
        } else if (argc == 11 && strcmp(argv[1], "solve") == 0) {
            measure_solve(spec, &threads, argv + 8);
        } else {
            const bool both = strcmp(argv[1], "both") == 0;
            spec.work = both ? WORK_RATE : (work_kind)parse_name(argv[1], WORKS, "measurement");
            measure_speed(&spec, both, &threads, argv + 8, argc - 8);
        }
    } else {
        fail("wrong arguments\n%s", USAGE);
    }
    return 0;
}
