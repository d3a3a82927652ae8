/* The names by which generated kernels and the library refer to fields and numbers. A kernel
 * computes one term from others, and the library chains kernels by these names alone. */
#ifndef STG_TERMS_H
#define STG_TERMS_H

#include "lib/factors.h"

/* The axes of kernel.h. */
enum {
    STG_X,
    STG_Y,
    STG_Z
};

enum {
    STG_MAX_ORDER = 32,
    STG_MAX_LAYERS = 4 /* no pass does more layers at once; it may overrun its span by the rest */
};

/* Each term is a short list of scalar fields. b is an index axis and c a Cartesian component. */
#define STG_TERMS(X)                                                                               \
    /* Given */                                                                                    \
    X(GEOMETRY) /* as in factors.h */                                                              \
    X(STATE)    /* density; 1 + b: the face unknowns; 1 + dim: density times tracer */             \
    X(ARGUMENT) /* what an operator is applied to */                                               \
    /* Private to a kernel */                                                                      \
    X(TEMPORARY)                                                                                   \
    X(RESULT)                                                                                      \
    /* Supplied by the integrator: stg_register + STG_REGISTERS times the field */                 \
    X(REGISTERS)                                                                                   \
    /* Supplied by the solver */                                                                   \
    X(IDEAL_RATE) /* RATE before anything that takes mass or energy away */                        \
    X(WEIGHT)     /* of the quadrature at the centres; 1 + b: on the faces. 0 where unused. */     \
    X(OUTFLOW)    /* Vc times what open sides take of the density; 1 + c: momentum; then tracer */ \
    X(SPONGE)     /* sigma at the centres; 1 + b: on the faces; 1 + dim: sigma times the level */  \
    /* What a model defines */                                                                     \
    X(RATE)         /* of the density and the face unknowns */                                     \
    X(VELOCITY)     /* b */                                                                        \
    X(UNKNOWNS)     /* b: the face unknowns, for the velocity in ARGUMENT */                       \
    X(MOMENTUM)     /* b: the momentum density along the frame */                                  \
    X(FACE_DENSITY) /* b; only where the model divides by it */                                    \
    X(THERMO)       /* the potential that drives the flow; then the mean densities by axis */      \
    X(INTERNAL)     /* the internal energy density */                                              \
    X(SOUND)        /* the speed of waves in the fluid */                                          \
    X(SPEED)        /* of the fastest signal */                                                    \
    /* What follows from those */                                                                  \
    X(STAGE)  /* optional: the rate and the low-storage update in one; as REGISTERS */             \
    X(SERIES) /* `linear` only: the rate and a term of Clenshaw's recurrence in one */             \
    X(TRACER_RATE)                                                                                 \
    X(DIV)                                                                                         \
    X(GRAD)                                                                                        \
    X(DIVR)                                                                                        \
    X(RGRAD)                                                                                       \
    X(ADVEC_SCALAR)                                                                                \
    X(INTERP)                                                                                      \
    X(ADVEC)                                                                                       \
    X(CARTESIAN)  /* c: the velocity at the centres */                                             \
    X(COMPONENTS) /* b: frame components of the Cartesian vector at the centres in ARGUMENT */     \
    X(FREQUENCY)  /* a local bound on the rate's eigenvalues */                                    \
    /* Each cell's share of a total, preceded by its magnitude. On a uniform grid, per volume. */  \
    X(MASS_SHARE)                                                                                  \
    X(MOMENTUM_SHARE) /* 1 + c */                                                                  \
    X(ENERGY_SHARE)                                                                                \
    X(TRACER_SHARE) /* 2: the share of the variance */                                             \
    /* Sources. Each replaces RATE: the first three on the faces, the rest from the density on. */ \
    X(WITH_ROTATION)                                                                               \
    X(WITH_DRAG)                                                                                   \
    X(WITH_SHOCKS)                                                                                 \
    X(WITH_OUTFLOW)                                                                                \
    X(WITH_SPONGE)                                                                                 \
    X(OPEN_SHOCKS)      /* WITH_SHOCKS, where flow may pass through the sides */                   \
    X(OPEN_TRACER_RATE) /* TRACER_RATE with outflow and sponge */                                  \
    X(LOSS_SHARE)       /* of mass and energy, from IDEAL_RATE to RATE, times h and a coefficient */

