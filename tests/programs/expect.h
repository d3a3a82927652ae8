/* For the checkers of fixed programs, which add up their failures. */
#ifndef EXPECT_H
#define EXPECT_H

#include <stdio.h>

static inline int expect(int holds, const char *what, double at)
{
    if (!holds)
        printf("not so at %.17g: %s\n", at, what);
    return !holds;
}

#define EXPECT(condition, at) expect(condition, #condition, at)

#endif
