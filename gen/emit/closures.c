#include "emit/closures.h"

#include "emit/layout.h"
#include "weights/numbers.h"

#include <math.h>

static const char *const kinds[CLOSURE_KINDS] = {"by_parts", "one_sided"};

void add_numbers(text *out, int count, mpq_t *numbers, real_type type)
{
    text words = {0}, lines = {0};
    for (int i = 0; i < count; i++) {
        if (isinf(round_to_type(numbers[i], type)))
            fail(EXIT_USAGE, "a weight overflows the type; lower the order or the derivative");
        add_literal(&words, numbers[i], type);
        text_add(&words, ", ");
    }
    text_add(&lines, "   ");
    add_words(&lines, "   ", text_string(&words));
    text_add(out, "%s\n", lines.data);
    text_free(&words);
    text_free(&lines);
}

static void add_weights_of_end(text *out, const line_end *end, real_type type)
{
    mpq_t *column = rationals_new(end->rows);
    for (int point = 0; point < end->points; point++) {
        for (int row = 0; row < end->rows; row++) {
            mpq_t *weights = end->weights + row * end->points;
            mpq_set(column[row], weights[point]);
            for (int other = 1; point == 0 && other < end->points; other++)
                mpq_add(column[row], column[row], weights[other]);
        }
        add_numbers(out, end->rows, column, type);
    }
    rationals_free(column, end->rows);
}

/* Adds the end's table to `out`, and its description to `entry`. */
static void add_end(text *out, text *entry, const char *name, const line_end *end, real_type type)
{
    text_add(entry, ",\n     {%d, %d, %s%s}", end->rows, end->points, end->rows ? name : "NULL",
             end->rows ? " + VEC_WIDTH" : "");
    if (!end->rows)
        return;
    text_add(out, "static const real %s[%d + 2 * VEC_WIDTH] = {[VEC_WIDTH] =\n", name,
             end->rows * end->points);
    add_weights_of_end(out, end, type);
    text_add(out, "};\n\n");
}

void add_closure_tables(text *out, const line_stencil *line, real_type type)
{
    text entries = {0};
    for (int kind = 0; kind < CLOSURE_KINDS; kind++) {
        const line_closure *c = &line->closure[kind];
        text_add(&entries, "    {%d", c->exists ? c->shortest : -1);
        for (int high = 0; high < 2; high++) {
            text name = {0};
            text_add(&name, "%s_%s_%s", line->name, kinds[kind], high ? "high" : "low");
            add_end(out, &entries, name.data, high ? &c->high : &c->low, type);
            text_free(&name);
        }
        text_add(&entries, "},\n");
    }
    text_add(out, "static const closed_stencil %s = {%d, %d, {\n%s}};\n\n", line->name,
             line->move == TO_CENTRES_OF_CELLS, line->move == TO_FACES_OF_CELLS, entries.data);
    text_free(&entries);
}
