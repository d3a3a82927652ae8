/* Finding the variable that plays a role. Leader only. */
#ifndef STG_IO_NETCDF_ROLES_H
#define STG_IO_NETCDF_ROLES_H

#include "io/flow_request.h"
#include "io/netcdf/attributes.h"

enum {
    STG_CANDIDATES = 16
};

typedef struct {
    int count, id[STG_CANDIDATES];
    int named; /* so many come first, found by their names; the rest by their standard names */
} stg_candidates;

/* The variable that the user named, or else those with the role's usual names, the best first. */
stg_candidates stg_role_candidates(int file, const stg_flow_request *request, stg_role role);

/* Which of the density, the depth and the surface is taken: one that the user named, or else the
 * first that the file has. */
stg_role stg_density_role(int file, const stg_flow_request *request);

/* Refuses a name from the user that the file lacks, and a required role that nothing plays. */
stg_status stg_roles_check(int file, const stg_flow_request *request, stg_error *error);

#endif
