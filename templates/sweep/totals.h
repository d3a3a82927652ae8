/* ---- Totals: fixed chunks of each row are summed in double, and those sums exactly ---- */
#if VEC_BYTES
typedef double wide_vec __attribute__((vector_size(VEC_WIDTH * sizeof(double))));
#define widened(a) __builtin_convertvector(a, wide_vec)
#else
typedef double wide_vec;
#define widened(a) ((double)(a))
#endif
#define lanes_below(count) ((vec_element_bits)(1 << (count)) - 1)

static void add_chunk(call *c, const real *row, ptrdiff_t n)
{
    const ptrdiff_t whole = n - n % VEC_WIDTH;
    union {
        wide_vec all;
        double lane[VEC_WIDTH];
    } sum;
    wide_vec running = widened(vec_load_lanes(row + whole, lanes_below(n - whole)));
    for (ptrdiff_t x = 0; x < whole; x += VEC_WIDTH)
        running += widened(vec_load(row + x));
    sum.all = running;
    UNROLLED for (int half = VEC_WIDTH / 2; half > 0; half /= 2) for (int i = 0; i < half; i++)
        sum.lane[i] += sum.lane[half + i];
    if (isfinite(sum.lane[0]))
        stg_sum_add(&c->sum, sum.lane[0]);
    else
        c->extreme += sum.lane[0];
}

static inline double larger_or_nan(double a, double b)
{
    return a < b || isnan(b) ? b : a;
}

/* The smallest is found as the largest of the negatives. */
static void compare_chunk(call *c, const real *row, ptrdiff_t n)
{
    const real sign = c->task->kind == FINDS_LARGEST ? 1 : -1;
    vec most = vec_set((real)-INFINITY), not_a_number = most;
    ptrdiff_t x = 0;
    for (; x + VEC_WIDTH <= n; x += VEC_WIDTH) {
        const vec v = sign * vec_load(row + x);
        most = vec_select(most, v, v, most);
        not_a_number = vec_select(vec_set((real)-1), vec_abs(v), not_a_number, v);
    }
    most = vec_select(not_a_number, vec_set((real)0), most, not_a_number);
    for (int i = 0; i < VEC_WIDTH; i++)
        c->extreme = larger_or_nan(c->extreme, (double)((const real *)&most)[i]);
    for (; x < n; x++)
        c->extreme = larger_or_nan(c->extreme, (double)(sign * row[x]));
}

/* Takes the chunks that start in `b`. They are counted from the first column of `all`. */
static void add_to_total(worker *w, call *c, box b, box all)
{
    b.low[X] += modulo(all.low[X] - b.low[X], CHUNK);
    b.high[X] = smaller(b.high[X] + modulo(all.low[X] - b.high[X], CHUNK), all.high[X]);
    if (is_empty(b))
        return;
    fill_rings(w, c, b);
    for (ptrdiff_t z = b.low[Z]; z < b.high[Z]; z++)
        for (ptrdiff_t y = b.low[Y]; y < b.high[Y]; y++)
            for (ptrdiff_t x = b.low[X]; x < b.high[X]; x += CHUNK)
                (c->task->kind == SUMS ? add_chunk : compare_chunk)(
                    c, entry_of(c->view[0], x, y, z), smaller(CHUNK, b.high[X] - x));
}

static void start_total(call *c)
{
    memset(&c->sum, 0, sizeof c->sum);
    c->extreme = c->task->kind == SUMS ? 0 : -(double)INFINITY;
}

/* For the first thread, after a sweep. Adding 0 leaves no -0, which would depend on the order. */
static void finish_total(int team, const worker *w, call *c)
{
    const int sums = c->task->kind == SUMS;
    for (int thread = 1; thread < team; thread++) {
        const call *other = (const call *)(const void *)((const char *)c + thread * w->bytes);
        stg_sum_merge(&c->sum, &other->sum);
        c->extreme = sums ? c->extreme + other->extreme : larger_or_nan(c->extreme, other->extreme);
    }
    const double extreme = c->task->kind == FINDS_SMALLEST ? -c->extreme : c->extreme;
    w->job->total[c->task->list][c->step] =
        isnan(extreme) ? (double)NAN : extreme + stg_sum_value(&c->sum);
}
