/* ---- What kernels are written in ----
 * Every grid is taken as three-dimensional: x runs along the vectors, z is the last axis, and y is
 * the middle axis of a 3D grid. Face i is the upper face of cell i, and a low wall is face -1. */
enum {
    X,
    Y,
    Z,
    TRAVEL = AXES == 3 ? Y : Z, /* a kernel moves along this axis, turn by turn */
    PATCH = 4,                  /* the most layers that it does at once, which share their loads */
    PARTS = 4,                  /* the most parts of a row that it does */
    LINE = 64 / sizeof(real)
};
#define smaller(a, b) ((a) < (b) ? (a) : (b))
#define larger(a, b) ((a) > (b) ? (a) : (b))
#define magnitude(a) larger(a, -(a))
#define modulo(a, n) ((a) % (n) + ((a) % (n) < 0 ? (n) : 0))
#define vectors_above(columns) (((columns) + VEC_WIDTH - 1) & -(ptrdiff_t)VEC_WIDTH)
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define INLINE inline __attribute__((always_inline))
#define NOT_INLINE __attribute__((noinline))
#define UNROLLED _Pragma("GCC unroll 4")
#else
#define INLINE inline
#define NOT_INLINE
#define UNROLLED
#endif
#ifdef IS_LARGE
#define AT_EDGES NOT_INLINE
#else
#define AT_EDGES INLINE
#endif

#if WITH_MIRRORS
/* Beyond a mirror lies sign * image + shift. */
typedef struct {
    real sign, shift;
} reflection;

#endif /* WITH_MIRRORS */
/* Where a kernel finds the rows of an array. They need not be evenly spaced, as at a seam. */
typedef struct {
    real *start;                                     /* column 0 of its first row */
    ptrdiff_t advance, offset[2][2 * REACH + PATCH]; /* after a turn; to other rows along y and z */
#if WITH_WALLS
    int lacks_row; /* that of a low wall, since it is not on those faces */
#endif             /* WITH_WALLS */
#if WITH_MIRRORS
    reflection at_end[2], of_row[2][2 * REACH + 1];
#endif /* WITH_MIRRORS */
} window;

#if WITH_CLOSURES
/* An end whose closure gives some lanes of an edge, or whole rows. */
typedef struct {
    const real *weights;
    int rows, points;
    uint16_t lanes;
    ptrdiff_t input[CLOSURE_POINTS];
} active_end;

typedef struct {
    int ends;
    active_end end[2];
} active_closure;

#endif /* WITH_CLOSURES */
/* An edge is a vector near the end of a row, of which only some lanes count. Each of its neighbours
 * along x is loaded in two parts, a period apart. */
typedef struct {
    ptrdiff_t period, offset[2 * SIDE + 1];
    uint16_t lanes[2 * SIDE + 1][2];
    int may_rewrite; /* the other lanes, which are this thread's too */
#if WITH_MIRRORS
    uint16_t beyond[2 * SIDE + 1], side[2 * SIDE + 1]; /* lanes past a mirror; which one that is */
    ptrdiff_t to_image[2];                             /* of the vector's last lane */
#endif                                                 /* WITH_MIRRORS */
} edge_loads;

/* Of a row: some whole vectors, or an edge. */
typedef struct {
    ptrdiff_t x, end, is_edge, key; /* the last tells what the loads were worked out for */
    edge_loads kind[3]; /* for arrays at the centres, for those on the x-faces, and for rings */
#if WITH_CLOSURES
    active_closure closure[CLOSURES];
#endif /* WITH_CLOSURES */
} part;

/* What one call of a kernel works on. */
typedef struct {
    ptrdiff_t turns, parts;
    const ptrdiff_t *stride; /* of the first whole array */
    const real *parameter;
    window window[SLOTS];
    part part[PARTS];
#if WITH_TOTALS
    struct total *total;
    ptrdiff_t first_chunk; /* the column where it starts */
#endif                     /* WITH_TOTALS */
#if WITH_CLOSURES
    active_closure closure[CLOSURES]; /* along y and z */
#endif                                /* WITH_CLOSURES */
} strip;
typedef void kernel(const strip *s);

/* A pass is compiled in several forms. Only that for single rows can be near a wall along y or z.
 * Those with fixed strides, which all arrays share, need the fewest pointers. */
typedef struct {
    ptrdiff_t turn;
    const part *part;
    int is_edge, layers, is_single, is_fixed;
    ptrdiff_t y_step, z_step;
} form;

