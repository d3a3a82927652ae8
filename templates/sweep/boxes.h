/* ---- Dividing a box among the kernels ---- */

enum {
    /* The rows whose ends are done together, while they are still in cache. */
    PATCH_ROWS = 32
};

/* Rows that lie in the plain box. A short periodic row is cheaper to buffer whole than to cut. */
static void run_patch(const call *c, const kernel *k, box b)
{
    const ptrdiff_t low = b.low[X], high = b.high[X];
    const ptrdiff_t begin = low + vectors_above(larger(0, c->safe_low - low));
    ptrdiff_t end = smaller(high, c->safe_high);
    if (c->task->in_place)
        end = begin + vectors_below(end - begin);
    else if (end < high)
        end = high - vectors_above(high - end);
    const int is_short = begin > low && high - low <= PIECE && c->job->ends[X] == REPEATS;
    if (end - begin < VEC_WIDTH || is_short) {
        run_pieces(c, k, b);
        return;
    }
    run_interior(c, k, cut(b, X, begin, end));
    if (begin > low)
        run_pieces(c, k, cut(b, X, low, begin));
    if (end < high)
        run_pieces(c, k, cut(b, X, end, high));
}

/* The rows from i on that lie in the plain box, up to `end`. */
static inline ptrdiff_t plain_rows(const call *c, int axis, ptrdiff_t i, ptrdiff_t end)
{
    return i < c->plain.low[axis] ? 0 : larger(0, smaller(end, c->plain.high[axis]) - i);
}

/* In 3D the box is one plane, or as many as the unrolled kernel does. */
static void run_slab(const call *c, box b, int is_plain)
{
    const kernel *many = &c->task->many, *one = &c->task->one;
    const int can_unroll = TRAVEL == Z || size_of(b, Z) == many->copies[Z];
    for (ptrdiff_t i = b.low[TRAVEL], rows; i < b.high[TRAVEL]; i += rows) {
        const int plain = (int)smaller(plain_rows(c, TRAVEL, i, b.high[TRAVEL]), PATCH_ROWS);
        const int unrolls = is_plain && can_unroll && plain >= many->copies[TRAVEL];
        rows = unrolls ? plain - plain % many->copies[TRAVEL] : larger(plain, 1);
        const box patch = cut(b, TRAVEL, i, i + rows);
        if (unrolls)
            run_patch(c, many, patch);
        else if (!plain || !is_plain)
            run_pieces(c, one, patch);
        else if (TRAVEL == Z)
            run_patch(c, one, patch);
        else
            for (ptrdiff_t z = b.low[Z]; z < b.high[Z]; z++)
                run_patch(c, one, cut(patch, Z, z, z + 1));
    }
}

static void run_box(const call *c, box b)
{
    if (is_empty(b))
        return;
    if (TRAVEL == Z) {
        run_slab(c, b, 1);
        return;
    }
    for (ptrdiff_t z = b.low[Z], planes; z < b.high[Z]; z += planes) {
        const ptrdiff_t plain = plain_rows(c, Z, z, b.high[Z]);
        planes = plain >= c->task->many.copies[Z] ? c->task->many.copies[Z] : 1;
        run_slab(c, cut(b, Z, z, z + planes), plain > 0);
    }
}
