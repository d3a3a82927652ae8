/* ---- What kernels are written in: macros, as calls that pass structures compile slowly ---- */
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
#ifdef __GNUC__
#define PREFETCH(r, dy, dz) __builtin_prefetch((void *)((uintptr_t)(ROW(r, dy, dz) + x) + 2048))
#else
#define PREFETCH(r, dy, dz) (void)0
#endif
#define PUT(r, p, value) (f.is_edge ? store_edge(r.edge, p, value) : (void)vec_store(p, value))
#if WITH_WALLS
#define HAS_ROW(r) (AXES == 1 || !f.is_single || !r.window->lacks_row)
#define STORE(r, value) HAS_ROW(r) ? PUT(r, ROW(r, 0, 0) + x, value) : (void)0
#else
#define STORE(r, value) PUT(r, ROW(r, 0, 0) + x, value)
#endif /* WITH_WALLS */
#define AS(is_edge, end, pass, ...) pass(s, (form){turn, p, is_edge, __VA_ARGS__}, p->x, end)
#if WITH_MIRRORS
#ifdef IS_LARGE
#define AS_EDGE(...) AS((int)p->is_edge, p->x + 1, __VA_ARGS__)
#else
#define AS_EDGE(...)                                                                               \
    (p->is_edge == MIRRORED ? AS(MIRRORED, p->x + 1, __VA_ARGS__) : AS(1, p->x + 1, __VA_ARGS__))
#endif
#else
#define AS_EDGE(...) AS(1, p->x + 1, __VA_ARGS__)
#endif /* WITH_MIRRORS */
#define KERNEL(pass, name, ...)                                                                    \
    static void pass##_##name(const strip *s)                                                      \
    {                                                                                              \
        for (ptrdiff_t turn = 0; turn < s->turns; turn++)                                          \
            for (const part *p = s->part; p < s->part + s->parts; p++)                             \
                p->is_edge ? AS_EDGE(pass, __VA_ARGS__) : AS(0, p->end, pass, __VA_ARGS__);        \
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
#define IF_COPIED(p) GIVEN_Z > 0 && (COPIED_Y != GIVEN_Y || COPIED_Z != GIVEN_Z) ? p##_copied : NULL
#else
#define IF_COPIED(p) 0 ? p##_copied : NULL
#endif /* WITH_PROGRAM */
#define STEP(given, axis) GIVEN_Z ? given : s->stride[axis]
#define KERNELS(pass, layers)                                                                      \
    KERNEL(pass, any, layers, 0, 0, 0, 0)                                                          \
    KERNEL(pass, copied, layers, 0, 1, COPIED_Y, COPIED_Z)                                         \
    KERNEL(pass, given, layers, 0, 1, STEP(GIVEN_Y, Y), STEP(GIVEN_Z, Z))
#define THIN_KERNEL(pass) KERNEL(pass, thin, 1, 0, 1, STEP(GIVEN_Y, Y), STEP(GIVEN_Z, Z))
#define FORMS(p) .single = p##_single, .any = p##_any, .fixed = {p##_given, IF_COPIED(p)}
