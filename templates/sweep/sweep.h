/* ---- The sweep ----
 * A sweep carries some stages through the grid, tile by tile, and through each tile along z. Every
 * stage lags behind the one before by its reach, along each axis that is cut, so tiles lean, and
 * nothing is copied or done twice. Each thread takes a block, which shrinks from stage to stage;
 * then the wedges between the blocks are filled in. Round a periodic axis with one block, each
 * stage starts further on, and ends by going round to where it started. */
typedef struct {
    ptrdiff_t at[2], slope[2];    /* the ends of a block or wedge move by `slope` times the lag */
    ptrdiff_t first, size, tiles; /* of its tiles along the axis */
#if WITH_WALLS
    ptrdiff_t cuts[2];
#endif /* WITH_WALLS */
} extent;
/* Along x a lag counts hops of whole vectors. */
#if WITH_GATHERING
#define cells_behind(r, axis, lag)                                                                 \
    ((lag) * ((axis) == X ? vectors_above((r)->reach[X] + AHEAD) : 1))
#else
#define cells_behind(r, axis, lag) ((lag) * ((axis) == X ? vectors_above((r)->reach[X]) : 1))
#endif /* WITH_GATHERING */
#define is_spanned(j, t, a) ((t)->blocks[a] == 1 && (t)->tile[a] >= (j)->cells[a] && (a) != Z)
#define moved(slope, lag, axis) ((slope) > 0 ? (lag).low[axis] : (slope) * (lag).high[axis])
#define grain(axis) ((int)(axis) == X ? LINE : PATCH)

/* The most that a stage may lag before its blocks vanish. */
static ptrdiff_t longest_lag(const job *j, const tiling *t, int axis)
{
    const ptrdiff_t blocks = t->blocks[axis], thinnest = j->cells[axis] / blocks - j->zone[axis];
    return blocks == 1 ? UNBOUNDED : larger(0, thinnest - grain(axis)) / 2;
}

/* Of block k, or of the wedge at its upper end. */
static extent extent_of(const worker *w, int axis, ptrdiff_t k, int is_wedge, box lag)
{
    const job *j = w->job;
    const ptrdiff_t n = j->cells[axis], blocks = w->tiling->blocks[axis], is_last = k + 1 == blocks;
    const ptrdiff_t low = n * k / blocks & -grain(axis), repeats = j->ends[axis] == REPEATS;
    const ptrdiff_t high = is_last ? n : n * (k + 1) / blocks & -grain(axis);
    const ptrdiff_t upper = blocks == 1 ? repeats : -(!is_last || repeats);
    extent e = {.at = {low, high}, .slope = {k > 0 || repeats, upper}, .first = low};
    e = is_wedge ? (extent){.at = {high, high}, .slope = {-1, 1}, .first = high} : e;
    e.size = w->tiling->tile[axis];
#if WITH_WALLS
    e.cuts[0] = j->ends[axis] & CLOSED_BELOW ? j->zone[axis] : -UNBOUNDED;
    e.cuts[1] = j->ends[axis] & CLOSED_ABOVE ? n - j->zone[axis] : UNBOUNDED;
#endif /* WITH_WALLS */
#if WITH_RINGS
    if (axis == Z && j->routine->has_rims)
        e.first -= (2 * j->routine->reach[Z] + e.size - 1) / e.size * e.size;
#endif /* WITH_RINGS */
    const ptrdiff_t end = high + moved(e.slope[1], lag, axis) + lag.high[axis];
    e.tiles = is_wedge && is_last && !repeats ? 0 : (end - e.first + e.size - 1) / e.size;
    return e;
}

/* Where a call with that lag starts on tile k. The first and the last take in all beyond them. */
static inline ptrdiff_t start_of_tile(const extent *e, ptrdiff_t k, ptrdiff_t lag)
{
    const ptrdiff_t start = e->first + k * e->size - lag;
#if WITH_WALLS
    /* Closures and images lie farther than a stencil reaches, so a cut near them is moved past. */
    k = k > 0 && start > e->cuts[1] ? e->tiles : k;
    k = k < e->tiles && start < e->cuts[0] ? 0 : k;
#endif /* WITH_WALLS */
    return k == 0 ? -UNBOUNDED : k == e->tiles ? UNBOUNDED : start;
}

