/* ---- Calls: a task in a sweep, with views for its slots ---- */
typedef struct {
    const task *task;
    const view *view[SLOTS];
    const real *parameter;
    kernel *fixed;    /* for its strides, or NULL */
    box plain, cells; /* where it needs neither edges nor closures; what it has in the tile */
    box lag;          /* at the lower and upper end of a block; the latter is that of tiles too */
    ptrdiff_t step, is_crowded; /* then it is quicker without patches */
#if WITH_TOTALS
    total total;
#endif /* WITH_TOTALS */
} call;

typedef struct {
    ptrdiff_t steps, tile[3], blocks[3]; /* along z, a tile is the layers in a move */
} tiling;

#if WITH_STEPS
#define MOST_STEPS 32 /* in a sweep */
#else
#define MOST_STEPS 1
#endif /* WITH_STEPS */
/* What a thread has to itself. */
typedef struct {
    const job *job;
    const tiling *tiling;
    call *call;
    ptrdiff_t lap; /* the columns at hand lie so far round a periodic x */
    int holder[ARRAYS];
#if WITH_RINGS
    view *ring;
    int spans_period; /* its tiles do, along x */
#endif                /* WITH_RINGS */
#if WITH_TOTALS
    ptrdiff_t bytes; /* to the next thread's */
#endif               /* WITH_TOTALS */
    strip strip;
    real parameter[MOST_STEPS][PARAMETERS];
} worker;

#if WITH_CLOSURES
static void leave_out_closures(call *c, const job *j)
{
    for (int i = 0; i < c->task->closures; i++) {
        const closure_use *use = &c->task->closure[i];
        const closure *found = closure_of(j, use);
        const int axis = use->axis;
        if (walls_of(j, axis) & CLOSED_BELOW)
            c->plain = cut(c->plain, axis, found->low.rows - use->stencil->to_faces, UNBOUNDED);
        if (walls_of(j, axis) & CLOSED_ABOVE)
            c->plain = cut(c->plain, axis, -UNBOUNDED, j->cells[axis] - found->high.rows);
    }
}

#endif /* WITH_CLOSURES */
static void leave_out_images(call *c, const view *v, const margin *reach)
{
    for (int a = X; a <= Z; a++)
        c->plain = cut(c->plain, a, v->mirrors[a] & 1 ? v->held.low[a] + reach->low[a] : -UNBOUNDED,
                       v->mirrors[a] & 2 ? v->held.high[a] - reach->high[a] : UNBOUNDED);
}

/* Lines that a task uses together evict each other if they fill a set of the first cache. */
static int is_crowded(const job *j, const task *t)
{
    int lines[64] = {0}, is_full = 0;
    for (const slot *s = t->slot; s < t->slot + t->slots; s++) {
        const int counts = s->array < j->given && is_whole(j->routine->array + s->array);
        for (ptrdiff_t z = -s->reach.low[Z]; counts && z < t->layers + s->reach.high[Z]; z++) {
            const int is_own = z >= 0 && z < t->layers;
            for (ptrdiff_t y = -is_own * s->reach.low[Y]; y <= is_own * s->reach.high[Y]; y++) {
                const size_t set = (size_t)(address_of(j->view + s->array, y, z) / LINE);
                is_full |= (++lines[set % 64] >= 8) + (++lines[(set + 1) % 64] >= 8);
            }
        }
    }
    return is_full;
}

/* Its task and views are set. */
static void finish_call(call *c, const job *j)
{
    c->plain = (box){{-UNBOUNDED, -UNBOUNDED, -UNBOUNDED}, {UNBOUNDED, UNBOUNDED, UNBOUNDED}};
#if WITH_WALLS
    for (int axis = X; axis <= Z; axis++)
        c->plain.low[axis] = j->ends[axis] & CLOSED_BELOW ? 0 : -UNBOUNDED;
#endif /* WITH_WALLS */
#if WITH_CLOSURES
    leave_out_closures(c, j);
#endif /* WITH_CLOSURES */
    int is_shared = 1;
    const ptrdiff_t *stride = c->view[c->task->whole]->stride;
    for (int k = 0; k < c->task->slots; k++) {
        const slot *s = &c->task->slot[k];
        if (c->view[k]->wraps[X])
            c->plain = cut(c->plain, X, s->reach.low[X], j->cells[X] - s->reach.high[X]);
#if WITH_MIRRORS
        leave_out_images(c, c->view[k], &s->reach);
#endif /* WITH_MIRRORS */
        if (s->array < j->routine->arrays && is_whole(&j->routine->array[s->array]))
            is_shared &= has_strides(c->view[k]->stride, stride[Y], stride[Z]);
    }
    const int is_given = !GIVEN_Z || has_strides(stride, GIVEN_Y, GIVEN_Z);
    is_shared &= is_given || has_strides(stride, COPIED_Y, COPIED_Z);
    c->is_crowded = c->task->layers > 1 && j->cells[X] >= 16 * VEC_WIDTH && is_crowded(j, c->task);
    c->fixed = is_shared ? c->task->fixed[!is_given] : NULL;
}

#if WITH_RINGS
#if WITH_PARTS
#define wraps_rings(w, c) ((w)->spans_period && !(c)->task->is_confined)
#else
#define wraps_rings(w, c) ((w)->spans_period)
#endif /* WITH_PARTS */
/* Moves the rings that a call fills to its cells, with their columns aligned as an array's are. */
static void place_rings(worker *w, const call *c)
{
    const ptrdiff_t side = wraps_rings(w, c) ? w->job->routine->reach[X] : 0;
    if (is_empty(c->cells))
        return;
    for (int s = c->task->slots - c->task->fills_rings; s < c->task->slots; s++) {
        view *v = w->ring + (c->view[s] - w->ring);
        v->held.low[Y] = c->cells.low[Y], v->held.high[Y] = c->cells.high[Y];
        v->offset = vectors_above(side - c->cells.low[X]) - v->held.low[Y] * v->stride[Y];
#if WITH_PARTS
        /* Each part starts in the same layer, which so stays in the first cache. */
        if (c->task->is_confined) {
            v->held.high[Z] += c->cells.low[Z] - v->held.low[Z], v->held.low[Z] = c->cells.low[Z];
            v->offset -= v->held.low[Z] * v->stride[Z];
        }
#endif /* WITH_PARTS */
    }
}

static inline void wrap_row(real *row, ptrdiff_t n, int side)
{
    if (n >= VEC_WIDTH && side <= VEC_WIDTH) {
        vec_store(row - VEC_WIDTH, vec_load(row + n - VEC_WIDTH));
        vec_store(row + n, vec_load(row));
        return;
    }
    for (int i = 0; i < side; i++)
        row[-1 - i] = row[n - 1 - i], row[n + i] = row[i];
}

/* Rows that span a period get ghosts, which cost less than edges do. */
static void wrap_rings(const worker *w, const call *c, box b)
{
    const routine *r = w->job->routine;
    for (int s = c->task->slots - c->task->fills_rings; s < c->task->slots; s++) {
        const int side = r->ring[c->task->slot[s].array - r->arrays].side;
        for (ptrdiff_t z = b.low[Z]; side && z < b.high[Z]; z++) {
            real *row = entry_of(c->view[s], 0, b.low[Y], z);
            for (ptrdiff_t y = b.low[Y]; y < b.high[Y]; y++, row += c->view[s]->stride[Y])
                wrap_row(row, w->job->cells[X], side);
        }
    }
}

#endif /* WITH_RINGS */
