/* An identity with an adjoint says that some integral vanishes for all fields. For random fields
 * the terms of a defect add up like a random walk, so the integral is divided by the 2-norm of the
 * volumes: the result then estimates the defect at a point, whatever the number of cells. */
#include "reference/identities.h"

#include "lib/grid.h"
#include "lib/status.h"
#include "reference/box.h"
#include "reference/medium.h"

#include <stdlib.h>
#include <string.h>

enum {
    WORK_VECTORS = 5,
    TRIALS = 3 /* one integral can be small by chance */
};

typedef struct {
    const stg_identity_subject *subject;
    const stg_block *block;
    stg_medium medium;
    int dim;
    size_t size, faces; /* of a field at the centres, and of a vector on the faces */
    uint64_t draws;     /* of random fields so far */
    double derivative;  /* the size of a derivative of a random field */
    double integral;    /* that of an integral of such a derivative */
    double *state, *cell_volumes, *face_volumes;
    double *product, *work[WORK_VECTORS]; /* dim fields each */
} probe;

/* ---- Fields ---- */

/* The finaliser of Steele, Lea and Flood's SplitMix64. */
static uint64_t scramble(uint64_t x)
{
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
}

static size_t points(const probe *self, stg_location where)
{
    return stg_grid_points(self->subject->grid, where, NULL, NULL);
}

/* Uniform on [-1, 1), and a function of the index in the whole grid, however that is split. */
static double *draw(probe *self, stg_location where, double *values)
{
    const uint64_t stream = scramble(scramble(self->subject->seed) + ++self->draws);
    size_t first[3], count[3];
    const size_t size = stg_grid_points(self->subject->grid, where, first, count);
    for (size_t i = 0; i < size; i++) {
        const size_t row = i / count[0];
        const uint64_t plane = scramble(stream + first[2] + row / count[1]);
        const uint64_t bits =
            scramble(scramble(plane + first[1] + row % count[1]) + first[0] + i % count[0]);
        values[i] = (double)(bits >> 11) * 0x1p-52 - 1;
    }
    return values;
}

static double *draw_vector(probe *self, double *values)
{
    double *next = values;
    for (stg_location b = STG_FACES_X; (int)b < self->dim; next += points(self, b++))
        draw(self, b, next);
    return values;
}

static double *ones(const probe *self, double *field)
{
    for (size_t i = 0; i < self->size; i++)
        field[i] = 1;
    return field;
}

/* The frame components of the unit vector along a Cartesian axis, on a periodic grid. */
static stg_status constant_vector(const probe *self, int axis, double *vector, stg_error *error)
{
    for (int b = 0; b < self->dim; b++) {
        STG_TRY(stg_solver_frames(self->subject->solver, (stg_location)b, self->product, error));
        memcpy(vector + (size_t)b * self->size, self->product + (size_t)axis * self->size,
               self->size * sizeof *vector);
    }
    return STG_OK;
}

static double exact_dot(const probe *self, size_t count, const double *a, const double *b)
{
    stg_sum sum = {0};
    for (size_t i = 0; i < count; i++)
        stg_sum_add(&sum, a[i] * b[i]);
    stg_lattice_add(self->block, &sum);
    return stg_sum_value(&sum);
}

static double weighted_dot(const probe *self, size_t count, const double *volumes, const double *a,
                           const double *b)
{
    for (size_t i = 0; i < count; i++)
        self->product[i] = a[i] * b[i];
    return exact_dot(self, count, volumes, self->product) / self->integral;
}

static double cell_dot(const probe *self, const double *a, const double *b)
{
    return weighted_dot(self, self->size, self->cell_volumes, a, b);
}

static double face_dot(const probe *self, const double *a, const double *b)
{
    return weighted_dot(self, self->faces, self->face_volumes, a, b);
}

/* Unlike fmax(), this keeps a NaN. */
static double worse(double a, double b)
{
    return isnan(a) || fabs(a) > fabs(b) ? fabs(a) : fabs(b);
}

