/* The vector vocabulary: as wide as the target allows, or plain scalars under -DSTG_SCALAR. */
#ifndef STG_VECTOR_H
#define STG_VECTOR_H
#include <math.h>
#include <stdint.h>
#include <string.h>
#if defined(__GNUC__) && !defined(STG_SCALAR) && defined(__AVX512F__)
#define VEC_BYTES 64
#define VEC_CALL(name) VEC_X86(_mm512_##name)
#elif defined(__GNUC__) && !defined(STG_SCALAR) && defined(__AVX__)
#define VEC_BYTES 32
#define VEC_CALL(name) VEC_X86(_mm256_##name)
#elif defined(__GNUC__) && !defined(STG_SCALAR) && (defined(__SSE2__) || defined(__aarch64__))
#define VEC_BYTES 16
#else
#define VEC_BYTES 0
#endif
#if VEC_BYTES && defined(__SSE2__)
#include <immintrin.h>
#elif VEC_BYTES
#include <arm_neon.h>
#endif

#ifdef VEC_FLOAT
typedef float vec_element;
typedef uint32_t vec_element_bits;
#define VEC_MANTISSA 23
#define VEC_BIAS 127
#define VEC_INTEGER_SHIFT 0x1.8p23f
#define VEC_X86(name) name##_ps
#define VEC_NEON(name) name##_f32
#else
typedef double vec_element;
typedef uint64_t vec_element_bits;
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
#else
typedef vec_element vec, vec_unaligned;
typedef vec_element_bits vec_bits;
#endif
#define VEC_WIDTH (VEC_BYTES ? VEC_BYTES / (int)sizeof(vec_element) : 1)
typedef union {
    vec_element_bits each[16];
    vec_bits all;
} vec_numbers;
typedef union {
    vec value;
    vec_bits bits;
} vec_pun;
#define vec_to_bits(a) ((vec_pun){.value = (a)}.bits)
#define vec_from_bits(a) ((vec_pun){.bits = (a)}.value)
#define vec_lanes ((vec_numbers){{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}})
#define vec_set(a) ((a) - (vec){0})
#ifdef VEC_UNALIGNED
#define vec_load(p) (*(const vec_unaligned *)(const void *)(p))
#define vec_store(p, a) (*(vec_unaligned *)(void *)(p) = (a))
#else
#define vec_load(p) (*(const vec *)(const void *)(p))
#define vec_store(p, a) (*(vec *)(void *)(p) = (a))
#endif
#define vec_load_any(p) (*(const vec_unaligned *)(const void *)(p))
#define vec_store_any(p, a) (*(vec_unaligned *)(void *)(p) = (a))

/* vec_fma(a, b, c) is a b + c, vec_fms is a b - c, and vec_fnma is c - a b. */
#if VEC_BYTES == 64 || (VEC_BYTES == 32 && defined(__FMA__))
#define vec_fma VEC_CALL(fmadd)
#define vec_fms VEC_CALL(fmsub)
#define vec_fnma VEC_CALL(fnmadd)
#else
#if VEC_BYTES && defined(__aarch64__)
#define vec_fma(a, b, c) VEC_NEON(vfmaq)(c, a, b)
#else
#define vec_fma(a, b, c) ((a) * (b) + (c))
#endif
#define vec_fms(a, b, c) vec_fma(a, b, -(c))
#define vec_fnma(a, b, c) vec_fma(-(a), b, c)
#endif

