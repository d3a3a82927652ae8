/* words.stg in 1D, on one cell: its names mean what it says, and not what the language would. */
#include "expect.h"
#include "words.h"

int main(void)
{
    double def = 0, total = 1, region = 0, mirror = 0, series = 0, sum = 2, in = 3, high = 0;
    const double index = 4, position = 5, even = 6, smallest = 7;
    const size_t cell = 0;
    words_arguments a = {.cells = {1},
                         .spacing = {1},
                         .ends = {WORDS_PERIODIC},
                         .def = {.data = &def},
                         .total = {.data = &total},
                         .region = {.data = &region},
                         .mirror = {.data = &mirror},
                         .series = {.data = &series},
                         .sum = {.data = &sum},
                         .in = {.data = &in},
                         .index = {.data = &index},
                         .position = {.data = &position},
                         .even = {.data = &even},
                         .step = 0.5,
                         .origin = 8,
                         .sin = 9,
                         .cos = 10,
                         .tanh = 11,
                         .floor = 12,
                         .sign = 14,
                         .mod = 15,
                         .odd = 16,
                         .shift = 17,
                         .largest = 18,
                         .low = 19,
                         .words_region = 20,
                         .smallest = {.count = 1, .cells = &cell, .values = &smallest},
                         .high = {.count = 1, .cells = &cell, .values = &high},
                         .grid_origin = {100}};
    int failures = EXPECT(words_run(&a, 1) == WORDS_SUCCESS, 0);
    failures += EXPECT(a.step == 0.5 && a.origin == 8, 0);
    failures += EXPECT(*a.series.data == (4 * 0.5 + 5 - 8) * 9 + 10 && *a.def.data == 2, 0);
    failures += EXPECT(total == (1 + 11 * 6) * (19 + 20) && high == total, 0);
    failures += EXPECT(region == 12 - 14 && mirror == 15 * 16 + 17, 0);
    return failures + EXPECT(in == 3 * 18 && sum == 2 + 7, 0) != 0;
}
