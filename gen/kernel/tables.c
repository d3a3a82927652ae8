/* A closure stands in where a stencil would cross a closed end. It takes the points nearest to that
 * end, as many as a one-sided stencil needs for the same order. */
#include "arrays.h"
#include "emit/layout.h"
#include "weights/numbers.h"

int tap_count(const array_stencil *s)
{
    return s->last - s->first + 1;
}

mpq_t *dense_weights(const array_stencil *s)
{
    mpq_t *weights = rationals_new(tap_count(s));
    for (int j = 0; j < s->exact.count; j++)
        mpq_set(weights[mpz_get_si(mpq_numref(s->exact.offsets[j])) - s->first],
                s->exact.weights[j]);
    return weights;
}

static int closure_points(const array_stencil *s)
{
    return s->exact.order ? s->exact.order + s->exact.derivative : s->exact.count;
}

static int closure_rows(const array_stencil *s, bool high)
{
    int rows = high ? s->last : -(s->first + s->wall_shift);
    return rows > 0 ? rows : 0;
}

int shortest_closed(const array_stencil *s)
{
    int rows = closure_rows(s, false) + closure_rows(s, true);
    if (rows == 0)
        return 0;
    return rows + s->wall_shift > closure_points(s) ? rows + s->wall_shift : closure_points(s);
}

static void add_closure(text *out, const array_stencil *s, bool high, real_type type)
{
    int points = closure_points(s), rows = closure_rows(s, high);
    if (rows == 0)
        return;
    mpq_t first, at;
    mpq_inits(first, at, NULL);
    text_add(out, "static const real %s_%s[] = {\n", s->name, high ? "high" : "low");
    for (int row = 0; row < rows; row++) {
        mpq_set_si(at, high ? points - rows + row : row + s->wall_shift, 1);
        mpq_add(at, at, s->exact.at);
        stencil closure = stencil_on_run(s->exact.derivative, points, first, at);
        text_add(out, "    /* On points 0 to %d, at ", points - 1);
        add_fraction(out, at);
        text_add(out, ". */\n");
        add_weights(out, points, closure.weights, type);
        stencil_free(&closure);
    }
    text_add(out, "};\n\n");
    mpq_clears(first, at, NULL);
}

void add_tables(text *out, const array_stencil *s, real_type type)
{
    mpq_t *weights = dense_weights(s);
    text_add(out, "/* On points %d to %d, at ", s->first, s->last);
    add_fraction(out, s->exact.at);
    text_add(out, ". */\nstatic const real %s_weights[] = {\n", s->name);
    add_weights(out, tap_count(s), weights, type);
    text_add(out, "};\n\n");
    rationals_free(weights, tap_count(s));
    add_closure(out, s, false, type);
    add_closure(out, s, true, type);

    text_add(out, "static const stencil %s = {\n", s->name);
    text_add(out, "    .derivative = %d,\n", s->exact.derivative);
    text_add(out, "    .first = %d,\n    .last = %d,\n", s->first, s->last);
    text_add(out, "    .weights = %s_weights,\n", s->name);
    text_add(out, "    .shortest = %d,\n", shortest_closed(s));
    text_add(out, "    .closure_points = %d,\n", closure_points(s));
    if (closure_rows(s, false))
        text_add(out, "    .low = %s_low,\n", s->name);
    if (closure_rows(s, true))
        text_add(out, "    .high = %s_high,\n", s->name);
    text_add(out, "};\n\n");
}
