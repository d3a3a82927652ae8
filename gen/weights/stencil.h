/* A stencil: its points, its exact weights and its error. A request that has no answer ends the
 * program with EXIT_USAGE. */
#ifndef GEN_WEIGHTS_STENCIL_H
#define GEN_WEIGHTS_STENCIL_H

#include "weights/weights.h"

enum {
    MAX_POINTS = 1024
};

typedef struct {
    int derivative, count;
    mpq_t *offsets, *weights;
    mpq_t at;    /* where the derivative is taken */
    int order;   /* the true one; 0 if there is no error */
    mpq_t error; /* the coefficient of h^order f^(derivative + order) */
} stencil;

typedef enum {
    CENTRED,
    STAGGERED,
    FORWARD,
    BACKWARD
} stencil_shape;

/* The narrowest stencil of that shape and order, about 0, with ascending offsets. */
stencil stencil_of_order(int derivative, int order, stencil_shape shape);

/* On the points first, first + 1, ... */
stencil stencil_on_run(int derivative, int count, const mpq_t first, const mpq_t at);

stencil stencil_on_offsets(int derivative, int count, mpq_t *offsets, const mpq_t at);
void stencil_free(stencil *s);

#endif
