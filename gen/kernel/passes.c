/* The unrolled kernels of the operators on plain arrays. */
#include "arrays.h"

/* What a kernel does in one iteration. */
typedef struct {
    const array_stencil *stencil;
    unsigned axes;
    int rows;
    bool in_line; /* its rows are successive vectors of one row */
} kernel;

static const char *const row_strides[] = {"x->row", "y->row", "z->row"};

/* A term along z alone is turned to lie along y; see templates/kernel/array_terms.m4. */
unsigned kernel_axes(const array_output *output)
{
    return term_axes(output) == 1U << 2 ? 1U << 1 : term_axes(output);
}

/* In 3D four rows of every plane would be more streams than the hardware can prefetch. */
int rows_per_pass(int dim)
{
    return dim == 3 ? 2 : 4;
}

void add_kernel_name(text *out, const array_stencil *s, unsigned axes, int rows)
{
    text_add(out, "%s_", s->name);
    for (int axis = 0; axis < 3; axis++)
        if (axes >> axis & 1)
            text_add(out, "%c", AXIS_NAMES[axis]);
    text_add(out, "_%s", rows == 1 ? "row" : "rows");
}

static void add_load(text *out, int tap, bool across)
{
    text_add(out, across ? "load(in + at[%d])" : "load_tap(in, %d)", tap);
}

/* How a tap's weight relates to that of its mirror image: '+', '-' or neither. */
static char pairing(mpq_t *weights, int tap, int mirror)
{
    if (tap == mirror || mpz_cmp(mpq_denref(weights[tap]), mpq_denref(weights[mirror])) != 0 ||
        mpz_cmpabs(mpq_numref(weights[tap]), mpq_numref(weights[mirror])) != 0)
        return 0;
    return mpq_equal(weights[tap], weights[mirror]) ? '+' : '-';
}

/* Outer taps come first, since their weights are usually the smallest. */
static void add_formula(text *out, const array_stencil *s, bool across)
{
    text_add(out, "UNROLLED lanes %s_%s(", s->name, across ? "across" : "along");
    text_add(out, "lanes sum, const real *w, const real *in%s)\n{\n",
             across ? ", const ptrdiff_t *at" : "");
    int count = tap_count(s);
    mpq_t *weights = dense_weights(s);
    for (int tap = count - 1; tap >= 0; tap--) {
        int mirror = count - 1 - tap;
        char sign = pairing(weights, tap, mirror);
        if (mpq_sgn(weights[tap]) == 0 || (sign && tap < mirror))
            continue;
        text_add(out, "    sum = add_product(sum, w[%d], ", tap);
        add_load(out, tap, across);
        if (sign) {
            text_add(out, " %c ", sign);
            add_load(out, mirror, across);
        }
        text_add(out, ");\n");
    }
    text_add(out, "    return sum;\n}\n\n");
    rationals_free(weights, count);
}

/* " + row * STRIDE", as one would write it. */
static void add_row_offset(text *out, const kernel *k, int row, const char *stride)
{
    stride = k->in_line ? "LANES" : stride;
    if (row > 1)
        text_add(out, " + %d * %s", row, stride);
    else if (row == 1)
        text_add(out, " + %s", stride);
}

/* For the one row of a term that no earlier pass has read. */
static void add_prefetch(text *out, const kernel *k, int axis, int row)
{
    const char name = AXIS_NAMES[axis];
    text_add(out, "                prefetch(%c_in, ", name);
    text_add(out, k->in_line ? "FAR_AHEAD" : "%c->ahead", name);
    if (axis != 0) {
        text_add(out, " + %c->at[TAPS - 1", name);
        text_add(out, axis == 1 && row ? " + %d]" : "]", row);
    }
    add_row_offset(out, k, axis == 1 ? 0 : row, row_strides[axis]);
    text_add(out, ");\n");
}

