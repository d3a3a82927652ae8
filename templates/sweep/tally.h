/* ---- What a kernel adds to a total ----
 * Fixed chunks of each row are summed in double, and those sums exactly, so the tiles and threads
 * cannot change a bit. The smallest value is found as the largest of the negatives. */
typedef struct total {
    stg_sum sum;          /* of the finite terms */
    double extreme;       /* or the sum of the others */
    real most[VEC_WIDTH]; /* more that `extreme` has yet to take in */
} total;

#if VEC_BYTES
#define LANES (VEC_BYTES / (int)sizeof(double))
typedef double wide_vec __attribute__((vector_size(VEC_BYTES)));
#else
#define LANES 1
typedef double wide_vec;
#endif

/* Of a chunk so far. */
typedef struct {
    wide_vec sum[2];
    vec most, not_a_number;
} tally;

/* gcc would convert floats by halves. */
static INLINE wide_vec widened(vec a, int half)
{
#ifdef VEC_FLOAT
#if VEC_BYTES == 64
    const __m256d low = _mm512_castpd512_pd256((__m512d)a);
    return _mm512_cvtps_pd((__m256)(half ? _mm512_extractf64x4_pd((__m512d)a, 1) : low));
#elif VEC_BYTES == 32
    return _mm256_cvtps_pd(half ? _mm256_extractf128_ps(a, 1) : _mm256_castps256_ps128(a));
#elif VEC_BYTES
    return (wide_vec){(double)a[2 * half], (double)a[2 * half + 1]};
#else
    return (void)half, (double)a;
#endif
#else
    return (void)half, a;
#endif
}

static inline double larger_or_nan(double a, double b)
{
    return a < b || isnan(b) ? b : a;
}

static void add_term(total *to, int kind, double term)
{
    if (kind != SUMS)
        to->extreme = larger_or_nan(to->extreme, term);
    else if (isfinite(term))
        stg_sum_add(&to->sum, term);
    else
        to->extreme += term;
}

/* Where an edge's lanes lie in its vector depends on the tile, so they are taken one by one. */
static void add_edge(const strip *s, const part *p, int kind, vec value)
{
    double sum = 0;
    for (int i = 0; i < VEC_WIDTH; i++) {
        const double term = (double)((const real *)&value)[i];
        if (p->kind[2].lanes[SIDE][0] >> i & 1 && kind == SUMS)
            sum += term;
        else if (p->kind[2].lanes[SIDE][0] >> i & 1)
            add_term(s->total, kind, term);
    }
    if (kind == SUMS)
        add_term(s->total, kind, sum);
}

static INLINE void add_vector(const strip *s, form f, int kind, tally *t, vec value)
{
    value = kind == FINDS_SMALLEST ? -value : value;
    if (f.is_edge) {
        add_edge(s, f.part, kind, value);
    } else if (kind == SUMS) {
        UNROLLED for (int half = 0; half < VEC_WIDTH / LANES; half++) t->sum[half] +=
            widened(value, half);
    } else {
        t->most = vec_select(t->most, value, value, t->most);
        t->not_a_number = vec_select(CONSTANT(-1), vec_abs(value), t->not_a_number, value);
    }
}

static INLINE void add_tally(const strip *s, int kind, const tally *t)
{
    if (kind != SUMS) {
        const vec before = vec_load(s->total->most),
                  most = vec_select(before, t->most, t->most, before);
        vec_store(s->total->most, vec_select(t->not_a_number, CONSTANT(0), most, t->not_a_number));
        return;
    }
    const wide_vec both = t->sum[0] + t->sum[1];
    double lane[2 * LANES] = {0}, sum = 0;
    memcpy(lane, &both, sizeof both);
    UNROLLED for (int i = 0; i < (LANES + 1) / 2; i++) sum += lane[i] + lane[i + (LANES + 1) / 2];
    add_term(s->total, kind, sum);
}

#define EMPTY_TALLY ((tally){.most = CONSTANT(-INFINITY), .not_a_number = CONSTANT(-INFINITY)})
#define END_OF_CHUNK(x) smaller(end, (x) + CHUNK - modulo((x)-s->first_chunk, CHUNK))