#define STG_TERM_ENUMERATOR(name) STG_TERM_##name,
typedef enum {
    STG_TERMS(STG_TERM_ENUMERATOR) STG_TERM_COUNT
} stg_term;

/* The first term that exists only as a part of the rate. */
#define STG_FIRST_SOURCE STG_TERM_WITH_ROTATION

/* With a closed axis or a bottom, each face has one mean density instead of one for each pair. */
typedef enum {
    STG_PERIODIC_FORM,
    STG_BASIN_FORM,
    STG_FORMS
} stg_form;

/* Where the fields of a list lie. */
typedef enum {
    STG_AT_CENTRES,
    STG_ON_FACES, /* of each axis in turn */
    STG_AS_STATE
} stg_arrangement;

/* Bit a is set if that field lies on the faces of axis a. */
static inline unsigned stg_place_in(stg_arrangement arrangement, int field, int dim)
{
    const int axis = field - (arrangement == STG_AS_STATE);
    return arrangement != STG_AT_CENTRES && axis >= 0 && axis < dim ? 1U << axis : 0;
}

/* What the low-storage method keeps for each field. A stage reads all three, and yields the first
 * two and then the next stage's state. */
typedef enum {
    STG_REGISTER_ERROR,
    STG_REGISTER_MEMORY, /* s of stg_recurrence */
    STG_REGISTER_START,  /* of the step */
    STG_REGISTERS
} stg_register;

/* The coefficients of such a stage: those of stg_recurrence, and these two. */
enum {
    STG_STAGE_KEPT,  /* the share of the memory that is kept: 0 where there is none yet */
    STG_STAGE_ERROR, /* the weight of the rate in the error */
    STG_STAGE_DELTA,
    STG_STAGE_GAMMA1,
    STG_STAGE_GAMMA2,
    STG_STAGE_BETA,
    STG_STAGE_COEFFICIENTS
};

/* A term of a series is the memory plus multiples of the start, and of h times the rate. */
enum {
    STG_SERIES_START,
    STG_SERIES_RATE,
    STG_SERIES_COEFFICIENTS
};

/* The fields of a state whose errors have one unit. */
enum {
    STG_ERROR_OF_DENSITY,
    STG_ERROR_OF_FACES,
    STG_ERROR_OF_TRACER,
    STG_ERROR_KINDS
};

/* Numbers that are the same in every cell. */
typedef enum {
    STG_PARAMETER_C2, /* c squared */
    STG_PARAMETER_RHO0,
    STG_PARAMETER_G,
    STG_PARAMETER_GAMMA,
    STG_PARAMETER_INVERSE_SPACING, /* + axis; on uniform grids */
    STG_PARAMETER_HOLDS_WAVES =
        STG_PARAMETER_INVERSE_SPACING + 3,                     /* + axis; 0 for one cell, or 1 */
    STG_PARAMETER_WAVE_NUMBER = STG_PARAMETER_HOLDS_WAVES + 3, /* the grid's largest, or infinity */
    STG_PARAMETER_STEP,
    STG_PARAMETER_ERROR_WEIGHT, /* + kind */
    STG_PARAMETER_RELAXATION = STG_PARAMETER_ERROR_WEIGHT + STG_ERROR_KINDS,
    STG_PARAMETER_DRAG,
    STG_PARAMETERS
} stg_parameter;

/* The integrator's pointwise kernels. f are their arguments, c their coefficients, h the step. */
enum {
    STG_MAX_SUMMANDS = 13,
    STG_STEPPING_COPY = 0,
    STG_STEPPING_RECURRENCE, /* one field of a stage: f are its registers, its state and its rate */
    STG_STEPPING_RELAX,      /* f0 + relaxation (f1 - f0) */
    STG_STEPPING_PRODUCT,    /* f0 f1 */
    STG_STEPPING_ERROR,      /* + kind: the square of f0 times the weight of that kind */
    STG_STEPPING_SUM = STG_STEPPING_ERROR + STG_ERROR_KINDS,  /* + n - 1: h sum of c_j f_j, j < n */
    STG_STEPPING_STAGE = STG_STEPPING_SUM + STG_MAX_SUMMANDS, /* + n - 1: that sum plus f_n */
    STG_STEPPING_KERNELS = STG_STEPPING_STAGE + STG_MAX_SUMMANDS
};

#endif
