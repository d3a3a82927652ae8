/* ---- Choosing the steps in a sweep, and the tiles ----
 *
 * Costs are rough cycles for a vector of cells. Only their ratios matter. */

enum {
    /* To move a line between a core's own caches, from the shared one, and from memory. */
    PRIVATE_LINE = 3,
    SHARED_LINE = 6,
    MEMORY_LINE = 14,
    ROW_COST = 30,
    AIM_COST = 800,
    BARRIER_COST = 3000
};

/* The share of the cache for a tile's rings, and that of the fields for all scratch memory. */
#define RING_SHARE 0.7
#define SCRATCH_SHARE 0.12

/* To override the choice, define the cells across a tile, the steps in a sweep (-1 for none), or
 * whether tiles lean where they can (1) or never (-1). */
#ifndef STG_LEAN
#define STG_LEAN 0
#endif
#ifndef STG_TILE
#define STG_TILE 0
#endif
#ifndef STG_TILE_STEPS
#define STG_TILE_STEPS 0
#endif

typedef struct {
    int steps; /* in a sweep; 0 to take each task over the whole grid instead */
    int leans; /* its tiles lie in the arrays, rather than in rings */
    tiling tiling;
    double cost; /* of a step */
} plan;

static double field_bytes(const job *j)
{
    double arrays = 0;
    for (int a = 0; a < j->routine->arrays; a++)
        arrays += !(j->routine->array[a].use & SCRATCH) && !j->routine->array[a].absent;
    return arrays * volume_of(whole_grid(j)) * sizeof(real);
}

static inline double ramp(double x, double from, double to)
{
    return x < from ? 0 : x > to ? 1 : (x - from) / (to - from);
}

/* For data of which each thread has so many bytes. What a core gets of the shared cache depends on
 * its neighbours, so that is taken as a few times its own. */
static double line_cost(double bytes)
{
    const double caches = bytes / private_cache();
    return PRIVATE_LINE + (SHARED_LINE - PRIVATE_LINE) * ramp(caches, 0.8, 1.6) +
           (MEMORY_LINE - SHARED_LINE) * ramp(caches, 4, 12);
}

static double lines_of(const job *j, const task *t)
{
    double lines = -0.5 * t->in_place * t->outputs;
    for (const slot *s = t->slot; s < t->slot + t->inputs + t->outputs; s++)
        lines += !j->routine->array[s->array].absent;
    return lines;
}

/* Taking so many layers at a time, whose lines come at one cost, and at another when they are read
 * again for the next planes. */
static double task_cost(const job *j, const task *t, box b, int layers, double line, double reread)
{
    if (!t->one.run)
        return 0;
    double again = 0;
    for (const slot *s = t->slot; AXES == 3 && s < t->slot + t->inputs; s++)
        again += (double)(s->reach.low[Z] + s->reach.high[Z]) / t->many.copies[Z];
    const double rows = (double)size_of(b, Y) * (double)size_of(b, Z);
    const double vectors = (double)(vectors_above(size_of(b, X)) / VEC_WIDTH);
    const double lines = (lines_of(j, t) * line + again * reread) * VEC_WIDTH / LINE;
    return rows * (vectors * (t->cost / 3.0 + lines) + ROW_COST) +
           (AXES == 1 ? 1 : (double)size_of(b, Z) / layers) * AIM_COST;
}

/* Rows take longer if they do not start on a line, and if they crowd into a few of the cache's sets
 * by lying nearly whole pages apart. */
static double misalignment(const job *j)
{
    int is_misaligned = 0, is_crowded = 0;
    for (int a = 0; a < j->routine->arrays; a++) {
        const view *v = &j->view[a];
        if (j->routine->array[a].use & SCRATCH || j->routine->array[a].absent)
            continue;
        const size_t row = AXES > 1 ? (size_t)v->stride[TRAVEL] * sizeof(real) : 64;
        is_misaligned |= ((uintptr_t)v->data | row) % sizeof(vec) != 0;
        is_crowded |= (row + 63) % 4096 < 127;
    }
    return (is_misaligned ? 1.2 : j->ends[X] == REPEATS ? 1.15 : 1) * (is_crowded ? 1.3 : 1);
}

static double direct_cost(const job *j, double scratch_bytes)
{
    const double line = line_cost((field_bytes(j) + scratch_bytes) / j->threads);
    double cost = 0;
    for (const task *t = j->routine->task; t < j->routine->task + j->routine->tasks; t++)
        cost += task_cost(j, t, region_of_task(j, t), PATCH_ROWS, line, PRIVATE_LINE) *
                    misalignment(j) / j->threads +
                (j->threads > 1) * BARRIER_COST;
    return cost;
}

