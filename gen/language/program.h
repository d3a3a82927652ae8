/* A checked program: what it declares, and the step that it describes. */
#ifndef GEN_LANGUAGE_PROGRAM_H
#define GEN_LANGUAGE_PROGRAM_H

#include "graph/step.h"

enum {
    MAX_MEMBERS = 128
};

/* In the order of DECLARATIONS. */
typedef enum {
    MEMBER_FIELD,
    MEMBER_COEFFICIENT,
    MEMBER_PARAMETER,
    MEMBER_SOURCE,
    MEMBER_RECEIVER
} member_kind;

/* A member of the emitted structure. Axes are the grid's. */
typedef struct {
    member_kind kind;
    char name[NAME_SIZE];
    unsigned faces;
    int along; /* -1 for a whole array */
    /* Of its array, parameter or list in the step. A coefficient along an axis has two arrays: for
     * use at the centres, and then on the faces, which may start with a wall. */
    int number;
    bool is_used;
} member;

typedef struct {
    graph *graph;
    step *step;
    int order, members;
    member member[MAX_MEMBERS];
} program;

#endif
