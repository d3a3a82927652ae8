#include "reference/spectral.h"

#include "lib/status.h"
#include "reference/series.h"

#include <fftw3.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The density, then the components of the velocity. */
enum {
    FIELDS = 4
};

struct stg_spectral {
    stg_box box;
    double c, rho0, time;
    int cells[3];
    double first[FIELDS][3];           /* each field's first sample, in units of the periods */
    double complex *transform[FIELDS]; /* at time 0, in FFTW's half layout; NULL for zero */
    stg_series *series[FIELDS];        /* at `time`; NULL if not wanted */
};

static double complex *transform(const int cells[3], const double *field)
{
    const size_t width = (size_t)cells[0], half = width / 2 + 1;
    const size_t rows = (size_t)cells[1] * (size_t)cells[2];
    double complex *modes = fftw_alloc_complex(rows * half);
    if (!modes || !stg_fft_has_room(cells)) {
        fftw_free(modes);
        return NULL;
    }
    fftw_plan plan =
        fftw_plan_dft_r2c_3d(cells[2], cells[1], cells[0], (double *)modes, modes, FFTW_ESTIMATE);
    for (size_t row = 0; row < rows; row++)
        memcpy(modes + row * half, field + row * width, width * sizeof *field);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    return modes;
}

static bool transform_samples(stg_spectral *self, const stg_samples *samples)
{
    const int dim = self->box.dim;
    const size_t size = samples->cells[0] * samples->cells[1] * samples->cells[2];
    const bool staggered = samples->placement == STG_VELOCITY_AT_FACES;
    for (int f = 0; f < FIELDS && f <= (samples->velocity ? dim : 0); f++) {
        for (int a = 0; a < 3; a++)
            self->first[f][a] = remainder(stg_dot3(self->box.dual[a], samples->first_centre), 1) +
                                (staggered && a == f - 1 ? 0.5 / self->cells[a] : 0);
        const double *field = samples->density;
        if (f > 0)
            field = samples->velocity + (size_t)((f - 1) * (staggered ? dim + 1 : 1)) * size;
        self->transform[f] = transform(self->cells, field);
        if (!self->transform[f])
            return false;
    }
    return true;
}

stg_status stg_spectral_create(const stg_samples *samples, double c, double rho0,
                               stg_spectral **spectral, stg_error *error)
{
    *spectral = NULL;
    for (int a = 0; a < 3; a++)
        if (samples->cells[a] < 1 || samples->cells[a] > INT_MAX / 4)
            return STG_FAIL(error, STG_INVALID, "the exact solution takes 1 to %d cells an axis",
                            INT_MAX / 4);
    stg_spectral *self = malloc(sizeof *self);
    if (!self)
        return STG_OUT_OF_MEMORY(error);
    *self = (stg_spectral){.box = samples->box, .c = c, .rho0 = rho0};
    for (int a = 0; a < 3; a++)
        self->cells[a] = (int)samples->cells[a];
    if (!transform_samples(self, samples)) {
        stg_spectral_free(self);
        return STG_OUT_OF_MEMORY(error);
    }
    *spectral = self;
    return STG_OK;
}

static void drop_series(stg_spectral *self)
{
    for (int f = 0; f < FIELDS; f++) {
        stg_series_free(self->series[f]);
        self->series[f] = NULL;
    }
}

void stg_spectral_free(stg_spectral *spectral)
{
    if (!spectral)
        return;
    drop_series(spectral);
    for (int f = 0; f < FIELDS; f++)
        fftw_free(spectral->transform[f]);
    free(spectral);
}

/* The coefficient of exp(2 pi i mode . fraction) at time 0. Samples cannot tell the shortest wave
 * from its opposite, so each gets half, which keeps the interpolant real. */
static double complex first_coefficient(const stg_spectral *self, int field, const int mode[3])
{
    if (!self->transform[field])
        return 0;
    size_t index = 0;
    double share = 1, turns = 0;
    for (int a = 2; a >= 0; a--) {
        const int n = self->cells[a];
        index = index * (size_t)(a == 0 ? n / 2 + 1 : n) + (size_t)((mode[a] + n) % n);
        share /= 2 * abs(mode[a]) == n ? 2 * n : n;
        turns += mode[a] * self->first[field][a];
    }
    return share * self->transform[field][index] * cexp(-2 * M_PI * I * remainder(turns, 1));
}

typedef struct {
    const stg_spectral *spectral;
    int field;
} evolving_field;

/* The density and the velocity along the wave vector oscillate; the rest of the velocity stays. */
static double complex evolved_coefficient(const void *context, const int mode[3])
{
    const evolving_field *wanted = context;
    const stg_spectral *self = wanted->spectral;
    double complex first[FIELDS];
    for (int f = 0; f < FIELDS; f++)
        first[f] = first_coefficient(self, f, mode);
    double k[3];
    stg_box_wave_vector(&self->box, (const double[3]){mode[0], mode[1], mode[2]}, k);
    const double number = stg_norm3(k);
    if (number == 0)
        return first[wanted->field];

    const double angle = 2 * M_PI * remainder(number * self->c * self->time, 1);
    const double impedance = self->rho0 / self->c;
    const double complex along = (k[0] * first[1] + k[1] * first[2] + k[2] * first[3]) / number;
    if (wanted->field == 0)
        return first[0] * cos(angle) - I * impedance * along * sin(angle);
    const double complex change = along * (cos(angle) - 1) - I * first[0] / impedance * sin(angle);
    return first[wanted->field] + change * k[wanted->field - 1] / number;
}

stg_status stg_spectral_evolve(stg_spectral *spectral, double time, bool with_velocity,
                               stg_error *error)
{
    drop_series(spectral);
    spectral->time = time;
    for (int f = 0; f <= (with_velocity ? spectral->box.dim : 0); f++) {
        const evolving_field wanted = {spectral, f};
        spectral->series[f] = stg_series_create(spectral->cells, evolved_coefficient, &wanted);
        if (!spectral->series[f])
            return STG_OUT_OF_MEMORY(error);
    }
    return STG_OK;
}

void stg_spectral_flow(void *context, const double position[3], stg_flow *flow)
{
    const stg_spectral *self = context;
    double fraction[3];
    for (int a = 0; a < 3; a++)
        fraction[a] = stg_dot3(self->box.dual[a], position);
    for (int f = 0; f < FIELDS && self->series[f]; f++)
        *(f == 0 ? &flow->density : &flow->velocity[f - 1]) =
            stg_series_value(self->series[f], fraction);
}
