/* The closures that `stagger-gen weights --closure` prints sum by parts, are exact for their
 * powers, and keep the time step. Everything is checked from its output, with none of its code. */
#include <stdio.h> /* first, or gmp.h leaves out what reads files */

#include <gmp.h>
#include <math.h>
#include <stdlib.h>

#include "support/testing.h"

enum {
    WIDEST = 22,
    MOST = 28,
    CELLS = 100
};

typedef struct {
    int order, width, points;
    mpq_t quadrature[2][WIDEST]; /* of the centres, and of the faces */
    mpq_t extrapolation[MOST];
    mpq_t rows[2][2][WIDEST][MOST]; /* [derivative][to faces] */
} closure;

static closure closures[6];

static void read_numbers(FILE *output, int count, mpq_t *values)
{
    assert_true(fscanf(output, " #%*[^\n]") >= 0);
    for (int j = 0; j < count; j++) {
        mpq_init(values[j]);
        assert_int_equal(gmp_fscanf(output, "%Qd", values[j]), 1);
    }
}

static int read_closures(void **state)
{
    (void)state;
    static const int widths[] = {2, 4, 6, 10, 14, 22};
    for (int i = 0; i < 6; i++) {
        closure *c = &closures[i];
        c->order = 2 * i + 2;
        c->width = widths[i];
        c->points = widths[i] + i + 1;
        char command[99];
        snprintf(command, sizeof command,
                 "\"$STAGGER_GEN\" weights --closure --order %d --format fraction", c->order);
        FILE *output = popen(command, "r");
        assert_non_null(output);
        read_numbers(output, c->width, c->quadrature[1]);
        read_numbers(output, c->width, c->quadrature[0]);
        read_numbers(output, c->points, c->extrapolation);
        for (int row = 0; row < 4 * c->width; row++)
            read_numbers(output, c->points,
                         c->rows[row / c->width / 2][row / c->width % 2][row % c->width]);
        assert_int_equal(fscanf(output, " %*c"), EOF);
        assert_int_equal(pclose(output), 0);
    }
    return 0;
}

/* Multiplies by the position of a face or centre, to a power. */
static void times_position(mpq_t value, int index, int at_face, int power)
{
    for (int k = 0; k < power; k++) {
        mpz_mul_si(mpq_numref(value), mpq_numref(value), 2 * index + !at_face);
        mpz_mul_si(mpq_denref(value), mpq_denref(value), 2);
    }
    mpq_canonicalize(value);
}

static void check_power(int points, mpq_t *row, int derivative, int to_faces, int index, int power)
{
    mpq_t rest, term;
    mpq_inits(rest, term, NULL);
    mpq_set_si(rest, derivative ? power : 1, 1);
    times_position(rest, index, to_faces, power - derivative);
    for (int m = 0; m < points; m++) {
        mpq_set(term, row[m]);
        times_position(term, m, !to_faces, power);
        mpq_sub(rest, rest, term);
    }
    assert_int_equal(mpq_sgn(rest), 0);
    mpq_clears(rest, term, NULL);
}

static void test_powers_are_exact(void **state)
{
    (void)state;
    for (closure *c = closures; c < closures + 6; c++)
        for (int power = 0; power <= c->order / 2; power++) {
            check_power(c->points, c->extrapolation, 0, 1, 0, power);
            for (int n = 0; n < c->width; n++) {
                check_power(c->points, c->rows[1][1][n], 1, 1, n, power);
                if (power > 0)
                    check_power(c->points, c->rows[1][0][n], 1, 0, n, power);
                for (int to_faces = 0; to_faces < 2 && power < c->order / 2; to_faces++)
                    check_power(c->points, c->rows[0][to_faces][n], 0, to_faces, n, power);
            }
        }
}

/* The interior's entry for a face and a centre, from the closed form of the Lagrange weights. */
static void set_interior(mpq_t entry, int order, int derivative, int face, int centre)
{
    int k = 2 * (centre - face) + 1;
    mpq_set_si(entry, abs(k) < order, derivative ? 1 : 2);
    mpz_mul_si(mpq_denref(entry), mpq_denref(entry), derivative ? k : 1);
    for (int m = 1; m < order; m += 2)
        if (m != abs(k)) {
            mpz_mul_si(mpq_numref(entry), mpq_numref(entry), (long)m * m);
            mpz_mul_si(mpq_denref(entry), mpq_denref(entry), m * m - k * k);
        }
    mpq_canonicalize(entry);
}

