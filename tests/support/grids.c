#include "support/grids.h"

#include <math.h>
#include <stdlib.h>

int shape_dim(shape size)
{
    return size.cells[2] ? 3 : size.cells[1] ? 2 : 1;
}

const char *grid_kind_name(grid_kind kind)
{
    static const char *const names[GRID_KINDS] = {"uniform", "box",     "skew",
                                                  "random",  "oblique", "left-handed"};
    return names[kind];
}

size_t grid_points(const stg_grid *grid, stg_location where)
{
    return stg_grid_points(grid, where, NULL, NULL);
}

double *grid_positions(const stg_grid *grid, stg_location where)
{
    double *positions = new_values((size_t)stg_grid_dim(grid) * grid_points(grid, where));
    assert_ok(stg_grid_positions(grid, where, positions, &test_error));
    return positions;
}

int order_near(int wanted)
{
    int order = stg_built_order(0);
    for (int i = 1; stg_built_order(i) && stg_built_order(i) <= wanted; i++)
        order = stg_built_order(i);
    return order;
}

/* Adds a long plane wave to one coordinate. Its slope is too small to fold the grid. */
static void add_wave(size_t dim, size_t size, const double *lattice, uint64_t *seed, double *x)
{
    const double amplitude = random_between(seed, 0.1, 0.2) / (2 * M_PI * (double)dim);
    const double phase = random_between(seed, 0, 1);
    double wave_number[3];
    for (size_t a = 0; a < dim; a++)
        wave_number[a] = floor(random_between(seed, -1, 2));
    wave_number[(size_t)random_between(seed, 0, (double)dim)] = 1;
    for (size_t i = 0; i < size; i++) {
        double turns = phase;
        for (size_t a = 0; a < dim; a++)
            turns += wave_number[a] * lattice[a * size + i];
        x[i] += amplitude * sin(2 * M_PI * turns);
    }
}

static void rotate(size_t dim, size_t from, size_t to, double angle, double *periods)
{
    for (double *period = periods; period < periods + dim * dim; period += dim) {
        const double x = period[from], y = period[to];
        period[from] = cos(angle) * x - sin(angle) * y;
        period[to] = sin(angle) * x + cos(angle) * y;
    }
}

static void choose_periods(grid_kind kind, size_t dim, uint64_t *seed, double *periods)
{
    const double unit = pow(10, random_between(seed, -2, 2));
    for (size_t a = 0; a < dim; a++) {
        periods[a * dim + a] = kind == GRID_RANDOM ? 1 : unit * random_between(seed, 0.7, 1.4);
        for (size_t c = 0; c < a && kind >= GRID_OBLIQUE; c++)
            periods[a * dim + c] = unit * random_between(seed, -0.5, 0.5);
    }
    for (size_t a = 1; a < dim && kind >= GRID_OBLIQUE; a++)
        rotate(dim, a - 1, a, random_between(seed, -M_PI, M_PI), periods);
    for (size_t a = 0; a < dim && kind == GRID_LEFT_HANDED; a++)
        periods[a * dim + dim - 1] *= -1;
}

static void move_nodes(stg_grid *grid, grid_kind kind, uint64_t *seed)
{
    const size_t dim = (size_t)stg_grid_dim(grid), size = grid_points(grid, STG_NODES);
    double *lattice = grid_positions(grid, STG_NODES), *bent = grid_positions(grid, STG_NODES);
    double *nodes = new_values(dim * size), periods[9] = {0};
    choose_periods(kind, dim, seed, periods);
    for (size_t a = 0; a < dim; a++) {
        const double origin = kind == GRID_RANDOM ? 0 : random_between(seed, -1, 1);
        for (int wave = 0; wave < 2 && kind != GRID_BOX; wave++)
            add_wave(dim, size, lattice, seed, bent + a * size);
        for (size_t c = 0; c < dim; c++)
            for (size_t i = 0; i < size; i++)
                nodes[c * size + i] += periods[a * dim + c] * (origin + bent[a * size + i]);
    }
    assert_ok(stg_grid_set_nodes(grid, periods, nodes, &test_error));
    free(lattice);
    free(bent);
    free(nodes);
}

static stg_end end_of(char letter)
{
    return letter == 'w' ? STG_WALL : letter == 'o' ? STG_OPEN_SIDE : STG_PERIODIC;
}

stg_grid *make_grid(grid_kind kind, shape size, int order, uint64_t seed)
{
    return make_closed_grid(kind, size, NULL, order, seed);
}

stg_grid *make_closed_grid(grid_kind kind, shape size, const char *ends, int order, uint64_t seed)
{
    stg_grid *grid;
    describe_case("%s %zu %zu %zu, order %d, seed %d", grid_kind_name(kind), size.cells[0],
                  size.cells[1], size.cells[2], order, (int)seed);
    assert_ok(stg_grid_create(shape_dim(size), size.cells, order, &grid, &test_error));
    for (int a = 0; ends && a < shape_dim(size); a++)
        assert_ok(
            stg_grid_set_ends(grid, a, end_of(ends[2 * a]), end_of(ends[2 * a + 1]), &test_error));
    if (kind == GRID_SKEW)
        assert_ok(stg_grid_set_skew(grid, &test_error));
    else if (kind != GRID_UNIFORM)
        move_nodes(grid, kind, &seed);
    return grid;
}
