/* ---- Single entries, wherever they lie ---- */
#if WITH_MIRRORS
#define side_passed(j, v, axis, i)                                                                 \
    (mirrors_of(j, axis) & ((i) < -((v)->faces >> (axis)&1) ? 1 : (i) >= (j)->cells[axis] ? 2 : 0))

#endif /* WITH_MIRRORS */
/* Of a call's first slot, which is an array. It is 0 outside a region. */
static real value_at(const job *j, const call *c, ptrdiff_t x, ptrdiff_t y, ptrdiff_t z)
{
    const view *v = c->view[0];
    ptrdiff_t at[] = {x, y, z};
    int is_held = 1;
#if WITH_MIRRORS
    const int side[] = {side_passed(j, v, X, x), side_passed(j, v, Y, y), side_passed(j, v, Z, z)};
    for (int a = X; a <= Z; a++)
        at[a] = side[a] ? 2 * j->cells[a] * (side[a] - 1) - 1 - (v->faces >> a & 1) - at[a] : at[a];
#endif /* WITH_MIRRORS */
    for (int a = X; a <= Z; a++) {
        at[a] = j->ends[a] == REPEATS ? modulo(at[a], j->cells[a]) : at[a];
        is_held &= !is_outside(v->held, a, at[a]);
    }
    real value = is_held ? *entry_of(v, at[X], at[Y], at[Z]) : 0;
#if WITH_MIRRORS
    for (int a = X; a <= Z; a++) {
        const reflection by = reflection_of(j, c, 0, a, side[a] / 2);
        value = side[a] ? by.sign * value + by.shift : value;
    }
#endif /* WITH_MIRRORS */
    return value;
}

/* The index in the grid that stands for i, or -1 if there is none. */
static inline ptrdiff_t grid_index(const job *j, int axis, ptrdiff_t i)
{
    const ptrdiff_t n = j->cells[axis];
    return j->ends[axis] == REPEATS ? modulo(i, n) : i >= 0 && i < n ? i : -1;
}

/* Fills a ring from an array in a region. */
static void expand_region(worker *w, const call *c, box b)
{
    const job *j = w->job;
    const box held = c->view[0]->held, inside = cut(b, X, held.low[X], held.high[X]);
    for (ptrdiff_t z = b.low[Z]; z < b.high[Z]; z++) {
        for (ptrdiff_t y = b.low[Y]; y < b.high[Y]; y++) {
            const ptrdiff_t own_y = grid_index(j, Y, y), own_z = grid_index(j, Z, z);
            real *row = entry_of(c->view[1], w->lap, y, z);
            memset(row + b.low[X], 0, (size_t)size_of(b, X) * sizeof(real));
            if (size_of(inside, X) && !is_outside(held, Y, own_y) && !is_outside(held, Z, own_z))
                memcpy(row + inside.low[X], entry_of(c->view[0], inside.low[X], own_y, own_z),
                       (size_t)size_of(inside, X) * sizeof(real));
            const ptrdiff_t plain_end = own_y < 0 || own_z < 0 ? 0 : j->cells[X];
            for (ptrdiff_t x = b.low[X]; x < smaller(b.high[X], 0); x++)
                row[x] = value_at(j, c, x, y, z);
            for (ptrdiff_t x = larger(b.low[X], plain_end); x < b.high[X]; x++)
                row[x] = value_at(j, c, x, y, z);
        }
    }
}

#if WITH_MIRRORS
/* Sets an odd array's entries on the mirrors. */
static void pin(const job *j, const call *c, box b)
{
    for (int side = 0; side < 6; side++) {
        const int axis = side / 2, high = side % 2;
        const reflection by = reflection_of(j, c, 0, axis, high);
        const box face = cut(b, axis, high * j->cells[axis] - 1, high * j->cells[axis]);
        if (!(mirrors_of(j, axis) >> high & c->view[0]->faces >> axis & 1) || by.sign > 0)
            continue;
        for (ptrdiff_t z = face.low[Z]; z < face.high[Z]; z++) {
            for (ptrdiff_t y = face.low[Y]; y < face.high[Y]; y++) {
                real *row = entry_of(c->view[0], 0, y, z);
                for (ptrdiff_t x = face.low[X]; x < face.high[X]; x++)
                    row[x] = by.shift / 2;
            }
        }
    }
}
#endif /* WITH_MIRRORS */
