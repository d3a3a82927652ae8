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
    for (int k = 0; steps >= 100 && k < j->given; k++)
        pays |= is_streamed(j->routine->array + k) && misalignment(j->view + k);
    return STG_LEAN ? STG_LEAN < 0 : pays && j->cells[X] >= 4 * VEC_WIDTH;
}

/* A thread's share. Corners between ghosts may be in use elsewhere, unless they are declared. */
static void copy_rows(int thread, int team, const job *j, const view *to, const view *from, box b,
                      int has_corners)
{
    const box inside = has_corners ? b : region_of(j, 7, NO_MARGIN);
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
            copy_rows(thread, team, j, home, own, region_of(j, a->faces, NO_MARGIN), 1);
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
        const int is_own = k >= j->given || (copies && is_streamed(arrays + k));
        box held = held_by(j, arrays + k);
#if WITH_COORDINATES
        for (int axis = X; axis <= Z; axis++)
            held = arrays[k].absent >> axis & 1 ? cut(held, axis, 0, 1) : held;
#endif /* WITH_COORDINATES */
        j->view[k] = is_own ? new_view(held, like.stride[Y], like.stride[Z]) : j->callers[k];
        set_ends(&j->view[k], j, arrays + k);
    }
}
