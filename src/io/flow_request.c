#include "io/flow_request.h"

#include "lib/status.h"

#include <string.h>

const char *stg_role_names(stg_role role)
{
    static const char masks[] =
        "mask mask_rho maskC hFacC tmask wet wetdry_mask_rho sea_mask ocean_mask land land_mask "
        "landmask land_sea_mask lsm inactive_nodes_ccc peripheral_nodes_ccc "
        "immersed_boundary_mask_ccc";
    static const char *const names[STG_ROLES] = {"density rho",
                                                 "velocity_x u uo uvel ubar",
                                                 "velocity_y v vo vvel vbar",
                                                 "velocity_z w wo wvel",
                                                 "tracer q",
                                                 masks,
                                                 "depth",
                                                 "surface eta zeta ssh zos \u03b7",
                                                 "bottom bottom_height",
                                                 "x",
                                                 "y",
                                                 "z",
                                                 "time"};
    return names[role];
}

static stg_text first_word(const char *text, const char *ends)
{
    stg_text word = stg_text_of(text);
    word.text[strcspn(word.text, ends)] = '\0';
    return word;
}

stg_text stg_role_name(stg_role role)
{
    return first_word(stg_role_names(role), " ");
}

static stg_status take_name(stg_flow_request *request, const char *pair, stg_error *error)
{
    const size_t equals = strcspn(pair, "=,"), end = strcspn(pair, ",");
    for (stg_role role = 0; role < STG_ROLES && equals + 1 < end; role++)
        if (stg_is_among(first_word(pair, "=").text, stg_role_names(role))) {
            const bool down =
                role == STG_ROLE_BOTTOM && pair[equals + 1] == '-' && equals + 2 < end;
            request->bottom_is_down = role == STG_ROLE_BOTTOM ? down : request->bottom_is_down;
            request->name[role] = first_word(pair + equals + 1 + down, ",");
            return STG_OK;
        }
    stg_describe(error, "--variable '%.*s': expected ROLE=NAME, with one of the roles",
                 end < 100 ? (int)end : 100, pair);
    for (stg_role role = 0; role < STG_ROLES && error; role++)
        stg_append(error->message, sizeof error->message, "%s %s", role ? "," : "",
                   stg_role_name(role).text);
    return STG_INVALID;
}

stg_status stg_request_names(stg_flow_request *request, const char *list, stg_error *error)
{
    for (; *list; list += strcspn(list, ","), list += *list == ',')
        STG_TRY(take_name(request, list, error));
    return STG_OK;
}