/* vec_select(a, b, c, d) is a < b ? c : d. */
#if VEC_BYTES == 64
#define vec_sqrt VEC_CALL(sqrt)
#ifdef VEC_FLOAT
#define vec_select(a, b, c, d) _mm512_mask_blend_ps(_mm512_cmp_ps_mask(a, b, _CMP_LT_OQ), d, c)
#else
#define vec_select(a, b, c, d) _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), d, c)
#endif
#elif VEC_BYTES == 32
#define vec_sqrt VEC_CALL(sqrt)
#define vec_select(a, b, c, d) VEC_CALL(blendv)(d, c, VEC_CALL(cmp)(a, b, _CMP_LT_OQ))
#elif VEC_BYTES && defined(__SSE2__)
#define vec_sqrt VEC_X86(_mm_sqrt)
static inline vec vec_select(vec a, vec b, vec c, vec d)
{
    const vec less = VEC_X86(_mm_cmplt)(a, b);
    return VEC_X86(_mm_or)(VEC_X86(_mm_and)(less, c), VEC_X86(_mm_andnot)(less, d));
}
#elif VEC_BYTES
#define vec_sqrt VEC_NEON(vsqrtq)
#define vec_select(a, b, c, d) VEC_NEON(vbslq)(VEC_NEON(vcltq)(a, b), c, d)
#else
#define vec_sqrt(a) ((vec)sqrt((double)(a)))
#define vec_select(a, b, c, d) ((a) < (b) ? (c) : (d))
#endif

/* The vector that starts k elements from the aligned address p. A 64-byte load that is not aligned
 * always straddles two cache lines, so there it pays to cut it out of two aligned ones. */
#if VEC_BYTES == 64
#define vec_load_near(p, k)                                                                        \
    (vec) _mm512_alignr_epi64((__m512i)vec_load((p) + ((k) & ~7) + 8),                             \
                              (__m512i)vec_load((p) + ((k) & ~7)), (k)&7)
#else
#define vec_load_near(p, k) (*(const vec_unaligned *)(const void *)((p) + (k)))
#endif

/* The lanes whose bits are set. The memory of the others is not touched, and they are 0. */
static inline vec vec_load_lanes(const vec_element *p, vec_element_bits lanes)
{
#if VEC_BYTES == 64 && !defined(__SANITIZE_ADDRESS__)
    return VEC_CALL(maskz_loadu)(lanes & ((1 << VEC_WIDTH) - 1), p);
#elif VEC_BYTES == 32 && !defined(__SANITIZE_ADDRESS__)
    return VEC_CALL(maskload)(p, (__m256i)(lanes << (8 * sizeof *p - 1 - vec_lanes.all)));
#else
    vec a = {0};
    for (int i = 0; i < VEC_WIDTH; i++)
        ((vec_element *)&a)[i] = lanes >> i & 1 ? p[i] : 0;
    return a;
#endif
}

/* Those lanes of a, and the others of b. */
static inline vec vec_blend(vec_element_bits lanes, vec a, vec b)
{
#if VEC_BYTES == 64
    return VEC_CALL(mask_blend)(lanes & ((1 << VEC_WIDTH) - 1), b, a);
#else
    const vec_bits mask = -(lanes >> vec_lanes.all & 1);
    return vec_from_bits((vec_to_bits(a) & mask) | (vec_to_bits(b) & ~mask));
#endif
}

static inline vec vec_reversed(vec a)
{
#if VEC_BYTES && !defined(__clang__)
    return __builtin_shuffle(a, VEC_WIDTH - 1 - vec_lanes.all);
#else
    vec b = a;
    for (int i = 0; i < VEC_WIDTH; i++)
        ((vec_element *)&b)[i] = ((const vec_element *)&a)[VEC_WIDTH - 1 - i];
    return b;
#endif
}

static inline vec vec_floor(vec a)
{
#if VEC_BYTES > 16
    return VEC_CALL(floor)(a);
#else
    for (int i = 0; i < VEC_WIDTH; i++)
        ((vec_element *)&a)[i] = (vec_element)floor((double)((vec_element *)&a)[i]);
    return a;
#endif
}

static inline vec vec_abs(vec a)
{
    return vec_from_bits(vec_to_bits(a) & ((vec_element_bits)-1 >> 1));
}

/* Adding VEC_INTEGER_SHIFT leaves a small number's nearest integer in the lowest bits. */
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
