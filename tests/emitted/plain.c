#include "plain.h"

#include <math.h>
#include <stdlib.h>

/* Fornberg, Math. Comp. 51 (1988) 699, for the derivative at 0. */
static void fornberg(int derivative, int count, const double *x, double *weights)
{
    double c[PLAIN_POINTS][PLAIN_POINTS + 1], previous = 1; /* c[j][m + 1] is for derivative m */
    for (int j = 0; j < count; j++)
        for (int m = -1; m <= derivative; m++)
            c[j][m + 1] = j == 0 && m == 0;
    for (int i = 1; i < count; i++) {
        double product = 1;
        for (int j = 0; j < i; j++)
            product *= x[i] - x[j];
        for (int m = derivative; m >= 0; m--)
            c[i][m + 1] = previous / product * (m * c[i - 1][m] - x[i - 1] * c[i - 1][m + 1]);
        for (int j = 0; j < i; j++)
            for (int m = derivative; m >= 0; m--)
                c[j][m + 1] = (x[i] * c[j][m + 1] - m * c[j][m]) / (x[i] - x[j]);
        previous = product;
    }
    for (int j = 0; j < count; j++)
        weights[j] = c[j][derivative + 1];
}

static bool is_closed(int ends, int side)
{
    return ends == CLOSED || ends == CLOSED_LOW + side;
}

static bool is_mirror(int ends, int side)
{
    return (ends & (MIRROR_LOW + side)) == MIRROR_LOW + side;
}

static bool has_lowest_face(bool faces, int ends)
{
    return faces && (is_closed(ends, 0) || is_mirror(ends, 0));
}

ptrdiff_t plain_count(size_t cells, bool faces, int ends)
{
    return (ptrdiff_t)cells + has_lowest_face(faces, ends);
}

static double first_position(bool faces, int ends)
{
    return has_lowest_face(faces, ends) ? -0.5 : faces ? 0.5 : 0;
}

/* `place` is the output's position, counted in entries of the input. */
static void fill_row(plain_row *row, const plain_stencil *s, double place, ptrdiff_t length,
                     int ends)
{
    bool below = is_closed(ends, 0) && place + s->offsets[0] < 0;
    bool above = is_closed(ends, 1) && place + s->offsets[s->count - 1] > (double)length - 1;
    double distances[PLAIN_POINTS];
    row->count = below || above ? s->order + s->derivative : s->count;
    for (int j = 0; j < row->count; j++) {
        ptrdiff_t i = below ? j : above ? length - row->count + j : lround(place + s->offsets[j]);
        distances[j] = (double)i - place - s->at;
        row->index[j] = ends == PERIODIC ? (i % length + length) % length : i;
    }
    fornberg(s->derivative, row->count, distances, row->weight);
}

/* Gives the half of the doubled grid that lies beyond a mirror to the entries that it shows. */
static void fold_row(plain_row *row, size_t cells, int ends, bool from_faces)
{
    const double mirrors[2] = {-0.5, (double)cells - 0.5}, first = first_position(from_faces, ends);
    for (int j = 0; j < row->count; j++) {
        const double position = first + (double)row->index[j];
        const int side = position > mirrors[1];
        if (!is_mirror(ends, side) || (!side && position >= mirrors[0]))
            continue;
        row->index[j] = lround(2 * mirrors[side] - position - first);
        if (from_faces != !!(ends & OPPOSITE_LOW << side))
            row->weight[j] = -row->weight[j];
    }
}

static bool is_too_short(const plain_stencil *s, size_t cells, int ends, bool from_faces,
                         bool to_faces)
{
    const double reach = fmax(-s->offsets[0], s->offsets[s->count - 1]);
    if (is_mirror(ends, 0) || is_mirror(ends, 1))
        return (double)cells <= ceil(reach);
    return (is_closed(ends, 0) || is_closed(ends, 1)) && (to_faces || reach >= 1) &&
           plain_count(cells, from_faces, ends) < s->order + s->derivative;
}

plain_row *plain_rows(const plain_stencil *s, size_t cells, int ends, bool from_faces,
                      bool to_faces)
{
    ptrdiff_t count = plain_count(cells, to_faces, ends);
    ptrdiff_t length = plain_count(cells, from_faces, ends);
    double shift = first_position(to_faces, ends) - first_position(from_faces, ends);
    if (is_too_short(s, cells, ends, from_faces, to_faces))
        return NULL;
    plain_row *rows = malloc((size_t)count * sizeof *rows);
    if (!rows)
        abort();
    for (ptrdiff_t i = 0; i < count; i++) {
        fill_row(&rows[i], s, (double)i + shift, length, ends);
        fold_row(&rows[i], cells, ends, from_faces);
    }
    return rows;
}
