#if WITH_STEPS
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* for madvise() */
#endif
#endif /* WITH_STEPS */
#include "M4_PREFIX.h"

/* Fused multiply-adds are written out, so that a cell gets the same bits in every kernel. */
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#if __clang_major__ >= 13
#pragma clang fp reassociate(off)
#endif
#elif defined(__GNUC__)
#pragma GCC optimize("fp-contract=off")
#endif
m4_ifelse(M4_NEEDS_IEEE, 1, @{m4_dnl
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__)
#error "The exp, log and powers in this file need IEEE arithmetic: leave out -ffast-math."
#endif
}@)m4_dnl
#include <float.h>
#include <stdlib.h>
m4_ifelse(M4_PREFIX, timer, @{#define timer_create timer_create_of_posix
#include <time.h>
#undef timer_create
}@, @{#include <time.h>
}@)m4_dnl
#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif
