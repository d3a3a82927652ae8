/* A program's operators that read other cells. */
#ifndef GEN_LANGUAGE_NEIGHBOURS_H
#define GEN_LANGUAGE_NEIGHBOURS_H

#include "language/values.h"

enum {
    MAX_STENCIL_ORDER = 64,
    MAX_STENCIL_DERIVATIVE = 64
};

typedef struct {
    int axis, derivative, order;
    bool staggered;
    mpq_srcptr band;
} stencil_request;

value stencil_value(scope *s, const token *at, value v, stencil_request wanted);
value laplacian_value(scope *s, const token *at, value v, stencil_request wanted);
value neighbour_value(scope *s, const token *at, value v, int axis, int cells);

#endif
