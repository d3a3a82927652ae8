#include "lib/sweep/machine.h"

#include "lib/sweep/field.h"
#include "vector.h"

#include <omp.h>
#include <stdlib.h>
#include <unistd.h>

#define FIRST_SHARED 4.0 /* private caches: a buffer of this size comes from the next level */
#define LARGEST 0x1p28   /* bytes to time */
#define KNEE 1.4         /* a buffer that is so much slower has left the shared cache */
#define PLAUSIBLE 3.0    /* a figure that is so far from the typical one was disturbed */

enum {
    ROUNDS = 4,  /* the quickest counts; the first finds the buffer in no cache */
    LATENCY = 4, /* of a multiply-add, in cycles */
    OPERATIONS = 4000
};

static const stg_machine typical = {1 << 20, 16 << 20, 1.8, 7, 13};

static double reported_size(int level, double fallback)
{
#ifdef _SC_LEVEL2_CACHE_SIZE
    const long bytes = sysconf(level == 2 ? _SC_LEVEL2_CACHE_SIZE : _SC_LEVEL3_CACHE_SIZE);
    if (bytes > 0)
        return (double)bytes;
#endif
    (void)level;
    return fallback;
}

/* Each operation waits for the one before, so a busy thread on the same core hardly slows them. */
static double cycle_seconds(void)
{
    volatile vec opaque = vec_set(0.5);
    double seconds = INFINITY;
    for (int round = 0; round < 8 * ROUNDS; round++) {
        const double start = omp_get_wtime();
        const vec half = opaque;
        vec sum = half;
        for (int i = 0; i < OPERATIONS; i++)
            sum = vec_fma(sum, half, half);
        opaque = sum;
        seconds = fmin(seconds, omp_get_wtime() - start);
    }
    return seconds / (OPERATIONS * LATENCY);
}

static double line_seconds(const volatile double *buffer, double bytes)
{
    const size_t lines = (size_t)bytes / sizeof *buffer / STG_LINE;
    double seconds = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        const double start = omp_get_wtime();
#pragma GCC unroll 4
        for (size_t i = 0; i < lines; i++)
            (void)buffer[i * STG_LINE];
        seconds = fmin(seconds, omp_get_wtime() - start);
    }
    return seconds / (double)lines;
}

static double plausible(double cycles, double usual)
{
    if (!isfinite(cycles)) /* the clock is too coarse */
        return usual;
    return fmax(fmin(cycles, usual * PLAUSIBLE), usual / PLAUSIBLE);
}

/* A virtual machine reports all of the last level, however many others use it. So its share is
 * found from where reading slows down. */
static void time_levels(stg_machine *m, const double *buffer, double largest)
{
    const double cycle = cycle_seconds();
    m->near_line = plausible(line_seconds(buffer, m->cache / 2) / cycle, typical.near_line);
    m->shared_line =
        plausible(line_seconds(buffer, FIRST_SHARED * m->cache) / cycle, typical.shared_line);
    m->memory_line = m->shared_line * typical.memory_line / typical.shared_line;
    for (int octave = 1; ldexp(FIRST_SHARED * m->cache, octave) <= largest; octave++) {
        const double bytes = ldexp(FIRST_SHARED * m->cache, octave);
        const double cycles = line_seconds(buffer, bytes) / cycle;
        if (cycles > KNEE * m->shared_line) {
            m->shared = fmin(m->shared, 0.75 * bytes);
            m->memory_line = plausible(cycles, typical.memory_line);
        }
    }
}

stg_machine stg_machine_for(double bytes, int processes)
{
    static _Thread_local stg_machine known;
    static _Thread_local double timed_up_to;
    stg_machine m = typical;
    m.cache = reported_size(2, typical.cache);
    m.shared = reported_size(3, 2 * typical.shared) / 2 / processes;
    const double wanted = fmin(bytes, fmin(4 * m.shared, LARGEST / processes));
    if (wanted < FIRST_SHARED * m.cache)
        return m;
    double *buffer =
        wanted >= 2 * timed_up_to ? stg_allocate_aligned((size_t)wanted / sizeof *buffer) : NULL;
    if (buffer) {
        time_levels(&m, buffer, wanted);
        known = m;
        timed_up_to = wanted;
    }
    free(buffer);
    return timed_up_to > 0 ? known : m;
}
