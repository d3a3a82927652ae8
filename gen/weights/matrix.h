/* Small dense matrices of rationals. */
#ifndef GEN_WEIGHTS_MATRIX_H
#define GEN_WEIGHTS_MATRIX_H

#include <gmp.h>

typedef struct {
    int rows, columns;
    mpq_t *entries; /* row after row */
} matrix;

/* Full of zeros. */
matrix matrix_new(int rows, int columns);
void matrix_free(matrix m);

mpq_t *matrix_row(matrix m, int row);

/* Replaces the matrix by its transpose. */
void matrix_transpose(matrix *m);

/* Entry (i, j) is the inner product of row i of `a` and row j of `b`. */
matrix matrix_row_products(matrix a, matrix b);

/* Rows of integers that span all that is orthogonal to the rows of `m`, which is overwritten. Only
 * the last of them can end in a number other than 0. */
matrix matrix_null_space(matrix m);

void inner_product(mpq_t result, int count, mpq_t *a, mpq_t *b);

/* sum += factor * term */
void add_multiple(int count, mpq_t *sum, const mpq_t factor, mpq_t *term);

#endif