static void add_terms(text *out, const kernel *k, int axis)
{
    const char name = AXIS_NAMES[axis];
    text_add(out, "            const real *%c_in = %c->in + (i + j * %s%s);\n", name, name,
             row_strides[axis], axis == 0 ? " + x->at[0]" : "");
    for (int row = 0; row < k->rows; row++) {
        text_add(out, "            sum%d = %s_%s(sum%d, %c->weights, %c_in", row, k->stencil->name,
                 axis ? "across" : "along", row, name, name);
        add_row_offset(out, k, axis == 1 ? 0 : row, row_strides[axis]);
        if (axis != 0)
            text_add(out, ", %c->at", name);
        if (axis == 1 && row)
            text_add(out, " + %d", row);
        text_add(out, ");\n");
    }
}

/* All stores follow all loads, so that the compiler may share loads between the rows. */
static void add_body(text *out, const kernel *k)
{
    for (int row = 0; row < k->rows; row++)
        text_add(out, "%s sum%d = zero", row ? "," : "            lanes", row);
    text_add(out, ";\n");
    for (int axis = 0; axis < 3; axis++)
        if (k->axes >> axis & 1)
            add_terms(out, k, axis);
    text_add(out, "            real *out = p->out + (i + j * p->row);\n");
    for (int row = 0; row < k->rows; row++) {
        text_add(out, "            store(out");
        add_row_offset(out, k, row, "p->row");
        text_add(out, ", sum%d);\n", row);
    }
}

/* Collocated terms share their input, which the last axis meets first. */
static void add_prefetches(text *out, const kernel *k)
{
    /* What follows a part of a line is another thread's, which would have to fetch it back. */
    text_add(out, "            if (%s) {\n",
             k->in_line ? "p->ahead && i + FAR_AHEAD + ROWS * LANES <= p->to" : "p->ahead");
    for (int row = 0; row < k->rows; row++) {
        for (int axis = 0; axis < 3; axis++)
            if ((k->axes >> axis & 1) && (k->stencil->wall_shift || k->axes >> axis == 1))
                add_prefetch(out, k, axis, row);
        text_add(out, "                prefetch(out, %s", k->in_line ? "FAR_AHEAD" : "p->ahead");
        add_row_offset(out, k, row, "p->row");
        text_add(out, ");\n");
    }
    text_add(out, "            }\n");
}

static void add_kernel(text *out, const kernel *k)
{
    const char *width = k->in_line ? "ROWS * LANES" : "LANES";
    text_add(out, "static void ");
    add_kernel_name(out, k->stencil, k->axes, k->rows);
    text_add(out, "(const patch *restrict p)\n{\n");
    for (int axis = 0; axis < 3; axis++)
        if (k->axes >> axis & 1)
            text_add(out, "    const source *%c = &p->along[%c];\n", AXIS_NAMES[axis],
                     axis_constant(axis));
    text_add(out,
             "    if (p->from >= p->to)\n        return;\n"
             "    for (ptrdiff_t j = 0; j < p->rows; %s)\n"
             "        for (ptrdiff_t i = p->from, step = p->head; i < p->to; i += step, "
             "step = %s) {\n"
             "            i = smaller(i, p->to - %s);\n",
             k->rows == 1 ? "j++" : "j += ROWS", width, width);
    add_body(out, k);
    add_prefetches(out, k);
    text_add(out, "        }\n}\n\n");
}

static bool is_used(const array_operator *op, const array_stencil *s, unsigned axes)
{
    for (const array_function *f = op->functions; f < op->functions + op->function_count; f++)
        for (int i = 0; f->stencil == s && i < f->output_count; i++)
            if (kernel_axes(&f->outputs[i]) == axes)
                return true;
    return false;
}

void add_kernels(text *out, const array_operator *op)
{
    for (const array_stencil *s = op->stencils; s < op->stencils + op->stencil_count; s++) {
        add_formula(out, s, false);
        if (op->dim > 1)
            add_formula(out, s, true);
        for (unsigned axes = 1; axes < 1U << op->dim; axes++) {
            if (!is_used(op, s, axes))
                continue;
            add_kernel(out, &(kernel){s, axes, 1, false});
            add_kernel(out, &(kernel){s, axes, rows_per_pass(op->dim), op->dim == 1});
        }
    }
}
