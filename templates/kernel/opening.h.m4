m4_ifelse(M4_HIDES_HEADER, 1, @{m4_dnl

/* This file may be found in place of the system's of the same name. */
#ifdef __has_include_next
#pragma GCC system_header
#if __has_include_next(<M4_PREFIX.h>)
#include_next <M4_PREFIX.h>
#endif
#endif

#ifndef M4_UPPER()_STAGGER_FOUND
#define M4_UPPER()_STAGGER_FOUND
#include <stddef.h>
#endif

#ifndef M4_UPPER()_STAGGER_H
#define M4_UPPER()_STAGGER_H
}@, @{m4_dnl
#ifndef M4_UPPER()_STAGGER_H
#define M4_UPPER()_STAGGER_H

#include <stddef.h>
}@)m4_dnl

#ifdef __cplusplus
extern "C" {
#endif

