/* The contract between generated kernels and the sweep that runs them. A kernel is a list of
 * passes, and a pass is one loop nest; the sweep owns tiles, threads and storage.
 *
 * Both see every grid as three-dimensional: x runs along the vectors, z is the grid's last axis,
 * which the sweep travels along layer by layer, and y is the middle axis of a 3D grid. */
#ifndef STG_KERNEL_H
#define STG_KERNEL_H

#include "lib/terms.h"

#include <stdbool.h>
#include <stddef.h>

/* What one call of a pass works on. */
typedef struct {
    ptrdiff_t first[3], end[3];  /* x starts on a whole vector, and may be overrun up to the next */
    double *const *const *layer; /* [slot][z] points at x = y = 0, aligned to a vector */
    const ptrdiff_t *pitch;      /* [slot]: the distance between rows within a layer */
    const double *parameter;     /* by stg_parameter */
    const double *coefficient;   /* of this use of a stepping kernel */
    void *sink;                  /* where a reduction accumulates */
    unsigned streaming;          /* a bit for each output that may bypass the caches */
    /* Layers that are needed soon. Fetching a few in each iteration hides memory behind work. */
    const double *const *ahead;
    ptrdiff_t ahead_count, ahead_pitch;
    /* For `run_edge`: stencil k at this span's point i, x fastest, is [k * stencil_pitch + i].
     * Rows count as whole vectors. */
    const double *stencils;
    ptrdiff_t stencil_pitch;
    const void *context; /* for the passes that the solver supplies */
} stg_span;

typedef struct {
    stg_term term;
    int index;
    int reach[3]; /* how far from its own cell the pass reads this slot */
    /* Of an input, as numbers of slots: */
    int free_for;   /* the first output that is stored after it has been read for the last time */
    int feeds_only; /* the one output that depends on it, or 0 if several do */
    /* Of an output: a bit for each axis along which its unused entry at a wall has to be 0. */
    unsigned cleared;
} stg_slot;

/* D+, D-, I+ or I- of an input. */
typedef struct {
    int slot, axis;
    bool derivative, to_faces;
} stg_stencil_use;

typedef struct {
    void (*run)(const stg_span *span); /* NULL if `run_edge` has to serve everywhere */
    void (*run_unrolled)(const stg_span *span);
    int layers;          /* that the latter does at once */
    int inputs, outputs; /* the slots, in this order */
    int flops, cost;     /* per cell; the cost counts instructions */
    bool streams;        /* whether it heeds `streaming`, with 64-byte vectors */
    const stg_slot *slot;
    /* Near a wall the stencils are worked out first, and this does the rest of the arithmetic. */
    void (*run_edge)(const stg_span *span);
    int stencils;
    const stg_stencil_use *stencil;
} stg_pass;

typedef struct stg_kernel {
    stg_term term;        /* what it computes */
    unsigned models;      /* a bit for each stg_model that it serves */
    unsigned forms;       /* and for each stg_form */
    const char *equation; /* the state equation that it needs, or "" */
    int results, temporaries, passes;
    const stg_pass *pass; /* NULL ends a table of kernels */
} stg_kernel;

extern const stg_kernel stg_stepping_kernels[];

#endif
