/* ---- Views: where the entries of an array lie ---- */

/* The indices from low up to, but without, high. */
typedef struct {
    ptrdiff_t low[3], high[3];
} box;

typedef struct {
    real *data;
    ptrdiff_t offset, stride[3]; /* to entry (0, 0, 0), which need not exist, and onwards */
    box held;
    int wraps[3]; /* what it holds repeats along this axis */
} view;

#define UNBOUNDED (PTRDIFF_MAX / 4)

static inline ptrdiff_t size_of(box b, int axis)
{
    return larger(0, b.high[axis] - b.low[axis]);
}

static inline int is_empty(box b)
{
    return b.high[X] <= b.low[X] || b.high[Y] <= b.low[Y] || b.high[Z] <= b.low[Z];
}

static inline double volume_of(box b)
{
    return (double)size_of(b, X) * (double)size_of(b, Y) * (double)size_of(b, Z);
}

static inline box cut(box b, int axis, ptrdiff_t low, ptrdiff_t high)
{
    b.low[axis] = larger(b.low[axis], low);
    b.high[axis] = smaller(b.high[axis], high);
    return b;
}

static inline box widened(box b, const margin *m)
{
    for (int axis = X; axis <= Z; axis++) {
        b.low[axis] -= m->low[axis];
        b.high[axis] += m->high[axis];
    }
    return b;
}

/* Down or up to a whole number of vectors. */
static inline ptrdiff_t vectors_below(ptrdiff_t columns)
{
    return columns - (ptrdiff_t)((size_t)columns % VEC_WIDTH);
}

static inline ptrdiff_t vectors_above(ptrdiff_t columns)
{
    return vectors_below(columns + VEC_WIDTH - 1);
}

/* The index that stands for i: its periodic image, or else the nearest that there is. */
static inline ptrdiff_t held_index(const view *v, int axis, ptrdiff_t i)
{
    const ptrdiff_t low = v->held.low[axis], high = v->held.high[axis];
    while (i < low)
        i = v->wraps[axis] ? i + (high - low) : low;
    while (i >= high)
        i = v->wraps[axis] ? i - (high - low) : high - 1;
    return i;
}

/* Column x of a row, whether or not the row has it. */
static inline real *entry_of(const view *v, ptrdiff_t x, ptrdiff_t y, ptrdiff_t z)
{
    ptrdiff_t at = v->offset + x * v->stride[X];
    if (AXES == 3)
        at += held_index(v, Y, y) * v->stride[Y];
    if (AXES >= 2)
        at += held_index(v, Z, z) * v->stride[Z];
    return v->data + at;
}

static inline void copy_entries(real *to, const real *from, ptrdiff_t count)
{
    if (count < VEC_WIDTH) {
        vec_copy_part(to, from, count);
        return;
    }
    for (ptrdiff_t i = 0; i < count - VEC_WIDTH; i += VEC_WIDTH)
        vec_store(to + i, vec_load(from + i));
    vec_store(to + count - VEC_WIDTH, vec_load(from + count - VEC_WIDTH));
}

/* Copies those of the columns low to high that the view holds or repeats. Both rows are given at
 * their column x. */
static inline void read_columns(real *to, const real *from, const view *v, ptrdiff_t x,
                                ptrdiff_t low, ptrdiff_t high)
{
    if (!v->wraps[X]) {
        low = larger(low, v->held.low[X]);
        high = smaller(high, v->held.high[X]);
    }
    for (ptrdiff_t count; low < high; low += count) {
        const ptrdiff_t image = held_index(v, X, low);
        count = smaller(high - low, v->held.high[X] - image);
        copy_entries(to + (low - x), from + (image - x), count);
    }
}