/* One in the middle of the grid, which has all the margins. */
static box typical_tile(const job *j, const tiling *t)
{
    const ptrdiff_t block = t->blocks[Z] / 2 * t->blocks[ACROSS] + t->blocks[ACROSS] / 2;
    return part_of_block(j, t, block, t->tiles / 2, t->tiles / 2 + 1);
}

static double sweep_cost(const job *j, const trace *tr, const tiling *t)
{
    const box tile = typical_tile(j, t);
    const double line = line_cost(tile_entries(j, tr, tile) * sizeof(real) * 0.8 / RING_SHARE);
    /* A copy overlaps with no arithmetic, and waits for the start of each row. */
    const double distant = line_cost(field_bytes(j) / j->threads + private_cache() / 2);
    const double copy =
        (1.5 * distant + 2 * PRIVATE_LINE) / LINE + 25 * distant / (double)size_of(tile, X);
    double cost = 0;
    for (int step = 0; step < tr->steps; step++) {
        for (int number = 0; number < j->routine->tasks; number++) {
            const task *each = &j->routine->task[number];
            const box b = widened(tile, &tr->stage[step][number].margin);
            cost += task_cost(j, each, within(j, each->slot[0].array, b), tr->block, line, line);
        }
    }
    for (int a = 0; a < j->routine->arrays; a++) {
        const ring *r = &tr->ring[a];
        const double cells = r->is_loaded * volume_of(within(j, a, widened(tile, &r->margin))) +
                             r->is_stored * volume_of(tile);
        if (!j->routine->array[a].absent)
            cost += cells * copy;
    }
    return (cost * (double)t->tiles + (j->threads > 1) * 2 * BARRIER_COST) / tr->steps;
}

/* No margin may end among a closure's points, which would make it need more of them. */
static ptrdiff_t most_parts(const job *j, const trace *tr, int axis)
{
    ptrdiff_t points = 0, unit = axis == X ? VEC_WIDTH : 1;
    for (int number = 0; number < j->routine->tasks; number++)
        points = larger(points, closure_points(j, &j->routine->task[number], axis, -1));
    if (points)
        unit += points + larger(tr->widest.low[axis], tr->widest.high[axis]) + unit - 1;
    return larger(1, j->cells[axis] / unit);
}

/* The fewest tiles whose rings fit the cache. In 1D, that is the first-level one. */
static tiling tiles_for(const job *j, const trace *tr, ptrdiff_t threads_across)
{
    const ptrdiff_t most = most_parts(j, tr, ACROSS);
    tiling t = {{1, 1, smaller(j->threads / threads_across, most_parts(j, tr, Z))}, 1};
    t.blocks[ACROSS] = smaller(threads_across, most);
    const ptrdiff_t limit = most / t.blocks[ACROSS];
    if (STG_TILE > 0) {
        t.tiles =
            larger(1, smaller(limit, j->cells[ACROSS] / t.blocks[ACROSS] / larger(STG_TILE, 1)));
        return t;
    }
    const double room = (AXES == 1 ? 24576 : private_cache() * RING_SHARE) / sizeof(real);
    const ptrdiff_t narrowest = larger(tr->widest.low[ACROSS], ACROSS == X ? 8 * LINE : 4);
    const ptrdiff_t useful = larger(1, j->cells[ACROSS] / t.blocks[ACROSS] / narrowest);
    for (double entries; t.tiles < smaller(limit, useful);) {
        if ((entries = tile_entries(j, tr, typical_tile(j, &t))) <= room)
            break;
        const ptrdiff_t wanted = (ptrdiff_t)((double)t.tiles * entries / room);
        t.tiles = smaller(larger(t.tiles + 1, wanted), smaller(limit, useful));
    }
    return t;
}

static double sweep_bytes(const job *j, const trace *tr, const tiling *t)
{
    const ptrdiff_t blocks = t->blocks[ACROSS] * t->blocks[Z];
    const box block = part_of_block(j, t, blocks / 2, 0, t->tiles);
    const double entries = frame_entries(j, tr, block) + tile_entries(j, tr, typical_tile(j, t));
    return (double)blocks * entries * sizeof(real);
}

/* Small grids may take a few caches' worth. Beyond its share, memory costs more than any time. */
static double with_memory(const job *j, double cost, double bytes)
{
    const double allowed = SCRATCH_SHARE * field_bytes(j), least = 2 * private_cache() * j->threads;
    return bytes > allowed && bytes > least && !KEEPS_SCRATCH ? 1e30 * bytes : cost;
}

