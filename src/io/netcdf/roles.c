#include "io/netcdf/roles.h"

#include <string.h>
#include <strings.h>

static const char *const STANDARD_NAMES[STG_ROLES] = {
    [STG_ROLE_VELOCITY] = "sea_water_x_velocity eastward_sea_water_velocity barotropic_sea_water_x_velocity barotropic_eastward_sea_water_velocity",
    "sea_water_y_velocity northward_sea_water_velocity barotropic_sea_water_y_velocity barotropic_northward_sea_water_velocity",
    "upward_sea_water_velocity",
    [STG_ROLE_MASK] = "sea_binary_mask land_binary_mask sea_area_fraction land_area_fraction"};

static void add(stg_candidates *found, int id)
{
    for (int n = 0; n < found->count; n++)
        if (found->id[n] == id)
            return;
    if (id >= 0 && found->count < STG_CANDIDATES)
        found->id[found->count++] = id;
}

/* A variable that the user gave one role plays no other. */
static void offer(stg_candidates *found, int file, const stg_flow_request *request, int id)
{
    for (stg_role role = 0; role < STG_ROLES; role++)
        if (id == stg_variable_id(file, request->name[role].text))
            return;
    add(found, id);
}

stg_candidates stg_role_candidates(int file, const stg_flow_request *request, stg_role role)
{
    stg_candidates found = {0};
    const int count = stg_variable_count(file);
    if (*request->name[role].text) {
        add(&found, stg_variable_id(file, request->name[role].text));
        found.named = found.count;
        return found;
    }
    for (int n = 0; *stg_word_at(stg_role_names(role), n).text; n++) {
        const stg_words name = stg_word_at(stg_role_names(role), n);
        offer(&found, file, request, stg_variable_id(file, name.text));
        for (int v = 0; v < count; v++)
            if (strcasecmp(stg_variable_name(file, v).text, name.text) == 0)
                offer(&found, file, request, v);
    }
    found.named = found.count;
    for (int v = 0; v < count && STANDARD_NAMES[role]; v++)
        if (stg_is_among(stg_attribute_text(file, v, "standard_name").text, STANDARD_NAMES[role]))
            offer(&found, file, request, v);
    return found;
}

static stg_status refuse(int file, const char *wanted, stg_role role, stg_error *error)
{
    stg_describe(error, "there is no variable %s; choose one with --variable %s=NAME. The file has", wanted, stg_role_name(role).text);
    for (int v = 0, count = stg_variable_count(file); v < count && error; v++)
        stg_append(error->message, sizeof error->message * 2 / 3, "%s %s", v ? "," : "", stg_variable_name(file, v).text);
    return STG_INVALID;
}

stg_status stg_roles_check(int file, const stg_flow_request *request, stg_error *error)
{
    for (stg_role role = 0; role < STG_ROLES; role++) {
        const char *name = request->name[role].text;
        int dimension;
        if (*name && strcmp(name, "none") != 0 && stg_variable_id(file, name) < 0 &&
            (role < STG_ROLE_AXIS || nc_inq_dimid(file, name, &dimension) != NC_NOERR))
            return refuse(file, name, role, error);
    }
    if (stg_role_candidates(file, request, STG_ROLE_DENSITY).count == 0)
        return refuse(file, "density (or rho)", STG_ROLE_DENSITY, error);
    if (request->tracer && stg_role_candidates(file, request, STG_ROLE_TRACER).count == 0)
        return refuse(file, "tracer (or q)", STG_ROLE_TRACER, error);
    return STG_OK;
}