static double largest(const probe *self, size_t count, const double *values)
{
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = isnan(values[i]) ? INFINITY : fmax(most, fabs(values[i]));
    return -stg_lattice_least(self->block, -most);
}

static stg_status apply(const probe *self, stg_operator op, const double *input, double *output,
                        stg_error *error)
{
    const stg_identity_subject *subject = self->subject;
    return subject->apply ? subject->apply(subject->context, op, input, output, error)
                          : stg_solver_apply(subject->solver, op, input, output, error);
}

/* ---- The identities. Each leaves the residual of one trial, which may have either sign. ---- */

typedef stg_status trial(probe *self, stg_operator op, double *residual, stg_error *error);

static stg_status keeps_scalar(probe *self, stg_operator op, double *residual, stg_error *error)
{
    STG_TRY(apply(self, op, draw_vector(self, self->work[0]), self->work[1], error));
    *residual = cell_dot(self, ones(self, self->work[0]), self->work[1]);
    return STG_OK;
}

static stg_status keeps_vector(probe *self, stg_operator op, double *residual, stg_error *error)
{
    STG_TRY(apply(self, op, draw_vector(self, self->work[0]), self->work[1], error));
    for (int c = 0; c < self->dim; c++) {
        STG_TRY(constant_vector(self, c, self->work[0], error));
        *residual = worse(*residual, face_dot(self, self->work[0], self->work[1]));
    }
    return STG_OK;
}

static stg_status ignores_vector(probe *self, stg_operator op, double *residual, stg_error *error)
{
    for (int c = 0; c < self->dim; c++) {
        STG_TRY(constant_vector(self, c, self->work[0], error));
        STG_TRY(apply(self, op, self->work[0], self->work[1], error));
        *residual = worse(*residual, largest(self, self->size, self->work[1]) / self->derivative);
    }
    return STG_OK;
}

static stg_status ignores_scalar(probe *self, stg_operator op, double *residual, stg_error *error)
{
    STG_TRY(apply(self, op, ones(self, self->work[0]), self->work[1], error));
    *residual = largest(self, self->faces, self->work[1]) / self->derivative;
    return STG_OK;
}

/* S, Q and p are successive powers of the density, up to constants that drop out. */
static stg_status chain_rule(probe *self, stg_operator op, double *residual, stg_error *error)
{
    double *inner = self->work[0], *outer = self->work[1];
    double *left = self->work[2], *right = self->work[3];
    const double power = self->medium.gamma - (stg_model_advects(self->medium.model) ? 0 : 1);
    for (size_t i = 0; i < self->size; i++) {
        inner[i] = stg_power_log(self->state[i], power - 1);
        outer[i] = stg_power_log(self->state[i], power);
    }
    STG_TRY(apply(self, op, inner, left, error));
    STG_TRY(apply(self, STG_GRAD, outer, right, error));
    for (size_t i = 0; i < self->faces; i++)
        left[i] -= right[i];
    *residual = largest(self, self->faces, left) /
                (self->derivative * fmax(1, largest(self, self->size, outer)));
    return STG_OK;
}

static stg_status adjoint_pair(probe *self, stg_operator op, double *residual, stg_error *error)
{
    const double *scalar = draw(self, STG_CENTRES, self->work[0]);
    const double *vector = draw_vector(self, self->work[1]);
    double *divergence = self->work[2], *gradient = self->work[3];
    STG_TRY(apply(self, op, vector, divergence, error));
    STG_TRY(apply(self, op == STG_DIV ? STG_GRAD : STG_RGRAD, scalar, gradient, error));
    *residual = cell_dot(self, scalar, divergence) + face_dot(self, vector, gradient);
    return STG_OK;
}

