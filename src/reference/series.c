/* A non-uniform FFT. The series is written as a sum of narrow bells, one on each point of a lattice
 * twice as fine as its modes need. Their heights come from one inverse FFT of the coefficients,
 * each divided by the bell's own transform. A point then feels only the bells around it. The bell
 * is the "exponential of a semicircle" of Barnett, Magland and af Klinteberg (2019). */
#include "reference/series.h"

#include <fftw3.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* In lattice points, each of which is worth about a digit. */
enum {
    WIDTH = 16
};

struct stg_series {
    int points[3];   /* 1 along an axis on which nothing depends */
    size_t row;      /* points[0], and WIDTH more that repeat the first, rounded up to even */
    double *heights; /* from fftw_malloc() */
};

static size_t largest_factor(size_t n)
{
    for (size_t p = 2; p * p <= n; p++)
        while (n % p == 0 && n > p)
            n /= p;
    return n;
}

/* An upper estimate: the planner itself, twiddle factors and buffers along each axis, and the
 * convolution by which a prime factor is transformed. */
bool stg_fft_has_room(const int points[3])
{
    size_t numbers = 0;
    for (int a = 0; a < 3; a++)
        numbers += 2 * (size_t)points[a] + 12 * largest_factor((size_t)points[a]);
    void *room = fftw_malloc((2 << 20) + numbers * sizeof(double complex));
    const bool found = room != NULL;
    fftw_free(room);
    return found;
}

static double bell(double distance)
{
    const double square = fmin(1, distance * distance * 4 / (WIDTH * WIDTH));
    return exp(-2.3 * WIDTH * square / (1 + sqrt(1 - square)));
}

/* The bell's transform at modes 0 to cells / 2. It is so smooth that a sum will do. */
static double *bell_transform(int cells, int points)
{
    double *transform = calloc((size_t)cells / 2 + 1, sizeof *transform);
    if (!transform)
        return NULL;
    for (int mode = 0; mode <= cells / 2; mode++) {
        for (int j = points > 1 ? WIDTH / 2 - 1 : 0; j > 0; j--)
            transform[mode] += 2 * bell(j) * cos(2 * M_PI * j * mode / points);
        transform[mode] += 1;
    }
    return transform;
}

static size_t wrap(int index, int points)
{
    return (size_t)((index % points + points) % points);
}

static size_t row_start(const stg_series *self, size_t j, size_t k)
{
    return (k * (size_t)self->points[1] + j) * self->row;
}

static bool place_modes(stg_series *self, const int cells[3], stg_coefficient_function *coefficient,
                        const void *context)
{
    double *transform[3];
    for (int a = 0; a < 3; a++)
        transform[a] = bell_transform(cells[a], self->points[a]);
    const bool allocated = transform[0] && transform[1] && transform[2];
    if (allocated) {
#pragma omp parallel for collapse(2) if (cells[1] > 64 || cells[2] > 8)
        for (int k = -cells[2] / 2; k <= cells[2] / 2; k++)
            for (int j = -cells[1] / 2; j <= cells[1] / 2; j++) {
                double complex *modes =
                    (double complex *)self->heights +
                    row_start(self, wrap(j, self->points[1]), wrap(k, self->points[2])) / 2;
                for (int i = 0; i <= cells[0] / 2; i++)
                    modes[i] = coefficient(context, (const int[3]){i, j, k}) /
                               (transform[0][i] * transform[1][abs(j)] * transform[2][abs(k)]);
            }
    }
    for (int a = 0; a < 3; a++)
        free(transform[a]);
    return allocated;
}

static void modes_to_heights(stg_series *self, size_t rows)
{
    const int *n = self->points, row = (int)self->row;
    fftw_plan plan = fftw_plan_many_dft_c2r(
        3, (const int[3]){n[2], n[1], n[0]}, 1, (double complex *)self->heights,
        (const int[3]){n[2], n[1], row / 2}, 1, 0, self->heights, (const int[3]){n[2], n[1], row},
        1, 0, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    for (size_t r = 0; r < rows; r++) {
        double *heights = self->heights + r * self->row;
        for (int i = n[0]; i < row; i++)
            heights[i] = heights[i - n[0]];
    }
}

stg_series *stg_series_create(const int cells[3], stg_coefficient_function *coefficient,
                              const void *context)
{
    stg_series *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    for (int a = 0; a < 3; a++)
        self->points[a] = cells[a] > 1 ? 2 * cells[a] : 1;
    self->row = 2 * (size_t)cells[0] + WIDTH;
    const size_t rows = (size_t)self->points[1] * (size_t)self->points[2];
    self->heights = fftw_alloc_real(rows * self->row);
    if (self->heights)
        memset(self->heights, 0, rows * self->row * sizeof *self->heights);
    if (!self->heights || !place_modes(self, cells, coefficient, context) ||
        !stg_fft_has_room(self->points)) {
        stg_series_free(self);
        return NULL;
    }
    modes_to_heights(self, rows);
    return self;
}

void stg_series_free(stg_series *series)
{
    if (series)
        fftw_free(series->heights);
    free(series);
}

/* The lattice points along one axis whose bells reach a coordinate. */
typedef struct {
    int count;
    size_t index[WIDTH];
    double weight[WIDTH];
} neighbours;

static neighbours neighbours_of(double x, int points)
{
    if (points == 1)
        return (neighbours){.count = 1, .weight = {1}};
    neighbours near = {.count = WIDTH};
    const double place = remainder(x, 1) * points;
    const int first = (int)floor(place) + 1 - WIDTH / 2;
    for (int j = 0; j < WIDTH; j++) {
        near.index[j] = wrap(first + j, points);
        near.weight[j] = bell(first + j - place);
    }
    return near;
}

double stg_series_value(const stg_series *series, const double x[3])
{
    neighbours near[3];
    for (int a = 0; a < 3; a++)
        near[a] = neighbours_of(x[a], series->points[a]);

    double columns[WIDTH] = {0};
    for (int k = 0; k < near[2].count; k++)
        for (int j = 0; j < near[1].count; j++) {
            const double weight = near[2].weight[k] * near[1].weight[j];
            const double *heights = series->heights + near[0].index[0] +
                                    row_start(series, near[1].index[j], near[2].index[k]);
#pragma omp simd
            for (int i = 0; i < WIDTH; i++)
                columns[i] += weight * heights[i];
        }
    double sum = 0;
    for (int i = 0; i < WIDTH; i++)
        sum += near[0].weight[i] * columns[i];
    return sum;
}
