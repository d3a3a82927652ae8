/* What the generator made for each order in this build. */
#ifndef STG_ORDERS_H
#define STG_ORDERS_H

#include "lib/mesh.h"
#include "lib/terms.h"
#include "stagger.h"

typedef struct {
    int order;
    const double *alpha, *beta; /* order / 2 derivative and interpolation weights, nearest first */
    const struct stg_kernel *kernels[3][2];      /* [dim - 1][curvilinear] */
    const stg_wall_weights *walls;               /* NULL if the order has no closures */
    const struct closed_stencil *closures[2][2]; /* for vectors: [derivative][to faces] */
} stg_order;

/* Ascending, and ended by NULL. */
extern const stg_order *const stg_orders[];

/* The message for a valid order that was not built names the `make` line that builds it. */
stg_status stg_order_find(int order, const stg_order **found, stg_error *error);

#endif
