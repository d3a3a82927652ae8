/* The generator is a short-lived program: what it cannot do ends it, with a message. */
#ifndef GEN_SUPPORT_H
#define GEN_SUPPORT_H

#include <stddef.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

enum {
    EXIT_USAGE = 2 /* bad usage or input; other failures are EXIT_FAILURE */
};

static inline int larger(int a, int b)
{
    return a > b ? a : b;
}

_Noreturn void fail(int exit_status, const char *format, ...) PRINTF_LIKE(2);

/* Never NULL. Memory from allocate() is zeroed. */
void *allocate(size_t count, size_t size);
void *reallocate(void *memory, size_t count, size_t size);

#endif
