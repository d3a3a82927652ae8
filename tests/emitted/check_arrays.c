/* Compares an emitted function with plain loops, over lengths, ends, strides and alignments.
 *
 * usage: check_arrays LIBRARY FUNCTION TYPE DIM DERIVATIVE ORDER OFFSETS AT INPUTS OUTPUT...
 *
 * A location is a digit whose bit a means "on the faces along axis a". INPUTS has one for each
 * input. An OUTPUT is a location, then terms: "3+1x-0y" is d(input 1)/dx - d(input 0)/dy. */
#include <dlfcn.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fenced.h"
#include "plain.h"

enum {
    LONGEST = 70,
    LONGEST_WITH_MIRRORS = 40,
    TOO_SHORT = 2
};

typedef struct {
    void *function;
    size_t width;
    int dim, input_count, output_count;
    bool takes_spacing;
    plain_stencil stencil;
    const char *inputs;
    char **outputs;
    fenced arrays[6]; /* the inputs, then the outputs */
} subject;

typedef struct {
    size_t n[3];
    int ends[3], placement;
    ptrdiff_t padding;
    bool flipped;
    plain_row *rows[3][3]; /* [output][axis] */
} trial;

static const double spacing[3] = {0.25, 1.5, -0.625};
static const float float_spacing[3] = {0.25f, 1.5f, -0.625f};
static const ptrdiff_t origin[3] = {0};

static bool on_faces(char location, int axis)
{
    return (location - '0') >> axis & 1;
}

/* False if some axis is too short. */
static bool plan_terms(const subject *s, trial *t)
{
    bool fits = true;
    for (int o = 0; o < s->output_count; o++)
        for (const char *term = s->outputs[o] + 1; *term; term += 3) {
            int axis = term[2] - 'x';
            t->rows[o][axis] = plain_rows(&s->stencil, t->n[axis], t->ends[axis],
                                          on_faces(s->inputs[term[1] - '0'], axis),
                                          on_faces(s->outputs[o][0], axis));
            fits = fits && t->rows[o][axis];
        }
    return fits;
}

/* Widens an input's box to the ghosts that one term reads. */
static void include_ghosts(fenced *in, int axis, const plain_row *rows, ptrdiff_t count)
{
    for (const plain_row *row = rows; rows && row < rows + count; row++)
        for (int j = 0; j < row->count; j++) {
            if (row->index[j] < in->low[axis])
                in->low[axis] = row->index[j];
            if (row->index[j] >= in->high[axis])
                in->high[axis] = row->index[j] + 1;
        }
}

static void size_arrays(subject *s, const trial *t)
{
    for (int a = 0; a < s->input_count + s->output_count; a++) {
        const char *location = a < s->input_count ? &s->inputs[a] : s->outputs[a - s->input_count];
        fenced *array = &s->arrays[a];
        array->width = s->width;
        for (int axis = 0; axis < 3; axis++) {
            array->count[axis] = plain_count(t->n[axis], on_faces(*location, axis), t->ends[axis]);
            array->low[axis] = 0;
            array->high[axis] = array->count[axis];
        }
    }
    for (int o = 0; o < s->output_count; o++)
        for (const char *term = s->outputs[o] + 1; *term; term += 3) {
            int axis = term[2] - 'x';
            include_ghosts(&s->arrays[term[1] - '0'], axis, t->rows[o][axis],
                           s->arrays[s->input_count + o].count[axis]);
        }
}

/* No stencil reads the corners between ghosts, so those stay fenced off. */
static void fill(const fenced *array, unsigned *random)
{
    ptrdiff_t index[3] = {array->low[0], array->low[1], array->low[2]};
    do {
        int outside = 0;
        for (int axis = 0; axis < 3; axis++)
            outside += index[axis] < 0 || index[axis] >= array->count[axis];
        *random = *random * 1664525 + 1013904223;
        if (outside < 2)
            fenced_set(array, index, (*random >> 8) / 0x1p23 - 1);
    } while (next_index(index, array->low, array->high));
}

