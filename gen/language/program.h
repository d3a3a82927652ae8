/* A checked program: what it declares, and the step that it describes. */
#ifndef GEN_LANGUAGE_PROGRAM_H
#define GEN_LANGUAGE_PROGRAM_H

#include "graph/step.h"

enum {
    MAX_MEMBERS = 128
};

typedef enum {
    MEMBER_FIELD,
    MEMBER_COEFFICIENT,
    MEMBER_PARAMETER,
    MEMBER_SOURCE,
    MEMBER_RECEIVER,
    MEMBER_SERIES,
    MEMBER_REGION,
    MEMBER_TOTAL
} member_kind;

extern const char *const member_kinds[];

/* A member of the emitted structure. Axes are the grid's. */
typedef struct {
    member_kind kind;
    char name[NAME_SIZE];
    unsigned faces;
    int along;          /* -1 for a whole array */
    int region, parity; /* of an array, as the step numbers them */
    /* Of its array, parameter, list, region or total in the step. A coefficient along an axis has
     * two arrays: for use at the centres, and then on the faces, which may start with a wall. */
    int number;
    bool is_used;
} member;

typedef struct {
    graph *graph;
    step *step;
    int order, members;
    mpq_srcptr band; /* NULL for Taylor weights */
    int step_input;  /* the parameter that holds the first step's number, or -1 */
    bool has_sines;
    member member[MAX_MEMBERS];
} program;

#endif
