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

/* A stencil that has been worked out already; `given` moves on by a vector in each iteration. */
#define GIVEN(number) vec_load(given + (number)*given_pitch)

/* Stores that bypass the caches, and the fence that shows them to other threads. They pay only if
 * each fills a line: the parts of several rows' lines outnumber the buffers that collect them. */
#if VEC_BYTES == 64
#define STORE_RESULT(output, p, a)                                                                 \
    (streaming & 1U << (output) ? _mm512_stream_pd(p, a) : (void)vec_store(p, a))
#define finish_streaming _mm_sfence
#else
#define STORE_RESULT(output, p, a) vec_store(p, a)
#define finish_streaming() (void)0
#endif

/* Hides how a row's address came about, or gcc redoes the sum in the inner loop. */
static inline double *settled(const double *row)
{
    __asm__("" : "+r"(row));
    return (double *)row;
}

/* With only sixteen registers, gcc would copy most loaded vectors to the stack, and give each
 * offset along x an index of its own. */
#if VEC_BYTES == 32
#undef vec_load
#undef vec_load_near
#define vec_load(p) (*(const volatile vec *)(const void *)(p))
#define vec_load_near(p, k) (*(const vec_unaligned *)(const void *)(settled(p) + (k)))
#endif

/* Into the second-level cache: the first is too small to keep the lines until they are needed. */
static inline void fetch_ahead(const double *const *ahead, ptrdiff_t count, ptrdiff_t offset)
{
    if (VEC_BYTES < 64 && offset * (ptrdiff_t)sizeof(double) % 64 != 0)
        return;
    for (ptrdiff_t i = 0; i < count; i++)
        __builtin_prefetch(ahead[i] + offset, 0, 2);
}

#endif
