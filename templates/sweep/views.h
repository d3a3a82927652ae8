/* ---- Views: where the entries of an array lie ---- */
#define UNBOUNDED (PTRDIFF_MAX / 4)
typedef struct {
    real *data;
    ptrdiff_t offset, stride[3]; /* to entry (0, 0, 0), which need not exist, and onwards */
    box held;
    int wraps[3], is_scratch; /* along an axis, what it holds repeats */
#if WITH_MIRRORS
    /* The sides that have a mirror; a bit for each axis on whose faces it lies. */
    int mirrors[3], faces;
#endif /* WITH_MIRRORS */
} view;
#define size_of(b, axis) larger(0, (b).high[axis] - (b).low[axis])
#define widest(b, axis) larger((b).low[axis], (b).high[axis])
#define is_empty(b) (!size_of(b, X) || !size_of(b, Y) || !size_of(b, Z))
#define is_outside(b, axis, i) ((i) < (b).low[axis] || (i) >= (b).high[axis])
#define has_strides(stride, y, z) ((AXES < 3 || (stride)[Y] == (y)) && (stride)[Z] == (z))
#define row_step(v) (AXES > 1 ? (v)->stride[TRAVEL] : 0)
/* To column 0 of a row that it holds: from its data, and from address 0. Both count entries. */
#define offset_of(v, y, z) ((v)->offset + (y) * (v)->stride[Y] + (z) * (v)->stride[Z])
#define address_of(v, y, z) ((ptrdiff_t)((uintptr_t)(v)->data / sizeof(real)) + offset_of(v, y, z))
#define misalignment(v) ((address_of(v, 0, 0) | row_step(v)) % VEC_WIDTH)

static inline box cut(box b, int axis, ptrdiff_t low, ptrdiff_t high)
{
    b.low[axis] = larger(b.low[axis], low), b.high[axis] = smaller(b.high[axis], high);
    return b;
}

/* The index that stands for i: its image, or else the nearest that there is. */
static inline ptrdiff_t held_index(const view *v, int axis, ptrdiff_t i)
{
    const ptrdiff_t low = v->held.low[axis], size = v->held.high[axis] - low;
#if WITH_MIRRORS
    if (v->mirrors[axis] & (i < low ? 1 : i >= low + size ? 2 : 0))
        i = (i < low ? -1 : 2 * (low + size) - 1) - (v->faces >> axis & 1) - i;
#endif /* WITH_MIRRORS */
    if (!v->wraps[axis])
        return clamped(i, low, low + size - 1);
    i += i < low ? size : i >= low + size ? -size : 0;
    return is_outside(v->held, axis, i) ? low + modulo(i - low, size) : i;
}

/* Column x of a row, whether or not the row has it. */
static inline real *entry_of(const view *v, ptrdiff_t x, ptrdiff_t y, ptrdiff_t z)
{
    return v->data + (offset_of(v, held_index(v, Y, y), held_index(v, Z, z)) + x * v->stride[X]);
}
