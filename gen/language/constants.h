/* Arithmetic on a program's constants. It is exact where the result is a fraction of some thousand
 * digits or fewer; otherwise it is carried far beyond any type's precision. */
#ifndef GEN_LANGUAGE_CONSTANTS_H
#define GEN_LANGUAGE_CONSTANTS_H

#include <gmp.h>

typedef enum {
    CONSTANT_ADD,
    CONSTANT_SUBTRACT,
    CONSTANT_MULTIPLY,
    CONSTANT_DIVIDE,
    CONSTANT_POWER,
    CONSTANT_SQRT,
    CONSTANT_EXP,
    CONSTANT_LOG,
    CONSTANT_SIN,
    CONSTANT_COS,
    CONSTANT_TANH,
    CONSTANT_FLOOR,
    CONSTANT_PI
} constant_operation;

/* Operands that it does not need may be NULL. Returns NULL, or why there is no result. */
const char *compute_constant(constant_operation op, mpq_t result, mpq_srcptr a, mpq_srcptr b);

#endif