/* Interp DIVr v, where the state holds the momentum v Interp rho. */
static stg_status mass_source(const probe *self, double *source, double *scratch, stg_error *error)
{
    STG_TRY(apply(self, STG_INTERP, self->state, source, error));
    for (size_t i = 0; i < self->faces; i++)
        source[i] = self->state[self->size + i] / source[i];
    STG_TRY(apply(self, STG_DIVR, source, scratch, error));
    return apply(self, STG_INTERP, scratch, source, error);
}

static stg_status symmetric_part(probe *self, stg_operator op, double *residual, stg_error *error)
{
    const double *x = draw_vector(self, self->work[0]);
    const double *y = draw_vector(self, self->work[1]);
    double *of_x = self->work[2], *of_y = self->work[3], *source = self->work[4];
    STG_TRY(mass_source(self, source, of_x, error));
    STG_TRY(apply(self, op, x, of_x, error));
    STG_TRY(apply(self, op, y, of_y, error));
    for (size_t i = 0; i < self->faces; i++)
        of_x[i] -= source[i] * x[i];
    *residual = face_dot(self, x, of_y) + face_dot(self, y, of_x);
    return STG_OK;
}

enum {
    COMPRESSIBLE = 1 << STG_COMPRESSIBLE,
    ADVECTIVE = 1 << STG_SHALLOW_WATER | 1 << STG_EULER,
    NONLINEAR = COMPRESSIBLE | ADVECTIVE,
    ALL = NONLINEAR | 1 << STG_LINEAR
};

static const struct {
    const char *name, *formula;
    trial *measure;
    stg_operator op;
    int models;
} IDENTITIES[STG_IDENTITIES] = {
    {"div_conserves", "DIV* 1 = 0", keeps_scalar, STG_DIV, ALL},
    {"grad_conserves", "GRAD* c = 0", keeps_vector, STG_GRAD, ALL},
    {"divr_conserves", "DIVr* 1 = 0", keeps_scalar, STG_DIVR, NONLINEAR},
    {"advec_scalar_conserves", "ADVECs* 1 = 0", keeps_scalar, STG_ADVEC_SCALAR, NONLINEAR},
    {"advec_conserves", "ADVEC* c = 0", keeps_vector, STG_ADVEC, ADVECTIVE},
    {"div_of_constant", "DIV c = 0", ignores_vector, STG_DIV, ALL},
    {"grad_of_constant", "GRAD 1 = 0", ignores_scalar, STG_GRAD, ALL},
    {"chain_rule_s", "rGRAD S = GRAD Q", chain_rule, STG_RGRAD, COMPRESSIBLE},
    {"chain_rule_q", "rGRAD Q = GRAD p", chain_rule, STG_RGRAD, ADVECTIVE},
    {"div_grad_adjoint", "DIV + GRAD* = 0", adjoint_pair, STG_DIV, ALL},
    {"divr_rgrad_adjoint", "DIVr + rGRAD* = 0", adjoint_pair, STG_DIVR, NONLINEAR},
    {"advec_symmetry", "ADVEC + ADVEC* = Interp DIVr v", symmetric_part, STG_ADVEC, ADVECTIVE},
};

const char *stg_identity_name(stg_identity identity)
{
    return IDENTITIES[identity].name;
}

const char *stg_identity_formula(stg_identity identity)
{
    return IDENTITIES[identity].formula;
}

/* ---- Measuring ---- */

static stg_status measure_one(probe *self, stg_identity identity, double tolerance,
                              stg_identity_result *result, stg_error *error)
{
    *result = (stg_identity_result){.residual = NAN};
    if (!(IDENTITIES[identity].models & 1 << self->medium.model) ||
        (IDENTITIES[identity].measure == chain_rule && !self->medium.known))
        return STG_OK;
    /* A constant vector crosses the walls, and near them there are no pair means. */
    trial *const kind = IDENTITIES[identity].measure;
    result->void_here = stg_block_is_closed(self->block) &&
                        (kind == keeps_vector || kind == ignores_vector || kind == chain_rule);
    if (result->void_here)
        return STG_OK;
    double worst = 0;
    for (int t = 0; t < TRIALS; t++) {
        double residual = 0;
        const stg_status status =
            IDENTITIES[identity].measure(self, IDENTITIES[identity].op, &residual, error);
        if (status != STG_OK)
            return status == STG_INVALID || status == STG_NOT_BUILT ? STG_OK : status;
        worst = worse(worst, residual);
    }
    *result =
        (stg_identity_result){.measured = true, .broken = !(worst <= tolerance), .residual = worst};
    return STG_OK;
}

