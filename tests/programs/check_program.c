/* Prints a seeded random program, or checks its emitted function.
 *
 * usage: check_program SEED
 *        check_program SEED LIBRARY <INTERFACE
 *
 * The interface is what `--dump interface` prints. Single steps must agree with the interpreter.
 * Then the same steps must give the same bits in longer calls, with other tiles, threads, strides
 * and alignments. */
#include "interpreter.h"
#include "layout.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TRIALS = 14,
    CHECKED_STEPS = 2,
    LAYOUTS = 7
};

static int (*run_sample)(call_arguments *c, int steps);

static bool runs(layout *l, int steps)
{
    const long long next = l->call.step + steps;
    const int status = run_sample(&l->call, steps);
    if (status != 0 || l->call.step != next)
        printf("status %d, and step %lld for %lld\n", status, l->call.step, next);
    return status == 0 && l->call.step == next;
}

static bool is_within(double a, double b, double tolerance)
{
    return tolerance == 0 ? a == b && !signbit(a) == !signbit(b)
                          : a == b || fabs(a - b) <= tolerance;
}

/* Frees `wanted`. Ghosts count too. Without gains, the bits must agree. */
static bool agrees(const layout *l, int member, plain_array wanted, const double gains[POINTS])
{
    const plain_array found = copy_of(l, member);
    const double tolerance = l->sample->is_float ? 2e-4 : 1e-12;
    bool same = true;
    FOR_BOX (index, found.box) {
        const double a = *plain_entry(&found, index), *b = plain_entry(&wanted, index);
        same = b && is_within(a, *b, gains ? tolerance * gains[labs(index[0]) % POINTS] : 0);
        if (!same) {
            printf("%s at (%td, %td, %td) is %.17g, not %.17g\n", name_of(member), index[0],
                   index[1], index[2], a, b ? *b : NAN);
            break;
        }
    }
    free(found.values);
    free(wanted.values);
    return same;
}

static bool step_matches(layout *l, int step)
{
    plain_array wanted[MEMBERS];
    for (int a = 0; a < MEMBERS; a++)
        wanted[a] = copy_of(l, a);
    const error_gains gains = interpret_step(l->sample, l->call.trial, step, wanted);
    bool passed = runs(l, 1);
    for (int a = 0; a < MEMBERS; a++)
        passed &= agrees(l, a, wanted[a], gains.of[a]);
    if (!passed)
        printf("step %d differs from the interpreter's\n", step);
    return passed;
}

static void choose_plan(layout *l, int way, unsigned *random)
{
    l->call.threads = 1 + random_below(random, 4);
    l->call.tile_steps = way == 1 ? -1 : way == 2 ? 0 : 1 + random_below(random, 5);
    l->call.tile = way == 3 ? 0 : 1 + random_below(random, l->sample->dim == 3 ? 6 : 40);
    l->call.lean = way == 2 ? 0 : way % 2 ? -1 : 1;
    l->call.cache_bytes = 2048 << random_below(random, 8);
}

static bool layout_matches(const layout *first, layout *l, int steps, int way, unsigned *random)
{
    lay_out(l, first->call.trial, way);
    ptrdiff_t written[MEMBERS];
    for (int a = 0; a < MEMBERS; a++)
        written[a] = fenced_written(&l->array[a]);
    choose_plan(l, way, random);
    const int part = way % 2 ? 0 : random_below(random, steps);
    bool passed = runs(l, part) && runs(l, steps - part);
    for (int a = 0; passed && a < MEMBERS; a++)
        passed =
            agrees(l, a, copy_of(first, a), NULL) && fenced_written(&l->array[a]) == written[a];
    if (!passed)
        printf("layout %d: %d + %d steps, %d threads, tiles of %d cells and %d steps, lean %d\n",
               way, part, steps - part, l->call.threads, l->call.tile, l->call.tile_steps,
               l->call.lean);
    return passed;
}

static bool trial_passes(const trial *t, layout *first, layout *other, unsigned *random)
{
    const int steps = 1 + random_below(random, MOST_STEPS);
    lay_out(first, t, 0);
    bool passed = true;
    for (int step = 0; passed && step < steps; step++)
        passed = step < CHECKED_STEPS ? step_matches(first, step) : runs(first, 1);
    for (int way = 1; passed && way < LAYOUTS; way++)
        passed = layout_matches(first, other, steps, way, random);
    if (!passed)
        print_trial(first->sample, t);
    return passed;
}

/* Reads the whole numbers after a key, if the text has it. */
static void read_numbers(const char *text, const char *key, int *numbers, int count)
{
    char *rest = strstr(text, key);
    for (int i = 0; rest && i < count; i++)
        numbers[i] = (int)strtol(rest + strcspn(rest, "0123456789"), &rest, 10);
}

/* Each member has a line of its own. */
static needs read_needs(int dim)
{
    needs n = {.corners = {false}};
    for (char text[4096], name[32]; fgets(text, sizeof text, stdin);) {
        read_numbers(text, "\"mirror_cells\"", n.mirror_cells, dim);
        for (int a = 0; a < GRID_ARRAYS; a++) {
            int ghosts[6] = {0};
            snprintf(name, sizeof name, "\"name\": \"%s\", \"kind\"", name_of(a));
            if (!strstr(text, name))
                continue;
            n.corners[a] = strstr(text, "\"corners\": true") != NULL;
            read_numbers(text, "\"ghosts\"", ghosts, 2 * dim);
            memcpy(n.ghosts[a], ghosts, sizeof ghosts);
        }
    }
    return n;
}

int main(int argc, char **argv)
{
    static sample s;
    static needs n;
    static layout first = {.sample = &s, .needs = &n}, other = {.sample = &s, .needs = &n};
    unsigned random = argc > 1 ? (unsigned)strtoul(argv[1], NULL, 10) : 0;
    make_sample(&s, random);
    if (argc == 2) {
        print_sample(&s);
        return 0;
    }
    void *library = argc == 3 ? dlopen(argv[2], RTLD_NOW) : NULL;
    void *function = library ? dlsym(library, "run_sample") : NULL;
    if (!function)
        return 2;
    memcpy(&run_sample, &function, sizeof function);
    n = read_needs(s.dim);
    bool passed = true;
    for (int number = 0; passed && number < TRIALS; number++) {
        const trial t = make_trial(&s, &n, number, &random);
        passed = trial_passes(&t, &first, &other, &random);
    }
    return !passed;
}
