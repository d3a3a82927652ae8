/* Prints a seeded random program, or checks its emitted function.
 *
 * usage: check_program SEED
 *        check_program SEED LIBRARY NEED...
 *
 * For each whole array in turn the needs are: 1 if its corners are read, and its ghosts below and
 * above along each axis. Single steps must agree with the interpreter. Then the same steps must
 * give the same bits in longer calls, with other tiles, threads, strides and alignments. */
#include "emitted/fenced.h"
#include "interpreter.h"
#include "weights/closure.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TRIALS = 14,
    CHECKED_STEPS = 2,
    MOST_STEPS = 12,
    LAYOUTS = 7
};

typedef struct {
    sample sample;
    int (*run)(call_arguments *c, int steps);
    int corners[WHOLE_ARRAYS], ghosts[WHOLE_ARRAYS][3][2];
} subject;

/* The arrays of a run: the sample's, and then the source's and the receiver's values. */
typedef struct {
    fenced array[ARRAYS + 2];
    call_arguments call;
} layout;

static void size_array(fenced *array, const subject *s, const trial *t, int number)
{
    for (int axis = 0; axis < 3; axis++) {
        const int ends = t->ends[axis];
        const bool is_whole = number < WHOLE_ARRAYS;
        array->count[axis] = is_whole ? entries(t, s->sample.place[number], axis) : 1;
        if (!is_whole && axis == 0)
            array->count[0] = number < ARRAYS
                                  ? entries(t, 7, s->sample.along[number - WHOLE_ARRAYS])
                                  : POINTS * MOST_STEPS;
        const bool below = is_whole && (ends == GHOST || ends == WALL_HIGH);
        const bool above = is_whole && (ends == GHOST || ends == WALL_LOW);
        array->low[axis] = below ? -s->ghosts[number][axis][0] : 0;
        array->high[axis] = array->count[axis] + (above ? s->ghosts[number][axis][1] : 0);
    }
}

static bool is_fenced_off(const subject *s, const fenced *array, int number, const ptrdiff_t *index)
{
    int outside = 0;
    for (int axis = 0; axis < 3; axis++)
        outside += index[axis] < 0 || index[axis] >= array->count[axis];
    return outside > 1 && !s->corners[number];
}

/* The values depend only on the trial; `way` decides where they lie. */
static void lay_out(layout *l, const subject *s, const trial *t, int way)
{
    l->call = (call_arguments){.trial = t, .tile_steps = -1, .cache_bytes = 1 << 20, .threads = 1};
    unsigned random = (unsigned)t->cells[0];
    for (int a = 0; a < ARRAYS + 2; a++) {
        fenced *array = &l->array[a];
        array->width = s->sample.is_float ? sizeof(float) : sizeof(double);
        size_array(array, s, t, a);
        fenced_place(array, way < 3 ? way % 2 : way + a, way < 3 ? 0 : (way + a) % 4,
                     way == 4 && a % 2);
        ptrdiff_t index[3] = {array->low[0], array->low[1], array->low[2]};
        do {
            const double value = (random_below(&random, 2048) - 1024) / 1024.0;
            if (!is_fenced_off(s, array, a, index))
                fenced_set(array, index, value);
        } while (next_index(index, array->low, array->high));
    }
    for (int a = 0; a < ARRAYS; a++) {
        l->call.data[a] = l->array[a].zero;
        memcpy(l->call.stride[a], l->array[a].stride + 1, sizeof l->call.stride[a]);
    }
    l->call.source = l->array[ARRAYS].zero;
    l->call.receiver = l->array[ARRAYS + 1].zero;
}

/* A copy of what a name stands for now. Corners that are fenced off would spoil any result. */
static plain_array copy_of(const subject *s, const layout *l, int name)
{
    int a = name < FIELDS ? 0 : name;
    while (name < FIELDS && a < FIELDS - 1 && l->array[a].zero != l->call.data[name])
        a++;
    const fenced *array = &l->array[a];
    const plain_array copy = plain_array_new(array->low, array->high);
    ptrdiff_t index[3] = {array->low[0], array->low[1], array->low[2]};
    do
        *plain_entry(&copy, index) =
            is_fenced_off(s, array, a, index) ? 1e30 : fenced_get(array, index);
    while (next_index(index, array->low, array->high));
    return copy;
}

/* Frees both. Ghosts count too. */
static bool agree(plain_array found, plain_array wanted, double tolerance, int name)
{
    ptrdiff_t index[3] = {found.low[0], found.low[1], found.low[2]};
    bool same = true;
    do {
        const double a = *plain_entry(&found, index), *b = plain_entry(&wanted, index);
        same = b && fabs(a - *b) <= tolerance;
        if (!same)
            printf("array %d at (%td, %td, %td) is %.17g, not %.17g\n", name, index[0], index[1],
                   index[2], a, b ? *b : NAN);
    } while (same && next_index(index, found.low, found.high));
    free(found.values);
    free(wanted.values);
    return same;
}

