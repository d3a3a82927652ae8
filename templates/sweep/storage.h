/* ---- Scratch memory ---- */

enum {
    LINE = 64 / sizeof(real)
};

/* Hands out parts of one allocation. Without memory it only counts them. */
typedef struct {
    real *memory;
    double used;
} arena;

/* An odd number of cache lines, so that neighbouring rows fall into different sets. */
static inline ptrdiff_t fast_stride(ptrdiff_t entries)
{
    return (entries + LINE - 1) / LINE * LINE | LINE;
}

static real *take(arena *from, double entries)
{
    real *taken = from->memory ? from->memory + (ptrdiff_t)from->used : NULL;
    from->used += entries;
    return taken;
}

/* Its column 0 is aligned. */
static view new_view(arena *from, box b)
{
    view v = {NULL, 0, {1, 0, 0}, b, {0, 0, 0}};
    if (is_empty(b))
        return v;
    v.stride[Y] = fast_stride(b.high[X] - vectors_below(b.low[X]));
    const double layer = (double)v.stride[Y] * (double)size_of(b, Y) + (AXES == 3 ? LINE : 0);
    v.data = take(from, layer * (double)size_of(b, Z));
    if (v.data) {
        v.stride[Z] = AXES == 3 ? fast_stride(v.stride[Y] * size_of(b, Y)) : v.stride[Y];
        v.offset = -(vectors_below(b.low[X]) + b.low[Y] * v.stride[Y] + b.low[Z] * v.stride[Z]);
    }
    return v;
}

/* The part of a box that an array has, or has an image of. */
static box within(const job *j, int number, box b)
{
    const array *a = &j->routine->array[number];
    const box all = region_of(j, a->faces, &a->ghosts);
    for (int axis = X; axis <= Z; axis++)
        if (j->ends[axis] != REPEATS)
            b = cut(b, axis, all.low[axis], all.high[axis]);
    return b;
}

/* A box of the tile and its margin, as far as any array reaches, with whole vectors and room for
 * their neighbours. */
static box ring_box(const job *j, const trace *tr, box tile)
{
    margin ghosts = no_margin;
    for (int a = 0; a < j->routine->arrays; a++)
        cover(&ghosts, &j->routine->array[a].ghosts, &no_margin);
    const box all = region_of(j, ~0u, &ghosts);
    box b = widened(tile, &tr->widest);
    for (int axis = X; axis <= Z; axis++)
        if (j->ends[axis] != REPEATS)
            b = cut(b, axis, all.low[axis], all.high[axis]);
    b.low[X] = vectors_below(b.low[X]) - vectors_above(SIDE_REACH);
    b.high[X] = vectors_above(b.high[X]) + vectors_above(SIDE_REACH);
    return b;
}

/* An array that does not vary along y and z needs only one row. */
static view new_ring(arena *from, const job *j, const trace *tr, int a, box b)
{
    const unsigned absent = j->routine->array[a].absent;
    b.high[Z] = b.low[Z] + ring_layers(tr, j->routine, a);
    if (!absent) {
        view v = new_view(from, b);
        v.wraps[Z] = 1;
        return v;
    }
    const box row = {{b.low[X], 0, 0}, {b.high[X], 1, size_of(b, Z)}};
    view v = new_view(from, row);
    for (int axis = Y; axis <= Z; axis++) {
        v.stride[axis] = 0;
        v.held.low[axis] = -UNBOUNDED;
        v.held.high[axis] = UNBOUNDED;
    }
    return v;
}

/* The values around a thread's block as they were before the sweep, since its neighbours, or it
 * itself, will overwrite them. `before` moves along with the tiles. */
typedef struct {
    view below, above, before, after;
} frame;

static frame new_frame(arena *from, const job *j, const trace *tr, int a, box block)
{
    const box all = within(j, a, widened(block, &tr->ring[a].margin));
    const box layers = cut(all, Z, block.low[Z], block.high[Z]);
    box before = layers;
    before.low[ACROSS] = block.low[ACROSS] - tr->ring[a].margin.low[ACROSS];
    before.high[ACROSS] = block.low[ACROSS];
    frame f;
    f.below = new_view(from, cut(all, Z, -UNBOUNDED, block.low[Z]));
    f.above = new_view(from, cut(all, Z, block.high[Z], UNBOUNDED));
    f.before = new_view(from, before);
    f.after = new_view(from, cut(layers, ACROSS, block.high[ACROSS], UNBOUNDED));
    return f;
}

static inline int needs_frame(const trace *tr, int a)
{
    return tr->ring[a].is_loaded && tr->ring[a].is_stored;
}

/* How the grid is shared out: each thread takes a block, and goes through its tiles in turn. */
typedef struct {
    ptrdiff_t blocks[3], tiles;
} tiling;

static box whole_grid(const job *j)
{
    return region_of(j, ~0u, &no_margin);
}

/* Its tiles from `first` up to `end`. */
static box part_of_block(const job *j, const tiling *t, ptrdiff_t block, ptrdiff_t first,
                         ptrdiff_t end)
{
    const ptrdiff_t before = block % t->blocks[ACROSS] * t->tiles;
    const ptrdiff_t parts = t->blocks[ACROSS] * t->tiles, unit = ACROSS == X ? VEC_WIDTH : 1;
    const box layers = part_of(whole_grid(j), Z, block / t->blocks[ACROSS], t->blocks[Z], 1);
    box b = part_of(layers, ACROSS, before + first, parts, unit);
    b.high[ACROSS] = part_of(layers, ACROSS, before + end - 1, parts, unit).high[ACROSS];
    return b;
}

/* Room for the rows that a tile prefetches at a time. */
static double queue_entries(const job *j, const trace *tr, box rings)
{
    const ptrdiff_t rows = 2 * j->routine->arrays * tr->block * size_of(rings, Y);
    return (double)fast_stride(rows * (ptrdiff_t)sizeof(void *) / (ptrdiff_t)sizeof(real) + 1);
}

/* What one tile needs. */
static double tile_entries(const job *j, const trace *tr, box tile)
{
    arena count = {NULL, 0};
    const box b = ring_box(j, tr, tile);
    for (int a = 0; a < j->routine->arrays; a++)
        new_ring(&count, j, tr, a, b);
    return count.used + queue_entries(j, tr, b);
}

static double frame_entries(const job *j, const trace *tr, box block)
{
    arena count = {NULL, 0};
    for (int a = 0; a < j->routine->arrays; a++)
        if (needs_frame(tr, a))
            new_frame(&count, j, tr, a, block);
    return count.used;
}

static double block_entries(const job *j, const trace *tr, const tiling *t, ptrdiff_t block)
{
    double most = 0;
    for (ptrdiff_t i = 0; i < t->tiles; i++) {
        const double entries = tile_entries(j, tr, part_of_block(j, t, block, i, i + 1));
        most = entries > most ? entries : most;
    }
    return most + frame_entries(j, tr, part_of_block(j, t, block, 0, t->tiles));
}

/* Whole arrays for the values that tasks hand on, where there are no rings. */
static void set_scratch_views(job *j, arena *from)
{
    for (int a = 0; a < j->routine->arrays; a++) {
        const array *info = &j->routine->array[a];
        if (!(info->use & SCRATCH))
            continue;
        j->view[a] = new_view(from, region_of(j, info->faces, &info->ghosts));
        for (int axis = X; axis <= Z; axis++)
            j->view[a].wraps[axis] = j->ends[axis] == REPEATS;
    }
}
