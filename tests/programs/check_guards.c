/* guards.stg at order 4: bad arguments get a status, and nothing is written. Their nearest good
 * neighbours run. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "expect.h"
#include "guards.h"

enum {
    SIDE = 16,
    ROWS = SIDE + 2, /* with the ghosts above */
    STEPS = 3
};

typedef struct {
    double grid[5][ROWS * SIDE], lists[5][STEPS], positions[3][2];
    guards_arguments a;
} world;

static world w;

/* The grid covers 9 to 41 along x, and -4.25 to 3.75 along y. */
static void reset(void)
{
    memset(&w, 0, sizeof w);
    for (int i = 0; i < 5 * ROWS * SIDE; i++)
        w.grid[i % 5][i / 5] = sin(i);
    for (int i = 0; i < 5 * STEPS; i++)
        w.lists[i % 5][i / 5] = 1;
    for (int list = 0; list < 3; list++)
        memcpy(w.positions[list], (const double[]){24.5, 0.1}, sizeof w.positions[list]);
    w.a = (guards_arguments){.cells = {SIDE, SIDE},
                             .spacing = {2, 0.5},
                             .origin = {10, -4},
                             .ends = {GUARDS_MIRROR, GUARDS_MIRROR_LOW},
                             .box = {{5, 0}, {10, SIDE}},
                             .u = {w.grid[0], {SIDE}},
                             .previous = {w.grid[1], {SIDE}},
                             .bare = {w.grid[2], {SIDE}},
                             .memory = {w.grid[3], {SIDE}},
                             .damping = {w.grid[4], {SIDE}},
                             .push = w.lists[0],
                             .shot = {1, NULL, w.lists[1], w.positions[0]},
                             .extra = {1, NULL, w.lists[2], w.positions[1]},
                             .line = {1, NULL, w.lists[3], w.positions[2]},
                             .energy = w.lists[4]};
}

static int ends_in(int status)
{
    unsigned char before[sizeof w];
    memcpy(before, &w, sizeof w);
    const int found = guards_run(&w.a, STEPS);
    const int is_untouched = memcmp(before, (const unsigned char *)&w, sizeof w) == 0;
    return found == status && is_untouched == (status != GUARDS_SUCCESS);
}

#define AFTER(status, ...) (reset(), __VA_ARGS__, expect(ends_in(status), #__VA_ARGS__, __LINE__))
#define REFUSED(...) AFTER(GUARDS_BAD_ARGUMENT, __VA_ARGS__)
#define RUNS(...) AFTER(GUARDS_SUCCESS, __VA_ARGS__)

/* Of the shot or of the line. */
static int check_positions(double *p)
{
    int failures = RUNS(p[0] = 9, p[1] = -4.25);
    failures += RUNS(p[0] = 41, p[1] = 3.75);
    failures += REFUSED(p[0] = 8.99);
    failures += REFUSED(p[0] = 41.01);
    failures += REFUSED(p[1] = -4.26);
    failures += REFUSED(p[1] = 3.76);
    failures += REFUSED(p[0] = NAN);
    failures += REFUSED(p[1] = NAN);
    failures += REFUSED(p[0] = INFINITY);
    failures += REFUSED(p[1] = -1e300);
    failures += RUNS(w.a.ends[0] = GUARDS_PERIODIC, p[0] = 42);
    failures += REFUSED(w.a.ends[0] = GUARDS_PERIODIC, p[0] = 42.01);
    failures += REFUSED(w.a.ends[0] = GUARDS_PERIODIC, p[0] = 8.99);
    return failures + REFUSED(w.a.ends[0] = GUARDS_PERIODIC, p[0] = NAN);
}

static int check_lists(void)
{
    static const size_t cell[] = {SIDE - 1, 0};
    int failures = REFUSED(w.a.push = NULL);
    failures += REFUSED(w.a.energy = NULL);
    failures += REFUSED(w.a.shot.positions = NULL);
    failures += REFUSED(w.a.line.positions = NULL);
    failures += REFUSED(w.a.shot.values = NULL);
    failures += REFUSED(w.a.line.values = NULL);
    failures += REFUSED(w.a.origin[0] = NAN);
    failures += REFUSED(w.a.origin[1] = INFINITY);
    failures += RUNS(w.a.shot = (guards_source){0, NULL, NULL, NULL});
    return failures + RUNS(w.a.shot.cells = cell, w.positions[0][0] = NAN);
}

