/* What a run asks of a file of fields, with all that the user has said about that file. */
#ifndef STG_IO_FLOW_REQUEST_H
#define STG_IO_FLOW_REQUEST_H

#include "io/units.h"

/* What a variable or a dimension can stand for. */
typedef enum {
    STG_ROLE_DENSITY,
    STG_ROLE_VELOCITY, /* along x, and then y and z */
    STG_ROLE_TRACER = STG_ROLE_VELOCITY + 3,
    STG_ROLE_MASK,
    STG_ROLE_DEPTH,
    STG_ROLE_SURFACE,
    STG_ROLE_BOTTOM,
    STG_ROLE_AXIS, /* x, and then y, z and time */
    STG_ROLES = STG_ROLE_AXIS + 4
} stg_role;

/* Where a variable's values lie along an axis, in the order of the file. */
typedef enum {
    STG_AT_CENTRES,
    STG_AT_LOWER_FACES,
    STG_AT_UPPER_FACES,
    STG_AT_ALL_FACES,   /* one more than there are cells */
    STG_AT_INNER_FACES, /* one fewer: the outermost cells lie beyond the grid, as in ROMS */
    STG_AT_UNKNOWN
} stg_position;

/* What a grid file says besides its nodes. */
typedef struct {
    int component[3];      /* which of the file's x, y and z each of the grid's coordinates is */
    stg_unit unit, stored; /* of the grid, and of the file; a size of 0 if unknown */
    bool from_fields;      /* the file is that of the initial fields */
} stg_grid_facts;

/* What a file shows of the ends of a grid. */
typedef struct {
    stg_text stated;     /* by one of our own files; else empty */
    stg_error closed[3]; /* why an axis cannot be periodic; else empty */
    bool has_both[3];    /* a velocity is given on both of its end faces */
} stg_end_signs;

typedef struct {
    const char *path;
    long record;              /* from 0, or from -1 at the end */
    bool positive, tracer;    /* the density must be positive; a tracer must be there */
    bool depth;               /* the density is the depth of water over a bottom */
    bool bottom_is_down;      /* the user has put a minus before its name */
    stg_text name[STG_ROLES]; /* empty for the usual ones, and "none" for none */
    stg_position faces;       /* of velocities whose file does not say */
    double length[3];         /* of axes whose file does not say; or 0 */
    int dim;                  /* 0 leaves it, and the cells, to the file */
    size_t cells[3];
    const stg_grid_facts *grid; /* or NULL */
} stg_flow_request;

/* Our name for a role, then the others that it is found by. */
const char *stg_role_names(stg_role role);
stg_text stg_role_name(stg_role role);

/* Takes in a list such as "density=eta,x=east". */
stg_status stg_request_names(stg_flow_request *request, const char *list, stg_error *error);

#endif
