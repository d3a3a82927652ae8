/* The vector vocabulary of generated kernels: as wide as the target allows, or plain scalars under
 * -DSTG_SCALAR. Elements are doubles, or floats if VEC_FLOAT is defined. Loads and stores
 * are aligned, unless VEC_UNALIGNED is. */
#ifndef STG_VECTOR_H
#define STG_VECTOR_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if !defined(__GNUC__) || defined(STG_SCALAR)
#define VEC_BYTES 0
#elif defined(__AVX512F__)
#define VEC_BYTES 64
#elif defined(__AVX__)
#define VEC_BYTES 32
#elif defined(__SSE2__) || defined(__aarch64__)
#define VEC_BYTES 16
#else
#define VEC_BYTES 0
#endif

/* Adding VEC_INTEGER_SHIFT leaves a small number's nearest integer in the lowest bits. */
#ifdef VEC_FLOAT
typedef float vec_element;
typedef uint32_t vec_element_bits;
typedef uint16_t vec_lanes;
#define VEC_LANE_NUMBERS 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
#define VEC_MANTISSA 23
#define VEC_BIAS 127
#define VEC_INTEGER_SHIFT 0x1.8p23f
#define VEC_X86(name) name##_ps
#define VEC_NEON(name) name##_f32
#else
typedef double vec_element;
typedef uint64_t vec_element_bits;
typedef uint8_t vec_lanes;
#define VEC_LANE_NUMBERS 0, 1, 2, 3, 4, 5, 6, 7
#define VEC_MANTISSA 52
#define VEC_BIAS 1023
#define VEC_INTEGER_SHIFT 0x1.8p52
#define VEC_X86(name) name##_pd
#define VEC_NEON(name) name##_f64
#endif

#if VEC_BYTES
typedef vec_element vec __attribute__((vector_size(VEC_BYTES)));
typedef vec_element vec_unaligned __attribute__((vector_size(VEC_BYTES), aligned(4)));
typedef vec_element_bits vec_bits __attribute__((vector_size(VEC_BYTES)));
#define VEC_WIDTH (VEC_BYTES / (int)sizeof(vec_element))
#define vec_to_bits(a) ((vec_bits)(a))
#define vec_from_bits(a) ((vec)(a))
#else
typedef vec_element vec;
typedef vec_element vec_unaligned;
typedef vec_element_bits vec_bits;
#define VEC_WIDTH 1
static inline vec_bits vec_to_bits(vec a)
{
    vec_bits bits;
    memcpy(&bits, &a, sizeof bits);
    return bits;
}
static inline vec vec_from_bits(vec_bits bits)
{
    vec a;
    memcpy(&a, &bits, sizeof a);
    return a;
}
#endif

#define vec_set(a) ((a) - (vec){0})
#define vec_load_any(p) (*(const vec_unaligned *)(const void *)(p))
#define vec_store_any(p, a) (*(vec_unaligned *)(void *)(p) = (a))
#ifdef VEC_UNALIGNED
#define vec_load vec_load_any
#define vec_store vec_store_any
#else
#define vec_load(p) (*(const vec *)(const void *)(p))
#define vec_store(p, a) (*(vec *)(void *)(p) = (a))
#endif

/* vec_fma(a, b, c) is a b + c, vec_fms is a b - c, and vec_fnma is c - a b.
 * vec_select(a, b, c, d) is a < b ? c : d. */
#if VEC_BYTES == 64
#include <immintrin.h>
#define vec_fma VEC_X86(_mm512_fmadd)
#define vec_fms VEC_X86(_mm512_fmsub)
#define vec_fnma VEC_X86(_mm512_fnmadd)
#define vec_sqrt VEC_X86(_mm512_sqrt)
#ifdef VEC_FLOAT
#define vec_select(a, b, c, d) _mm512_mask_blend_ps(_mm512_cmp_ps_mask(a, b, _CMP_LT_OQ), d, c)
#else
#define vec_select(a, b, c, d) _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), d, c)
#endif
#elif VEC_BYTES == 32
#include <immintrin.h>
#ifdef __FMA__
#define vec_fma VEC_X86(_mm256_fmadd)
#define vec_fms VEC_X86(_mm256_fmsub)
#define vec_fnma VEC_X86(_mm256_fnmadd)
#endif
#define vec_sqrt VEC_X86(_mm256_sqrt)
#define vec_select(a, b, c, d) VEC_X86(_mm256_blendv)(d, c, VEC_X86(_mm256_cmp)(a, b, _CMP_LT_OQ))
#elif VEC_BYTES && defined(__SSE2__)
#include <emmintrin.h>
#define vec_sqrt VEC_X86(_mm_sqrt)
static inline vec vec_select(vec a, vec b, vec c, vec d)
{
    const vec less = VEC_X86(_mm_cmplt)(a, b);
    return VEC_X86(_mm_or)(VEC_X86(_mm_and)(less, c), VEC_X86(_mm_andnot)(less, d));
}
#elif VEC_BYTES
#include <arm_neon.h>
#define vec_fma(a, b, c) VEC_NEON(vfmaq)(c, a, b)
#define vec_sqrt VEC_NEON(vsqrtq)
#define vec_select(a, b, c, d) VEC_NEON(vbslq)(VEC_NEON(vcltq)(a, b), c, d)
#else
#define vec_sqrt(a) ((vec)sqrt((double)(a)))
#define vec_select(a, b, c, d) ((a) < (b) ? (c) : (d))
#endif
#ifndef vec_fma
#define vec_fma(a, b, c) ((a) * (b) + (c))
#endif
#ifndef vec_fms
#define vec_fms(a, b, c) vec_fma(a, b, -(c))
#define vec_fnma(a, b, c) vec_fma(-(a), b, c)
#endif

