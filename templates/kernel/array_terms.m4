/* ---- Sums of terms, and their ends ---- */

/* Where an array lies: bit a is set if it is on the faces along axis a. */
typedef unsigned location;

enum {
    CENTRES = 0,
    X_FACES = 1 << X,
    Y_FACES = 1 << Y,
    Z_FACES = 1 << Z
};

typedef struct {
    const stencil *stencil; /* NULL if the sum has no term along this axis */
    const real *in;
    ptrdiff_t stride[3];
    location where;
    int ends;
    real scale, weights[TAPS]; /* the weights include the scale */
    ptrdiff_t length;          /* of the input along the axis */
    ptrdiff_t first;           /* output i reads inputs from i + first on */
    ptrdiff_t begin, end;      /* outputs begin <= i < end need no closure and do not wrap */
} term;

typedef struct {
    real *out;
    ptrdiff_t stride[3], count[3];
    location where;
    kernel *one_row, *all_rows;
    term along[3];
    int lacks_pointer, turned;
} total;

static void set_strides(total *sum, ptrdiff_t stride[3], const void *data, const ptrdiff_t *given)
{
    sum->lacks_pointer |= !data || (AXES > 1 && !given);
    stride[X] = 1;
    for (int axis = Y; given && axis < AXES; axis++)
        stride[axis] = given[axis - 1];
}

static void set_output(total *sum, real *out, const ptrdiff_t *stride, location where)
{
    memset(sum, 0, sizeof *sum);
    sum->out = out;
    sum->where = where;
    set_strides(sum, sum->stride, out, stride);
}

static void set_kernels(total *sum, kernel *one_row, kernel *all_rows)
{
    sum->one_row = one_row;
    sum->all_rows = all_rows;
}

static void set_term(total *sum, int axis, int sign, const stencil *s, const real *in,
                     const ptrdiff_t *stride, location where)
{
    term *t = &sum->along[axis];
    t->stencil = s;
    t->in = in;
    t->where = where;
    t->scale = (real)sign;
    set_strides(sum, t->stride, in, stride);
}

/* 1 if the array starts with a wall along this axis, else 0. */
static int walls(location where, int axis, int ends)
{
    return (where >> axis & 1u) && (ends & M4_UPPER()_CLOSED_LOW);
}

static int scale_weights(term *t, real spacing)
{
    const stencil *s = t->stencil;
    for (int d = 0; d < s->derivative; d++)
        t->scale /= spacing;
    for (int k = 0; k <= s->last - s->first; k++) {
        t->weights[k] = t->scale * s->weights[k];
        if (t->scale == 0 || !isfinite(t->weights[k]))
            return M4_UPPER()_BAD_ARGUMENT;
    }
    return M4_UPPER()_SUCCESS;
}

static int fit_term(total *sum, int axis, int ends, real spacing)
{
    term *t = &sum->along[axis];
    t->end = sum->count[axis];
    if (!t->stencil)
        return M4_UPPER()_SUCCESS;
    const int shift = walls(t->where, axis, ends) - walls(sum->where, axis, ends);
    t->ends = ends;
    t->length = sum->count[axis] + shift;
    t->first = t->stencil->first + shift;
    if (ends & (M4_UPPER()_CLOSED_LOW | M4_UPPER()_PERIODIC))
        t->begin = larger(0, -t->first);
    if (ends & (M4_UPPER()_CLOSED_HIGH | M4_UPPER()_PERIODIC))
        t->end = smaller(t->end, t->length - (t->stencil->last + shift));
    if ((ends & M4_UPPER()_CLOSED) && t->length < t->stencil->shortest)
        return M4_UPPER()_TOO_SHORT;
    return scale_weights(t, spacing);
}

static int rows_overlap(const total *sum)
{
    for (int axis = Y; axis < AXES; axis++) {
        const ptrdiff_t stride = sum->stride[axis], row = sum->count[X];
        if (sum->count[axis] > 1 && stride < row && stride > -row)
            return 1;
    }
    return 0;
}

static int is_input(const real *array, const total *sums, int count)
{
    for (int i = 0; i < count; i++)
        for (int axis = X; axis < AXES; axis++)
            if (sums[i].along[axis].in == array)
                return 1;
    return 0;
}

