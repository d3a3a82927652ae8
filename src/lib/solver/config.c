#include "lib/solver/config.h"

#include "lib/kernel.h"
#include "lib/models.h"
#include "lib/orders.h"
#include "lib/status.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* The physical ranges keep squares and products of the parameters finite. */
static const struct {
    const char *name;
    double initial, lowest, highest;
    bool whole;
} rules[STG_SETTINGS] = {
    [STG_C] = {"c", 1, 1e-50, 1e50, false},
    [STG_RHO0] = {"rho0", 1, 1e-50, 1e50, false},
    [STG_G] = {"g", 1, 1e-50, 1e50, false},
    [STG_GAMMA] = {"gamma", 1, 1, 10, false},
    [STG_TRACER] = {"the tracer switch", 0, 0, 1, true},
    [STG_METHOD] = {"the method", STG_DOP853, STG_DOP853, STG_AUTO, true},
    [STG_TOLERANCE] = {"the tolerance", 1e-8, 1e-16, 1, false},
    [STG_DT] = {"the fixed step", 0, 0, 1e100, false},
    [STG_RELAX] = {"the relaxation switch", 0, 0, 1, true},
    [STG_TILE_X] = {"the tile's width", 0, 0, 1 << 30, true},
    [STG_TILE_Y] = {"the tile's height", 0, 0, 1 << 30, true},
    [STG_TILE_STAGES] = {"the number of stages in a tile", 0, 0, 64, true},
    [STG_CORIOLIS] = {"the Coriolis parameter", 0, -1e50, 1e50, false},
    [STG_BETA] = {"beta", 0, -1e50, 1e50, false},
    [STG_DRAG] = {"the drag coefficient", 0, 0, 1e50, false},
    [STG_SHOCKS] = {"the shock switch", 0, 0, 1, true},
    [STG_SPONGE] = {"the sponge's width in cells", 0, 0, 1 << 30, true},
};

const char *stg_model_name(stg_model model)
{
    return stg_facts_of(model)->name;
}

stg_status stg_config_create(stg_model model, stg_config **config, stg_error *error)
{
    if (!config)
        return STG_FAIL(error, STG_INVALID, "there is no place to put the configuration");
    *config = NULL;
    if (!stg_facts_of(model))
        return STG_FAIL(error, STG_INVALID, "there is no model number %d", (int)model);
    *config = calloc(1, sizeof **config);
    if (!*config)
        return STG_OUT_OF_MEMORY(error);
    (*config)->model = model;
    for (int i = 0; i < STG_SETTINGS; i++)
        (*config)->value[i] = rules[i].initial;
    (*config)->value[STG_GAMMA] = stg_facts_of(model)->gamma;
    return STG_OK;
}

void stg_config_free(stg_config *config)
{
    free(config);
}

stg_status stg_config_set(stg_config *config, stg_setting setting, double value, stg_error *error)
{
    if ((unsigned)setting >= STG_SETTINGS)
        return STG_FAIL(error, STG_INVALID, "there is no setting number %d", (int)setting);
    const bool in_range = value >= rules[setting].lowest && value <= rules[setting].highest;
    if (!in_range || (rules[setting].whole && value != floor(value)))
        return STG_FAIL(error, STG_INVALID, "%s must be %sfrom %.10g to %.10g, not %g",
                        rules[setting].name, rules[setting].whole ? "a whole number " : "",
                        rules[setting].lowest, rules[setting].highest, value);
    config->value[setting] = value;
    return STG_OK;
}

double stg_config_get(const stg_config *config, stg_setting setting)
{
    return (unsigned)setting < STG_SETTINGS ? config->value[setting] : NAN;
}

stg_model stg_config_model(const stg_config *config)
{
    return config->model;
}

static bool has_equation(stg_model model, const char *name)
{
    for (const stg_kernel *k = stg_orders[0]->kernels[0][0]; k->pass; k++)
        if (k->models & 1U << model && !strcmp(k->equation, name))
            return true;
    return false;
}

stg_status stg_config_set_equation(stg_config *config, const char *name, stg_error *error)
{
    if (!name || strlen(name) >= sizeof config->equation || !has_equation(config->model, name))
        return STG_FAIL(error, STG_INVALID, "the %s model has no state equation '%.64s'",
                        stg_model_name(config->model), name ? name : "");
    memmove(config->equation, name, strlen(name) + 1);
    return STG_OK;
}

const char *stg_config_equation(const stg_config *config)
{
    return config->equation;
}

stg_status stg_config_resolve_equation(const stg_config *config, const char **name,
                                       stg_error *error)
{
    const double gamma = config->value[STG_GAMMA];
    *name = config->equation[0] ? config->equation : gamma == 1 ? "isothermal" : "polytropic";
    if (!has_equation(config->model, *name))
        *name = "";
    if (gamma == 1 && !strcmp(*name, "polytropic"))
        return STG_FAIL(error, STG_INVALID, "the polytropic equation needs gamma above 1");
    return STG_OK;
}
