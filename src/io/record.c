#include "io/record.h"

#include "io/ends.h"
#include "io/pieces.h"
#include "lib/status.h"

#include <stdlib.h>

static const struct {
    const char *name, *description;
    stg_quantity quantity;
    int dim;           /* the least that has it */
    stg_powers powers; /* of its density */
} totals[] = {
    {"mass", "total mass", STG_MASS, 1, {1, 0, 0, 0}},
    {"momentum_x", "total momentum along x", STG_MOMENTUM_X, 1, {1, 0, 0, 1}},
    {"momentum_y", "total momentum along y", STG_MOMENTUM_Y, 2, {1, 0, 0, 1}},
    {"momentum_z", "total momentum along z", STG_MOMENTUM_Z, 3, {1, 0, 0, 1}},
    {"energy", "total energy", STG_ENERGY, 1, {1, 0, 0, 2}},
    {"tracer_mass", "integral of density times tracer", STG_TRACER_MASS, 1, {1, 1, 0, 0}},
    {"tracer_variance",
     "integral of density times tracer squared",
     STG_TRACER_VARIANCE,
     1,
     {1, 2, 0, 0}},
    {"mass_drift", "relative change in mass", STG_MASS_DRIFT, 1, {0}},
    {"momentum_drift", "relative change in momentum", STG_MOMENTUM_DRIFT, 1, {0}},
    {"energy_drift", "relative change in energy", STG_ENERGY_DRIFT, 1, {0}},
    {"mass_lost", "mass that has left", STG_MASS_LOST, 1, {1, 0, 0, 0}},
    {"energy_lost", "energy that has left or been dissipated", STG_ENERGY_LOST, 1, {1, 0, 0, 2}},
    {"steps", "accepted time steps", STG_STEPS, 1, {0}},
};
_Static_assert(sizeof totals / sizeof *totals <= STG_RECORD_TOTALS, "a record holds every total");

static stg_status take_totals(stg_record *record, const stg_config *config, stg_solver *solver,
                              stg_error *error)
{
    const int dim = stg_grid_dim(record->grid);
    for (size_t n = 0; n < sizeof totals / sizeof *totals; n++) {
        if (dim < totals[n].dim || (totals[n].powers.tracer && !record->tracer) ||
            (totals[n].quantity >= STG_MASS_LOST && !stg_run_has_losses(record->grid, config)))
            continue;
        stg_total *total = &record->total[record->totals++];
        *total = (stg_total){totals[n].name, totals[n].description, 0, totals[n].powers};
        total->powers.length = total->powers.density * dim;
        STG_TRY(stg_solver_measure(solver, totals[n].quantity, &total->value, error));
    }
    return STG_OK;
}

/* `room` is a field of zeros, which stands for the bottom of a grid that has none. */
static void find_surface(stg_record *record, double *room)
{
    const double *bottom = stg_grid_bottom(record->grid);
    record->bottom = bottom ? bottom : room;
    record->surface = bottom ? room : record->density;
    for (size_t n = 0, size = stg_grid_size(record->grid); bottom && n < size; n++)
        room[n] = record->density[n] + bottom[n];
}

stg_status stg_record_take(stg_record *record, const stg_grid *grid, const stg_config *config,
                           stg_solver *solver, const stg_notes *settings, stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    const size_t size = stg_grid_size(grid);
    const bool tracer = stg_config_get(config, STG_TRACER) != 0;
    const bool water = stg_config_model(config) == STG_SHALLOW_WATER;
    *record = (stg_record){.grid = grid, .settings = settings, .time = stg_solver_time(solver)};
    STG_TRY(stg_pieces_allocate(grid, 1 + dim + tracer + water, &record->density, error));
    record->velocity = record->density + size;
    record->tracer = tracer ? record->velocity + (size_t)dim * size : NULL;
    STG_TRY(stg_solver_get_flow(solver, record->density, record->velocity, record->tracer, error));
    if (water)
        find_surface(record, record->velocity + (size_t)(dim + tracer) * size);
    return take_totals(record, config, solver, error);
}

void stg_record_free(stg_record *record)
{
    free(record->density);
    *record = (stg_record){0};
}
