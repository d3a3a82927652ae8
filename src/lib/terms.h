/* The names by which generated kernels and the library refer to fields and numbers. A kernel
 * computes one term from others, and the library chains kernels by these names alone. */
#ifndef STG_TERMS_H
#define STG_TERMS_H

/* Each term is a short list of scalar fields. b is an index axis and c a Cartesian component. */
#define STG_TERMS(X)                                                                               \
    /* Given */                                                                                    \
    X(GEOMETRY) /* as in geometry.h */                                                             \
    X(STATE)    /* density; 1 + b: the face unknowns; 1 + dim: density times tracer */             \
    X(ARGUMENT) /* what an operator is applied to */                                               \
    /* Private to a kernel */                                                                      \
    X(TEMPORARY)                                                                                   \
    X(RESULT)                                                                                      \
    /* Supplied by the integrator: stg_register + STG_REGISTERS times the field */                 \
    X(REGISTERS)                                                                                   \
    /* What a model defines */                                                                     \
    X(RATE)         /* of the density and the face unknowns */                                     \
    X(VELOCITY)     /* b */                                                                        \
    X(UNKNOWNS)     /* b: the face unknowns, for the velocity in ARGUMENT */                       \
    X(MOMENTUM)     /* b: the momentum density along the frame */                                  \
    X(FACE_DENSITY) /* b; only where the model divides by it */                                    \
    X(THERMO)       /* the potential that drives the flow; 1 + b order / 2 + k: the pair means */  \
    X(INTERNAL)     /* the internal energy density */                                              \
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
    X(TRACER_SHARE) /* 2: the share of the variance */

#define STG_TERM_ENUMERATOR(name) STG_TERM_##name,
typedef enum {
    STG_TERMS(STG_TERM_ENUMERATOR) STG_TERM_COUNT
} stg_term;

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