/* The entry of Wf I+ or Wf D+, as the forward stencil has it or as the backward one implies. */
static void set_weighted(mpq_t entry, closure *c, int derivative, int forward, int face, int centre)
{
    int row = forward ? face : centre, column = forward ? centre : face;
    set_interior(entry, c->order, derivative, face, centre);
    if (row >= c->width || column >= c->points)
        return;
    mpq_mul(entry, c->rows[derivative][forward][row][column], c->quadrature[forward][row]);
    if (derivative && !forward)
        mpq_neg(entry, entry);
}

static void test_backward_stencils_are_the_adjoints(void **state)
{
    (void)state;
    mpq_t forward, backward;
    mpq_inits(forward, backward, NULL);
    for (closure *c = closures; c < closures + 6; c++)
        for (int derivative = 0; derivative < 2; derivative++)
            for (int face = 0; face < c->points; face++)
                for (int centre = 0; centre < c->points; centre++) {
                    set_weighted(forward, c, derivative, 1, face, centre);
                    set_weighted(backward, c, derivative, 0, face, centre);
                    assert_true(mpq_equal(forward, backward));
                }
    mpq_clears(forward, backward, NULL);
}

static double quadrature_at(closure *c, int at_face, int index)
{
    int from_wall = index < CELLS / 2 ? index : CELLS - 1 + at_face - index;
    return from_wall < c->width ? mpq_get_d(c->quadrature[at_face][from_wall]) : 1;
}

/* Wf^(1/2) D+ Wc^(-1/2) between two walls, whose singular values are the frequencies. */
static void fill_gradient(double gradient[CELLS + 1][CELLS], closure *c)
{
    mpq_t entry;
    mpq_init(entry);
    for (int face = 0; face <= CELLS / 2; face++)
        for (int centre = 0; centre < CELLS; centre++) {
            set_weighted(entry, c, 1, 1, face, centre);
            double scale = sqrt(quadrature_at(c, 1, face) * quadrature_at(c, 0, centre));
            gradient[face][centre] = mpq_get_d(entry) / scale;
            gradient[CELLS - face][CELLS - 1 - centre] = -mpq_get_d(entry) / scale;
        }
    mpq_clear(entry);
}

static double largest_singular_value(double gradient[CELLS + 1][CELLS])
{
    double mode[CELLS] = {1}, square = 0;
    for (int turn = 0; turn < 500; turn++) {
        double next[CELLS] = {0};
        for (int face = 0; face <= CELLS; face++) {
            double slope = 0;
            for (int centre = 0; centre < CELLS; centre++)
                slope += gradient[face][centre] * mode[centre];
            for (int centre = 0; centre < CELLS; centre++)
                next[centre] += gradient[face][centre] * slope;
        }
        square = 0;
        for (int centre = 0; centre < CELLS; centre++)
            square = hypot(square, next[centre]);
        for (int centre = 0; centre < CELLS; centre++)
            mode[centre] = next[centre] / square;
    }
    return sqrt(square);
}

static void test_frequencies_and_weights_are_those_of_the_manual(void **state)
{
    (void)state;
    static const double ratios[] = {1.04, 1.04, 1.05, 1.01, 1.04, 1.01};
    static const double smallest[] = {0.35, 0.37, 0.36, 0.35, 0.33, 0.34};
    static double gradient[CELLS + 1][CELLS];
    for (int i = 0; i < 6; i++) {
        double periodic = 0, least = 1;
        fill_gradient(gradient, &closures[i]);
        for (int j = 0; j < CELLS; j++) {
            periodic += fabs(gradient[CELLS / 2][j]);
            least = fmin(
                least, fmin(quadrature_at(&closures[i], 0, j), quadrature_at(&closures[i], 1, j)));
        }
        assert_int_equal(lround(100 * largest_singular_value(gradient) / periodic),
                         lround(100 * ratios[i]));
        assert_int_equal(lround(100 * least), lround(100 * smallest[i]));
    }
}

/* The conditions leave freedom. These values come from solving them all at once for the shortest
 * departure, in another program. */
static void test_the_solution_is_the_nearest(void **state)
{
    (void)state;
    static const double wall_weights[] = {0.35,
                                          0.3749610360168891,
                                          0.3587973638400608,
                                          0.34640663742738786,
                                          0.33490646478867625,
                                          0.3365549308188233};
    for (int i = 0; i < 6; i++)
        assert_true(fabs(mpq_get_d(closures[i].quadrature[1][0]) - wall_weights[i]) < 1e-15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_powers_are_exact),
        cmocka_unit_test(test_backward_stencils_are_the_adjoints),
        cmocka_unit_test(test_frequencies_and_weights_are_those_of_the_manual),
        cmocka_unit_test(test_the_solution_is_the_nearest),
    };
    return cmocka_run_group_tests(tests, read_closures, NULL);
}
