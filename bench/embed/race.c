/* Times the emitted operators in turns with every build of the plain loops, on the same arrays from
 * malloc(), after checking that they agree. Prints a Markdown table.
 *
 * usage: race FOLDER_OF_KERNELS 'THREADS...' LOOPS.so... */
#include <dlfcn.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "loops.h"

enum {
    GHOSTS = 4,
    ROUNDS = 7, /* at least; where calls are short, as many as fit in a second */
    MAX_ROUNDS = 1000,
    MAX_RUNNERS = 20
};

typedef enum {
    LAPLACIAN,
    DIV,
    GRAD
} operation;

static const char *const op_names[] = {"laplacian", "div", "grad"};

typedef struct {
    operation op;
    plain_arrays arrays;
    size_t length; /* of each array, with its ghosts */
    ptrdiff_t origin;
} workload;

typedef struct {
    const workload *work;
    const char *library;
    void *function;
    int ends; /* for the emitted function; -1 for plain loops */
    double seconds;
} runner;

static _Noreturn void stop(const char *cause)
{
    fprintf(stderr, "race: %s\n", cause);
    exit(EXIT_FAILURE);
}

static void *find(const char *library, const char *prefix, const char *name)
{
    char symbol[64];
    snprintf(symbol, sizeof symbol, "%s_%s", prefix, name);
    void *handle = dlopen(library, RTLD_NOW), *function = handle ? dlsym(handle, symbol) : NULL;
    if (!function)
        stop(dlerror());
    return function;
}

/* Successive arrays start at different places in a page, which spares the loops cache conflicts. */
static ptrdiff_t array_start(const workload *w, int number)
{
    return w->origin + 72 * number;
}

static double **array_slot(workload *w, int number)
{
    plain_arrays *a = &w->arrays;
    return number == 0 ? &a->scalar : number == 1 ? &a->result : &a->vector[number - 2];
}

static workload workload_create(operation op, int dim, size_t n)
{
    workload w = {.op = op, .arrays = {.dim = dim, .h = {0.5, 0.75, 1.25}}, .length = 1};
    for (int axis = 0; axis < 3; axis++) {
        w.arrays.n[axis] = axis < dim ? n : 1;
        if (axis > 0)
            w.arrays.stride[axis - 1] = (ptrdiff_t)w.length;
        w.origin += axis < dim ? GHOSTS * (ptrdiff_t)w.length : 0;
        w.length *= axis < dim ? n + 2 * GHOSTS : 1;
    }
    for (int number = 0; number < 2 + dim; number++) {
        size_t length = w.length + (size_t)(array_start(&w, number) - w.origin);
        double *values = malloc(length * sizeof *values);
        if (!values)
            stop("out of memory");
        for (size_t i = 0; i < length; i++)
            values[i] = (double)((i + 7 * (size_t)number) * 2654435761U % 1009) / 1009;
        *array_slot(&w, number) = values + array_start(&w, number);
    }
    return w;
}

static void workload_free(workload *w)
{
    for (int number = 0; number < 2 + w->arrays.dim; number++)
        free(*array_slot(w, number) - array_start(w, number));
}

/* All arguments of an emitted function are pointers, and surplus ones are ignored. */
static int run_emitted(const runner *r)
{
    typedef const void *any;
    const plain_arrays *a = &r->work->arrays;
    const operation op = r->work->op;
    const int ends[3] = {r->ends, r->ends, r->ends};
    any p[8] = {0}, *next = p;
    for (int i = op == DIV ? 1 : 0; i <= a->dim + (op != GRAD); i++) {
        if (op == LAPLACIAN && i > 0 && i <= a->dim)
            continue;
        *next++ = i == 0 ? a->scalar : i <= a->dim ? a->vector[i - 1] : a->result;
        if (a->dim > 1)
            *next++ = a->stride;
    }
    int (*function)(any, any, any, any, any, any, any, any, any, any, any);
    memcpy(&function, &r->function, sizeof function);
    return function(a->n, a->h, ends, p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]);
}

static void run_loops(const runner *r)
{
    const plain_arrays *a = &r->work->arrays;
    const ptrdiff_t n = (ptrdiff_t)a->n[0];
    plain_loops *loops;
    memcpy(&loops, &r->function, sizeof loops);
#pragma omp parallel
    loops(a, n * omp_get_thread_num() / omp_get_num_threads(),
          n * (omp_get_thread_num() + 1) / omp_get_num_threads());
}

static void run(const runner *r)
{
    if (r->ends < 0)
        run_loops(r);
    else if (run_emitted(r) != 0)
        stop("an emitted function refused its arguments");
}

