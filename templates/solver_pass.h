/* How the library's passes find their data; see src/lib/kernel.h. */
#ifndef STG_SOLVER_PASS_H
#define STG_SOLVER_PASS_H

#include "lib/kernel.h"
#include "vector.h"

typedef double real;

#define PARAMETER(index) vec_set(span->parameter[index])
#define COEFFICIENT(index) vec_set(span->coefficient[index])
#define CONSTANT(value) vec_set(value)
#define LAYER(slot, dz) span->layer[slot][z + (dz)]
#define ROW(slot, dy, dz) settled(LAYER(slot, dz) + (y + (dy)) * span->pitch[slot])

#define STORE_RESULT(output, p, a)                                                                 \
    (streaming & 1U << (output) ? vec_stream(p, a) : (void)vec_store(p, a))

/* Stores that bypass the caches, and the fence that shows them to other threads. */
#if VEC_BYTES == 64
#define vec_stream _mm512_stream_pd
#elif VEC_BYTES == 32
#define vec_stream _mm256_stream_pd
#elif VEC_BYTES && defined(__SSE2__)
#define vec_stream _mm_stream_pd
#endif
#ifdef vec_stream
#define finish_streaming _mm_sfence
#else
#define vec_stream(p, a) (void)vec_store(p, a)
#define finish_streaming() (void)0
#endif

/* Hides how a row's address came about, or gcc redoes the sum in the inner loop. */
static inline double *settled(double *row)
{
    __asm__("" : "+r"(row));
    return row;
}

/* Into the second-level cache: the first is too small to keep the lines until they are needed. */
static inline void fetch_ahead(const double *const *ahead, ptrdiff_t count, ptrdiff_t offset)
{
    for (ptrdiff_t i = 0; i < count; i++)
        __builtin_prefetch(ahead[i] + offset, 0, 2);
}

#endif
