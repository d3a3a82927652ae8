#include "cli/configure.h"

#include "lib/status.h"

#include <string.h>

/* Puts the option in front of the library's message. */
static stg_status blame(const options *given, option_id id, stg_status status, stg_error *error)
{
    if (status != STG_OK) {
        const stg_error cause = *error;
        stg_describe(error, "%s '%.100s': %s", option_name(id), given->value[id].text,
                     cause.message);
    }
    return status;
}

enum {
    LINEAR = 1 << STG_LINEAR,
    COMPRESSIBLE = 1 << STG_COMPRESSIBLE,
    SHALLOW_WATER = 1 << STG_SHALLOW_WATER,
    EULER = 1 << STG_EULER,
    ANY_MODEL = ~0
};

static const struct {
    option_id id;
    stg_setting setting;
    int models;
} SETTINGS[] = {
    {OPT_C, STG_C, ~SHALLOW_WATER},
    {OPT_RHO0, STG_RHO0, LINEAR | COMPRESSIBLE},
    {OPT_G, STG_G, SHALLOW_WATER},
    {OPT_GAMMA, STG_GAMMA, COMPRESSIBLE | EULER},
    {OPT_TRACER, STG_TRACER, ~LINEAR},
    {OPT_CORIOLIS, STG_CORIOLIS, SHALLOW_WATER},
    {OPT_DRAG, STG_DRAG, SHALLOW_WATER},
    {OPT_SHOCKS, STG_SHOCKS, ~LINEAR},
    {OPT_SPONGE, STG_SPONGE, LINEAR | SHALLOW_WATER},
    {OPT_METHOD, STG_METHOD, ANY_MODEL},
    {OPT_TOL, STG_TOLERANCE, ANY_MODEL},
    {OPT_DT, STG_DT, ANY_MODEL},
    {OPT_RELAX, STG_RELAX, ANY_MODEL},
    {OPT_TILE, STG_TILE_X, ANY_MODEL},
    {OPT_TILE_STAGES, STG_TILE_STAGES, ANY_MODEL},
};

/* Whether an option has a value that this model takes. One that it does not take is an error,
 * unless the command is going through all the models. */
static stg_status is_taken(const options *given, const stg_config *config, option_id id, int models,
                           bool *taken, stg_error *error)
{
    const option_value *value = given->value;
    *taken = value[id].text && (models & 1 << stg_config_model(config));
    if (value[id].text && !*taken && value[OPT_MODEL].text)
        return STG_FAIL(error, STG_INVALID, "%s does not apply to the model %s", option_name(id),
                        model_name(stg_config_model(config)));
    return STG_OK;
}

static stg_status set_equation(const options *given, stg_config *config, stg_error *error)
{
    bool taken;
    STG_TRY(is_taken(given, config, OPT_EQUATION, COMPRESSIBLE | EULER, &taken, error));
    if (!taken)
        return STG_OK;
    const char *name = given->value[OPT_EQUATION].text;
    if (strcmp(name, "isothermal") == 0 && given->value[OPT_GAMMA].number > 1 && !given->restart)
        return STG_FAIL(error, STG_INVALID, "--gamma does not apply to the isothermal equation");
    return blame(given, OPT_EQUATION, stg_config_set_equation(config, name, error), error);
}

static stg_status set_second_tile(const options *given, stg_config *config, stg_error *error)
{
    const shape *tile = &given->value[OPT_TILE].list[0];
    if (tile->dim < 2)
        return STG_OK;
    return blame(given, OPT_TILE, stg_config_set(config, STG_TILE_Y, (double)tile->cells[1], error),
                 error);
}

stg_status configure(const options *given, stg_model model, stg_config **made, stg_error *error)
{
    STG_TRY(stg_config_create(model, made, error));
    stg_config *config = *made;
    for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++) {
        const option_id id = SETTINGS[i].id;
        const double number = given->value[id].number;
        bool taken;
        STG_TRY(is_taken(given, config, id, SETTINGS[i].models, &taken, error));
        if (taken)
            STG_TRY(blame(given, id, stg_config_set(config, SETTINGS[i].setting, number, error),
                          error));
    }
    STG_TRY(stg_config_set(config, STG_BETA, given->value[OPT_CORIOLIS].second, error));
    STG_TRY(set_equation(given, config, error));
    return set_second_tile(given, config, error);
}

double configured(const stg_config *config, option_id id)
{
    for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++)
        if (SETTINGS[i].id == id && (SETTINGS[i].models & 1 << stg_config_model(config)))
            return stg_config_get(config, SETTINGS[i].setting);
    return 0;
}