static int check_regions(void)
{
    int failures = REFUSED(w.a.box.high[1] = SIDE + 1);
    failures += REFUSED(w.a.box.high[0] = SIZE_MAX);
    failures += REFUSED(w.a.box.low[0] = 11);
    failures += REFUSED(w.a.box.low[1] = SIZE_MAX);
    failures += REFUSED(w.a.box.low[1] = w.a.box.high[1] = SIDE + 1);
    failures += REFUSED(w.a.memory.data = NULL);
    failures += REFUSED(w.a.damping.data = NULL);
    failures += REFUSED(w.a.memory.stride[0] = 4);
    failures += RUNS(w.a.memory.stride[0] = 5);
    failures += REFUSED(w.a.memory.data = w.a.bare.data);
    return failures + RUNS(w.a.box.low[0] = 10, w.a.memory = (guards_field){NULL, {0}},
                           w.a.damping = (guards_coefficient){NULL, {0}});
}

static void leave_only_the_grid(size_t wide, size_t high)
{
    w.a.cells[0] = wide;
    w.a.cells[1] = high;
    w.a.shot.count = w.a.extra.count = w.a.line.count = 0;
    w.a.box = (guards_region){{0, 0}, {0, 0}};
}

static int check_mirrors(void)
{
    int failures = REFUSED(w.a.ends[1] = GUARDS_MIRROR);
    failures += REFUSED(w.a.ends[1] = GUARDS_MIRROR_HIGH);
    failures += REFUSED(w.a.ends[0] = 32);
    failures += REFUSED(w.a.ends[0] = GUARDS_MIRROR | GUARDS_PERIODIC);
    failures += REFUSED(w.a.box.high[0] = SIDE);
    failures += RUNS(w.a.box.high[0] = SIDE, w.a.ends[0] = GUARDS_PERIODIC);
    failures += REFUSED(w.positions[1][0] = 10.5);
    failures += REFUSED(w.positions[1][1] = -3.9);
    failures += AFTER(GUARDS_TOO_SHORT, leave_only_the_grid(2, SIDE));
    failures += AFTER(GUARDS_TOO_SHORT, leave_only_the_grid(SIDE, 2));
    return failures + RUNS(leave_only_the_grid(3, 3));
}

/* `previous` folds a source as u does: one on the odd mirror cancels, and the even one keeps all.
 */
static int check_borrowed_parity(double x, double y, double wanted)
{
    reset();
    memset(w.grid, 0, sizeof w.grid);
    w.lists[0][0] = 0;
    memcpy(w.positions[0], (const double[]){x, y}, sizeof w.positions[0]);
    const int status = guards_run(&w.a, 1);
    double sum = 0;
    for (int i = 0; i < SIDE * SIDE; i++)
        sum += w.a.u.data[i];
    return EXPECT(status == GUARDS_SUCCESS && fabs(sum - wanted) < 1e-14, x);
}

static int check_what_moves_on(void)
{
    int failures = RUNS(w.a.step = 5000000000);
    failures += EXPECT(w.a.step == 5000000000 + STEPS, 0);
    failures += EXPECT(w.a.push == w.lists[0] + STEPS && w.a.energy == w.lists[4] + STEPS, 0);
    return failures + EXPECT(w.a.shot.positions == w.positions[0], 0);
}

int main(void)
{
    int failures = check_positions(w.positions[0]);
    failures += check_positions(w.positions[2]);
    failures += check_lists();
    failures += check_regions();
    failures += check_mirrors();
    failures += check_borrowed_parity(24.5, -4.25, 0);
    failures += check_borrowed_parity(9.5, 0.1, 1);
    return failures + check_what_moves_on() != 0;
}
