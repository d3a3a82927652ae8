/* ---- Arrays of our own: twins, and padded copies of arrays that are badly laid out ---- */
#ifndef STG_LEAN
#define STG_LEAN 0
#endif

/* Copies cost about ten steps. Crowding can double a step's time, and misalignment adds a tenth. */
static int copies_pay(const job *j, int steps)
{
    int pays = 0;
    for (int k = 0; steps >= 10 && k < j->routine->tasks; k++)
        pays |= is_crowded(j, j->routine->task + k);
    for (const view *v = j->view; steps >= 100 && v < j->view + j->given; v++)
        pays |= is_whole(&j->routine->array[v - j->view]) && v->data &&
                (address_of(v, 0, 0) | row_step(v)) % VEC_WIDTH;
    return STG_LEAN ? STG_LEAN < 0 : pays && j->cells[X] >= 4 * VEC_WIDTH;
}

/* A thread's share. Corners between ghosts may be in use elsewhere, unless they are declared. */
static void copy_rows(int thread, int team, const job *j, const view *to, const view *from, box b,
                      int has_corners)
{
    const box inside = has_corners ? b : region_of(j, 7, NO_GHOSTS);
    const ptrdiff_t first = b.low[Z] + size_of(b, Z) * thread / team;
    for (ptrdiff_t z = first; z < b.low[Z] + size_of(b, Z) * (thread + 1) / team; z++) {
        for (ptrdiff_t y = b.low[Y]; y < b.high[Y]; y++) {
            const int outside = is_outside(inside, Y, y) + is_outside(inside, Z, z);
            const box row = outside ? cut(b, X, inside.low[X], inside.high[X]) : b;
            const size_t bytes = outside < 2 ? (size_t)size_of(row, X) * sizeof(real) : 0;
            memcpy(entry_of(to, row.low[X], y, z), entry_of(from, row.low[X], y, z), bytes);
        }
    }
}

/* Fills the scratch arrays, or else gives the caller those that hold the newest values. */
static void copy_arrays(int thread, int team, const job *j, int is_back)
{
    for (int k = 0; k < (is_back ? j->given : j->routine->arrays); k++) {
        const array *a = &j->routine->array[j->holder[k]];
        const view *own = &j->view[j->holder[k]], *home = &j->callers[larger(a->home, 0)];
        if (own->is_scratch && !is_back && a->home >= 0)
            copy_rows(thread, team, j, own, home, own->held, a->has_corners);
        else if (own->is_scratch && is_back && a->is_written)
            copy_rows(thread, team, j, home, own, region_of(j, a->faces, NO_GHOSTS), 1);
    }
}

/* All have one shape, that of copies or of the caller's first, so that fixed strides apply. */
static void shape_arrays(job *j, int copies)
{
    const array *arrays = j->routine->array;
    box largest = {{0}, {0}};
    for (int k = 0; k < j->given; k++)
        for (int axis = X; axis <= Z && is_whole(arrays + k); axis++)
            largest.high[axis] = larger(largest.high[axis], size_of(j->callers[k].held, axis));
    const view like = copies ? new_view(largest, COPIED_Y, COPIED_Z) : *j->callers;
    for (int k = 0; k < j->routine->arrays; k++) {
        const int is_own = k >= j->given || (copies && arrays[k].is_used && is_whole(arrays + k));
        box held = held_by(j, arrays + k);
#if WITH_COORDINATES
        for (int axis = X; axis <= Z; axis++)
            held = arrays[k].absent >> axis & 1 ? cut(held, axis, 0, 1) : held;
#endif /* WITH_COORDINATES */
        j->view[k] = is_own ? new_view(held, like.stride[Y], like.stride[Z]) : j->callers[k];
        set_ends(&j->view[k], j, arrays + k);
    }
}

#if WITH_COORDINATES
static void fill_coordinates(const job *j, const array *a, view *v)
{
    const int axis = ~a->absent & 1 ? X : ~a->absent & 2 ? Y : Z;
    const ptrdiff_t first = region_of(j, a->faces, NO_GHOSTS).low[axis];
    for (ptrdiff_t i = v->held.low[axis]; i < v->held.high[axis]; i++) {
        const double position =
            j->origin[axis] + ((double)i + (a->faces ? 0.5 : 0)) * j->spacing[axis];
        v->data[v->offset + i * v->stride[axis]] =
            a->coordinate == 1 ? (real)position : (real)(i - first);
    }
    for (int other = X; other <= Z; other++)
        spread_along(v, other, a->absent);
}

static int place_arrays(job *j, workspace *space)
{
    if (!place_views(j->view, j->routine->arrays, space))
        return 0;
    for (int k = j->given; k < j->routine->arrays; k++)
        if (j->routine->array[k].coordinate)
            fill_coordinates(j, &j->routine->array[k], &j->view[k]);
    return 1;
}

/* Beyond 2^24, floats skip whole numbers. */
static int indices_are_exact(const job *j)
{
    for (const array *a = j->routine->array; a < j->routine->array + j->routine->arrays; a++)
        for (int axis = X; axis <= Z; axis++)
            if (a->coordinate == 2 && !(a->absent >> axis & 1) && sizeof(real) < sizeof(double) &&
                j->cells[axis] > 1 << 24)
                return 0;
    return 1;
}
#else
#define place_arrays(j, space) place_views((j)->view, (j)->routine->arrays, space)
#endif /* WITH_COORDINATES */