/* The density stays close enough to 1 that its interpolants are positive too. */
static stg_status set_random_state(probe *self, stg_error *error)
{
    draw(self, STG_CENTRES, self->state);
    draw_vector(self, self->state + self->size);
    draw(self, STG_CENTRES, self->state + self->size + self->faces);
    for (size_t i = 0; i < self->size; i++)
        self->state[i] = 1 + self->state[i] / (stg_block_is_closed(self->block) ? 32 : 4);
    return stg_solver_set_state(self->subject->solver, self->state, error);
}

static stg_status find_scales(probe *self, stg_error *error)
{
    stg_solver *solver = self->subject->solver;
    STG_TRY(stg_solver_volumes(solver, STG_CENTRES, self->cell_volumes, error));
    double *volumes = self->face_volumes;
    for (stg_location b = STG_FACES_X; (int)b < self->dim; volumes += points(self, b++))
        STG_TRY(stg_solver_volumes(solver, b, volumes, error));
    /* The mean spacing stands in on grids of one cell, where every gradient is zero. */
    STG_TRY(stg_solver_apply(solver, STG_GRAD, draw(self, STG_CENTRES, self->work[0]),
                             self->work[1], error));
    self->derivative =
        fmax(largest(self, self->faces, self->work[1]),
             stg_block_is_closed(self->block) ? 0 : stg_cells_per_length(self->subject->grid));
    self->integral = self->derivative *
                     sqrt(exact_dot(self, self->size, self->cell_volumes, self->cell_volumes));
    return STG_OK;
}

static stg_status measure_all(probe *self, stg_identity_result *results, stg_error *error)
{
    double imbalance;
    for (stg_location b = STG_FACES_X; (int)b < self->dim; b++)
        self->faces += points(self, b);
    STG_TRY(set_random_state(self, error));
    STG_TRY(find_scales(self, error));
    STG_TRY(stg_solver_measure(self->subject->solver, STG_FRAME_RESIDUAL, &imbalance, error));
    for (int i = 0; i < STG_IDENTITIES; i++) {
        const double tolerance =
            STG_IDENTITY_TOLERANCE + (i == STG_ADVEC_CONSERVES ? imbalance : 0);
        STG_TRY(measure_one(self, (stg_identity)i, tolerance, &results[i], error));
    }
    return STG_OK;
}

int stg_identities_fields(int dim)
{
    return 3 + (3 + WORK_VECTORS) * dim;
}

stg_status stg_identities_measure(const stg_identity_subject *subject,
                                  stg_identity_result results[STG_IDENTITIES], stg_error *error)
{
    probe self = {.subject = subject,
                  .block = &subject->grid->block,
                  .medium = stg_medium_of(subject->config),
                  .dim = stg_grid_dim(subject->grid),
                  .size = stg_grid_size(subject->grid)};
    double *fields = stg_block_allocate(self.block, stg_identities_fields(self.dim));
    if (!fields)
        return STG_OUT_OF_MEMORY(error);
    const size_t vector = stg_block_offset(self.block, self.dim);
    self.cell_volumes = fields;
    self.face_volumes = self.cell_volumes + self.size;
    self.product = self.face_volumes + vector;
    for (size_t w = 0; w < WORK_VECTORS; w++)
        self.work[w] = self.product + (w + 1) * vector;
    self.state = self.work[WORK_VECTORS - 1] + vector;

    const stg_status status = measure_all(&self, results, error);
    free(fields);
    return status;
}
