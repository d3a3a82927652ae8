/* ---- Scratch memory ---- */
#define PAGE (64 * LINE)
/* Zero-initialise it, and free `block`. */
typedef struct {
    real *block, *start;
    ptrdiff_t entries;
} workspace;

/* Returns 0, and keeps what it had, if there is no memory. */
static int reserve(workspace *space, ptrdiff_t entries)
{
    real *block = entries > space->entries ? malloc((size_t)(entries + PAGE) * sizeof(real)) : NULL;
    if (!block)
        return entries <= space->entries;
    free(space->block);
    *space = (workspace){block, block + -(uintptr_t)block / sizeof(real) % PAGE, entries};
#ifdef MADV_HUGEPAGE
    if (entries >= 1024 * PAGE)
        madvise(space->start, (size_t)entries * sizeof(real), MADV_HUGEPAGE);
#endif
    return 1;
}

/* Scratch, without entries as yet. It has the strides y and z if they suit it, else padded ones. */
static view new_view(box held, ptrdiff_t y, ptrdiff_t z)
{
    const ptrdiff_t row = PADDED(size_of(held, X)), layer = PADDED(row * size_of(held, Y));
    y = AXES == 3 ? y : z;
    const int suit = y >= size_of(held, X) && z <= 2 * layer && y <= z && y * size_of(held, Y) <= z;
    return (view){.stride = {1, suit ? y : row, suit ? z : layer}, .held = held, .is_scratch = 1};
}

/* Gives the scratch views their entries. Column 0 is aligned, and each is elsewhere in its page. */
static int place_views(view *views, int count, workspace *space)
{
    ptrdiff_t used = 0;
    for (view *v = views; v < views + count; v++) {
        if (!v->is_scratch)
            continue;
        const ptrdiff_t before = -offset_of(v, v->held.low[Y], v->held.low[Z]) - v->held.low[X];
        v->offset = ((used + before) / PAGE + 1) * PAGE + (v - views) * 7 * LINE % PAGE;
        used = smaller(v->offset - before + size_of(v->held, Z) * v->stride[Z], UNBOUNDED / 8);
    }
    const int is_reserved = reserve(space, used);
    for (view *v = views; v < views + count; v++)
        v->data = v->is_scratch ? space->start : v->data;
    return is_reserved;
}
