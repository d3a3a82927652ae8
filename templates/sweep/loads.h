/* ---- Loads and stores, also at the ends of rows ---- */
/* Hides how an address came about, or gcc keeps a pointer for each row of a stencil. */
static INLINE real *start_of(const window *w, ptrdiff_t turn)
{
    real *start = w->start + turn * w->advance;
#ifdef __GNUC__
    __asm__("" : "+r"(start));
#endif
    return start;
}

static AT_EDGES vec load_edge(const edge_loads *e, const real *p, int dx)
{
    p += dx ? e->offset[SIDE + dx] : 0;
    const vec near = vec_load_lanes(p, e->lanes[SIDE + dx][0]);
    const vec far = dx ? vec_load_lanes(p - e->period, e->lanes[SIDE + dx][1]) : near;
    return vec_from_bits(vec_to_bits(near) | vec_to_bits(far));
}

/* The vectors up to `below` and `above` p may be loaded. With 64 bytes it pays to cut most of a
 * wide stencil's out of two, which keeps both kinds of execution unit busy. */
static INLINE vec load(int is_edge, const edge_loads *e, real *p, int dx, int below, int above)
{
#if VEC_BYTES == 64
    const int first = dx - (dx + below) % VEC_WIDTH, last = smaller(first + VEC_WIDTH, above);
    const int place = (dx + below) % 8, is_whole = !dx || dx == first || dx == last;
    vec_bits lane = vec_lanes.all + (unsigned)(dx - first);
    lane += (vec_bits)(lane >= VEC_WIDTH) & (unsigned)(first + VEC_WIDTH - last);
    if (!is_edge && !is_whole && below + above >= 6 && place != 1 && place != 2)
        return VEC_CALL(permutex2var)(vec_load(p + first), (__m512i)lane, vec_load(p + last));
#endif
    return (void)below, (void)above, is_edge ? load_edge(e, p, dx) : vec_load(p + dx);
}

/* A store under a mask is slow on some processors. */
static AT_EDGES void store_edge(const edge_loads *e, real *p, vec value)
{
    const uint16_t lanes = e->lanes[SIDE][0], all = (1 << VEC_WIDTH) - 1;
    if (lanes == all || e->may_rewrite)
        vec_store(p, lanes == all ? value : vec_blend(lanes, value, vec_load(p)));
    else
        for (int i = 0; lanes >> i; i++)
            if (lanes >> i & 1)
                p[i] = ((const real *)&value)[i];
}

#if WITH_MIRRORS
/* A cursor's `folds` has this bit if its array has images, and one for each axis along which even
 * its own cell may lie beyond a mirror. By a mirror, a form's `is_edge` or `is_single` is MIRRORED.
 */
enum {
    HAS_IMAGES = 8,
    MIRRORED = 2
};
#define reflected(by, value) vec_fma(vec_set((by).sign), value, vec_set((by).shift))
#define MAY_FOLD(folds, axis, d) ((folds) & ((d) ? HAS_IMAGES : 1 << (axis)))

static AT_EDGES vec load_folded(int is_edge, const edge_loads *e, const window *w, const real *p,
                                int dx, int overhangs)
{
    const int k = SIDE + dx, side = overhangs ? e->side[k] : dx > 0;
    if (is_edge != MIRRORED)
        return load_edge(e, p, dx);
    const vec image = vec_reversed(vec_load_lanes(p + e->to_image[side] - dx, e->lanes[k][1]));
    return vec_blend(e->beyond[k], reflected(w->at_end[side], image),
                     vec_load_lanes(p + dx, e->lanes[k][0]));
}

static INLINE vec in_row(const window *w, int folds, int dy, int dz, vec value)
{
    if (AXES == 3 && MAY_FOLD(folds, Y, dy))
        value = reflected(w->of_row[0][REACH + dy], value);
    if (MAY_FOLD(folds, Z, dz))
        value = reflected(w->of_row[1][REACH + dz], value);
    return value;
}

static INLINE vec load_mirrored(const window *w, int folds, int is_edge, const edge_loads *e,
                                real *p, int dx, int below, int above)
{
    return is_edge && MAY_FOLD(folds, X, dx) ? load_folded(is_edge, e, w, p, dx, folds & 1)
                                             : load(is_edge, e, p, dx, below, above);
}

#endif /* WITH_MIRRORS */
#if WITH_CLOSURES
static INLINE vec closure_input(int axis, const edge_loads *e, const window *w, int folds,
                                const real *p, ptrdiff_t x)
{
#if WITH_MIRRORS
    if (axis == X)
        return in_row(w, folds & ~1, 0, 0, vec_set(*p));
    return in_row(w, folds & ~1, 0, 0,
                  load_mirrored(w, folds,
                                !e          ? 0
                                : folds & 1 ? MIRRORED
                                            : 1,
                                e, (real *)p + x, 0, 0, 0));
#else
    (void)w, (void)folds;
    return axis == X ? vec_set(*p) : e ? vec_load_lanes(p + x, e->lanes[SIDE][0]) : vec_load(p + x);
#endif /* WITH_MIRRORS */
}

static AT_EDGES vec closed(const active_closure *c, int axis, const edge_loads *loads,
                           const window *w, int folds, const real *row, ptrdiff_t x, vec value)
{
    for (const active_end *e = c->end; e < c->end + c->ends; e++) {
        const real *weight = e->weights;
        const vec first = closure_input(axis, loads, w, folds, row + e->input[0], x);
        vec sum = (axis == X ? vec_load(weight) : vec_set(*weight)) * first;
        for (int j = 1; j < e->points; j++) {
            weight += e->rows;
            sum = vec_fma(axis == X ? vec_load(weight) : vec_set(*weight),
                          closure_input(axis, loads, w, folds, row + e->input[j], x) - first, sum);
        }
        value = axis == X ? vec_blend(e->lanes, sum, value) : sum;
    }
    return value;
}

static INLINE vec closed_if(int may_close, const active_closure *c, int axis,
                            const edge_loads *loads, const window *w, int folds, const real *row,
                            ptrdiff_t x, vec value)
{
    return may_close && c->ends ? closed(c, axis, loads, w, folds, row, x, value) : value;
}

#define CLOSURE(k, axis, r, interior)                                                              \
    closed_if(axis == X ? f.is_edge : f.is_single,                                                 \
              axis == X ? &f.part->closure[k] : &s->closure[k], axis, f.is_edge ? r.edge : NULL,   \
              r.window, r.folds & ((f.is_single > 1) * 6 + (f.is_edge > 1)), ROW(r, 0, 0), x,      \
              interior)
#endif /* WITH_CLOSURES */
