#include "io/gauges.h"

#include "lib/status.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static stg_status place_one(stg_gauges *gauges, const char *text, const stg_grid *grid,
                            stg_error *error)
{

    double *position = gauges->position[gauges->count];
    for (int c = 0; c < gauges->dim; c++) {
        char *end;
        position[c] = strtod(text, &end);
        if (end == text || !isfinite(position[c]) ||
            (c + 1 < gauges->dim ? *end != ',' : *end && *end != ';'))
            return STG_FAIL(error, STG_INVALID, "expected %.*s, as the grid is %dD",
                            2 * gauges->dim - 1, "X,Y,Z", gauges->dim);
        text = end + 1;
    }
    return stg_grid_locate(grid, position, gauges->index[gauges->count++], error);
}

stg_status stg_gauges_place(stg_gauges *gauges, const char *list, const stg_grid *grid,
                            stg_error *error)
{
    *gauges = (stg_gauges){.dim = stg_grid_dim(grid)};
    for (; *list; list += strcspn(list, ";"), list += *list == ';') {
        if (gauges->count == STG_MAX_GAUGES)
            return STG_FAIL(error, STG_INVALID, "a run has at most %d gauges", STG_MAX_GAUGES);
        stg_error cause;
        const stg_status status = place_one(gauges, list, grid, &cause);
        if (status != STG_OK)
            return STG_FAIL(error, status, "--gauge '%.*s': %.300s", (int)strcspn(list, ";"), list,
                            cause.message);
    }
    return STG_OK;
}

static void add_value(stg_gauges *gauges, int gauge, const char *name, const char *description,
                      stg_powers powers, double value)
{
    stg_gauge_series *series = &gauges->series[gauges->quantities++];
    series->name = name;
    series->description = description;
    series->powers = powers;
    series->value[gauge] = value;
}

static void add_reading(stg_gauges *gauges, int n, const stg_config *config, const stg_flow *flow,
                        double bottom)
{
    static const char *const names[] = {"velocity_x", "velocity_y", "velocity_z"};
    static const char *const descriptions[] = {"velocity along x", "velocity along y",
                                               "velocity along z"};
    gauges->quantities = 0;
    if (stg_config_model(config) == STG_SHALLOW_WATER) {
        add_value(gauges, n, "surface", "height of the surface", (stg_powers){.density = 1},
                  flow->density + bottom);
        add_value(gauges, n, "depth", "depth of the water", (stg_powers){.density = 1},
                  flow->density);
    } else {
        add_value(gauges, n, "density", "density", (stg_powers){.density = 1}, flow->density);
    }
    for (int c = 0; c < gauges->dim && c < 3; c++)
        add_value(gauges, n, names[c], descriptions[c], (stg_powers){.velocity = 1},
                  flow->velocity[c]);
    if (stg_config_get(config, STG_TRACER) != 0)
        add_value(gauges, n, "tracer", "passive tracer", (stg_powers){.tracer = 1}, flow->tracer);
}

stg_status stg_gauges_read(stg_gauges *gauges, const stg_config *config, stg_solver *solver,
                           stg_error *error)
{
    stg_flow flows[STG_MAX_GAUGES];
    double bottoms[STG_MAX_GAUGES];
    if (gauges->count == 0)
        return STG_OK;
    STG_TRY(stg_solver_probe(solver, (size_t)gauges->count, (const double *)gauges->index, flows,
                             bottoms, error));
    gauges->time = stg_solver_time(solver);
    for (int n = 0; n < gauges->count; n++)
        add_reading(gauges, n, config, &flows[n], bottoms[n]);
    return STG_OK;
}