static int fit_total(total *sum, const size_t *n, const real *h, const int *ends)
{
    if (!n || !h || !ends || sum->lacks_pointer)
        return M4_UPPER()_BAD_ARGUMENT;
    for (int axis = AXES; axis <= Z; axis++)
        sum->count[axis] = 1;
    for (int axis = X; axis < AXES; axis++) {
        if (ends[axis] < 0 || ends[axis] > M4_UPPER()_PERIODIC)
            return M4_UPPER()_BAD_ARGUMENT;
        if (n[axis] > PTRDIFF_MAX / sizeof(real))
            return M4_UPPER()_BAD_ARGUMENT;
        sum->count[axis] = (ptrdiff_t)n[axis] + walls(sum->where, axis, ends[axis]);
        const int status = fit_term(sum, axis, ends[axis], h[axis]);
        if (status != M4_UPPER()_SUCCESS)
            return status;
    }
    return rows_overlap(sum) ? M4_UPPER()_BAD_ARGUMENT : M4_UPPER()_SUCCESS;
}

static void swap(ptrdiff_t *a, ptrdiff_t *b)
{
    const ptrdiff_t first = *a;
    *a = *b;
    *b = first;
}

/* Lets y and z change places. A term along z alone can then share its inputs within a pass. */
static void turn(total *sum)
{
    const term along_z = sum->along[Z];
    sum->along[Z] = sum->along[Y];
    sum->along[Y] = along_z;
    swap(&sum->along[Y].stride[Y], &sum->along[Y].stride[Z]);
    swap(&sum->stride[Y], &sum->stride[Z]);
    swap(&sum->count[Y], &sum->count[Z]);
    sum->turned = 1;
}

static int is_closure(const term *t, ptrdiff_t i)
{
    return (t->ends & M4_UPPER()_CLOSED) && (i < t->begin || i >= t->end);
}

static ptrdiff_t wrap(const term *t, ptrdiff_t i)
{
    if (t->ends != M4_UPPER()_PERIODIC)
        return i;
    while (i < 0)
        i += t->length;
    while (i >= t->length)
        i -= t->length;
    return i;
}

/* The inputs and unscaled weights of one output. */
typedef struct {
    ptrdiff_t first, count;
    const real *weights;
} taps;

static taps taps_of(const term *t, ptrdiff_t i)
{
    const stencil *s = t->stencil;
    const ptrdiff_t count = s->closure_points;
    if (!is_closure(t, i))
        return (taps){i + t->first, s->last - s->first + 1, s->weights};
    if (i < t->begin)
        return (taps){0, count, s->low + i * count};
    return (taps){t->length - count, count, s->high + (i - t->end) * count};
}

/* The offset of row j in plane k, leaving out the axis along which a term's taps run. */
static ptrdiff_t line_offset(const term *t, int axis, ptrdiff_t j, ptrdiff_t k)
{
    return (axis == Y ? 0 : j * t->stride[Y]) + (axis == Z ? 0 : k * t->stride[Z]);
}

/* The next two add one term to columns from <= i < to, by looking up its weights. They do what the
 * kernels cannot: closures, and rows that are shorter than a vector. */
static void add_along_row(const term *t, const real *in, real *out, ptrdiff_t from, ptrdiff_t to)
{
    for (ptrdiff_t i = from; i < to; i++) {
        const taps s = taps_of(t, i);
        real sum = 0;
        for (ptrdiff_t k = 0; k < s.count; k++)
            sum += s.weights[k] * in[wrap(t, s.first + k)];
        out[i] += t->scale * sum;
    }
}

static void add_across_rows(const term *t, taps s, const real *in, ptrdiff_t stride, real *out,
                            ptrdiff_t from, ptrdiff_t to)
{
    for (ptrdiff_t k = 0; k < s.count; k++) {
        const real *row = in + wrap(t, s.first + k) * stride;
        const real weight = t->scale * s.weights[k];
        ptrdiff_t i = from;
        for (; i + LANES <= to; i += LANES)
            store(out + i, add_product(load(out + i), weight, load(row + i)));
        for (; i < to; i++)
            out[i] += weight * row[i];
    }
}

static void add_term(const total *sum, int axis, ptrdiff_t from, ptrdiff_t to, ptrdiff_t j,
                     ptrdiff_t k)
{
    const term *t = &sum->along[axis];
    const real *in = t->in + line_offset(t, axis, j, k);
    real *out = sum->out + (j * sum->stride[Y] + k * sum->stride[Z]);
    if (axis == X)
        add_along_row(t, in, out, from, to);
    else
        add_across_rows(t, taps_of(t, axis == Y ? j : k), in, t->stride[axis], out, from, to);
}
