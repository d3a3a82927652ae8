#include "io/netcdf/roles.h"
#include "io/netcdf/dimensions.h"

#include <string.h>
#include <strings.h>

static const char *const STANDARD_NAMES[STG_ROLES] = {
    [STG_ROLE_VELOCITY] = "sea_water_x_velocity eastward_sea_water_velocity "
                          "barotropic_sea_water_x_velocity barotropic_eastward_sea_water_velocity",
    "sea_water_y_velocity northward_sea_water_velocity barotropic_sea_water_y_velocity "
    "barotropic_northward_sea_water_velocity",
    "upward_sea_water_velocity",
    [STG_ROLE_MASK] = "sea_binary_mask land_binary_mask sea_area_fraction land_area_fraction",
    [STG_ROLE_DEPTH] = "sea_floor_depth_below_sea_surface",
    [STG_ROLE_BOTTOM] =
        "sea_floor_depth sea_floor_depth_below_geoid sea_floor_depth_below_mean_sea_level "
        "sea_floor_depth_below_reference_ellipsoid"};

static void add(stg_candidates *found, int id)
{
    for (int n = 0; n < found->count; n++)
        if (found->id[n] == id)
            return;
    if (id >= 0 && found->count < STG_CANDIDATES)
        found->id[found->count++] = id;
}

/* A `depth` may well be the coordinate of a vertical axis. */
static bool is_field(int file, int id)
{
    int dimensions[STG_VARIABLE_RANK];
    const int rank = stg_variable_dimensions(file, id, dimensions);
    return rank > 1 || (rank == 1 && stg_coordinate_variable(file, dimensions[0]) != id);
}

/* A variable that the user gave one role plays no other. */
static void offer(stg_candidates *found, int file, const stg_flow_request *request, stg_role wanted,
                  int id)
{
    if (wanted == STG_ROLE_DEPTH && (id < 0 || !is_field(file, id)))
        return;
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
        offer(&found, file, request, role, stg_variable_id(file, name.text));
        for (int v = 0; v < count; v++)
            if (strcasecmp(stg_variable_name(file, v).text, name.text) == 0)
                offer(&found, file, request, role, v);
    }
    found.named = found.count;
    for (int v = 0; v < count && STANDARD_NAMES[role]; v++)
        if (stg_is_among(stg_attribute_text(file, v, "standard_name").text, STANDARD_NAMES[role]))
            offer(&found, file, request, role, v);
    return found;
}

stg_role stg_density_role(int file, const stg_flow_request *request)
{
    static const stg_role roles[] = {STG_ROLE_DENSITY, STG_ROLE_DEPTH, STG_ROLE_SURFACE};
    for (int n = 0; n < 6 && request->depth; n++)
        if ((n >= 3 || *request->name[roles[n]].text) &&
            stg_role_candidates(file, request, roles[n % 3]).count > 0)
            return roles[n % 3];
    return STG_ROLE_DENSITY;
}

static stg_status refuse(int file, const char *wanted, stg_role role, stg_error *error)
{
    stg_describe(error, "there is no variable %s; choose one with --variable %s=NAME. The file has",
                 wanted, stg_role_name(role).text);
    for (int v = 0, count = stg_variable_count(file); v < count && error; v++)
        stg_append(error->message, sizeof error->message * 2 / 3, "%s %s", v ? "," : "",
                   stg_variable_name(file, v).text);
    return STG_INVALID;
}

stg_status stg_roles_check(int file, const stg_flow_request *request, stg_error *error)
{
    for (stg_role role = 0; role < STG_ROLES; role++) {
        const char *name = request->name[role].text;
        int dimension;
        if (*name && !request->depth && role >= STG_ROLE_DEPTH && role <= STG_ROLE_BOTTOM)
            return STG_FAIL(error, STG_INVALID, "only the model shallow-water has a %s",
                            stg_role_name(role).text);
        if (*name && strcmp(name, "none") != 0 && stg_variable_id(file, name) < 0 &&
            (role < STG_ROLE_AXIS || nc_inq_dimid(file, name, &dimension) != NC_NOERR))
            return refuse(file, name, role, error);
    }
    if (stg_role_candidates(file, request, stg_density_role(file, request)).count == 0)
        return request->depth ? refuse(file, "depth or surface", STG_ROLE_DEPTH, error)
                              : refuse(file, "density (or rho)", STG_ROLE_DENSITY, error);
    if (request->tracer && stg_role_candidates(file, request, STG_ROLE_TRACER).count == 0)
        return refuse(file, "tracer (or q)", STG_ROLE_TRACER, error);
    return STG_OK;
}
