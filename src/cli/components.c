#include "cli/components.h"

#include "lib/status.h"
#include "reference/quality.h"

#include <math.h>
#include <stdlib.h>

static const double MOST_SLANT = 1;   /* degrees */
static const double MOST_TILT = 1e-4; /* radians: what rounded nodes do to a straight grid */

static bool follow_coordinates(const stg_grid *grid, const double *frames)
{
    const size_t dim = (size_t)stg_grid_dim(grid), size = stg_grid_size(grid);
    bool tilted = false;
    for (size_t n = 0; n < dim * dim * size && !tilted; n++)
        tilted = n / size % (dim + 1) != 0 && fabs(frames[n]) > MOST_TILT;
    return !stg_pieces_any(tilted);
}

static void point_along_frames(const stg_grid *grid, const double *frames, double *velocity)
{
    const size_t dim = (size_t)stg_grid_dim(grid), size = stg_grid_size(grid);
    for (size_t a = 0; a < dim; a++)
        for (size_t n = a * dim * size, last = n + size; n < last; n++) {
            const double component = velocity[n + a * size];
            for (size_t c = 0; c < dim; c++)
                velocity[n + c * size] = component * frames[n + c * size];
        }
}

static stg_status orient(const stg_grid *grid, const stg_solver *solver, stg_flow_fields *flow,
                         double *frames, stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    stg_quality quality;
    STG_TRY(stg_grid_quality(grid, &quality, error));
    for (int a = 0; a < dim; a++)
        STG_TRY(stg_solver_frames(solver, (stg_location)a,
                                  frames + (size_t)(a * dim) * stg_grid_size(grid), error));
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
    if (!flow->one_component || stg_grid_is_uniform(grid))
        return STG_OK;
    double *frames;
    STG_TRY(stg_pieces_allocate(grid, dim * dim, &frames, error));
    const stg_status status = orient(grid, solver, flow, frames, error);
    free(frames);
    return status;
}