/* Every argument is a pointer, and the calling conventions in use ignore surplus ones. */
static int call(subject *s, trial *t)
{
    typedef const void *any;
    any a[15] = {t->n};
    int count = 1;
    if (s->takes_spacing)
        a[count++] = s->width == sizeof(float) ? (any)float_spacing : (any)spacing;
    a[count++] = t->ends;
    for (int i = 0; i < s->input_count + s->output_count; i++) {
        a[count++] = s->arrays[i].zero;
        if (s->dim > 1)
            a[count++] = s->arrays[i].stride + 1;
    }
    int (*function)(any, any, any, any, any, any, any, any, any, any, any, any, any, any, any);
    memcpy(&function, &s->function, sizeof function);
    return function(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12],
                    a[13], a[14]);
}

static bool point_matches(const subject *s, const trial *t, int o, const ptrdiff_t index[3])
{
    double sum = 0, magnitude = 0;
    for (const char *term = s->outputs[o] + 1; *term; term += 3) {
        int axis = term[2] - 'x';
        const plain_row *row = &t->rows[o][axis][index[axis]];
        double scale = term[0] == '-' ? -1 : 1;
        for (int d = 0; d < s->stencil.derivative; d++)
            scale /= spacing[axis];
        ptrdiff_t source[3] = {index[0], index[1], index[2]};
        for (int j = 0; j < row->count; j++) {
            source[axis] = row->index[j];
            sum += scale * row->weight[j] * fenced_get(&s->arrays[term[1] - '0'], source);
            magnitude += fabs(scale * row->weight[j]);
        }
    }
    double found = fenced_get(&s->arrays[s->input_count + o], index);
    if (fabs(found - sum) <=
        8 * magnitude * (s->width == sizeof(float) ? FLT_EPSILON : DBL_EPSILON))
        return true;
    printf("output %d at (%td, %td, %td) is %.17g, not %.17g\n", o, index[0], index[1], index[2],
           found, sum);
    return false;
}

static bool output_matches(const subject *s, const trial *t, int o)
{
    const fenced *out = &s->arrays[s->input_count + o];
    ptrdiff_t index[3] = {0};
    do {
        if (!point_matches(s, t, o, index))
            return false;
    } while (next_index(index, origin, out->count));
    return fenced_written(out) == out->count[0] * out->count[1] * out->count[2];
}

/* After a refusal, an output must still hold what it was filled with. */
static bool is_untouched(const fenced *out)
{
    ptrdiff_t index[3] = {0};
    bool same = true;
    do
        same = same && fenced_get(out, index) == 1e9;
    while (next_index(index, origin, out->count));
    return same;
}

static void prepare_arrays(subject *s, const trial *t)
{
    unsigned random = (unsigned)t->n[0];
    for (int a = 0; a < s->input_count + s->output_count; a++) {
        fenced *array = &s->arrays[a];
        int shift = t->placement > 1 ? a * (int)(t->n[0] % 5) : 0;
        fenced_place(array, t->placement + shift, t->padding * (a + 1), t->flipped && a % 3 != 1);
        ptrdiff_t index[3] = {0};
        if (a < s->input_count)
            fill(array, &random);
        else
            do
                fenced_set(array, index, 1e9);
            while (next_index(index, origin, array->count));
    }
}

static bool placement_passes(subject *s, trial *t, bool fits)
{
    prepare_arrays(s, t);
    int status = call(s, t);
    bool passed = status == (fits ? 0 : TOO_SHORT);
    for (int o = 0; passed && o < s->output_count; o++)
        passed = fits ? output_matches(s, t, o) : is_untouched(&s->arrays[s->input_count + o]);
    if (!passed)
        printf("failed with status %d on %zu x %zu x %zu, ends %d %d %d, placement %d\n", status,
               t->n[0], t->n[1], t->n[2], t->ends[0], t->ends[1], t->ends[2], t->placement);
    return passed;
}

/* Tries `count` placements from t.placement on. */
static bool passes(subject *s, trial t, int count)
{
    for (int axis = s->dim; axis < 3; axis++) {
        t.n[axis] = 1;
        t.ends[axis] = GHOST;
    }
    bool fits = plan_terms(s, &t), passed = true;
    size_arrays(s, &t);
    for (; passed && count > 0; count--, t.placement++)
        passed = placement_passes(s, &t, fits);
    for (int i = 0; i < 9; i++)
        free(t.rows[i / 3][i % 3]);
    return passed;
}

