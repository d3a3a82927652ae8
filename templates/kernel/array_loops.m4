/* ---- Loops ---- */

enum {
    /* Whole vectors that cover the columns whose stencil can cross an end of the row. */
    EDGE = (REACH / LANES + 1) * LANES,
    /* The inputs that those columns read on one side of a periodic seam. */
    SEAM = EDGE + REACH,
    /* The most rows in a patch, which bounds the stack that their seams take. */
    PATCH_ROWS = (768 / SEAM / ROWS + 1) * ROWS,
    /* A tile's inputs should stay in a core's own cache until they have been used for the last
     * time. Rows are cut into parts of at most PART_COLUMNS for the same reason. */
    TILE_BYTES = 512 * 1024,
    PART_COLUMNS = AXES == 1 ? 8192 : 4096,
    /* The planes in a tile if an output is turned, which makes them its rows. */
    TURNED_PLANES = 8,
    /* In fewer columns, alignment does not repay the extra vector that it takes. */
    ALIGNED_COLUMNS = 12 * LANES,
    /* Below this many points, starting threads costs more than it gains. */
    THREADED_POINTS = 8192
};

/* Weights and inputs that switch a term off in a kernel, for its closure to be added afterwards. */
static const real nothing[SEAM + REACH + TAPS] = {0};

/* Part `part` of `parts` of the rows from <= j < to in plane k. */
typedef struct {
    ptrdiff_t part, parts, from, to, k;
} tile;

/* Sets the taps of a term along y or z, for `count` outputs from number i on. */
static void aim_across(source *s, const term *t, int axis, ptrdiff_t i, ptrdiff_t count)
{
    const ptrdiff_t stride = t->stride[axis];
    const int closure = is_closure(t, i), plain = i >= t->begin && i + count <= t->end;
    memcpy(s->weights, closure ? nothing : t->weights, sizeof s->weights);
    for (ptrdiff_t k = 0; plain && k < TAPS + count - 1; k++)
        s->at[k] = (i + t->first + k) * stride;
    for (ptrdiff_t k = 0; !plain && k < TAPS + count - 1; k++)
        s->at[k] = (closure ? taps_of(t, i).first : wrap(t, i + t->first + k)) * stride;
}

/* Long rows prefetch for later in the pass, and short ones for the next, unless all is in cache. */
static ptrdiff_t prefetch_distance(const total *sum, ptrdiff_t row)
{
    const ptrdiff_t bytes = sum->count[X] * (ptrdiff_t)sizeof(real);
    if (bytes * sum->count[Y] * sum->count[Z] <= TILE_BYTES)
        return 0;
    return sum->count[X] > 2 * FAR_AHEAD ? FAR_AHEAD : ROWS * row;
}

/* Returns the array that the kernel touches most, which is the one to align its vectors with; or
 * NULL if its rows are not aligned alike. */
static const real *aim_patch(patch *p, const total *sum, ptrdiff_t j, ptrdiff_t k)
{
    p->out = sum->out + (j * sum->stride[Y] + k * sum->stride[Z]);
    p->row = sum->stride[Y];
    p->ahead = prefetch_distance(sum, p->row);
    const real *busiest = p->out;
    ptrdiff_t its_row = p->row;
    for (int axis = X; axis < AXES; axis++) {
        const term *t = &sum->along[axis];
        source *s = &p->along[axis];
        if (!t->stencil)
            continue;
        s->in = t->in + line_offset(t, axis, j, k);
        s->row = t->stride[Y];
        s->ahead = prefetch_distance(sum, s->row);
        if (axis == X) {
            memcpy(s->weights, t->weights, sizeof s->weights);
            s->at[0] = t->first;
        } else {
            aim_across(s, t, axis, axis == Y ? j : k, axis == Y ? smaller(p->rows, ROWS) : 1);
            busiest = s->in + s->at[0];
            its_row = s->row;
        }
    }
    return p->rows == 1 || its_row % LANES == 0 ? busiest : NULL;
}

static void run_columns(patch *p, kernel *run, ptrdiff_t from, ptrdiff_t to, const real *aligned)
{
    p->from = from;
    p->to = to;
    p->head = LANES;
    if (aligned && to - from >= ALIGNED_COLUMNS)
        p->head -= (ptrdiff_t)((uintptr_t)(aligned + from) / sizeof(real) % LANES);
    run(p);
}

/* The EDGE columns at the ends of periodic rows, whose term along x reads copies of those ends,
 * joined at the seam. */
