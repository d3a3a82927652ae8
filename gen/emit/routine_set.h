/* The routines of one standalone file, and what they need of it together. */
#ifndef GEN_EMIT_ROUTINE_SET_H
#define GEN_EMIT_ROUTINE_SET_H

#include "text.h"

#include <stdbool.h>

/* The most that any routine of the file needs. */
typedef enum {
    SIZE_INPUTS,
    SIZE_PARAMETERS,
    SIZE_ARRAYS,
    SIZE_SLOTS,
    SIZE_REACH,
    SIZE_SIDE,
    SIZE_CLOSURES,
    SIZE_CLOSURE_POINTS,
    SIZE_LISTS,
    SIZE_VISITS,
    SIZE_POINTS,
    SIZE_REGIONS,
    SIZE_TOTALS,
    SIZES
} routine_size;

/* Zero-initialise it. */
typedef struct {
    text code;
    text shared; /* the names of the tables that routines share and that have been written, each in
                    spaces */
    int size[SIZES];
    bool is_large, has_walls, has_lines, has_rings, has_twins, has_mirrors, has_parts;
    bool has_coordinates, has_blind_spots, has_time;
    int flops; /* of the latest routine, for a cell */
} routine_set;

/* Whether a shared table has yet to be written, which the caller then does. */
bool is_new_table(routine_set *set, const char *name);

void raise_size(routine_set *set, routine_size which, int value);

/* The enumerators of those sizes. */
text routine_sizes(const routine_set *set);

void routine_set_free(routine_set *set);

#endif
