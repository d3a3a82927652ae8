/* ---- Tilings ---- */
#ifndef STG_TILE_STEPS
#define STG_TILE_STEPS 0
#endif
#ifndef STG_TILE
#define STG_TILE 0
#endif
typedef struct {
    ptrdiff_t percent, columns; /* the most that a tile takes of the cache, and of a row */
} measure;

#if WITH_RINGS
static inline ptrdiff_t ring_layers(const job *j, const tiling *t, int carried)
{
    const ptrdiff_t at_walls = j->zone[Z] ? 2 * j->zone[Z] + j->routine->reach[Z] : 0;
    return AXES > 1 ? t->tile[Z] + (carried ? carried : j->routine->spare) + at_walls + 1 : 1;
}

/* Of all the rings in a sweep. */
static ptrdiff_t layers_in_rings(const job *j, const tiling *t)
{
    ptrdiff_t layers = j->routine->pooled * ring_layers(j, t, 0);
    for (const ring *r = j->routine->ring; r < j->routine->ring + j->routine->rings; r++)
        layers += r->carried ? t->steps * ring_layers(j, t, r->carried) : 0;
    return layers;
}

#endif /* WITH_RINGS */
/* The cells in a layer of a tile, if all its layers take that many bytes. */
static ptrdiff_t area_of(const job *j, const tiling *t, ptrdiff_t bytes)
{
    const routine *r = j->routine;
    ptrdiff_t layers = 0;
    for (const array *a = r->array; a < r->array + r->arrays; a++)
        layers += is_streamed(a) * (t->tile[Z] + t->steps * r->lag.high[Z] + r->reach[Z]);
#if WITH_RINGS
    layers += layers_in_rings(j, t);
#endif /* WITH_RINGS */
    return bytes / (ptrdiff_t)sizeof(real) / larger(layers, 1);
}

/* The size of equal parts of at most `most`, rounded up to a unit. */
static inline ptrdiff_t balanced(ptrdiff_t whole, ptrdiff_t most, ptrdiff_t unit)
{
    return (larger(whole - 1, 0) / (larger(whole - 1, 0) / most + 1) / unit + 1) * unit;
}

/* Each factor of the threads goes to the axis with the thickest blocks; rows are kept long. */
static void share_out(const job *j, ptrdiff_t *blocks)
{
    for (ptrdiff_t left = j->threads, factor = 2; left > 1; factor += left % factor > 0) {
        ptrdiff_t thickest = 0, best = X;
        for (int axis = Z; left % factor == 0 && axis >= X; axis--) {
            const ptrdiff_t cells = j->cells[axis] / (blocks[axis] * factor);
            const ptrdiff_t thickness = cells / (axis == X ? LINE : axis == Y ? 2 : 1);
            if (thickness > thickest && cells >= j->zone[axis] + grain(axis))
                thickest = thickness, best = axis;
        }
        if (left % factor == 0)
            blocks[best] *= thickest ? factor : 1, left /= factor;
    }
}

/* Wedges have to stay thin, since they do not occupy every thread. */
static int leans_too_far(const job *j, const tiling *t, int axis)
{
    const ptrdiff_t lag = t->steps * cells_behind(j->routine, axis, widest(j->routine->lag, axis));
    return t->blocks[axis] > 1 && lag > smaller(longest_lag(j, t, axis), j->cells[axis] / 12);
}

/* The deepest sweep that leaves long rows, and in 3D more of them than the tile leans by. */
static tiling tiling_for(const job *j, int steps, measure m)
{
    const ptrdiff_t *n = j->cells, rim = 2 * j->routine->reach[Y], lag = j->routine->lag.high[Y];
    ptrdiff_t bytes = cache_bytes(j->threads) / 600 * m.percent * (smaller(steps, 5) + 1), rows = 8;
#if WITH_RINGS
    /* The rim of a ring is worked out twice. */
    bytes = j->routine->has_rims ? bytes / (smaller(steps, 5) + 1) * clamped(steps, 3, 6) : bytes;
    rows = j->routine->has_rims ? larger(rows, 3 * rim) : rows;
#endif /* WITH_RINGS */
    tiling t = {0, {balanced(n[X], m.columns / (AXES > 1 ? 1 : 4), LINE), 1}, {1, 1, 1}};
    share_out(j, t.blocks);
    t.tile[Z] = AXES == 2 ? smaller(4096 / t.tile[X] + 1, 8) * PATCH : AXES - AXES / 3;
    t.steps = clamped(STG_TILE_STEPS ? STG_TILE_STEPS : steps, 1, smaller(steps, MOST_STEPS));
    for (; t.steps > 1 && !STG_TILE_STEPS; t.steps--)
        if (area_of(j, &t, bytes) / t.tile[X] >= smaller(n[Y], rows + t.steps * lag) + rim &&
            !leans_too_far(j, &t, X) && !leans_too_far(j, &t, Y) && !leans_too_far(j, &t, Z))
            break;
    t.steps = balanced(steps, t.steps, 1);
    const ptrdiff_t area = area_of(j, &t, bytes), columns = area / (smaller(n[Y], rows) + rim);
    t.tile[X] = balanced(n[X], smaller(t.tile[X], larger(columns, 256)), LINE);
#if WITH_PLANES
    /* What a stage hands to the next should stay in the private cache. */
    const ptrdiff_t enough = larger(2 * t.steps * lag, 82 * m.percent / t.tile[X]);
    const ptrdiff_t fitting = area / t.tile[X] - rim;
    t.tile[Y] = balanced(n[Y], larger(t.steps > 1 ? smaller(fitting, enough) : fitting, rows), 1);
    /* A lone step on a large grid waits for memory, which serves fewer streams better. */
    t.tile[Z] = t.steps == 1 && n[X] * n[Y] * n[Z] > 1 << 20 ? 1 : t.tile[Z];
#endif /* WITH_PLANES */
    if (STG_TILE > 0)
        t.tile[AXES == 3 ? Y : X] = AXES == 3 ? STG_TILE : vectors_above(STG_TILE);
    return t;
}