static void run_seams(patch *p, kernel *run, const term *x, ptrdiff_t from, ptrdiff_t to)
{
    real seams[PATCH_ROWS][2 * SEAM];
    source *s = &p->along[X];
    for (ptrdiff_t r = 0; r < p->rows; r++) {
        memcpy(seams[r], s->in + (r * s->row + x->length - SEAM), SEAM * sizeof(real));
        memcpy(seams[r] + SEAM, s->in + r * s->row, SEAM * sizeof(real));
    }
    s->in = seams[0];
    s->row = 2 * SEAM;
    s->at[0] = x->first + SEAM;
    if (from < x->begin)
        run_columns(p, run, 0, EDGE, NULL);
    s->at[0] -= x->length;
    if (to > x->end)
        run_columns(p, run, to - EDGE, to, NULL);
    s->in = NULL;
}

/* The EDGE columns at a closed end, without their term along x. */
static void run_wall(patch p, kernel *run, ptrdiff_t from)
{
    p.along[X].in = nothing;
    p.along[X].row = 0;
    p.along[X].at[0] = -from;
    run_columns(&p, run, from, from + EDGE, NULL);
}

/* The first column of a part; parts share the columns that need no closure and do not wrap. */
static ptrdiff_t part_start(const total *sum, ptrdiff_t part, ptrdiff_t parts)
{
    const term *x = &sum->along[X];
    if (part == 0 || part == parts)
        return part ? sum->count[X] : 0;
    return x->begin + (x->end - x->begin) / parts / LANES * LANES * part;
}

static void add_closures(const total *sum, ptrdiff_t from, ptrdiff_t to, ptrdiff_t j, ptrdiff_t k)
{
    const term *x = &sum->along[X];
    if (x->ends & M4_UPPER()_CLOSED) {
        add_term(sum, X, from, x->begin, j, k);
        add_term(sum, X, x->end, to, j, k);
    }
    for (int axis = Y; axis < AXES; axis++)
        if (is_closure(&sum->along[axis], axis == Y ? j : k))
            add_term(sum, axis, from, to, j, k);
}

static void run_patch(const total *sum, ptrdiff_t from, ptrdiff_t to, ptrdiff_t j, ptrdiff_t rows,
                      ptrdiff_t k)
{
    const term *x = &sum->along[X];
    const int periodic = x->ends == M4_UPPER()_PERIODIC;
    const int closed = (x->ends | sum->along[Y].ends | sum->along[Z].ends) & M4_UPPER()_CLOSED;
    kernel *run = rows < ROWS ? sum->one_row : sum->all_rows;
    patch p;
    p.rows = rows;
    const real *aligned = aim_patch(&p, sum, j, k);
    if (!periodic && from < x->begin)
        run_wall(p, run, 0);
    if (!periodic && to > x->end)
        run_wall(p, run, to - EDGE);

    /* Seams complete all their columns, and so may be left out here if a vector remains. */
    const int trim = periodic && to - from >= 2 * EDGE + LANES;
    const ptrdiff_t begin = trim ? EDGE : x->begin, end = trim ? to - EDGE : x->end;
    const ptrdiff_t first = from < x->begin ? begin : from, last = to > x->end ? end : to;
    const int is_long_line = AXES == 1 && last - first >= ROWS * LANES;
    run_columns(&p, is_long_line ? sum->all_rows : run, first, last, aligned);
    if (periodic && (from < x->begin || to > x->end))
        run_seams(&p, run, x, from, to);
    for (ptrdiff_t r = 0; closed && r < rows; r++)
        add_closures(sum, from, to, j + r, k);
}

/* Rows share a patch if their taps along y lie alike, or if one pass can hold them all. */
static ptrdiff_t patch_rows(const term *y, ptrdiff_t j, ptrdiff_t to)
{
    const ptrdiff_t alike = j < y->begin ? 0 : smaller(smaller(to, y->end) - j, PATCH_ROWS);
    if (alike >= ROWS)
        return alike / ROWS * ROWS;
    return j + ROWS > to || is_closure(y, j) || is_closure(y, j + ROWS - 1) ? 1 : ROWS;
}

static void run_tile(const total *sum, const tile *t)
{
    const ptrdiff_t from = part_start(sum, t->part, t->parts);
    const ptrdiff_t to = part_start(sum, t->part + 1, t->parts);
    for (ptrdiff_t j = t->from, rows; j < t->to; j += rows) {
        rows = AXES == 1 ? 1 : patch_rows(&sum->along[Y], j, t->to);
        run_patch(sum, from, to, j, rows, t->k);
    }
}

