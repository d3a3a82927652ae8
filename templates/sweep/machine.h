/* ---- The machine: threads and caches ---- */

/* Below this many cells, starting threads costs more than it gains. */
#ifndef STG_THREADED_CELLS
#define STG_THREADED_CELLS 8192
#endif

/* A lone thread does without a team, whose barriers would each cost a system call. */
#ifdef _OPENMP
#define IN_TEAM(threads, statement)                                                                \
    if ((threads) > 1) {                                                                           \
        _Pragma("omp parallel") statement;                                                         \
    } else                                                                                         \
        statement
#else
#define IN_TEAM(threads, statement) statement
#endif

typedef struct {
    ptrdiff_t number, among;
} place;

static inline int threads_for(double cells)
{
#ifdef _OPENMP
    if (cells >= STG_THREADED_CELLS && omp_get_active_level() < omp_get_max_active_levels())
        return omp_get_max_threads();
#endif
    (void)cells;
    return 1;
}

/* Inside IN_TEAM(), which may have got fewer threads than it asked for. */
static inline place place_in_team(ptrdiff_t threads)
{
#ifdef _OPENMP
    if (threads > 1)
        return (place){omp_get_thread_num(), omp_get_num_threads()};
#endif
    (void)threads;
    return (place){0, 1};
}

static inline void wait_for(place own)
{
    if (own.among > 1) {
#ifdef _OPENMP
#pragma omp barrier
#endif
    }
}

/* The bytes that a core can keep to itself. Older versions of glibc take long to tell. */
static inline double private_cache(void)
{
#if defined(STG_CACHE_BYTES)
    return STG_CACHE_BYTES;
#elif defined(_SC_LEVEL2_CACHE_SIZE) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
    const long bytes = sysconf(_SC_LEVEL2_CACHE_SIZE);
    return bytes > 0 ? (double)bytes : 1 << 20;
#else
    return VEC_BYTES == 64 ? 1 << 20 : 1 << 19;
#endif
}
