#include "weights/matrix.h"

#include <stdlib.h>

#include "support.h"
#include "weights/weights.h"

matrix matrix_new(int rows, int columns)
{
    return (matrix){rows, columns, rationals_new(rows * columns)};
}

void matrix_free(matrix m)
{
    rationals_free(m.entries, m.rows * m.columns);
}

mpq_t *matrix_row(matrix m, int row)
{
    return m.entries + (ptrdiff_t)row * m.columns;
}

void matrix_transpose(matrix *m)
{
    matrix turned = matrix_new(m->columns, m->rows);
    for (int i = 0; i < m->rows; i++)
        for (int j = 0; j < m->columns; j++)
            mpq_swap(matrix_row(turned, j)[i], matrix_row(*m, i)[j]);
    matrix_free(*m);
    *m = turned;
}

void inner_product(mpq_t result, int count, mpq_t *a, mpq_t *b)
{
    mpq_t product;
    mpq_init(product);
    mpq_set_ui(result, 0, 1);
    for (int j = 0; j < count; j++)
        if (mpq_sgn(a[j]) && mpq_sgn(b[j])) {
            mpq_mul(product, a[j], b[j]);
            mpq_add(result, result, product);
        }
    mpq_clear(product);
}

void add_multiple(int count, mpq_t *sum, const mpq_t factor, mpq_t *term)
{
    mpq_t product;
    mpq_init(product);
    for (int j = 0; j < count; j++)
        if (mpq_sgn(term[j])) {
            mpq_mul(product, factor, term[j]);
            mpq_add(sum[j], sum[j], product);
        }
    mpq_clear(product);
}

matrix matrix_row_products(matrix a, matrix b)
{
    matrix products = matrix_new(a.rows, b.rows);
    for (int i = 0; i < a.rows; i++)
        for (int j = 0; j < b.rows; j++)
            inner_product(matrix_row(products, i)[j], a.columns, matrix_row(a, i),
                          matrix_row(b, j));
    return products;
}

/* Scales a row to integers without a common factor. Elimination among these needs one long
 * greatest common divisor for each row, where fractions would need some for each entry. */
static void make_whole(int count, mpq_t *row)
{
    mpz_t divisor, multiple;
    mpz_init(divisor);
    mpz_init_set_ui(multiple, 1);
    for (int j = 0; j < count; j++) {
        mpz_gcd(divisor, divisor, mpq_numref(row[j]));
        mpz_lcm(multiple, multiple, mpq_denref(row[j]));
    }
    for (int j = 0; j < count; j++)
        if (mpq_sgn(row[j])) {
            mpz_divexact(mpq_numref(row[j]), mpq_numref(row[j]), divisor);
            mpz_mul(mpq_numref(row[j]), mpq_numref(row[j]), multiple);
            mpz_divexact(mpq_numref(row[j]), mpq_numref(row[j]), mpq_denref(row[j]));
            mpz_set_ui(mpq_denref(row[j]), 1);
        }
    mpz_clears(divisor, multiple, NULL);
}

/* Makes row[column] zero. Both rows hold integers. */
static void eliminate(int count, mpq_t *row, mpq_t *pivot_row, int column)
{
    mpz_t factor;
    mpz_init_set(factor, mpq_numref(row[column]));
    for (int j = 0; j < count; j++) {
        mpz_mul(mpq_numref(row[j]), mpq_numref(row[j]), mpq_numref(pivot_row[column]));
        mpz_submul(mpq_numref(row[j]), factor, mpq_numref(pivot_row[j]));
    }
    mpz_clear(factor);
    make_whole(count, row);
}

/* Gauss-Jordan elimination. Returns the rank, and the column of each row's pivot. */
static int reduce(matrix m, int *pivots)
{
    int rank = 0;
    for (int i = 0; i < m.rows; i++)
        make_whole(m.columns, matrix_row(m, i));
    for (int column = 0; column < m.columns; column++) {
        int found = rank;
        while (found < m.rows && !mpq_sgn(matrix_row(m, found)[column]))
            found++;
        if (found == m.rows)
            continue;
        for (int j = 0; j < m.columns; j++)
            mpq_swap(matrix_row(m, rank)[j], matrix_row(m, found)[j]);
        for (int i = 0; i < m.rows; i++)
            if (i != rank && mpq_sgn(matrix_row(m, i)[column]))
                eliminate(m.columns, matrix_row(m, i), matrix_row(m, rank), column);
        pivots[rank++] = column;
    }
    return rank;
}

matrix matrix_null_space(matrix m)
{
    int *pivots = allocate((size_t)m.columns, sizeof *pivots);
    int rank = reduce(m, pivots), passed = 0;
    matrix basis = matrix_new(m.columns - rank, m.columns);
    for (int column = 0; column < m.columns; column++) {
        if (passed < rank && pivots[passed] == column) {
            passed++;
            continue;
        }
        mpq_t *vector = matrix_row(basis, column - passed);
        mpq_set_si(vector[column], -1, 1);
        for (int i = 0; i < passed; i++)
            mpq_div(vector[pivots[i]], matrix_row(m, i)[column], matrix_row(m, i)[pivots[i]]);
        make_whole(m.columns, vector);
    }
    free(pivots);
    return basis;
}