/* A weighted sum over the outputs, which are cleared first. */
static double checksum(const runner *r)
{
    const workload *w = r->work;
    double *const *outputs = w->op == GRAD ? w->arrays.vector : &w->arrays.result;
    const int count = w->op == GRAD ? w->arrays.dim : 1;
    for (int o = 0; o < count; o++)
        memset(outputs[o] - w->origin, 0, w->length * sizeof(double));
    run(r);
    double sum = 0;
    for (int o = 0; o < count; o++)
        for (size_t i = 0; i < w->length; i++)
            sum += (double)(1 + (size_t)o + i % 5) * fabs((outputs[o] - w->origin)[i]);
    return sum;
}

/* Its fastest call, which is one that found the caches warm. */
static double take_turn(const runner *r)
{
    double now = omp_get_wtime(), fastest = INFINITY;
    for (const double end = now + 5e-4; now < end;) {
        const double start = now;
        run(r);
        now = omp_get_wtime();
        fastest = fmin(fastest, now - start);
    }
    return fastest;
}

static int compare_times(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_times);
    return values[count / 2];
}

/* Each turn is measured against the first of its round, which met the machine in much the same
 * state. The fastest turn would favour the loops, which have several builds to be lucky with. */
static void time_in_turns(runner *runners, int count)
{
    const double expected = checksum(&runners[0]);
    for (int i = 2; i < count; i++)
        if (!(fabs(checksum(&runners[i]) - expected) <= 1e-11 * expected))
            stop("the emitted function and the plain loops disagree");
    const double end = omp_get_wtime() + 1;
    static double turns[MAX_RUNNERS][MAX_ROUNDS];
    size_t rounds = 0;
    for (; rounds < ROUNDS || (rounds < MAX_ROUNDS && omp_get_wtime() < end); rounds++)
        for (int i = 0; i < count; i++)
            turns[i][rounds] = take_turn(&runners[i]) / (i ? turns[0][rounds] : 1);
    for (int i = 0; i < count; i++)
        runners[i].seconds = median(turns[i], rounds) * (i ? runners[0].seconds : 1);
}

static void race(const workload *w, const char *folder, char **builds, int build_count)
{
    const plain_arrays *a = &w->arrays;
    char library[4096];
    snprintf(library, sizeof library, "%s/%s_%dd.so", folder, op_names[w->op], a->dim);
    void *emitted = find(library, "emitted", op_names[w->op]);
    runner runners[MAX_RUNNERS] = {{w, library, emitted, 0, 0}, {w, library, emitted, 4, 0}};
    int count = 2;
    for (int b = 0; b < build_count; b++) {
        runners[count++] = (runner){w, builds[b], find(builds[b], "plain", op_names[w->op]), -1, 0};
        if (w->op == GRAD)
            runners[count++] = (runner){w, builds[b], find(builds[b], "plain", "grad_rows"), -1, 0};
    }
    time_in_turns(runners, count);

    const runner *best = &runners[2];
    for (int i = 3; i < count; i++)
        best = runners[i].seconds < best->seconds ? &runners[i] : best;
    const char *slash = strrchr(best->library, '/'), *build = slash ? slash + 1 : best->library;
    const double millions = 1e-6 * pow((double)a->n[0], a->dim);
    printf("| %-9s | %8zu%s | %7d | %7.0f | %5.0f | %-9.*s | %5.2f | %8.0f |\n", op_names[w->op],
           a->n[0], (const char *[]){" ", "²", "³"}[a->dim - 1], omp_get_max_threads(),
           millions / runners[0].seconds, millions / best->seconds, (int)strcspn(build, "."), build,
           best->seconds / runners[0].seconds, millions / runners[1].seconds);
    fflush(stdout);
}

int main(int argc, char **argv)
{
    static const struct {
        int dim;
        size_t n;
    } sizes[] = {{1, 16384}, {1, 16777216}, {2, 125}, {2, 4096}, {3, 32}, {3, 256}};
    if (argc < 4 || 2 * (argc - 2) > MAX_RUNNERS)
        stop("usage: race FOLDER_OF_KERNELS 'THREADS...' LOOPS.so...");
    puts("Million cells a second at order 8, in double.\n\n"
         "| operator  |     cells | threads | emitted | loops | built by  | ratio | periodic |\n"
         "|-----------|----------:|--------:|--------:|------:|-----------|------:|---------:|");
    for (operation op = LAPLACIAN; op <= GRAD; op++)
        for (size_t s = 0; s < sizeof sizes / sizeof *sizes; s++) {
            workload w = workload_create(op, sizes[s].dim, sizes[s].n);
            char *rest = argv[2];
            for (long threads; (threads = strtol(rest, &rest, 10)) > 0;) {
                omp_set_num_threads((int)threads);
                race(&w, argv[1], argv + 3, argc - 3);
            }
            workload_free(&w);
        }
    return EXIT_SUCCESS;
}
