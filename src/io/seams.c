#include "io/seams.h"

#include "io/text.h"
#include "lib/status.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

stg_seams stg_seams_start(int dim, const size_t nodes[3])
{
    return (stg_seams){.dim = dim, .nodes = {nodes[0], nodes[1], nodes[2]}};
}

void stg_seams_free(stg_seams *seams)
{
    free(seams->kept);
    seams->kept = NULL;
}

static void add_shift(stg_seam *seam, const int axes[3], const stg_piece *piece, size_t n,
                      double partner)
{
    stg_seam_point point = {.shift = piece->values[n] - partner};
    stg_piece_index(piece, axes, n, point.node);
    if (seam->count == 0)
        *seam = (stg_seam){.first = point.shift, .least = point, .most = point};
    seam->excess += point.shift - seam->first;
    seam->count++;
    if (point.shift < seam->least.shift)
        seam->least = point;
    if (point.shift > seam->most.shift)
        seam->most = point;
}

/* Keeps row r if it is at position 0 of `length`, and compares it with the kept one at the last. */
static void match_row(stg_seam *seam, const int axes[3], const stg_piece *piece, size_t r,
                      size_t position, size_t length, double *kept)
{
    if (position == 0)
        memcpy(kept, piece->values + r * piece->width, piece->width * sizeof *kept);
    else if (position == length - 1)
        for (size_t i = 0; i < piece->width; i++)
            add_shift(seam, axes, piece, r * piece->width + i, kept[i]);
}

stg_status stg_seams_add(stg_seams *seams, int coordinate, const int axes[3],
                         const stg_piece *piece, stg_error *error)
{
    const size_t width = piece->width, rows = seams->nodes[axes[1]], planes = seams->nodes[axes[2]];
    if (piece->j == 0 && piece->k == 0) {
        free(seams->kept);
        seams->kept = malloc(width * (planes > 1 ? rows + 1 : 1) * sizeof *seams->kept);
        if (!seams->kept)
            return STG_OUT_OF_MEMORY(error);
    }
    for (size_t r = 0; r < piece->rows; r++) {
        const size_t j = piece->j + r;
        add_shift(&seams->seam[axes[0]][coordinate], axes, piece, r * width + width - 1,
                  piece->values[r * width]);
        match_row(&seams->seam[axes[1]][coordinate], axes, piece, r, j, rows, seams->kept);
        if (planes > 1)
            match_row(&seams->seam[axes[2]][coordinate], axes, piece, r, piece->k, planes,
                      seams->kept + (j + 1) * width);
    }
    return STG_OK;
}

void stg_seams_keep(stg_seams *seams, const int kept[3], const int component[3])
{
    for (int c = 0; c < seams->dim; c++) {
        seams->component[c] = component[kept[c]];
        for (int a = 0; a < seams->dim; a++)
            seams->seam[a][c] = seams->seam[a][kept[c]];
    }
}

static double mean_shift(const stg_seam *seam)
{
    return seam->first + seam->excess / seam->count;
}

void stg_seams_periods(const stg_seams *seams, double *periods)
{
    for (int a = 0; a < seams->dim; a++)
        for (int c = 0; c < seams->dim; c++)
            periods[a * seams->dim + c] = mean_shift(&seams->seam[a][c]);
}

static const stg_seam_point *furthest(const stg_seam *seam)
{
    const double mean = mean_shift(seam);
    return seam->most.shift - mean >= mean - seam->least.shift ? &seam->most : &seam->least;
}

static double gap(const stg_seam *seam)
{
    return fabs(furthest(seam)->shift - mean_shift(seam));
}

static stg_status refuse(const stg_seams *seams, int axis, int coordinate, double tolerance,
                         stg_error *error)
{
    const stg_seam *seam = &seams->seam[axis][coordinate];
    const stg_seam_point *point = furthest(seam);
    size_t partner[3], cell[3];
    for (int a = 0; a < 3; a++) {
        partner[a] = a == axis ? 0 : point->node[a];
        cell[a] = point->node[a] - (point->node[a] == seams->nodes[a] - 1);
    }
    return STG_FAIL(
        error, STG_BAD_GRID,
        "the grid is not periodic along %c, at cell %s: %c changes by %.9g from node %s "
        "to node %s, which is %.2g off the mean, and rounding explains only %.2g",
        "ijk"[axis], stg_index_text(seams->dim, cell).text, "xyz"[seams->component[coordinate]],
        point -> shift, stg_index_text(seams->dim, partner).text,
        stg_index_text(seams->dim, point->node).text, gap(seam), tolerance);
}

double stg_seams_reach(const stg_seams *seams, int axis)
{
    double reach = 0;
    for (int c = 0; c < seams->dim; c++)
        reach =
            hypot(reach, fmax(-seams->seam[axis][c].least.shift, seams->seam[axis][c].most.shift));
    return reach;
}

static int worst_coordinate(const stg_seams *seams, int axis)
{
    int worst = 0;
    for (int c = 1; c < seams->dim; c++)
        if (gap(&seams->seam[axis][c]) > gap(&seams->seam[axis][worst]))
            worst = c;
    return worst;
}

double stg_seams_gap(const stg_seams *seams, int axis)
{
    return gap(&seams->seam[axis][worst_coordinate(seams, axis)]);
}

stg_status stg_seams_check(const stg_seams *seams, int axis, double tolerance, stg_error *error)
{
    if (stg_seams_gap(seams, axis) <= tolerance)
        return STG_OK;
    return refuse(seams, axis, worst_coordinate(seams, axis), tolerance, error);
}
