/* Emits the operators on plain arrays. */
#ifndef GEN_KERNEL_ARRAYS_H
#define GEN_KERNEL_ARRAYS_H

#include "emit/request.h"
#include "operators.h"

void emit_array_operator(kernel_files *files, const request *r, const array_operator *op);

/* tables.c: the weights of a stencil and of its closures. */
void add_tables(text *out, const array_stencil *s, real_type type);
int shortest_closed(const array_stencil *s);

/* Its weights from offset s->first to s->last, with 0 in any gaps. */
mpq_t *dense_weights(const array_stencil *s);
int tap_count(const array_stencil *s);

/* passes.c: the unrolled kernels, for one row and for rows_per_pass() rows. */
void add_kernels(text *out, const array_operator *op);
void add_kernel_name(text *out, const array_stencil *s, unsigned axes, int rows);
int rows_per_pass(int dim);
unsigned kernel_axes(const array_output *output);

static inline char axis_constant(int axis)
{
    return "XYZ"[axis];
}

#endif