/* A window in one turn. Its rows are read `below` and `above` a vector's own columns. */
typedef struct {
    real *start;
    const window *window;
    const edge_loads *edge;
    int folds, below, above, is_fixed;
    ptrdiff_t y_step, z_step;
} cursor;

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
/* A compiler is slow to get through thousands of branches, or of calls that pass structures. */
#define CONSTANT(value) vec_set((real)(value))
#define PARAMETER(number) vec_set(s->parameter[number])
#define WINDOW(k) start_of(s->window + (k), f.turn), s->window + (k)
#define ROWS(k, which, ...) ((cursor){WINDOW(k), f.part->kind + (which), __VA_ARGS__})
#define ARRAY_ROWS(...) ROWS(__VA_ARGS__, f.is_fixed, f.y_step, f.z_step)
#define LOOSE_ROWS(...) ROWS(__VA_ARGS__, 0, 0, 0)
#define SINGLE_ROW(...) ROWS(__VA_ARGS__, 1, 0, 0)
#define EACH_ROW UNROLLED for (int row = 0; row < f.layers; row++)
#define LISTED(r, k, d) (AXES > 2 - k ? !r.is_fixed * r.window->offset[k][REACH + (d)] : 0)
#define OFFSET(r, y, z) (r.y_step * (y) + r.z_step * (z) + LISTED(r, 0, y) + LISTED(r, 1, z))
#define ROW(r, dy, dz) (r.start + OFFSET(r, dy, row + (dz)))
#if WITH_MIRRORS
#define AT(r, dx, dy, dz)                                                                          \
    in_row(r.window, f.is_single == MIRRORED ? r.folds : 0, dy, dz,                                \
           load_mirrored(r.window, r.folds, f.is_edge, r.edge, ROW(r, dy, dz) + x, dx, r.below,    \
                         r.above))
#else
#define AT(r, dx, ...) load(f.is_edge, r.edge, ROW(r, __VA_ARGS__) + x, dx, r.below, r.above)
#endif /* WITH_MIRRORS */
#define PUT(r, p, value) (f.is_edge ? store_edge(r.edge, p, value) : (void)vec_store(p, value))
#if WITH_WALLS
#define HAS_ROW(r) (AXES == 1 || !f.is_single || !r.window->lacks_row)
#define STORE(r, value) HAS_ROW(r) ? PUT(r, ROW(r, 0, 0) + x, value) : (void)0
#else
#define STORE(r, value) PUT(r, ROW(r, 0, 0) + x, value)
#endif /* WITH_WALLS */
#define AS(pass, is_edge, end, ...) pass(s, (form){turn, p, is_edge, __VA_ARGS__}, p->x, end)
#if WITH_MIRRORS
#ifdef IS_LARGE
#define AS_EDGE(pass, ...) AS(pass, (int)p->is_edge, p->x + 1, __VA_ARGS__)
#else
#define AS_EDGE(pass, ...)                                                                         \
    p->is_edge == MIRRORED ? AS(pass, MIRRORED, p->x + 1, __VA_ARGS__)                             \
                           : AS(pass, 1, p->x + 1, __VA_ARGS__)
#endif
#else
#define AS_EDGE(pass, ...) AS(pass, 1, p->x + 1, __VA_ARGS__)
#endif /* WITH_MIRRORS */
#define KERNEL(pass, name, ...)                                                                    \
    static void pass##_##name(const strip *s)                                                      \
    {                                                                                              \
        for (ptrdiff_t turn = 0; turn < s->turns; turn++)                                          \
            for (const part *p = s->part; p < s->part + s->parts; p++)                             \
                p->is_edge ? (AS_EDGE(pass, __VA_ARGS__)) : AS(pass, 0, p->end, __VA_ARGS__);      \
    }

/* The caller's strides, if it tells them, and those of padded copies: an odd number of cache lines
 * puts neighbouring rows into different sets. */
#ifndef STG_ROW
#define STG_ROW 0
#endif
#if WITH_PLANES
#ifndef STG_PLANE
#define STG_PLANE 0
#endif
#endif /* WITH_PLANES */
#define PADDED(entries) (((entries) + LINE - 1) / LINE * LINE | LINE)
#define GIVEN_Y (AXES == 3 ? (ptrdiff_t)(STG_ROW) : 0)
#define COPIED_Y (AXES == 3 ? PADDED(GIVEN_Y) : 0)
#if WITH_PLANES
#define GIVEN_Z (GIVEN_Y ? (ptrdiff_t)(STG_PLANE) : 0)
#define COPIED_Z PADDED(((GIVEN_Z - 1) / (GIVEN_Y + !GIVEN_Y) + 1) * COPIED_Y)
#else
#define GIVEN_Z (AXES == 2 ? (ptrdiff_t)(STG_ROW) : 0)
#define COPIED_Z PADDED(GIVEN_Z)
#endif /* WITH_PLANES */
#if WITH_PROGRAM
#define COPIES_DIFFER (GIVEN_Z > 0 && (COPIED_Y != GIVEN_Y || COPIED_Z != GIVEN_Z))
#else
#define COPIES_DIFFER 0
#endif /* WITH_PROGRAM */
#define STEP(given, axis) GIVEN_Z ? given : s->stride[axis]
#define KERNELS(pass, layers)                                                                      \
    KERNEL(pass, any, layers, 0, 0, 0, 0)                                                          \
    KERNEL(pass, copied, layers, 0, 1, COPIED_Y, COPIED_Z)                                         \
    KERNEL(pass, given, layers, 0, 1, STEP(GIVEN_Y, Y), STEP(GIVEN_Z, Z))
#define THIN_KERNEL(pass) KERNEL(pass, thin, 1, 0, 1, STEP(GIVEN_Y, Y), STEP(GIVEN_Z, Z))
#define FORMS(p)                                                                                   \
    .single = p##_single, p##_any,                                                                 \
    {                                                                                              \
        p##_given, COPIES_DIFFER ? p##_copied : NULL                                               \
    }