#if WITH_LEANING
/* The bytes in use for each row of a leaning tile. */
static double leaning_bytes(const job *j, const trace *tr)
{
    double layers = 0;
    for (int a = 0; a < j->routine->arrays; a++)
        layers += (double)ring_layers(tr, j->routine, a);
    return layers * (double)j->cells[X] * sizeof(real);
}

/* The strip by which a tile leans, and the rows that it reads beside itself, have left the cache
 * when the next tile comes to it. */
static double leaning_cost(const job *j, const trace *tr, ptrdiff_t tiles)
{
    const double width = (double)leaning_width(j, tr, tiles),
                 lean = tiles > 1 ? tr->last_shift +
                                        (tr->widest.low[Y] + tr->widest.high[Y]) / (double)tr->steps
                                  : 0;
    const double line = line_cost(leaning_bytes(j, tr) * (width + lean / 2) * 0.8 / RING_SHARE);
    const box all = whole_grid(j), tile = cut(all, Y, 0, j->cells[Y] / tiles);
    double cost = 0, fetched = 0;
    for (const task *t = j->routine->task; t < j->routine->task + j->routine->tasks; t++)
        cost += task_cost(j, t, tile, tr->block, line, line) * (double)tiles * misalignment(j);
    for (int a = 0; a < j->routine->arrays; a++)
        fetched +=
            j->routine->array[a].absent ? 0 : tr->ring[a].is_loaded + 0.5 * tr->ring[a].is_stored;
    const double distant = line_cost(field_bytes(j) / j->threads) - line;
    cost += (distant > 0 ? distant : 0) * fetched * volume_of(all) / LINE * (1 + lean / width) /
            tr->steps;
    const double rounds = (double)tiles / j->threads, waits = (j->threads > 1) * rounds * LEGS;
    const double idle = (j->threads - 1) * (1.0 / LEGS + lean / width / 2) / rounds;
    return cost / j->threads * (1 + idle) + waits * BARRIER_COST / tr->steps;
}

static void consider_leaning(plan *best, const job *j, const trace *tr, double bytes)
{
    const double fits = bytes / leaning_bytes(j, tr) - tr->last_shift / 2.0;
    const ptrdiff_t width = STG_TILE > 0 ? STG_TILE : larger((ptrdiff_t)fits, 4);
    const ptrdiff_t cells = j->cells[Y] + (j->cells[Y] > width ? tr->last_shift : 0);
    const ptrdiff_t tiles = ((cells - 1) / (width * j->threads) + 1) * j->threads;
    const double cost = leaning_cost(j, tr, tiles);
    if (cost < best->cost)
        *best = (plan){tr->steps, 1, {{1, 1, 1}, tiles}, cost};
}

#endif /* WITH_LEANING */
static void consider(plan *best, const job *j, trace *tr, int steps)
{
    set_trace(tr, j, steps);
#if WITH_LEANING
    const int may_lean = STG_LEAN >= 0 && can_lean(j) && steps * j->routine->tasks > 1;
    for (int caches = 1; may_lean && caches <= 4; caches *= 4)
        consider_leaning(best, j, tr, caches * private_cache() * RING_SHARE);
    if (STG_LEAN > 0 && may_lean)
        return;
#endif /* WITH_LEANING */
    for (ptrdiff_t across = AXES == 1 ? j->threads : 1; across <= j->threads; across++) {
        if (j->threads % across != 0)
            continue;
        const tiling t = tiles_for(j, tr, across);
        const double cost = with_memory(j, sweep_cost(j, tr, &t), sweep_bytes(j, tr, &t));
        if (cost < best->cost)
            *best = (plan){steps, 0, t, cost};
    }
}

/* Each number of steps is tried as it would come out when they are shared evenly among sweeps. */
static plan choose_plan(job *j, trace *tr, int steps)
{
    arena count = {NULL, 0};
    set_scratch_views(j, &count);
    const double bytes = count.used * sizeof(real);
    plan best = {0, 0, {{1, 1, 1}, 1}, with_memory(j, direct_cost(j, bytes), bytes)};
    if (STG_TILE_STEPS > 0) {
        best.cost = DBL_MAX;
        consider(&best, j, tr, (int)smaller(smaller(STG_TILE_STEPS, MOST_STEPS), steps));
    }
    if (STG_TILE_STEPS != 0)
        return best;
    for (int most = 1, tried = 0; most <= MOST_STEPS && tried < steps; most += (most + 2) / 3) {
        const int even = (steps - 1) / ((steps - 1) / most + 1) + 1;
        if (even > tried)
            consider(&best, j, tr, tried = even);
    }
    return best;
}
