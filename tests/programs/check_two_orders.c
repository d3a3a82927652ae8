/* two_orders.stg: a source on the faces by a wall is projected for the `diff` that reads its field,
 * or else for the first; and not at all along an axis that has none. A region does not cut the
 * projection, though it lacks the wall's own face. */
#include <math.h>

#include "expect.h"
#include "two_orders.h"

enum {
    CELLS = 64
};

static double coarse[CELLS + 1][CELLS], fine[CELLS + 1][CELLS], unread[CELLS + 1][CELLS];
static double confined[CELLS + 1][CELLS], sideways[CELLS][CELLS + 1], slope[CELLS][CELLS];

/* Two fields start at minus the source, which leaves a multiple of z: their own diff cannot see it.
 */
int main(void)
{
    const size_t cell[] = {1, 1};
    const double ones[] = {1, 1};
    two_orders_arguments a = {.cells = {CELLS, CELLS},
                              .spacing = {1, 1},
                              .ends = {TWO_ORDERS_WALL, TWO_ORDERS_WALL},
                              .coarse = {coarse[0], {CELLS}},
                              .fine = {fine[0], {CELLS}},
                              .unread = {unread[0], {CELLS}},
                              .confined = {confined[0], {CELLS}},
                              .all = {{0, 0}, {CELLS, CELLS}},
                              .sideways = {sideways[0], {CELLS + 1}},
                              .slope = {slope[0], {CELLS}},
                              .shot = {1, cell, ones, NULL}};
    coarse[1][1] = fine[1][1] = -1;
    int failures = EXPECT(two_orders_run(&a, 1) == TWO_ORDERS_SUCCESS, 0);
    failures += EXPECT(fabs(coarse[0][1]) > 0.01 && fabs(fine[0][1]) > 0.01, 0);
    for (int k = 0; k <= CELLS; k++) {
        failures += EXPECT(fabs(unread[k][1] - (k == 1) - coarse[k][1]) < 1e-15, k);
        failures += EXPECT(confined[k][1] == unread[k][1], k);
        failures += EXPECT(sideways[1][k] == (k == 1), k);
    }
    failures += EXPECT(two_orders_run(&a, 1) == TWO_ORDERS_SUCCESS, 1);
    for (int k = 0; k < CELLS; k++)
        failures += EXPECT(fabs(slope[k][1]) < 1e-14, k);
    return failures != 0;
}
