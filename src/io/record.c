#include "io/record.h"

#include "io/pieces.h"
#include "lib/status.h"

#include <stdlib.h>

static const struct {
    const char *name, *description;
    stg_quantity quantity;
    int dim; /* the least that has it */
    stg_powers powers; /* of its density */
} totals[] = {
    {"mass", "total mass", STG_MASS, 1, {1, 0, 0, 0}},
    {"momentum_x", "total momentum along x", STG_MOMENTUM_X, 1, {1, 0, 0, 1}},
    {"momentum_y", "total momentum along y", STG_MOMENTUM_Y, 2, {1, 0, 0, 1}},
    {"momentum_z", "total momentum along z", STG_MOMENTUM_Z, 3, {1, 0, 0, 1}},
    {"energy", "total energy", STG_ENERGY, 1, {1, 0, 0, 2}},
    {"tracer_mass", "integral of density times tracer", STG_TRACER_MASS, 1, {1, 1, 0, 0}},
    {"tracer_variance", "integral of density times tracer squared", STG_TRACER_VARIANCE, 1, {1, 2, 0, 0}},
    {"mass_drift", "relative change in mass", STG_MASS_DRIFT, 1, {0}},
    {"momentum_drift", "relative change in momentum", STG_MOMENTUM_DRIFT, 1, {0}},
    {"energy_drift", "relative change in energy", STG_ENERGY_DRIFT, 1, {0}},
    {"steps", "accepted time steps", STG_STEPS, 1, {0}},
};
_Static_assert(sizeof totals / sizeof *totals <= STG_RECORD_TOTALS, "a record holds every total");

stg_status stg_record_take(stg_record *record, const stg_grid *grid, const stg_config *config,
                           stg_solver *solver, const stg_notes *settings, stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    const bool tracer = stg_config_get(config, STG_TRACER) != 0;
    *record = (stg_record){.grid = grid, .settings = settings, .time = stg_solver_time(solver)};
    STG_TRY(stg_pieces_allocate(grid, 1 + dim + tracer, &record->density, error));
    record->velocity = record->density + stg_grid_size(grid);
    record->tracer = tracer ? record->velocity + (size_t)dim * stg_grid_size(grid) : NULL;
    STG_TRY(stg_solver_get_flow(solver, record->density, record->velocity, record->tracer, error));
    for (size_t n = 0; n < sizeof totals / sizeof *totals; n++) {
        if (dim < totals[n].dim || (totals[n].powers.tracer && !tracer))
            continue;
        stg_total *total = &record->total[record->totals++];
        *total = (stg_total){totals[n].name, totals[n].description, 0, totals[n].powers};
        total->powers.length = total->powers.density * dim;
        STG_TRY(stg_solver_measure(solver, totals[n].quantity, &total->value, error));
    }
    return STG_OK;
}

void stg_record_free(stg_record *record)
{
    free(record->density);
    *record = (stg_record){0};
}
