#include "weights/line.h"

#include "weights/band.h"
#include "weights/closure.h"
#include "weights/numbers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Entry 0 of the input is the one at or just above the output, less `back` cells. */
static void count_from_output(stencil *s, int back)
{
    mpq_t origin;
    mpq_init(origin);
    mpq_set(origin, s->offsets[0]);
    mpz_fdiv_r(mpq_numref(origin), mpq_numref(origin), mpq_denref(origin));
    mpz_submul_ui(mpq_numref(origin), mpq_denref(origin), (unsigned long)back);
    mpq_sub(s->at, s->at, origin);
    for (int j = 0; j < s->count; j++) {
        mpq_sub(s->offsets[j], s->offsets[j], origin);
        if (!is_integer(s->offsets[j]))
            fail(EXIT_USAGE, "a kernel's offsets must be whole cells apart");
        if (mpz_cmpabs_ui(mpq_numref(s->offsets[j]), MAX_OFFSET) > 0)
            fail(EXIT_USAGE, "a kernel's stencil may reach at most %d cells", MAX_OFFSET);
    }
    mpq_clear(origin);
}

static int offset_of(const stencil *s, int j)
{
    return (int)mpz_get_si(mpq_numref(s->offsets[j]));
}

line_stencil *line_new(const char *name, stencil exact, line_move move)
{
    count_from_output(&exact, move == TO_FACES_OF_CELLS);
    line_stencil *line = allocate(1, sizeof *line);
    *line = (line_stencil){.exact = exact, .move = move, .first = MAX_OFFSET, .last = -MAX_OFFSET};
    snprintf(line->name, sizeof line->name, "%s", name);
    for (int j = 0; j < exact.count; j++) {
        line->first = -larger(-line->first, -offset_of(&exact, j));
        line->last = larger(line->last, offset_of(&exact, j));
    }
    line->weights = rationals_new(line_taps(line));
    for (int j = 0; j < exact.count; j++)
        mpq_set(line->weights[offset_of(&exact, j) - line->first], exact.weights[j]);
    return line;
}

static stencil_shape shape_of(line_move move)
{
    return move == IN_PLACE ? CENTRED : STAGGERED;
}

static bool is_fitted(int derivative, int order, line_move move, mpq_srcptr band)
{
    return band && band_matters(derivative, order, shape_of(move));
}

const char *line_name(char name[LINE_NAME_SIZE], int derivative, int order, line_move move,
                      mpq_srcptr band)
{
    static const char *const targets[] = {"", "_to_faces", "_to_centres"};
    text ending = {0};
    if (is_fitted(derivative, order, move, band)) {
        text_add(&ending, "_band");
        add_decimal(&ending, band, TYPE_DOUBLE);
    }
    snprintf(name, LINE_NAME_SIZE, "d%d_order%d%s%s", derivative, order, targets[move],
             text_string(&ending));
    text_free(&ending);
    char *point = strchr(name, '.');
    if (point)
        *point = '_';
    return name;
}

line_stencil *line_of_order(int derivative, int order, line_move move, mpq_srcptr band)
{
    char name[LINE_NAME_SIZE];
    line_name(name, derivative, order, move, band);
    if (!is_fitted(derivative, order, move, band))
        return line_new(name, stencil_of_order(derivative, order, shape_of(move)), move);
    line_stencil *line =
        line_new(name, stencil_for_band(derivative, order, shape_of(move), band), move);
    line->is_fitted = true;
    line->exact.order = order;
    return line;
}

void line_free(line_stencil *line)
{
    for (line_closure *c = line->closure; c < line->closure + CLOSURE_KINDS; c++) {
        if (c->exists) {
            rationals_free(c->low.weights, c->low.rows * c->low.points);
            rationals_free(c->high.weights, c->high.rows * c->high.points);
        }
    }
    rationals_free(line->weights, line_taps(line));
    stencil_free(&line->exact);
    free(line);
}

int line_taps(const line_stencil *line)
{
    return line->last - line->first + 1;
}

bool line_is_closed(const line_stencil *line)
{
    return line->closure[BY_PARTS].exists || line->closure[ONE_SIDED].exists;
}

/* Counting inputs from the first that the end reads, its first output has the index `start`. */
static line_end one_sided_end(const stencil *s, int rows, int points, int start)
{
    const line_end end = {rows, points, rationals_new(rows * points)};
    mpq_t first, at;
    mpq_inits(first, at, NULL);
    for (int row = 0; row < rows; row++) {
        mpq_set_si(at, start + row, 1);
        mpq_add(at, at, s->at);
        stencil sided = stencil_on_run(s->derivative, points, first, at);
        for (int j = 0; j < points; j++)
            mpq_set(end.weights[row * points + j], sided.weights[j]);
        stencil_free(&sided);
    }
    mpq_clears(first, at, NULL);
    return end;
}

/* Each takes the points nearest to its end, as many as the order needs without symmetry. */
void line_close_one_sided(line_stencil *line)
{
    const stencil *s = &line->exact;
    const int points = s->order ? s->order + s->derivative : s->count;
    const int start = (line->move == TO_CENTRES_OF_CELLS) - (line->move == TO_FACES_OF_CELLS);
    const int low = larger(0, -(line->first + start)), high = larger(0, line->last);
    line->closure[ONE_SIDED] =
        (line_closure){.exists = true,
                       .shortest = low + high ? larger(low + high + start, points) : 0,
                       .low = one_sided_end(s, low, points, start),
                       .high = one_sided_end(s, high, points, points - high)};
}

void line_close_by_parts(line_stencil *line)
{
    const stencil *s = &line->exact;
    if (line->move == IN_PLACE || line->is_fitted || s->derivative > 1 || s->order > MAX_WALL_ORDER)
        return;
    const wall_closure *wall = wall_closure_of(s->order);
    const int count = wall->width * wall->points;
    const line_end low = {wall->width, wall->points, rationals_new(count)};
    const line_end high = {wall->width, wall->points, rationals_new(count)};
    for (int i = 0; i < count; i++) {
        mpq_set(low.weights[i], wall->rows[s->derivative][line->move == TO_FACES_OF_CELLS][i]);
        (s->derivative ? mpq_neg : mpq_set)(high.weights[count - 1 - i], low.weights[i]);
    }
    line->closure[BY_PARTS] = (line_closure){true, 2 * wall->width, low, high};
}

static void divide_all(mpq_t *numbers, int count, const mpq_t divisor)
{
    for (int i = 0; i < count; i++)
        mpq_div(numbers[i], numbers[i], divisor);
}

line_stencil *line_with_unit_weight(const line_stencil *line)
{
    line_stencil *unit = line_of_order(line->exact.derivative, line->exact.order, line->move, NULL);
    for (int j = 0; j < line_taps(line); j++)
        mpq_set(unit->weights[j], line->weights[j]);
    unit->is_fitted = line->is_fitted;
    line_close_by_parts(unit);
    unit->is_unit = true;
    snprintf(unit->name, sizeof unit->name, "unit_%.50s", line->name);
    const line_closure *c = &unit->closure[BY_PARTS];
    mpq_srcptr innermost = line->weights[line_taps(line) / 2];
    divide_all(unit->weights, line_taps(unit), innermost);
    divide_all(c->low.weights, c->low.rows * c->low.points, innermost);
    divide_all(c->high.weights, c->high.rows * c->high.points, innermost);
    return unit;
}
