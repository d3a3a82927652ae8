/* ---- What lies beyond a mirror ---- */
static inline reflection reflection_of(const job *j, const call *c, int k, int axis, int high)
{
#if WITH_PROGRAM
    const parity *p = &j->routine->parity[c->task->slot[k].parity];
    const int value = p->at[axis][high].value;
    return (reflection){(real)p->at[axis][high].sign, value < 0 ? 0 : 2 * c->parameter[value]};
#else
    const int is_odd =
        (c->view[k]->faces >> axis & 1) != !!(j->ends[axis] & OPPOSITE_BELOW << high);
    return (reflection){is_odd ? -1 : 1, 0};
#endif /* WITH_PROGRAM */
}

/* For a single row. Adding -0 changes nothing. */
static void reflect_rows(worker *w, const call *c, const ptrdiff_t *at)
{
    for (int k = 0; k < c->task->slots; k++) {
        const view *v = c->view[k];
        const margin *reach = &c->task->slot[k].reach;
        for (int a = TRAVEL; a <= Z; a++) {
            const reflection beyond[] = {{1, (real)-0.0},
                                         reflection_of(w->job, c, k, a, 0),
                                         reflection_of(w->job, c, k, a, 1)};
            for (ptrdiff_t d = -reach->low[a], i = at[a] + d; d <= reach->high[a]; d++, i++)
                w->strip.window[k].of_row[a - Y][REACH + d] =
                    beyond[v->mirrors[a] & (i < v->held.low[a]     ? 1
                                            : i >= v->held.high[a] ? 2
                                                                   : 0)];
        }
    }
}

static void reflect_ends(worker *w, const call *c)
{
    for (int k = 0; mirrors_of(w->job, X) && k < c->task->slots; k++)
        for (int high = 0; high < 2; high++)
            w->strip.window[k].at_end[high] = reflection_of(w->job, c, k, X, high);
}

/* The lanes that lie beyond a mirror take their images from a vector that is then reversed. */
static void fold_loads(edge_loads *e, const job *j, int faces, const part *p, ptrdiff_t first)
{
    const ptrdiff_t n = j->cells[X], x = p->x;
    for (int side = 0; side < 2; side++)
        e->to_image[side] = 2 * n * side - 1 - faces - 2 * x - (VEC_WIDTH - 1);
    for (int k = 0; k <= 2 * SIDE; k++) {
        const int side = !(mirrors_of(j, X) & 1 && first + k - SIDE < -faces);
        const ptrdiff_t mirror = clamped((side ? n : -faces) - (k - SIDE), first, p->end) - x;
        const ptrdiff_t from = side ? mirror : first - x, to = side ? p->end - x : mirror;
        e->side[k] = (uint16_t)side;
        e->beyond[k] = (uint16_t)(mirrors_of(j, X) >> side & 1 ? (1 << to) - (1 << from) : 0);
        e->lanes[k][1] =
            (uint16_t)(e->beyond[k] ? (1 << (VEC_WIDTH - from)) - (1 << (VEC_WIDTH - to)) : 0);
    }
}
