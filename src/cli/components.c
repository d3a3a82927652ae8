#include "cli/components.h"

#include "lib/status.h"
#include "reference/quality.h"

#include <math.h>
#include <stdlib.h>

static const double MOST_SLANT = 1;   /* degrees */
static const double MOST_TILT = 1e-4; /* radians: what rounded nodes do to a straight grid */

/* Both the frames and the velocities are dim fields on the faces of each axis in turn. */
static bool follow_coordinates(const stg_grid *grid, const double *frames)
{
    const size_t dim = (size_t)stg_grid_dim(grid);
    bool tilted = false;
    for (size_t a = 0; a < dim; a++)
        for (size_t n = 0, size = stg_field_size(grid, (stg_location)a); n < dim * size;
             n++, frames++)
            tilted |= n / size != a && fabs(*frames) > MOST_TILT;
    return !stg_pieces_any(tilted);
}

static void point_along_frames(const stg_grid *grid, const double *frames, double *velocity)
{
    const size_t dim = (size_t)stg_grid_dim(grid);
    for (size_t a = 0, first = 0; a < dim; a++) {
        const size_t size = stg_field_size(grid, (stg_location)a);
        for (size_t n = first; n < first + size; n++) {
            const double component = velocity[n + a * size];
            for (size_t c = 0; c < dim; c++)
                velocity[n + c * size] = component * frames[n + c * size];
        }
        first += dim * size;
    }
}

static stg_status orient(const stg_grid *grid, const stg_solver *solver, stg_flow_fields *flow,
                         double *frames, stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    stg_quality quality;
    STG_TRY(stg_grid_quality(grid, &quality, error));
    double *next = frames;
    for (stg_location a = STG_FACES_X; (int)a < dim; a++) {
        STG_TRY(stg_solver_frames(solver, a, next, error));
        next += (size_t)dim * stg_field_size(grid, a);
    }
    if (!flow->one_component)
        return follow_coordinates(grid, frames)
                   ? STG_OK
                   : STG_FAIL(error, STG_INVALID,
                              "the velocities' standard names may mean along the grid lines, which "
                              "do not follow the "
                              "coordinates here; if they are Cartesian, call them velocity_x and "
                              "velocity_y");
    const bool orthogonal = quality.slant <= MOST_SLANT;
    if (follow_coordinates(grid, frames) && (orthogonal || flow->cartesian))
        return STG_OK;
    if (!orthogonal || flow->cartesian)
        return STG_FAIL(
            error, STG_INVALID,
            "one component on each face does not settle the velocity, since %s; give every "
            "component on every face (velocity_x_iface, velocity_y_iface, ...), or at the centres",
            orthogonal ? "it is Cartesian and the grid lines are not"
                       : "the grid is not orthogonal");
    point_along_frames(grid, frames, flow->velocity);
    stg_append(flow->account, sizeof flow->account, "; the velocities point along the grid lines");
    return STG_OK;
}

stg_status orient_components(const stg_grid *grid, const stg_solver *solver, stg_flow_fields *flow,
                             stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    if (!(flow->one_component || flow->may_follow_grid) || stg_grid_is_uniform(grid))
        return STG_OK;
    double *frames;
    STG_TRY(stg_pieces_allocate(grid, dim * dim, &frames, error));
    const stg_status status = orient(grid, solver, flow, frames, error);
    free(frames);
    return status;
}