/* Kind 0 to 4, of the ends without mirrors or of the others, whose parities vary. */
static int kind_of_ends(int kind, bool with_mirrors, int variety)
{
    const int opposite = variety % 4 * OPPOSITE_LOW;
    const int others[] = {MIRROR | opposite, MIRROR_LOW | (opposite & OPPOSITE_LOW),
                          MIRROR_HIGH | (opposite & OPPOSITE_HIGH),
                          MIRROR | (opposite ^ OPPOSITE_LOW), variety % 2 ? PERIODIC : CLOSED};
    return with_mirrors ? others[kind] : kind;
}

/* Every length along one axis. 1D takes each with every kind of end and every placement; more
 * dimensions take each with every kind of end in 2D, and let the rest vary along the way. */
static bool lengths_pass(subject *s, int axis, bool with_mirrors)
{
    int placements = 2 + 64 / (int)s->width, serial = axis;
    size_t closed_length = (size_t)s->stencil.order + (size_t)s->stencil.derivative;
    for (size_t length = 1; length <= (with_mirrors ? LONGEST_WITH_MIRRORS : LONGEST); length++)
        for (int turn = 0; turn < (s->dim < 3 ? 5 : 1); turn++, serial++) {
            trial t = {.padding = serial % 3, .flipped = serial % 7 == 0};
            for (int other = 0, digits = serial / 5; other < 3; other++) {
                const int kind = other == axis ? serial % 5 : (digits + serial * other) % 5;
                t.ends[other] = kind_of_ends(kind, with_mirrors, serial / 5 + other);
                t.n[other] = other == 0 ? 24 + length % 17 : 1 + (size_t)serial % 6;
                t.n[other] += other > 0 && (t.ends[other] & CLOSED) ? closed_length - 1 : 0;
                digits /= other == axis ? 1 : 3;
            }
            t.n[axis] = length;
            t.placement = s->dim == 1 ? 0 : serial % 4 < 2 ? serial % 4 : serial / 4 % placements;
            if (!passes(s, t, s->dim == 1 ? placements : 1))
                return false;
        }
    return true;
}

/* Large enough for several threads, strips and parts of rows. */
static bool large_arrays_pass(subject *s)
{
    static const size_t sizes[3][3] = {{40001, 1, 1}, {4133, 19, 1}, {45, 71, 13}};
    trial t = {.placement = 4, .padding = 1};
    memcpy(t.n, sizes[s->dim - 1], sizeof t.n);
    t.ends[0] = t.ends[2] = PERIODIC;
    t.ends[1] = CLOSED;
    bool passed = passes(s, t, 1);
    t.ends[0] = CLOSED;
    t.ends[1] = t.ends[2] = GHOST;
    passed = passed && passes(s, t, 1);
    t.ends[0] = MIRROR | OPPOSITE_HIGH;
    t.ends[1] = t.ends[2] = MIRROR | OPPOSITE_LOW;
    return passed && passes(s, t, 1);
}

static plain_stencil read_stencil(char **arguments)
{
    plain_stencil s = {.derivative = (int)strtol(arguments[0], NULL, 10),
                       .order = (int)strtol(arguments[1], NULL, 10),
                       .at = strtod(arguments[3], NULL)};
    for (char *rest = arguments[2]; *rest && s.count < PLAIN_POINTS; rest += *rest == ',')
        s.offsets[s.count++] = strtod(rest, &rest);
    return s;
}

int main(int argc, char **argv)
{
    if (argc < 11 || argc > 13)
        return 2;
    void *library = dlopen(argv[1], RTLD_NOW);
    subject s = {.function = library ? dlsym(library, argv[2]) : NULL,
                 .width = strcmp(argv[3], "float") == 0 ? sizeof(float) : sizeof(double),
                 .dim = (int)strtol(argv[4], NULL, 10),
                 .takes_spacing = !strstr(argv[2], "interpolate"),
                 .stencil = read_stencil(argv + 5),
                 .inputs = argv[9],
                 .input_count = (int)strlen(argv[9]),
                 .outputs = argv + 10,
                 .output_count = argc - 10};
    if (!s.function || s.dim < 1 || s.dim > 3 || s.input_count > 3) {
        printf("cannot test %s: %s\n", argv[2], s.function ? "bad arguments" : dlerror());
        return 2;
    }
    bool passed = true;
    for (int axis = 0; passed && axis < s.dim; axis++)
        passed = lengths_pass(&s, axis, false) && lengths_pass(&s, axis, true);
    return passed && large_arrays_pass(&s) ? 0 : 1;
}
