#include "weights/blind.h"

#include "support.h"
#include "weights/closure.h"
#include "weights/matrix.h"
#include "weights/stencil.h"

#include <math.h>
#include <stdlib.h>

enum {
    FACES = 64
};

/* With zeros beyond the last face, which the pattern has long stopped feeling. */
static matrix derivative_of_first_faces(const wall_closure *wall)
{
    matrix m = matrix_new(FACES - 1, FACES);
    stencil interior = stencil_of_order(1, wall->order, STAGGERED);
    for (int row = 0; row < m.rows; row++) {
        for (int face = 0; face < m.columns; face++) {
            const int tap = face - row + wall->order / 2 - 1;
            if (row < wall->width && face < wall->points)
                mpq_set(matrix_row(m, row)[face], wall->rows[1][0][row * wall->points + face]);
            else if (row >= wall->width && tap >= 0 && tap < wall->order)
                mpq_set(matrix_row(m, row)[face], interior.weights[tap]);
        }
    }
    stencil_free(&interior);
    return m;
}

mpq_t *blind_pattern(int order, int *width)
{
    const wall_closure *wall = wall_closure_of(order);
    const matrix derivative = derivative_of_first_faces(wall), null = matrix_null_space(derivative);
    if (null.rows != 1)
        fail(EXIT_FAILURE, "the closure of order %d has %d blind patterns", order, null.rows);
    for (int i = FACES - 1; i >= 0; i--)
        mpq_div(null.entries[i], null.entries[i], null.entries[0]);
    int n = FACES;
    while (fabs(mpq_get_d(null.entries[n - 1])) < 0x1p-56)
        n--;
    *width = n;
    mpq_t *z = rationals_new(2 * n), norm;
    mpq_init(norm);
    for (int i = 0; i < n; i++) {
        mpq_set(z[i], null.entries[i]);
        mpq_set(z[n + i], z[i]);
        if (i < wall->width)
            mpq_mul(z[n + i], z[i], wall->face_weights[i]);
    }
    inner_product(norm, n, z, z + n);
    for (int i = 0; i < n; i++)
        mpq_div(z[n + i], z[n + i], norm);
    mpq_clear(norm);
    matrix_free(derivative);
    matrix_free(null);
    return z;
}