/* The vector that starts k elements from the aligned address p. A 64-byte load that is not aligned
 * always straddles two cache lines, so there it pays to cut it out of two aligned ones. */
#if VEC_BYTES == 64 && defined(VEC_FLOAT)
#define vec_load_near(p, k)                                                                        \
    (vec) _mm512_alignr_epi32((__m512i)vec_load((p) + ((k) & ~15) + 16),                           \
                              (__m512i)vec_load((p) + ((k) & ~15)), (k)&15)
#elif VEC_BYTES == 64
#define vec_load_near(p, k)                                                                        \
    (vec) _mm512_alignr_epi64((__m512i)vec_load((p) + ((k) & ~7) + 8),                             \
                              (__m512i)vec_load((p) + ((k) & ~7)), (k)&7)
#else
#define vec_load_near(p, k) (*(const vec_unaligned *)(const void *)((p) + (k)))
#endif

/* The same from any address, where the vectors from `low` to `high` elements on may be loaded. Of a
 * wide stencil, a few are still loaded whole, which keeps both kinds of execution unit busy. */
#if VEC_BYTES == 64
static inline __attribute__((always_inline)) vec vec_load_within(const vec_element *p, int k,
                                                                 int low, int high)
{
    const int first = k - (k - low) % VEC_WIDTH, place = (k - low) % 8;
    const int second = first + VEC_WIDTH < high ? first + VEC_WIDTH : high;
    if (high - low < 6 || k == first || k == second || place == 1 || place == 2)
        return vec_load_any(p + k);
    const vec_bits lane = (vec_bits){VEC_LANE_NUMBERS} + (vec_element_bits)(k - first);
    const vec_bits gap =
        (vec_bits)(lane >= VEC_WIDTH) & (vec_element_bits)(VEC_WIDTH - (second - first));
    return VEC_X86(_mm512_permutex2var)(vec_load_any(p + first), (__m512i)(lane + gap),
                                        vec_load_any(p + second));
}
#else
#define vec_load_within(p, k, low, high) vec_load_any((p) + (k))
#endif

/* Fewer elements than a vector has. */
static inline void vec_copy_part(vec_element *to, const vec_element *from, ptrdiff_t count)
{
#if VEC_BYTES == 64 && !defined(__SANITIZE_ADDRESS__)
    const vec_lanes part = (vec_lanes)((1u << count) - 1);
    VEC_X86(_mm512_mask_storeu)(to, part, VEC_X86(_mm512_maskz_loadu)(part, from));
#else
    for (ptrdiff_t i = 0; i < count; i++)
        to[i] = from[i];
#endif
}

static inline vec vec_abs(vec a)
{
    return vec_from_bits(vec_to_bits(a) & ((vec_element_bits)-1 >> 1));
}

static inline vec vec_round(vec a)
{
    return (a + VEC_INTEGER_SHIFT) - VEC_INTEGER_SHIFT;
}

/* 2^n, for a whole n within the range of normal numbers. */
static inline vec vec_pow2(vec n)
{
    return vec_from_bits(vec_to_bits(n + (VEC_INTEGER_SHIFT + VEC_BIAS)) << VEC_MANTISSA);
}

/* The whole number nearest to log2(a), for a positive normal a. */
static inline vec vec_exponent(vec a)
{
    const vec_bits biased = vec_to_bits(a * (vec_element)1.4142135623730951) >> VEC_MANTISSA;
    const vec_bits shift = vec_to_bits(vec_set(VEC_INTEGER_SHIFT));
    return vec_from_bits(biased | shift) - (VEC_INTEGER_SHIFT + VEC_BIAS);
}

#endif
