/* ---- The machine: threads and caches ---- */
#ifndef STG_THREADED_CELLS
#define STG_THREADED_CELLS 8192 /* with fewer, starting threads costs more than it gains */
#endif
/* A thread's share of the last cache, up to what still gains. Older glibc takes long to tell. */
#if defined(STG_CACHE_BYTES)
#define cache_bytes(threads) ((ptrdiff_t)(STG_CACHE_BYTES))
#elif defined(_SC_LEVEL3_CACHE_SIZE) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
#define cache_bytes(threads) clamped(sysconf(_SC_LEVEL3_CACHE_SIZE) / (threads), 1 << 20, 7 << 20)
#else
#define cache_bytes(threads) ((threads) > 4 ? 2 << 20 : 4 << 20)
#endif

static inline ptrdiff_t clamped(ptrdiff_t value, ptrdiff_t least, ptrdiff_t most)
{
    return value < least ? least : smaller(value, most);
}

/* A team may get fewer threads than it asks for. A lone thread does without one, whose barriers
 * would each cost a system call. */
#ifdef _OPENMP
#define MAY_FORK (omp_get_active_level() < omp_get_max_active_levels())
#define MOST_THREADS (MAY_FORK ? omp_get_max_threads() : 1)
#define IN_TEAM(threads, work, ...)                                                                \
    if ((threads) > 1) {                                                                           \
        _Pragma("omp parallel") work(omp_get_thread_num(), omp_get_num_threads(), __VA_ARGS__);    \
    } else                                                                                         \
        work(0, 1, __VA_ARGS__)
#define WAIT_FOR(team)                                                                             \
    if ((team) > 1) {                                                                              \
        _Pragma("omp barrier")                                                                     \
    }
#define SECONDS omp_get_wtime()
#else
#define MOST_THREADS 1
#define IN_TEAM(threads, work, ...) work(0, 1, __VA_ARGS__)
#define WAIT_FOR(team) (void)(team)
#define SECONDS ((double)clock() / CLOCKS_PER_SEC)
#endif

#if WITH_PROGRAM
/* Sets the bits of this thread's mode that make subnormal numbers 0, and returns the old ones. */
static inline uint64_t set_flushing(uint64_t bits)
{
    uint64_t old = bits;
#if defined(__GNUC__) && defined(__SSE2__) && !defined(STG_KEEP_SUBNORMALS)
    old = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr((unsigned)((old & ~0x8040u) | (bits & 0x8040u)));
#elif defined(__GNUC__) && defined(__aarch64__) && !defined(STG_KEEP_SUBNORMALS)
    __asm__ volatile("mrs %0, fpcr" : "=r"(old));
    __asm__ volatile("msr fpcr, %0" : : "r"((old & ~0x1000000ul) | (bits & 0x1000000u)) : "memory");
#endif
    return old;
}

#endif /* WITH_PROGRAM */