static void run_narrow_tile(const total *sum, const tile *t)
{
    for (ptrdiff_t j = t->from; j < t->to; j++) {
        real *out = sum->out + (j * sum->stride[Y] + t->k * sum->stride[Z]);
        memset(out, 0, (size_t)sum->count[X] * sizeof(real));
        for (int axis = X; axis < AXES; axis++)
            if (sum->along[axis].stencil)
                add_term(sum, axis, 0, sum->count[X], j, t->k);
    }
}

static void run_any_tile(const total *sum, tile t)
{
    const term *x = &sum->along[X];
    const int has_edges = x->ends != M4_UPPER()_GHOST;
    t.to = smaller(t.to, sum->count[Y]);
    if (t.k >= sum->count[Z] || t.from >= t.to || sum->count[X] == 0)
        return;
    if (x->end - x->begin >= LANES && (!has_edges || sum->count[X] >= SEAM))
        run_tile(sum, &t);
    else
        run_narrow_tile(sum, &t);
}

/* The rows in a strip, which in 3D is carried through the planes with a few of them in cache. */
static ptrdiff_t strip_rows(ptrdiff_t columns, ptrdiff_t planes)
{
    const ptrdiff_t cached = AXES == 3 ? TAPS + planes - 1 : 1;
    const ptrdiff_t rows = TILE_BYTES / (cached * columns * (ptrdiff_t)sizeof(real));
    return larger(2, smaller(rows, AXES == 3 ? 64 : 32) / ROWS) * ROWS;
}

/* Narrows the strips until each thread has two tiles; a strip holds so many. */
static ptrdiff_t shared_rows(ptrdiff_t rows, ptrdiff_t all_rows, ptrdiff_t tiles)
{
#ifdef _OPENMP
    const ptrdiff_t strips = (2 * (ptrdiff_t)omp_get_max_threads() - 1) / tiles + 1;
    return smaller(rows, ((all_rows - 1) / (strips * ROWS) + 1) * ROWS);
#else
    (void)all_rows;
    (void)tiles;
    return rows;
#endif
}

/* Rows from t.from on and planes from t.k on, as they lie in the caller's arrays. */
static void run_block(const total *sum, tile t, ptrdiff_t rows, ptrdiff_t planes)
{
    if (sum->turned) {
        swap(&t.from, &t.k);
        swap(&rows, &planes);
    }
    t.to = t.from + rows;
    for (const ptrdiff_t end = t.k + planes; t.k < end; t.k++)
        run_any_tile(sum, t);
}

/* The outputs take turns on each tile, so that inputs they share come from memory only once. */
static int evaluate(total *sums, int count, const size_t *n, const real *h, const int *ends)
{
    ptrdiff_t size[3] = {1, 1, 1}, planes = 1;
    for (int i = 0; i < count; i++) {
        const int status = fit_total(&sums[i], n, h, ends);
        if (status != M4_UPPER()_SUCCESS)
            return status;
        if (is_input(sums[i].out, sums, count))
            return M4_UPPER()_BAD_ARGUMENT;
        for (int axis = X; axis < AXES; axis++)
            size[axis] = larger(size[axis], sums[i].count[axis]);
        if (!sums[i].along[X].stencil && !sums[i].along[Y].stencil) {
            turn(&sums[i]);
            planes = TURNED_PLANES;
        }
    }
    const ptrdiff_t parts = (size[X] - 1) / PART_COLUMNS + 1;
    const ptrdiff_t tiles = parts * ((size[Z] - 1) / planes + 1);
    const ptrdiff_t rows =
        AXES == 1 ? 1 : shared_rows(strip_rows(size[X] / parts, planes), size[Y], tiles);
#ifdef _OPENMP
    const ptrdiff_t points = size[X] * size[Y] * size[Z];
#pragma omp parallel for collapse(3) schedule(static) if (points >= THREADED_POINTS)
#endif
    for (ptrdiff_t part = 0; part < parts; part++)
        for (ptrdiff_t j = 0; j < size[Y]; j += rows)
            for (ptrdiff_t k = 0; k < size[Z]; k += planes)
                for (int i = 0; i < count; i++)
                    run_block(&sums[i], (tile){part, parts, j, j, k}, rows, planes);
    return M4_UPPER()_SUCCESS;
}
