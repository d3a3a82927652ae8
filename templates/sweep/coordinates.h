/* ---- The arrays behind position() and index() ---- */
static void fill_coordinates(const job *j, const array *a, view *v)
{
    const int axis = ~a->absent & 1 ? X : ~a->absent & 2 ? Y : Z;
    const ptrdiff_t first = region_of(j, a->faces, NO_MARGIN).low[axis];
    for (ptrdiff_t i = v->held.low[axis]; i < v->held.high[axis]; i++) {
        const double position =
            j->origin[axis] + ((double)i + (a->faces ? 0.5 : 0)) * j->spacing[axis];
        v->data[v->offset + i * v->stride[axis]] =
            a->coordinate == 1 ? (real)position : (real)(i - first);
    }
    spread_along(v, a->absent);
}

static void fill_all_coordinates(job *j)
{
    for (int k = j->given; k < j->routine->arrays; k++)
        if (j->routine->array[k].coordinate)
            fill_coordinates(j, &j->routine->array[k], &j->view[k]);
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
