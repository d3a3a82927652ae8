/* How far a grid is from uniform, judged by the straight edges between its nodes. */
#ifndef STG_QUALITY_H
#define STG_QUALITY_H

#include "stagger.h"

typedef struct {
    double smallest_angle; /* between edges of two axes at a node, in degrees; NaN in 1D */
    double
        slant; /* the most, in degrees, by which grid lines miss a right angle where they cross */
    double stretching; /* the largest ratio of the lengths of two successive edges */
    double smoothness; /* the largest difference of two such edges, over their mean length */
} stg_quality;

stg_status stg_grid_quality(const stg_grid *grid, stg_quality *quality, stg_error *error);

#endif