static bool step_matches(const subject *s, layout *l, int step)
{
    plain_array wanted[ARRAYS + 2];
    for (int a = 0; a < ARRAYS + 2; a++)
        wanted[a] = copy_of(s, l, a);
    interpret_step(&s->sample, l->call.trial, wanted, wanted[ARRAYS].values + step * POINTS,
                   wanted[ARRAYS + 1].values + step * POINTS);
    bool passed = s->run(&l->call, 1) == 0;
    for (int a = 0; a < ARRAYS + 2; a++)
        passed &= agree(copy_of(s, l, a), wanted[a], s->sample.is_float ? 2e-4 : 1e-12, a);
    return passed;
}

static bool layout_matches(const subject *s, const layout *first, layout *l, int steps, int way,
                           unsigned *random)
{
    lay_out(l, s, first->call.trial, way);
    ptrdiff_t written[ARRAYS + 2];
    for (int a = 0; a < ARRAYS + 2; a++)
        written[a] = fenced_written(&l->array[a]);
    l->call.threads = 1 + random_below(random, 4);
    l->call.tile_steps = way == 1 ? -1 : way == 2 ? 0 : 1 + random_below(random, 5);
    l->call.tile = way == 3 ? 0 : 1 + random_below(random, s->sample.dim == 3 ? 6 : 40);
    l->call.lean = way == 2 ? 0 : way % 2 ? -1 : 1;
    l->call.cache_bytes = 2048 << random_below(random, 8);
    const int part = way % 2 ? 0 : random_below(random, steps);
    bool passed = s->run(&l->call, part) == 0 && s->run(&l->call, steps - part) == 0;
    for (int a = 0; passed && a < ARRAYS + 2; a++)
        passed = agree(copy_of(s, l, a), copy_of(s, first, a), 0, a) &&
                 fenced_written(&l->array[a]) == written[a];
    if (!passed)
        printf("layout %d: %d + %d steps, %d threads, tiles of %d cells and %d steps, lean %d\n",
               way, part, steps - part, l->call.threads, l->call.tile, l->call.tile_steps,
               l->call.lean);
    return passed;
}

static trial make_trial(const sample *s, unsigned *random)
{
    static const int kinds[] = {GHOST, PERIODIC, WALL, WALL_LOW, WALL_HIGH};
    static const int longest[3][3] = {{300}, {110, 36}, {40, 14, 12}};
    trial t = {{1, 1, 1}, {0.75, 1.25, -1.5}, {0.375, -1.125}, {0}, {0}, {0}};
    for (int axis = 0; axis < s->dim; axis++) {
        t.ends[axis] = kinds[random_below(random, s->is_staggered ? 5 : 2)];
        const int range = random_below(random, 4) ? longest[s->dim - 1][axis] : 5;
        const int least =
            t.ends[axis] >= WALL_LOW ? 2 * wall_closure_of(s->order < 4 ? 4 : s->order)->width : 1;
        t.cells[axis] = (size_t)least + (size_t)random_below(random, range);
    }
    for (int i = 0; i < POINTS * s->dim; i++) {
        const int cells = (int)t.cells[i % s->dim];
        const int index = random_below(random, 3) ? random_below(random, cells) : cells - 1;
        t.source_cells[i] = i < (POINTS - 1) * s->dim ? (size_t)index : t.source_cells[i % s->dim];
        t.receiver_cells[i] = i < 2 * s->dim ? 0 : (size_t)random_below(random, cells);
    }
    return t;
}

static bool trial_passes(const subject *s, layout *first, layout *other, unsigned *random)
{
    const trial t = make_trial(&s->sample, random);
    const int steps = 1 + random_below(random, MOST_STEPS);
    lay_out(first, s, &t, 0);
    bool passed = true;
    for (int step = 0; passed && step < steps; step++)
        passed = step < CHECKED_STEPS ? step_matches(s, first, step) : s->run(&first->call, 1) == 0;
    for (int way = 1; passed && way < LAYOUTS; way++)
        passed = layout_matches(s, first, other, steps, way, random);
    if (!passed)
        printf("failed on %zu x %zu x %zu cells, ends %d %d %d\n", t.cells[0], t.cells[1],
               t.cells[2], t.ends[0], t.ends[1], t.ends[2]);
    return passed;
}

int main(int argc, char **argv)
{
    static subject s;
    static layout first, other;
    unsigned random = argc > 1 ? (unsigned)strtoul(argv[1], NULL, 10) : 0;
    make_sample(&s.sample, random);
    if (argc == 2) {
        print_sample(&s.sample);
        return 0;
    }
    void *library =
        argc == 3 + WHOLE_ARRAYS * (1 + 2 * s.sample.dim) ? dlopen(argv[2], RTLD_NOW) : NULL;
    void *function = library ? dlsym(library, "run_sample") : NULL;
    if (!function)
        return 2;
    memcpy(&s.run, &function, sizeof function);
    char **need = argv + 3;
    for (int a = 0; a < WHOLE_ARRAYS; a++) {
        s.corners[a] = (int)strtol(*need++, NULL, 10);
        for (int i = 0; i < 2 * s.sample.dim; i++)
            s.ghosts[a][i / 2][i % 2] = (int)strtol(*need++, NULL, 10);
    }
    bool passed = true;
    for (int i = 0; passed && i < TRIALS; i++)
        passed = trial_passes(&s, &first, &other, &random);
    return !passed;
}
