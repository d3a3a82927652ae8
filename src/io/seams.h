/* Finds a grid's periods, and whether it is periodic, from nodes that pass by in pieces. At a seam,
 * each last node along an axis is the first one plus a shift. Leader only. */
#ifndef STG_IO_SEAMS_H
#define STG_IO_SEAMS_H

#include "io/pieces.h"

typedef struct {
    double shift;
    size_t node[3];
} stg_seam_point;

/* The shifts in one coordinate along one axis. */
typedef struct {
    double first, excess, count; /* their mean is first + excess / count */
    stg_seam_point least, most;
} stg_seam;

typedef struct {
    int dim;
    size_t nodes[3];
    stg_seam seam[3][3]; /* [axis][coordinate] */
    int component[3];
    double *kept; /* the first row of this plane and, in 3D, the first plane */
} stg_seams;

stg_seams stg_seams_start(int dim, const size_t nodes[3]);
void stg_seams_free(stg_seams *seams);

/* Takes the pieces of one coordinate after another, with `axes` as in stg_pieces_deal(). */
stg_status stg_seams_add(stg_seams *seams, int coordinate, const int axes[3],
                         const stg_piece *piece, stg_error *error);

/* Forgets all coordinates but `kept`, one for each axis. Messages name coordinate c as
 * component[c]. */
void stg_seams_keep(stg_seams *seams, const int kept[3], const int component[3]);

/* The mean shifts, as stg_grid_set_nodes() takes them. */
void stg_seams_periods(const stg_seams *seams, double *periods);

/* Along an axis: the longest shift, and the furthest that one lies from the mean. */
double stg_seams_reach(const stg_seams *seams, int axis);
double stg_seams_gap(const stg_seams *seams, int axis);

/* Refuses an axis whose gap is above `tolerance`, and names the worst place. */
stg_status stg_seams_check(const stg_seams *seams, int axis, double tolerance, stg_error *error);

#endif