/* What a call has to do in a tile, through all its moves. */
static box cells_in_tile(const worker *w, const call *c, const extent *e, const ptrdiff_t *tile)
{
    const job *j = w->job;
    box b, all = region_of(j, c->task->faces, c->task->extent);
    for (int axis = X; axis <= Z; axis++) {
        const ptrdiff_t lag = c->lag.high[axis], *at = e[axis].at, *slope = e[axis].slope;
        b.low[axis] = start_of_tile(e + axis, tile[axis], lag);
        b.high[axis] = start_of_tile(e + axis, axis == Z ? e[Z].tiles : tile[axis] + 1, lag);
        b = cut(b, axis, slope[0] ? at[0] + moved(slope[0], c->lag, axis) : -UNBOUNDED,
                slope[1] ? at[1] + moved(slope[1], c->lag, axis) : UNBOUNDED);
#if WITH_RINGS
        const int repeats = j->ends[axis] == REPEATS;
        if (c->task->fills_rings && !repeats &&
            (b.high[axis] <= 0 || b.low[axis] >= j->cells[axis]))
            b.high[axis] = b.low[axis];
        if (c->task->fills_rings && !(repeats && is_spanned(j, w->tiling, axis)) &&
            size_of(b, axis))
            b.low[axis] -= c->task->extent.low[axis], b.high[axis] += c->task->extent.high[axis];
#if WITH_MIRRORS
        all.low[axis] -=
            c->task->fills_rings && mirrors_of(j, axis) & 1 ? c->task->extent.low[axis] : 0;
        all.high[axis] +=
            c->task->fills_rings && mirrors_of(j, axis) & 2 ? c->task->extent.high[axis] : 0;
#endif /* WITH_MIRRORS */
#endif /* WITH_RINGS */
        b = j->ends[axis] == REPEATS ? b : cut(b, axis, all.low[axis], all.high[axis]);
    }
    return b;
}

static void run_tile(worker *w, int calls, const extent *e, const ptrdiff_t *tile)
{
    for (call *c = w->call; c < w->call + calls; c++)
        c->cells = cells_in_tile(w, c, e, tile);
#if WITH_RINGS
    for (const call *c = w->call; c < w->call + calls; c++)
        place_rings(w, c);
#endif /* WITH_RINGS */
    for (ptrdiff_t move = 0; move < e[Z].tiles; move++) {
        for (call *c = w->call; c < w->call + calls; c++) {
            ptrdiff_t low = start_of_tile(e + Z, move, c->lag.high[Z]);
            ptrdiff_t high = start_of_tile(e + Z, move + 1, c->lag.high[Z]);
#if WITH_RINGS
            if (c->task->fills_rings)
                low += c->task->extent.high[Z], high += c->task->extent.high[Z];
#endif /* WITH_RINGS */
#if WITH_PARTS
            if (!c->task->is_confined)
                run_box(w, c, cut(c->cells, Z, low, high));
            else if (!has_ring_outputs(c->task))
                run_parts(w, c, cut(c->cells, Z, low, high), X);
#else
            run_box(w, c, cut(c->cells, Z, low, high));
#endif /* WITH_PARTS */
        }
    }
}

/* `wedges` has a bit for each axis along which it is the wedge above the block that is meant. */
static void run_block(worker *w, int calls, ptrdiff_t block, int wedges)
{
    const ptrdiff_t *blocks = w->tiling->blocks;
    extent e[3];
    for (int a = X; a <= Z; block /= blocks[a++])
        e[a] = extent_of(w, a, block % blocks[a], wedges >> a & 1, w->call[calls - 1].lag);
    for (ptrdiff_t k = 0; k < e[X].tiles * e[Y].tiles; k++)
        run_tile(w, calls, e, (const ptrdiff_t[]){k / e[Y].tiles, k % e[Y].tiles, 0});
}

/* Every thread of a team calls this, with the same calls. */
static void sweep(int thread, int team, worker *w, int calls)
{
    const ptrdiff_t *blocks = w->tiling->blocks, all = blocks[X] * blocks[Y] * blocks[Z];
    int leaning = 0;
    for (int a = X; a <= Z; a++)
        leaning |= (blocks[a] > 1 && widest(w->call[calls - 1].lag, a) > 0) << a;
    for (int wedges = 0; wedges <= leaning; wedges++) {
        WAIT_FOR(wedges && !(wedges & ~leaning) ? team : 1);
        for (ptrdiff_t block = thread; !(wedges & ~leaning) && block < all; block += team)
            run_block(w, calls, block, wedges);
    }
}
