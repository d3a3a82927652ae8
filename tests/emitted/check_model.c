/* Compares an emitted model with a case from model_case.c on standard input. It is compiled with
 * the model, whose prefix is `my`, and with DIM, REAL, CURVILINEAR and WALLED defined to match. The
 * last has a bit for each axis. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "my.h"

#define REQUIRE(condition) require(condition, #condition)

static void require(int holds, const char *condition)
{
    if (!holds) {
        printf("failed: %s\n", condition);
        exit(EXIT_FAILURE);
    }
}

static void *allocate(size_t count, size_t size)
{
    REQUIRE(count > 0);
    void *memory = calloc(count, size);
    REQUIRE(memory != NULL);
    return memory;
}

static double *take(size_t count)
{
    double *values = allocate(count, sizeof *values);
    REQUIRE(fread(values, sizeof *values, count, stdin) == count);
    return values;
}

/* Relative to the largest expected value. */
static int is_close(const double *found, const double *expected, size_t count, double tolerance)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, fabs(expected[i]));
    for (size_t i = 0; i < count; i++)
        if (!(fabs(found[i] - expected[i]) <= tolerance * largest)) {
            printf("entry %zu is %.17g, not %.17g\n", i, found[i], expected[i]);
            return 0;
        }
    return largest > 0;
}

static size_t cells_along[DIM];

/* On the faces of an axis, at the nodes for NODES, and otherwise at the centres. */
enum {
    NODES = 9
};

static size_t points(int where)
{
    size_t count = 1;
    for (int a = 0; a < DIM; a++)
        count *= cells_along[a] + (WALLED >> a & 1 && (a == where || where == NODES));
    return count;
}

static size_t state_size(void)
{
    size_t count = 0;
    for (int field = 0; field < MY_FIELDS; field++)
        count += points(field - 1);
    return count;
}

typedef int conversion(my_model *model, const REAL *in, REAL *out);

/* Out of place and in place, on arrays that are off their natural alignment. */
static int maps(my_model *model, conversion *convert, const double *from, const double *to)
{
    const size_t count = state_size();
    const double epsilon = sizeof(REAL) == sizeof(float) ? (double)FLT_EPSILON : DBL_EPSILON;
    REAL *in = allocate(count + 1, sizeof *in), *out = allocate(count + 3, sizeof *out);
    double *found = allocate(count, sizeof *found);
    for (size_t i = 0; i < count; i++)
        in[1 + i] = (REAL)from[i];
    REQUIRE(convert(model, in + 1, out + 3) == MY_SUCCESS);
    REQUIRE(convert(model, in + 1, in + 1) == MY_SUCCESS);
    REQUIRE(convert(model, NULL, out) == MY_BAD_ARGUMENT);
    int close = 1;
    for (size_t i = 0; i < count; i++) {
        found[i] = (double)out[3 + i];
        close = close && in[1 + i] == out[3 + i];
    }
    for (size_t start = 0, field = 0; start < count; start += points((int)field++ - 1))
        close = close && is_close(found + start, to + start, points((int)field - 1), 64 * epsilon);
    free(in);
    free(out);
    free(found);
    return close;
}

#if CURVILINEAR
static my_model *create(const size_t *n, const double *periods, double *nodes)
{
    my_model *model;
    size_t bad_cell[DIM] = {0};
    const double kept = nodes[2], no_periods[DIM * DIM] = {0};
    REQUIRE(WALLED || (my_create(n, no_periods, nodes, &model, NULL) == MY_BAD_ARGUMENT && !model));
    nodes[2] = (double)NAN;
    REQUIRE(my_create(n, periods, nodes, &model, bad_cell) == MY_BAD_GRID && bad_cell[0] == 2);
    nodes[2] = kept + 1e3;
    REQUIRE(my_create(n, periods, nodes, &model, NULL) == MY_BAD_GRID && !model);
    nodes[2] = kept;
    REQUIRE(my_create(n, periods, nodes, &model, bad_cell) == MY_SUCCESS);
    return model;
}
#else
static my_model *create(const size_t *n, const double *periods, const double *nodes)
{
    (void)nodes;
    my_model *model;
    double h[DIM] = {0};
    const size_t none[DIM] = {0}, huge[3] = {(size_t)-1, 1, 1};
    REQUIRE(my_create(n, h, &model) == MY_BAD_ARGUMENT && !model);
    for (int a = 0; a < DIM; a++)
        h[a] = periods[a * DIM + a] / (double)n[a];
    REQUIRE(my_create(none, h, &model) == MY_BAD_ARGUMENT);
    REQUIRE(my_create(huge, h, &model) == MY_NO_MEMORY);
#if WALLED
    REQUIRE(my_create((const size_t[3]){3, 3, 3}, h, &model) == MY_TOO_SHORT && !model);
#endif
    REQUIRE(my_create(n, h, &model) == MY_SUCCESS);
    return model;
}
#endif

#if CURVILINEAR || WALLED
static int is_next(const double *found, size_t count)
{
    double *expected = take(count);
    const int close = is_close(found, expected, count, 1e-13);
    free(expected);
    return close;
}

static void check_geometry(my_model *model)
{
    double *found = allocate(DIM * points(NODES), sizeof *found);
    for (int axis = -1; axis < DIM; axis++) {
        const int where = axis < 0 ? MY_CENTRES : axis;
        const size_t size = points(axis);
#if CURVILINEAR
        REQUIRE(my_positions(model, where, found) == MY_SUCCESS && is_next(found, DIM * size));
        REQUIRE(my_volumes(model, where, found) == MY_SUCCESS && is_next(found, size));
        REQUIRE(my_frames(model, where, found) == (axis < 0 ? MY_BAD_ARGUMENT : MY_SUCCESS));
        REQUIRE(axis < 0 || is_next(found, DIM * size));
        REQUIRE(WALLED ? isnan(my_frame_residual(model))
                       : DIM == 3 || my_frame_residual(model) < 1e-13);
#else
        free(take(DIM * size));
        REQUIRE(my_volumes(model, where, found) == MY_SUCCESS && is_next(found, size));
        free(axis < 0 ? NULL : take(DIM * size));
#endif
    }
    free(found);
}
#endif

int main(void)
{
    double *counts = take(DIM), *parameters = take(4), *periods = take((size_t)DIM * DIM);
    for (int a = 0; a < DIM; a++)
        cells_along[a] = (size_t)counts[a];
    double *nodes = take(DIM * points(NODES)), *state = take(state_size());
    double *rate = take(state_size()), *flow = take(state_size());

    /* A parameter is 0 in the case if the model should lack it. */
    my_model *model = create(cells_along, periods, nodes);
    for (int p = 0; p < 4; p++) {
        const int lacks = parameters[p] == 0;
        REQUIRE(my_set_parameter(model, p, lacks ? 2 : parameters[p]) == lacks * MY_BAD_ARGUMENT);
        REQUIRE(my_set_parameter(model, p, -1) == MY_BAD_ARGUMENT);
    }
    REQUIRE(maps(model, my_rate, state, rate));
    REQUIRE(maps(model, my_to_flow, state, flow));
    REQUIRE(maps(model, my_to_state, flow, state));
#if CURVILINEAR || WALLED
    check_geometry(model);
#endif
    my_free(model);
    double *const used[] = {counts, parameters, periods, nodes, state, rate, flow};
    for (size_t i = 0; i < sizeof used / sizeof *used; i++)
        free(used[i]);
    return 0;
}
